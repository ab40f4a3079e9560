"""Scraps that lie so far from the rest of a model that they would spoil its framing and its depth range."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

# Positions and triangles.
Geometry = tuple[np.ndarray, np.ndarray]

# In radii of the rest of the model: the least gap before a stray, and one that leaves no doubt.
GAP, _VAST_GAP = 25, 1000
# Area over distance squared. A sky or a ground has more than this.
_SOLID_ANGLE = 0.5
_SAMPLES = 1024
_GAPS_TRIED = 4


@dataclass(frozen=True, eq=False)
class Strays:
    """For each mesh, which of its vertices are astray, and the triangles that use those."""

    vertices: list[np.ndarray]  # masks
    triangles: list[np.ndarray]  # numbers


def find_strays(meshes: Sequence[Geometry], bounds: np.ndarray) -> Strays | None:
    """The lesser part of the model, if empty space sets it far apart and it looks small from the rest."""
    step = sum(len(triangles) for _, triangles in meshes) // _SAMPLES + 1
    picked, start = [], 0
    for positions, triangles in meshes:
        picked.append(positions[triangles[start::step].ravel()])
        start = (start - len(triangles)) % step
    corners = np.concatenate(picked).astype(np.float64)
    # Sorting is quicker than np.median's first call, which imports np.ma.
    centre = np.sort(corners, axis=0)[(len(corners) - 1) // 2 : len(corners) // 2 + 1].mean(axis=0)
    most = np.sort(_distances(corners, centre))[len(corners) // 2]
    if not 0 < GAP * most < np.abs(bounds - centre).max():
        return None
    distances = [_distances(positions, centre) for positions, _ in meshes]
    ordered = np.sort(np.concatenate([each[each >= most] for each in distances]))
    for radius in ordered[:-1][ordered[1:] > GAP * ordered[:-1]][:_GAPS_TRIED]:
        outside = [each > radius for each in distances]
        using = [np.flatnonzero(mask[t].any(axis=1)) for mask, (_, t) in zip(outside, meshes, strict=True)]
        beyond = np.concatenate([p[t[used]] for (p, t), used in zip(meshes, using, strict=True)])
        if _are_scraps((beyond - centre) / radius):
            return Strays(outside, using)
    return None


def _distances(points: np.ndarray, centre: np.ndarray) -> np.ndarray:
    x, y, z = (np.abs(points[:, axis] - centre[axis : axis + 1]) for axis in range(3))
    return np.maximum(np.maximum(x, y), z)


def _are_scraps(corners: np.ndarray) -> bool:
    """`corners` is triangles x 3 x 3, in units that put the rest of the model within 1 of zero."""
    reach = np.abs(corners).max(axis=2)
    furthest = reach.max(axis=1)
    nearest = np.maximum(corners.min(axis=1), -corners.max(axis=1)).max(axis=1)
    area = np.linalg.norm(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]), axis=1) / 2
    apart = nearest > GAP / 2
    # One wild vertex draws its triangles out into spikes. A long road has a far edge, and so is none.
    spike = ((reach > 2).sum(axis=1) == 1) & (furthest > _VAST_GAP)
    is_slight = area[apart].sum() < GAP or (furthest > _VAST_GAP).all()
    return bool((apart | spike).all() and is_slight and (area / furthest**2).sum() < _SOLID_ANGLE)
