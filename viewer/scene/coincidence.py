"""Finding faces that lie back to back, which depth alone cannot tell apart."""

from weakref import WeakKeyDictionary

import numpy as np

from viewer.scene.model import Mesh, Model

# Planes are matched on a grid of their normals and offsets. Two planes that rounding puts either side
# of a cell's wall share a cell in the other grid. Each has a shift, and a direction that tells sides apart.
_GRIDS = ((0.23, (0.5377, 0.3129, 0.7829)), (0.73, (-0.7411, 0.6203, 0.2568)))
_NORMAL_CELLS, _OFFSET_CELLS = 60, 1000
_INDEX_BITS = 28
# How far apart two faces may lie, as a share of the model's reach.
_TOLERANCE = 1e-4
# Past this many pairs in one plane, some are taken to overlap. A wrong guess costs only time.
_MOST_PAIRS = 4096
_CHUNK = 1 << 14

_found: "WeakKeyDictionary[Model, frozenset[int]]" = WeakKeyDictionary()


def _cells(mesh: Mesh, centre: np.ndarray, reach: float) -> np.ndarray:
    """Grids x triangles: the cell of each one's plane, with the side that it faces in the lowest bit."""
    columns = [(mesh.positions[:, k] - np.float32(centre[k])) / np.float32(reach) for k in range(3)]
    cells = np.empty((len(_GRIDS), len(mesh.triangles)), np.int64)
    for start in range(0, len(mesh.triangles), _CHUNK):
        corners = mesh.triangles[start : start + _CHUNK].T.astype(np.intp, order="C")
        x, y, z = (column.take(corners) for column in columns)
        (ux, vx), (uy, vy), (uz, vz) = x[1:] - x[0], y[1:] - y[0], z[1:] - z[0]
        normal = np.array([uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx])
        normal /= np.abs(normal).sum(axis=0) + np.float32(1e-37)
        offset = normal[0] * x[0] + normal[1] * y[0] + normal[2] * z[0]
        for cell, (shift, (a, b, c)) in zip(cells[:, start : start + _CHUNK], _GRIDS, strict=True):
            side = a * normal[0] + b * normal[1] + c * normal[2]
            sign = np.copysign(np.float32(1), side)
            i, j, k = (normal * (sign * _NORMAL_CELLS) + (64 + shift)).astype(np.int32)
            # Stray triangles lie outside the bounds.
            cell[:] = (offset * (sign * _OFFSET_CELLS) + (1024 + shift)).clip(0, 2047)
            cell <<= 22
            cell |= i << 15 | j << 8 | k << 1 | (side > 0)
    return cells


def _corners(model: Model, starts: np.ndarray, numbers: np.ndarray) -> np.ndarray:
    """n x 3 x 3, of triangles numbered through the whole model."""
    corners, order = np.empty((len(numbers), 3, 3)), np.argsort(numbers)
    parts = np.split(order, np.searchsorted(numbers[order], starts[1:-1]))
    for mesh, start, part in zip(model.meshes, starts, parts, strict=False):
        if len(part):
            corners[part] = mesh.positions[mesh.triangles[numbers[part] - start]]
    return corners


def _may_overlap(a: np.ndarray, b: np.ndarray, tolerance: float) -> np.ndarray:
    """Whether the boxes of two triangles meet, and one's middle lies in the other's plane."""
    meet = ((a.min(axis=1) <= b.max(axis=1) + tolerance) & (b.min(axis=1) <= a.max(axis=1) + tolerance)).all(
        1
    )
    a, b, level = a[meet], b[meet], np.zeros(meet.sum(), bool)
    for one, other in ((a, b), (b, a)):
        normal = np.cross(one[:, 1] - one[:, 0], one[:, 2] - one[:, 0])
        height = np.abs((normal * (other.mean(axis=1) - one[:, 0])).sum(axis=1))
        level |= height < tolerance * np.linalg.norm(normal, axis=1)
    meet[meet] = level
    return meet


def _places(counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For groups of these sizes, laid end to end: each element's group, and its place in it."""
    group = np.repeat(np.arange(len(counts)), counts)
    return group, np.arange(len(group)) - (np.cumsum(counts) - counts)[group]


def _search(model: Model) -> frozenset[int]:
    low, high = model.bounds
    reach = float((high - low).max()) / 2 or 1.0
    starts = np.cumsum([0, *(len(mesh.triangles) for mesh in model.meshes)])
    is_found = np.zeros(starts[-1], bool)
    for cells in np.concatenate([_cells(mesh, (low + high) / 2, reach) for mesh in model.meshes], axis=1):
        # Sorting numbers that carry their own index is several times quicker than argsort.
        packed = np.sort(cells << _INDEX_BITS | np.arange(len(cells)))
        cells, numbers = packed >> _INDEX_BITS, packed & (1 << _INDEX_BITS) - 1
        middle = np.flatnonzero(cells[1:] ^ cells[:-1] == 1) + 1
        first, end = cells.searchsorted(cells[middle - 1]), cells.searchsorted(cells[middle], "right")
        pairs = (middle - first) * (end - middle)
        is_crowded = pairs > min(_MOST_PAIRS, (_MOST_PAIRS << 6) // max(len(pairs) // 16, 1))
        cell, place = _places((end - first) * is_crowded)
        is_found[numbers[first[cell] + place]] = True
        cell, place = _places(pairs * ~is_crowded)
        row, column = np.divmod(place, (end - middle)[cell])
        ones, others = numbers[first[cell] + row], numbers[middle[cell] + column]
        for start in range(0, len(ones), _CHUNK):
            pair = np.array([ones[start : start + _CHUNK], others[start : start + _CHUNK]])
            # One pair settles a mesh, so a mesh that is doubled throughout is soon done with.
            is_settled = np.logical_or.reduceat(is_found, starts[:-1])
            pair = pair[:, ~is_settled[starts.searchsorted(pair, "right") - 1].all(axis=0)]
            a, b = (_corners(model, starts, each) for each in pair)
            is_found[pair[:, _may_overlap(a, b, _TOLERANCE * reach)]] = True
    return frozenset(np.flatnonzero(np.logical_or.reduceat(is_found, starts[:-1])).tolist())


def back_to_back(model: Model) -> frozenset[int]:
    """The numbers of the meshes with a face that may coincide with one that faces the other way."""
    if model not in _found:
        _found[model] = _search(model) if model.meshes else frozenset()
    return _found[model]
