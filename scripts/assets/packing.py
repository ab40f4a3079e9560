"""Packing flat charts into one padded atlas, and finding the surface under its texels."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from .mesh import Mesh, unit

GAP = 12 / 1024  # between charts, as a share of the atlas


def _shelves(sizes: np.ndarray) -> np.ndarray | None:
    """Each chart's corner, tallest first on the first shelf with room; None if they do not fit."""
    corners = np.zeros_like(sizes)
    shelves: list[np.ndarray] = []
    top = 0.0
    for index in np.argsort(-sizes[:, 1].round(6), kind="stable"):
        width, height = sizes[index] + GAP
        free = next((shelf for shelf in shelves if shelf[0] + width <= 1), None)
        if free is None:
            shelves.append(free := np.array([0, top]))
            top += height
        corners[index] = free + GAP / 2
        free[0] += width
    return corners if (corners + sizes).max() <= 1 - GAP / 2 else None


def pack(charts: Sequence[Mesh]) -> list[Mesh]:
    """Scales all the charts' uvs alike, and moves them apart within the unit square."""
    sizes = np.array([np.ptp(chart.uvs, axis=0) for chart in charts])
    scale = 1 / np.sqrt(sizes.prod(axis=1).sum())
    while (corners := _shelves(sizes * scale)) is None:
        scale *= 0.99
    return [
        replace(chart, uvs=(chart.uvs - chart.uvs.min(axis=0)) * scale + corner)
        for chart, corner in zip(charts, corners, strict=True)
    ]


def under_texels(mesh: Mesh, size: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Which texels the mesh covers, top row first, and the position and normal at each of those."""
    covered, surface = np.zeros((size, size), bool), np.zeros((size, size, 6))
    texels = np.column_stack([mesh.uvs[:, 0], 1 - mesh.uvs[:, 1]]) * size - 0.5
    values = np.hstack([mesh.positions, mesh.normals])
    for triangle in mesh.triangles:
        corners = texels[triangle]
        (left, top), (right, bottom) = corners.min(axis=0).astype(int), corners.max(axis=0).astype(int) + 1
        y, x = np.mgrid[top:bottom, left:right].reshape(2, -1)
        weights = np.column_stack([x, y, np.ones_like(x)]) @ np.linalg.inv(np.c_[corners, np.ones(3)])
        hit = (weights > -1e-9).all(axis=1)
        covered[y[hit], x[hit]] = True
        surface[y[hit], x[hit]] = weights[hit] @ values[triangle]
    return covered, surface[covered, :3], unit(surface[covered, 3:])


def padded(picture: np.ndarray, covered: np.ndarray, background: float) -> np.ndarray:
    """Grows each chart's edge half way across the gap, so that filters do not read its neighbours."""

    def around(field: np.ndarray) -> np.ndarray:
        return np.sum([np.roll(field, (j - 1, i - 1), (0, 1)) for j, i in np.ndindex(3, 3)], axis=0)

    known = covered[..., None]
    for _ in range(round(GAP / 2 * len(picture))):
        count = around(known)
        picture, known = np.where(known, picture, around(picture * known) / count.clip(1)), count > 0
    return np.where(known, picture, background)
