"""Encaustic floor tiles in a star-and-cross pattern: bold shapes to show blur, fine lines to show moire."""

import numpy as np
from PIL import Image

from ..noise import generator
from ..paint import Paint, centered, centers, inside, mix, stroke, to_image

SIZE = 1024
MOTIF = 512  # four tiles make one star
CREAM, NAVY, TEAL, CLAY, OCHRE = "#f6edd8", "#14264a", "#12808a", "#c8452b", "#eaa92f"


def encaustic() -> Image.Image:
    x, y = centers(SIZE)
    odd = (x // MOTIF + y // MOTIF) % 2
    local_x, local_y = x % MOTIF - MOTIF / 2, y % MOTIF - MOTIF / 2
    # Two squares, one turned by 45 degrees, whose tips meet those of the next star.
    square = np.maximum(np.abs(local_x), np.abs(local_y))
    diamond = (np.abs(local_x) + np.abs(local_y)) / np.sqrt(2)
    star = np.minimum(square, diamond) - MOTIF / np.sqrt(8)

    main, second = mix(CLAY, TEAL, odd), mix(TEAL, CLAY, odd)
    picture = mix(_cross(centered(x, MOTIF), centered(y, MOTIF), star), CREAM, inside(star))
    picture = mix(picture, main, stroke(star + 14, 13))
    picture = mix(picture, NAVY, stroke(star + 26, 2))
    return to_image(_lay(_medallion(picture, local_x, local_y, main, second), x, y))


def _spokes(x: np.ndarray, y: np.ndarray, count: int, phase: float = 0) -> tuple[np.ndarray, np.ndarray]:
    """Coordinates along and across the nearest of `count` spokes."""
    step = 2 * np.pi / count
    angle, radius = centered(np.arctan2(y, x) + phase * step, step), np.hypot(x, y)
    return radius * np.cos(angle), radius * np.abs(np.sin(angle))


def _petal(along: np.ndarray, across: np.ndarray, start: float, end: float, half_width: float) -> np.ndarray:
    """The distance to a lens between two circular arcs."""
    radius = (((end - start) / 2) ** 2 + half_width**2) / (2 * half_width)
    return np.hypot(along - (start + end) / 2, across + radius - half_width) - radius


def _cross(x: np.ndarray, y: np.ndarray, star: np.ndarray) -> np.ndarray:
    picture = mix(NAVY, OCHRE, stroke(star - 9, 3))
    picture = mix(picture, CREAM, stroke(star - 17, 1.5))
    along, across = _spokes(x, y, 4)
    leaf = _petal(along, across, 18, 170, 29)
    picture = mix(picture, OCHRE, inside(leaf))
    veins = stroke(centered((along - across) / np.sqrt(2), 9), 2) * inside(leaf + 5)
    picture = mix(picture, NAVY, np.maximum(veins, stroke(across, 2.5)) * inside(leaf + 4))
    picture = mix(picture, CREAM, inside(np.hypot(along - 186, across) - 6))
    picture = mix(picture, CREAM, inside(_petal(*_spokes(x, y, 4, 0.5), 22, 72, 8)))
    picture = mix(picture, CREAM, inside(np.hypot(x, y) - 16))
    return mix(picture, CLAY, inside(np.hypot(x, y) - 11))


def _medallion(picture: np.ndarray, x: np.ndarray, y: np.ndarray, main: Paint, second: Paint) -> np.ndarray:
    radius = np.hypot(x, y)
    along, across = _spokes(x, y, 8)
    picture = mix(picture, second, inside((np.abs(along - 178) + 1.3 * across - 19) / 1.64))
    rays = stroke(_spokes(x, y, 96)[1], 2.6) * stroke(radius - 133, 30)
    picture = mix(picture, NAVY, np.maximum(rays, stroke(radius - 151, 2)))
    picture = mix(picture, NAVY, stroke(radius - 114, 4))
    picture = mix(picture, main, inside(radius - 108))
    petal = _petal(along, across, 14, 104, 19)
    picture = mix(picture, CREAM, inside(petal))
    picture = mix(picture, NAVY, stroke(petal + 6, 1.6))
    picture = mix(picture, second, inside(petal + 11))
    along, across = _spokes(x, y, 8, 0.5)
    picture = mix(picture, OCHRE, inside(np.hypot(along - 88, across) - 9))
    picture = mix(picture, NAVY, inside(radius - 25))
    picture = mix(picture, OCHRE, inside(radius - 19))
    return mix(picture, NAVY, stroke(radius - 10, 2))


def _lay(picture: np.ndarray, x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """Cuts the pattern into tiles, each fired a little differently, and grouts them."""
    tile = MOTIF // 2
    firing = generator(11).uniform(0.94, 1.02, (SIZE // tile, SIZE // tile))
    tone = firing[(y // tile).astype(int), (x // tile).astype(int)]
    joint = np.minimum(np.abs(centered(x, tile)), np.abs(centered(y, tile)))
    return mix(picture * tone[..., None], "#8d8576", stroke(joint, 2) * 0.85)
