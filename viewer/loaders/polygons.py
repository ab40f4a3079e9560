"""Polygons into triangles. Those with the same number of corners are worked on together."""

from pathlib import Path

import numpy as np

from viewer.loaders.log import LoadLog

_BLOCK_CORNERS = 1 << 16
# Ear clipping is cubic at worst, so a file gets an allowance of point-in-triangle tests: a few seconds'
# worth, and more for more corners. One round of NumPy calls costs about as much as _ROUND tests.
_ALLOWANCE = 250_000_000
_ALLOWANCE_PER_CORNER = 50
_ROUND = 6000


def triangulate(
    source: Path, log: LoadLog, positions: np.ndarray, vertices: np.ndarray, sizes: np.ndarray
) -> np.ndarray:
    """Triangles as places in `vertices`, which lists the polygons' corners one polygon after another.

    Polygons keep their order and their winding, and each gives its size less two.
    """
    firsts = np.cumsum(sizes, dtype=np.int32) - sizes
    polygon = np.repeat(np.arange(len(sizes), dtype=np.int32), sizes - 2)
    second = np.arange(len(polygon), dtype=np.int32) + 2 * polygon + 1
    triangles = np.stack([firsts[polygon], second, second + 1], axis=1)  # fans, right for the convex ones

    allowance = _ALLOWANCE + _ALLOWANCE_PER_CORNER * len(vertices)
    for size in np.unique(sizes[sizes > 3]).tolist():
        alike, step = np.flatnonzero(sizes == size), max(1, _BLOCK_CORNERS // size)
        for start in range(0, len(alike), step):
            block = alike[start : start + step]
            x, y, concave = _flatten(positions[vertices[firsts[block, None] + np.arange(size)]])
            if not concave.any():
                continue
            ears, allowance = _clip_ears(x[concave], y[concave], allowance)
            if ears is None:
                log.warn(f"{source}: some concave polygons are too intricate, and may be filled wrongly")
                continue
            block = block[concave]
            rows = (firsts[block] - 2 * block)[:, None] + np.arange(size - 2)
            triangles[rows] = firsts[block, None, None] + ears
    return triangles


def _flatten(points: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """x and y of each polygon's largest axis-aligned shadow, anticlockwise; and whether a fan would fail."""
    with np.errstate(invalid="ignore"):
        points = points.astype(np.float64) - points[:, :1]
        normal = np.cross(points, np.roll(points, -1, axis=1)).sum(axis=1)  # Newell's
        rows, axis = np.arange(len(points)), np.abs(normal).argmax(axis=1)
        area = normal[rows, axis]
        x, y = points[rows, :, (axis + 1) % 3] * np.sign(area)[:, None], points[rows, :, (axis + 2) % 3]
        dx, dy = x - np.roll(x, 1, axis=1), y - np.roll(y, 1, axis=1)
        turn = dx * np.roll(dy, -1, axis=1) - dy * np.roll(dx, -1, axis=1)
        return x, y, (turn <= 0).any(axis=1) & np.isfinite(area) & (area != 0)


def _clip_ears(x: np.ndarray, y: np.ndarray, allowance: int) -> tuple[np.ndarray | None, int]:
    """Meisters's ear clipping. Each round, every unfinished polygon tries one corner.

    Gives corner numbers (polygons x triangles x 3), or None if the allowance ran out; and what is left of it.
    """
    count, size = x.shape
    ears = np.empty((count, size - 2, 3), np.int32)
    before = np.tile(np.roll(np.arange(size), 1), (count, 1))
    after = np.tile(np.roll(np.arange(size), -1), (count, 1))
    tip, made, misses = np.ones(count, np.intp), np.zeros(count, np.intp), np.zeros(count, np.intp)
    active = np.arange(count)
    while len(active):
        allowance -= _ROUND + len(active) * size
        if allowance < 0:
            return None, allowance
        b = tip[active]
        corners = np.stack([before[active, b], b, after[active, b]], axis=1)
        ex, ey = x[active[:, None], corners], y[active[:, None], corners]
        dx, dy = ex[:, [1, 2, 0]] - ex, ey[:, [1, 2, 0]] - ey
        turn = dx[:, 0] * dy[:, 1] - dy[:, 0] * dx[:, 1]
        ear = ((dx == 0) & (dy == 0)).any(axis=1)  # a doubled corner or a spike: nothing is lost
        convex = np.flatnonzero(turn > 0)
        ear[convex] = ~_holds_a_point(ex[convex], ey[convex], x[active[convex]], y[active[convex]])
        # A polygon that crosses itself may have no ear: after a lap any convex corner will do, then any.
        laps = misses[active] // (size - made[active])
        ear |= (laps > 1) | ((laps > 0) & (turn >= 0)) | (made[active] == size - 3)

        misses[active] += 1
        tip[active] = corners[:, 2]
        cut, (a, b, c) = active[ear], corners[ear].T
        ears[cut, made[cut]] = corners[ear]
        after[cut, a], before[cut, c] = c, a
        x[cut, b] = np.nan  # no longer inside anything
        tip[cut] = after[cut, c]  # moving on avoids a fan of slivers
        made[cut] += 1
        misses[cut] = 0
        active = active[made[active] < size - 2]
    return ears, allowance


def _holds_a_point(ex: np.ndarray, ey: np.ndarray, x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """Whether each triangle has one of its row's points inside it or on an edge."""
    # The bounding box leaves few points for the full test.
    near = (x >= ex.min(axis=1)[:, None]) & (x <= ex.max(axis=1)[:, None])
    near &= (y >= ey.min(axis=1)[:, None]) & (y <= ey.max(axis=1)[:, None])
    row, column = np.divmod(np.flatnonzero(near), x.shape[1])
    dx, dy = ex.T[:, row] - x[row, column], ey.T[:, row] - y[row, column]
    inside = (dx * dy[[1, 2, 0]] >= dy * dx[[1, 2, 0]]).all(axis=0)
    # A bridge to a hole visits the same place twice, so corners are told by place, not by number.
    inside &= ((dx != 0) | (dy != 0)).all(axis=0)
    return np.bincount(row[inside], minlength=len(x)) > 0
