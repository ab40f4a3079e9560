"""Points on the outlines of a use's UV islands."""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from viewer.analysis.audit.checks._intrusion import SAMPLES
from viewer.analysis.audit.records import Use
from viewer.analysis.audit.used import layout_key
from viewer.scene.model import Mesh

# A texture tiles along an axis if this share of the triangles' area crosses its edge.
TILING_SHARE = 0.05
# In square texels. A smaller triangle picks a colour from a palette, and never leaves level 0.
LEAST_AREA = 0.02
# In texels: lookups are made this far inside the outline, where pixels' centres do fall.
_INSET = 0.1


@dataclass(frozen=True)
class Outline:
    """All are n x 2, in texels."""

    points: np.ndarray  # spread evenly along it
    outwards: np.ndarray  # unit vectors
    interior: np.ndarray  # as many points inside the islands


_outlines: WeakKeyDictionary[Mesh, dict[object, Outline | None]] = WeakKeyDictionary()


def outline_of(use: Use) -> Outline | None:
    """None where there are no islands: the texture tiles, or is used whole."""
    known, key = _outlines.setdefault(use.meshes[0], {}), (layout_key(use), use.slot.image.size)
    if key not in known:
        known[key] = _outline(use)
    return known[key]


def _mixed(keys: np.ndarray) -> np.ndarray:
    keys = keys * np.uint64(0x9E3779B97F4A7C15)
    return keys ^ (keys >> np.uint64(29))


def _corner_keys(mesh: Mesh, use: Use, grid: float) -> np.ndarray:
    """Equal for corners with the same place and coordinates, though a hard edge has split their vertex."""
    keys = np.zeros(len(mesh.positions), np.uint64)
    for column in (*(mesh.positions / grid).T, *(mesh.vertex_uvs(use.slot) * 65536).T):
        keys = _mixed(
            keys + np.rint(np.nan_to_num(column).clip(-1e15, 1e15)).astype(np.int64).view(np.uint64)
        )
    return keys[mesh.triangles]


def _open_edges(keys: np.ndarray) -> np.ndarray:
    """Indices, as 3 x triangle + first corner, of the edges that no second triangle shares."""
    # A face that is modelled on both sides is one face.
    faces = np.unique(keys.sum(axis=1), return_index=True)[1]
    edges = (keys[faces] + np.roll(keys[faces], -1, axis=1)).ravel()
    _, first, counts = np.unique(edges, return_index=True, return_counts=True)
    single = first[counts == 1]
    return np.sort(3 * faces[single // 3] + single % 3)


def _evenly(amounts: np.ndarray, count: int, random: np.random.Generator) -> np.ndarray:
    total = amounts.cumsum(dtype=float)
    return np.searchsorted(total, (np.arange(count) + random.random(count)) / count * total[-1])


def _outline(use: Use) -> Outline | None:
    size = np.array(use.slot.image.size)
    uv = np.concatenate([mesh.corner_uvs(use.slot) for mesh in use.meshes])
    uv = np.nan_to_num(uv, posinf=0, neginf=0).clip(-1e6, 1e6)
    a, b, c = uv[:, 0], uv[:, 1], uv[:, 2]
    area = ((b - a)[:, 0] * (c - a)[:, 1] - (b - a)[:, 1] * (c - a)[:, 0]) * (size.prod() / 2)
    is_drawn = np.abs(area) >= LEAST_AREA
    low, high = np.minimum(np.minimum(a, b), c), np.maximum(np.maximum(a, b), c)
    crosses = np.floor(high - 1 / size) > np.floor(low + 1 / size)
    tiles = np.abs(area) @ crosses > TILING_SHARE * np.abs(area).sum()
    if tiles.all() or not is_drawn.any():
        return None

    grid = max(float(np.abs(mesh.positions).max()) for mesh in use.meshes) * 2.0**-20 or 1.0
    triangle, corner = np.divmod(
        _open_edges(np.concatenate([_corner_keys(mesh, use, grid) for mesh in use.meshes])), 3
    )
    start, end = uv[triangle, corner].astype(float), uv[triangle, (corner + 1) % 3].astype(float)
    along = (end - start) * size
    length = np.hypot(*along.T)
    outwards = along[:, ::-1] * (1, -1) * (np.sign(area[triangle]) / length.clip(1e-9))[:, None]
    # What lies past the image's own edge is a matter of the wrap mode; a strip has no ends to speak of.
    edge = np.rint(start)
    on_border = (np.maximum(np.abs(start - edge), np.abs(end - edge)) * size < 0.75).any(axis=1)
    length *= is_drawn[triangle] & ~on_border & ~(tiles & (np.abs(outwards) > 0.5)).any(axis=1)
    if not length.any():
        return None

    random = np.random.default_rng(0)
    chosen = _evenly(length, SAMPLES, random)
    points = start[chosen] + (along[chosen] * random.random((SAMPLES, 1)) - _INSET * outwards[chosen]) / size
    blend = random.dirichlet((1, 1, 1), SAMPLES)
    interior = np.einsum("nc,ncd->nd", blend, uv[_evenly(np.abs(area), SAMPLES, random)])
    outwards = outwards[chosen]
    for axis, wrap in enumerate(use.slot.wrap):
        if wrap == "mirror":
            outwards[points[:, axis] % 2 > 1, axis] *= -1
        for each in (points[:, axis], interior[:, axis]):
            each[:] = each % 1 if wrap == "repeat" else 1 - np.abs(each % 2 - 1) if wrap == "mirror" else each
    return Outline(points.clip(0, 1) * size, outwards, interior.clip(0, 1) * size)
