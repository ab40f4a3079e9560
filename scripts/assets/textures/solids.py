"""Textures that are not flat: a 1D ramp, and 3D blocks stored as a grid of slices."""

import numpy as np
from PIL import Image

from ..noise import fractal, solid
from ..paint import centered, mix, ramp, smoothstep, stroke, to_image

SIDE, PER_ROW = 128, 16
ALTITUDES = {
    0.0: "#1d5c94",
    0.05: "#3f9cc4",
    0.085: "#8fd6d8",
    0.1: "#efe0ac",
    0.14: "#8fbd5c",
    0.3: "#4c9146",
    0.45: "#c2c066",
    0.6: "#c48d52",
    0.74: "#96705c",
    0.83: "#d5cfd0",
    0.9: "#ffffff",
}


def altitude() -> Image.Image:
    """A map-maker's tints, with a thin contour every 16 texels above the shore."""
    x = np.arange(512) + 0.5
    contours = stroke(centered(x, 16), 2) * (x > 56) * (x < 504)
    tints = ramp(x / len(x), ALTITUDES)
    return to_image(mix(tints, tints * 0.25, contours)[None])


def block() -> np.ndarray:
    """The x, y and z of every voxel, from -1 to 1."""
    return (np.indices((SIDE,) * 3, np.float32)[::-1] + 0.5) / SIDE * 2 - 1


def slices(volume: np.ndarray) -> Image.Image:
    rows = volume.reshape(-1, PER_ROW, SIDE, SIDE, 3).swapaxes(1, 2)
    return to_image(rows.reshape(-1, PER_ROW * SIDE, 3))


def wood() -> Image.Image:
    """The trunk lies askew, so that every face of a cube cuts its rings."""
    x, y, z = points = block()
    across, up, along = x - 0.3 * z + 0.3, y + 0.22 * z + 0.5, z + 0.3 * x - 0.22 * y
    radius = np.hypot(across, up) * 0.9 + 0.075 * fractal(np.stack([2 * across, 2 * up, 0.8 * along]), 280, 3)
    years = 9.5 * radius + 0.25 * np.sin(11 * radius)
    late = smoothstep(0.25, 0.8, years % 1) * smoothstep(1, 0.8, years % 1)
    fibers = solid(np.stack([30 * across, 30 * up, 2.5 * along]), 284)
    tone = 0.55 * late + 0.06 * fibers + 0.2 * smoothstep(0.9, 0.1, radius) + 0.1 * solid(1.5 * points, 285)
    return slices(ramp(tone, {-0.15: "#f0cf98", 0.2: "#d9a25f", 0.55: "#a5622f", 0.95: "#63311a"}))


def marble() -> Image.Image:
    x, y, z = points = block()
    bold = np.abs(np.sin(2.6 * (x + 0.8 * y + 0.6 * z) + 4.2 * fractal(1.3 * points, 290, 5, 0.55)))
    fine = np.abs(np.sin(3.5 * (y - x + 0.4 * z) + 6 * fractal(1.6 * points, 296, 4)))
    stone = ramp(bold, {0: "#1c433f", 0.13: "#4c7d72", 0.35: "#b4c9bf", 0.7: "#eeeee6", 1: "#f8f5ee"})
    return slices(mix(stone, "#b08a48", 0.7 * smoothstep(0.2, 0, fine)))


def checker() -> Image.Image:
    """Cubes of 2 texels each way. One straddles the middle, so that a flat model there is not all grey."""
    return slices(mix("#14305c", "#f6e7c4", ((np.indices((SIDE,) * 3) + 1) // 2).sum(axis=0) % 2))
