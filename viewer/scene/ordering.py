"""The order in which blended triangles are drawn: from back to front, across meshes."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from viewer.scene.camera import Camera

# Centres misorder large triangles, so those are compared with whatever they overlap: all triangles
# while they are this few, and otherwise those of many times the usual area.
_FEW, _LARGE = 400, 16
_MOST_BOXES, _MOST_PAIRS = 4_000_000, 60_000
# The longest chain of overlaps that is followed. Triangles can cover each other in a circle.
_LONGEST_CHAIN = 64
# Float32 corners leave a plane by about this share of their coordinates.
_ROUNDING = 2e-6
# Each change of mesh costs a draw. This many are allowed, besides two for each mesh.
_SPARE_RUNS = 128


class Sheet(NamedTuple):
    """A blended mesh."""

    corners: np.ndarray  # triangles x 3 x 3
    planes: np.ndarray
    is_culled: bool
    # Whether the triangles that face away are kept in runs of their own.
    splits: bool


class Run(NamedTuple):
    """Triangles that one draw takes from a sheet's order."""

    sheet: int
    first: int
    length: int
    faces_away: bool


def planes_of(corners: np.ndarray) -> np.ndarray:
    """Triangles x 4, positive in front. A normal's length is twice its triangle's area."""
    first = corners[:, 0].astype(float)
    normals = np.cross(corners[:, 1] - first, corners[:, 2] - first)
    return np.column_stack([normals, -np.einsum("ij,ij->i", normals, first)])


def faces_camera(planes: np.ndarray, camera: Camera) -> np.ndarray:
    return planes @ ((*camera.axes()[2], 0) if camera.ortho else (*camera.eye, 1)) > 0


