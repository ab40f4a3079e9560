"""The triangles that use a texture, as they lie on it."""

import numpy as np

from viewer.analysis.inspection.atlas import atlas_corners, meshes_sharing
from viewer.analysis.inspection.results import Probe
from viewer.diagrams.annotations import HALO, points_of, stroke
from viewer.diagrams.palette import INK, faded
from viewer.diagrams.sketch import Box, Color, Point, Sketch

_MOST_LINES = 240
_MOST_TRIANGLES = 100_000
_MOST_DOTS = 1_000_000
_EDGE = faded(INK, 0.55)


def _touching(corners: np.ndarray, low: np.ndarray, high: np.ndarray) -> np.ndarray:
    """The numbers of the triangles whose bounds meet a rectangle."""
    keep = np.ones(len(corners), bool)
    for axis in range(2):
        a, b, c = corners[:, :, axis].T
        least, most = float(low[axis]), float(high[axis])
        keep &= ((a >= least) | (b >= least) | (c >= least)) & ((a <= most) | (b <= most) | (c <= most))
    return np.flatnonzero(keep)


def triangle_under(probe: Probe, texel_point: Point) -> tuple[int, int] | None:
    """The mesh and triangle at a point in level-0 texels. Where several overlap, the probe's own wins."""
    if probe.texels is None:
        return None
    point, own, found = np.array(texel_point), (probe.inspection.mesh, probe.inspection.triangle), []
    for mesh in meshes_sharing(probe):
        corners = atlas_corners(probe, mesh)
        near = _touching(corners, point, point)
        start = corners[near] - point
        end = np.roll(start, -1, axis=1)
        turns = start[..., 0] * end[..., 1] - start[..., 1] * end[..., 0]
        # A triangle with no area passes both tests.
        inside = (turns >= 0).all(axis=1) ^ (turns <= 0).all(axis=1)
        found += [(mesh, triangle) for triangle in near[inside].tolist()]
    return min(found, key=lambda each: (each != own, each[0] != own[0]), default=None)


def _clip_edges(corners: np.ndarray, size: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Both ends of what lies between 0 and `size` of each edge."""
    start = corners.reshape(-1, 2)
    run = np.roll(corners, -1, axis=1).reshape(-1, 2) - start
    run[run == 0] = 1e-12
    near, far = -start / run, (size - start) / run
    enter = np.maximum(np.maximum(*np.minimum(near, far).T), 0)[:, None]
    leave = np.minimum(np.minimum(*np.maximum(near, far).T), 1)[:, None]
    keep = (enter < leave)[:, 0]
    return (start + run * enter)[keep], (start + run * leave)[keep]


def _rasterised(start: np.ndarray, end: np.ndarray, width: int, height: int) -> np.ndarray:
    lengths = np.hypot(*(end - start).T)
    spacing = max(0.5, lengths.sum() / _MOST_DOTS)
    counts = np.ceil(lengths / spacing).astype(np.int64).clip(1)
    along = (np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts) + 0.5) / counts.repeat(
        counts
    )
    x, y = (
        (start[:, axis].repeat(counts) + (end - start)[:, axis].repeat(counts) * along)
        .astype(int)
        .clip(0, n - 1)
        for axis, n in enumerate((width, height))
    )
    ink = np.bincount(y * width + x, (lengths / counts).repeat(counts), width * height).clip(0, 2) / 2
    pixels = np.full((height, width, 4), 245, np.uint8)
    # A dense mesh fades, so that the texture still shows through it.
    pixels[..., 3] = ink.reshape(height, width) * 170 * (1 - 0.85 * ink.mean() ** 0.3)
    return pixels


def draw_atlas(sketch: Sketch, box: Box, probe: Probe, corner: np.ndarray, zoom: float) -> None:
    """`corner` is the texel at the box's top left."""
    size = np.array(box[2:])
    every = [atlas_corners(probe, mesh) for mesh in meshes_sharing(probe)]
    near = [_touching(corners, corner, corner + size / zoom) for corners in every]
    if not (count := sum(map(len, near))):
        return
    stride = -(-count // _MOST_TRIANGLES)
    shown = np.concatenate([corners[numbers[::stride]] for corners, numbers in zip(every, near, strict=True)])
    start, end = _clip_edges((shown - corner) * zoom, size)
    if len(start) > _MOST_LINES:
        width, height = np.ceil(size * sketch.scale).astype(int)
        sketch.image(box, _rasterised(start * sketch.scale, end * sketch.scale, width, height))
        return
    edges = [points_of(ends) for ends in np.stack([start, end], axis=1) + box[:2]]
    for color, thickness in ((faded(HALO, 0.25), 2.5), (_EDGE, 1.0)):
        for edge in edges:
            sketch.line(edge, color, thickness)


def _clip_polygon(points: np.ndarray, box: Box) -> np.ndarray:
    for axis, sign, limit in ((0, 1, box.x), (0, -1, box.right), (1, 1, box.y), (1, -1, box.bottom)):
        kept = []
        for a, b in zip(points, np.roll(points, -1, axis=0), strict=True):
            depth_a, depth_b = sign * (a[axis] - limit), sign * (b[axis] - limit)
            if depth_a >= 0:
                kept.append(a)
            if depth_a * depth_b < 0:
                kept.append(a + (b - a) * depth_a / (depth_a - depth_b))
        points = np.array(kept).reshape(-1, 2)
    return points


def draw_triangle(sketch: Sketch, box: Box, corners: np.ndarray, color: Color, tint: float) -> None:
    """`corners` are in the sketch's units, and may be millions of them away."""
    start, end = _clip_edges((corners - box[:2])[None], np.array(box[2:]))
    inside = _clip_polygon(corners, box)
    if tint and len(start) and len(inside) >= 3:
        sketch.polygon(points_of(inside), faded(color, tint))
    for ends in np.stack([start, end], axis=1) + box[:2]:
        stroke(sketch, points_of(ends), color, 2.5)
