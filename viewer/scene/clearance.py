"""How much empty room there is round a point."""

from weakref import WeakKeyDictionary

import numpy as np

from viewer.scene.model import Mesh, Model, bounds_of

# Triangles that share a box.
_RUN = 32
# Only the nearest boxes are opened, which bounds the time. The rest count as solid.
_MOST_MESHES, _MOST_RUNS = 16, 64
_mesh_boxes: WeakKeyDictionary[Model, np.ndarray] = WeakKeyDictionary()
_run_boxes: WeakKeyDictionary[Mesh, np.ndarray] = WeakKeyDictionary()


def _to_boxes(point: np.ndarray, boxes: np.ndarray) -> np.ndarray:
    """`boxes` is 2 x 3 x count."""
    gaps = np.maximum(np.maximum(boxes[0] - point[:, None], point[:, None] - boxes[1]), 0)
    return np.sqrt((gaps * gaps).sum(axis=0))


def _nearest(distances: np.ndarray, most: int, reach: float) -> tuple[np.ndarray, float]:
    """The `most` nearest within reach, and the reach that leaves out all others."""
    within = np.flatnonzero(distances < reach)
    within = within[np.argsort(distances[within])]
    return within[:most], float(distances[within[most]]) if len(within) > most else reach


def _boxes_of(model: Model) -> np.ndarray:
    if model not in _mesh_boxes:
        _mesh_boxes[model] = np.stack([bounds_of([mesh.positions]) for mesh in model.meshes], axis=-1)
    return _mesh_boxes[model]


def _runs_of(mesh: Mesh) -> np.ndarray:
    if mesh not in _run_boxes:
        corners = mesh.triangles.ravel()
        starts = np.arange(0, len(corners), 3 * _RUN)
        columns = (column[corners] for column in mesh.positions.T)
        spans = [[end.reduceat(column, starts) for end in (np.minimum, np.maximum)] for column in columns]
        _run_boxes[mesh] = np.array(spans).swapaxes(0, 1)
    return _run_boxes[mesh]


def _to_triangles(corners: np.ndarray) -> float:
    """From zero: no triangle is nearer than its box, or than its plane."""
    a, b, c = corners.transpose(1, 2, 0)
    boxes = np.array([np.minimum(np.minimum(a, b), c), np.maximum(np.maximum(a, b), c)])
    normals = np.cross(b - a, c - a, axis=0)
    lengths = np.linalg.norm(normals, axis=0)
    to_planes = np.abs((normals * a).sum(axis=0)) / np.maximum(lengths, 1e-300)
    return float(np.maximum(_to_boxes(np.zeros(3), boxes), to_planes)[lengths > 0].min(initial=np.inf))


def meshes_close_to(model: Model, point: np.ndarray, share: float) -> set[int]:
    """The numbers of those that may be within `share` of the point's coordinates, or of a texture's width."""
    boxes, offset = _boxes_of(model), np.linalg.norm(point)
    sizes = np.linalg.norm(boxes[1] - boxes[0], axis=0)
    close = set()
    for number in np.flatnonzero(_to_boxes(point, boxes) < share * np.maximum(sizes, offset)).tolist():
        mesh = model.meshes[number]
        repeats = max(float(np.ptp(mesh.uvs[0][:: len(mesh.positions) // 1024 + 1], axis=0).max()), 1)
        if _to_boxes(point, _runs_of(mesh)).min() < share * max(sizes[number] / repeats, offset):
            close.add(number)
    return close


def clearance(model: Model, point: np.ndarray, reach: float) -> float:
    """A distance, of at most `reach`, within which there is no triangle. It errs on the short side."""
    numbers, reach = _nearest(_to_boxes(point, _boxes_of(model)), _MOST_MESHES, reach)
    corners = []
    for number in numbers:
        mesh = model.meshes[number]
        runs, reach = _nearest(_to_boxes(point, _runs_of(mesh)), _MOST_RUNS, reach)
        if len(runs):
            chosen = (runs[:, None] * _RUN + np.arange(_RUN)).ravel()
            corners.append(mesh.positions[mesh.triangles.take(chosen, axis=0, mode="clip")])
    return min(reach, _to_triangles(np.concatenate(corners) - point)) if corners else reach