def _overlapping(points: np.ndarray, large: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Pairs of a large triangle and another, whose boxes meet in the picture. Points are x, y, w."""
    x, y, w = points.T
    is_ahead = (w > 0).all(axis=0)
    is_seen = (w > 0).any(axis=0)
    meet = is_seen[large, None] & is_seen
    for across in (x, y):
        at = across / np.where(is_ahead, w, 1)
        low, high = np.where(is_ahead, at.min(axis=0), -np.inf), np.where(is_ahead, at.max(axis=0), np.inf)
        meet &= (low[large, None] < high) & (low < high[large, None])
    meet[:, large] &= np.tri(len(large), k=-1, dtype=bool).T
    rows, others = np.divmod(np.flatnonzero(meet)[:_MOST_PAIRS], len(points))
    a, b = large[rows], others
    # Triangles are apart if an edge of one has all of the other beyond it.
    for _ in range(2):
        one = points[a]
        edges = np.cross(one, one[:, [1, 2, 0]])
        inside = (edges[:, 0] * one[:, 2]).sum(axis=1)[:, None, None]
        meet = ((edges @ points[b].transpose(0, 2, 1)) * inside > 1e-6 * inside**2).any(axis=2).all(axis=1)
        a, b = b[meet], a[meet]
    return a, b


def _covering(
    corners: np.ndarray, normals: np.ndarray, facing: np.ndarray, a: np.ndarray, b: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Of the pairs that do not cross: which is behind, and which in front."""
    tolerance = _ROUNDING * np.maximum(np.abs(corners[a]), np.abs(corners[b])).max(axis=(1, 2))
    votes, is_level = np.zeros(len(a), int), np.zeros(len(a), bool)
    for one, other, sign in ((a, b, 1), (b, a, -1)):
        towards = normals[one] * np.where(facing[one], 1, -1)[:, None]
        heights = ((corners[other] - corners[one, :1]) @ towards[..., None])[..., 0].T
        rises, sinks = (heights > tolerance).any(axis=0), (heights < -tolerance).any(axis=0)
        votes += sign * (rises.astype(int) - sinks)
        is_level |= ~rises & ~sinks
    # In one plane, the face towards the camera goes on top; failing that, the later in the file.
    votes = np.where(is_level, 2 * (facing[b].astype(int) - facing[a]) + np.sign(b - a), votes)
    return np.where(votes > 0, a, b)[votes != 0], np.where(votes > 0, b, a)[votes != 0]


def _back_to_front(
    corners: np.ndarray, normals: np.ndarray, facing: np.ndarray, camera: Camera
) -> np.ndarray:
    axes = camera.axes()
    order = np.argsort((corners[:, 0] + corners[:, 1] + corners[:, 2]) @ axes[2], kind="stable")
    areas = np.sqrt(np.einsum("ij,ij->i", normals, normals))
    large = np.flatnonzero(areas > (0 if len(areas) <= _FEW else _LARGE * np.median(areas)))
    large = large[np.argsort(-areas[large], kind="stable")[: min(_FEW, _MOST_BOXES // max(len(areas), 1))]]
    if not len(large):
        return order
    corners = corners.astype(float)
    points = ((corners.reshape(-1, 3) - camera.eye) @ axes.T).reshape(-1, 3, 3)
    points[..., 2] = 1 if camera.ortho else -points[..., 2]
    units = normals / np.maximum(areas, 1e-300)[:, None]
    behind, ahead = _covering(corners, units, facing, *_overlapping(points, large))
    keys = np.empty(len(order), int)
    keys[order] = np.arange(len(order)) * _LONGEST_CHAIN
    for _ in range(_LONGEST_CHAIN):
        is_wrong = keys[ahead] <= keys[behind]
        if not is_wrong.any():
            break
        np.maximum.at(keys, ahead[is_wrong], keys[behind[is_wrong]] + 1)
    return order[np.argsort(keys[order], kind="stable")]


def _gathered(groups: np.ndarray, most_runs: int) -> np.ndarray:
    """An order with few enough runs: slabs of depth, within which each group is drawn in one go."""
    places = np.arange(len(groups))
    kinds = int(groups.max()) + 1
    slabs = max(most_runs // int(np.count_nonzero(np.bincount(groups))), 1)
    parts = places * slabs // len(groups) * kinds + groups
    middles = np.bincount(parts, places) / np.maximum(np.bincount(parts), 1)
    ranks = np.argsort(np.argsort(middles, kind="stable"))
    return np.argsort(ranks.astype(np.min_scalar_type(len(ranks)))[parts], kind="stable")


def blending_order(sheets: Sequence[Sheet], camera: Camera) -> tuple[list[np.ndarray], list[Run]]:
    """For each sheet, the numbers of its triangles in order; and the runs of them to draw, in turn."""
    counts = [len(sheet.corners) for sheet in sheets]
    corners = np.concatenate([sheet.corners for sheet in sheets])
    owners = np.repeat(np.arange(len(sheets)), counts)
    planes = np.concatenate([sheet.planes for sheet in sheets])
    normals, facing = planes[:, :3], faces_camera(planes, camera)
    is_culled, splits = np.array([(sheet.is_culled, sheet.splits) for sheet in sheets]).T
    order = np.flatnonzero(facing | ~is_culled[owners])
    order = order[_back_to_front(corners[order], normals[order], facing[order], camera)]
    groups = 2 * owners + (splits[owners] & ~facing)
    most_runs = _SPARE_RUNS + 2 * len(sheets)
    if np.count_nonzero(np.diff(groups[order])) >= most_runs:
        order = order[_gathered(groups[order], most_runs)]
    starts = np.flatnonzero(np.diff(groups[order], prepend=-1))
    runs, taken = [], [0] * len(sheets)
    lengths = np.diff(starts, append=len(order))
    for group, length in zip(groups[order[starts]].tolist(), lengths.tolist(), strict=True):
        runs.append(Run(group // 2, taken[group // 2], length, bool(group % 2)))
        taken[group // 2] += length
    by_sheet = np.split(order[np.argsort(owners[order], kind="stable")], np.cumsum(taken)[:-1])
    return [part - first for part, first in zip(by_sheet, np.cumsum([0, *counts]), strict=False)], runs
