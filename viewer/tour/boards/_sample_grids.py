"""How much of each pixel a convex shape covers: by a grid of samples, and exactly."""

from collections.abc import Sequence

import numpy as np

from viewer.diagrams.palette import MUTED, faded
from viewer.diagrams.shading import opaque
from viewer.diagrams.sketch import Box, Point, Sketch
from viewer.images.color import encode_srgb

_GROUND, _SHAPE = np.array([0.008, 0.011, 0.02]), np.array([0.62, 0.7, 0.8])


def _sides(corners: Sequence[Point]) -> list[tuple[Point, Point]]:
    return list(zip(corners, [*corners[1:], *corners[:1]], strict=True))


def _signed_area(corners: Sequence[Point]) -> float:
    return sum(x0 * y1 - x1 * y0 for (x0, y0), (x1, y1) in _sides(corners)) / 2


def hits(corners: Sequence[Point], size: tuple[int, int], samples: int) -> np.ndarray:
    """Whether each sample is inside, with `samples` to a pixel each way."""
    y, x = (np.indices((size[1] * samples, size[0] * samples)) + 0.5) / samples
    turn = np.sign(_signed_area(corners))
    inside = [turn * ((x1 - x0) * (y - y0) - (y1 - y0) * (x - x0)) for (x0, y0), (x1, y1) in _sides(corners)]
    return (np.min(inside, axis=0) >= 0) & (turn != 0)


def shares(hit: np.ndarray, samples: int) -> np.ndarray:
    return hit.reshape(len(hit) // samples, samples, -1, samples).mean(axis=(1, 3))


def covered(corners: Sequence[Point], x: int, y: int) -> float:
    """The area that is left when the shape is cut to this pixel."""
    for axis, limit, sign in ((0, x, 1), (0, x + 1, -1), (1, y, 1), (1, y + 1, -1)):
        kept = []
        for start, end in _sides(corners):
            near, far = sign * (start[axis] - limit), sign * (end[axis] - limit)
            if near >= 0:
                kept.append(start)
            if near * far < 0:
                t = near / (near - far)
                kept.append((start[0] + t * (end[0] - start[0]), start[1] + t * (end[1] - start[1])))
        corners = kept
    return abs(_signed_area(corners))


def draw_lattice(sketch: Sketch, box: Box, size: tuple[int, int], alpha: float = 0.3) -> None:
    for x in np.linspace(box.x, box.right, size[0] + 1).tolist():
        sketch.line([(x, box.y), (x, box.bottom)], faded(MUTED, alpha))
    for y in np.linspace(box.y, box.bottom, size[1] + 1).tolist():
        sketch.line([(box.x, y), (box.right, y)], faded(MUTED, alpha))


def draw_shades(sketch: Sketch, box: Box, share: np.ndarray) -> None:
    """Mixed in linear light, as a renderer must."""
    sketch.image(box, opaque(encode_srgb(_GROUND + share[..., None] * (_SHAPE - _GROUND))))
    draw_lattice(sketch, box, (share.shape[1], share.shape[0]), 0.22)
