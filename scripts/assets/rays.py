"""Casting bundles of parallel rays at triangles, for baking shadows and occlusion."""

import numpy as np

from .noise import generator

CELLS = 96


def _expand(counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For runs of these lengths, each element's run and its place within it."""
    run = np.repeat(np.arange(len(counts)), counts)
    return run, np.arange(len(run)) - (np.cumsum(counts) - counts)[run]


def blocked(origins: np.ndarray, direction: np.ndarray, corners: np.ndarray, reach: float) -> np.ndarray:
    """Whether each ray meets one of the m x 3 x 3 triangles within `reach`."""
    side = np.cross(direction, np.eye(3)[np.abs(direction).argmin()])
    side /= np.linalg.norm(side)
    frame = np.array([side, np.cross(direction, side), direction]).T
    # Seen along the rays, each is a point on a grid, and need only try the triangles over its cell.
    points, corners = origins @ frame, corners @ frame
    low = points.min(axis=0) - 1e-6
    scale = np.append(CELLS / (np.ptp(points, axis=0)[:2] + 1e-3), 1)
    points, corners = (points - low) * scale, (corners - low) * scale
    flat = np.concatenate([corners[..., :2], np.ones_like(corners[..., :1])], axis=-1)
    has_area = np.abs(np.linalg.det(flat)) > 1e-6
    corners, weights = corners[has_area], np.linalg.inv(flat[has_area])
    # Four functions a x + b y + c for each triangle: its barycentric weights and its depth.
    planes = np.concatenate([weights, weights @ corners[..., 2:]], axis=-1).T.astype(np.float32, order="C")

    first = np.clip(corners[..., :2].min(axis=1), 0, CELLS).astype(int)
    span = np.ceil(np.clip(corners[..., :2].max(axis=1), 0, CELLS)).astype(int) - first
    triangle, place = _expand(span.prod(axis=1))
    column, row = first[triangle].T + np.divmod(place, span[triangle, 1])
    for a, b, c in planes[:3]:
        best = a[triangle] * column + b[triangle] * row + (c + a.clip(0) + b.clip(0))[triangle]
        triangle, column, row = triangle[best >= 0], column[best >= 0], row[best >= 0]
    cells = column * CELLS + row
    counts = np.bincount(cells, minlength=CELLS**2)

    x, y, z = points.T.astype(np.float32, order="C")
    cell = x.astype(int) * CELLS + y.astype(int)
    ray, place = _expand(counts[cell])
    triangle = triangle[np.argsort(cells)][(np.cumsum(counts) - counts)[cell][ray] + place]
    for index in (3, 0, 1, 2):
        a, b, c = planes[index]
        value = a[triangle] * x[ray] + b[triangle] * y[ray] + c[triangle]
        keep = (value > z[ray]) & (value < z[ray] + reach) if index == 3 else value >= 0
        ray, triangle = ray[keep], triangle[keep]
    return np.bincount(ray, minlength=len(origins)) > 0


def sphere_of_directions(count: int) -> np.ndarray:
    """A Fibonacci spiral, which covers the sphere evenly."""
    y = 1 - (2 * np.arange(count) + 1) / count
    turn, ring = np.pi * (1 + np.sqrt(5)) * np.arange(count), np.sqrt(1 - y**2)
    return np.column_stack([ring * np.cos(turn), y, ring * np.sin(turn)])


def cone_of_directions(axis: np.ndarray, spread: float, count: int) -> np.ndarray:
    directions = axis / np.linalg.norm(axis) + spread * generator(7).standard_normal((count, 3))
    return directions / np.linalg.norm(directions, axis=1, keepdims=True)


def openness(
    points: np.ndarray, normals: np.ndarray, corners: np.ndarray, directions: np.ndarray, reach: float
) -> np.ndarray:
    """The share of the light from `directions` that reaches each point, weighted by the cosine."""
    origins = points + 0.004 * normals
    arrived, total = np.zeros((2, len(points)))
    for direction in directions:
        cosine = normals @ direction
        facing = np.flatnonzero(cosine > 0.02)
        if len(facing):
            total[facing] += cosine[facing]
            arrived[facing] += cosine[facing] * ~blocked(origins[facing], direction, corners, reach)
    return arrived / np.maximum(total, 1e-9)
