"""Texels and weights as the bytes of a picture."""

import numpy as np

from viewer.analysis.inspection.results import Reads
from viewer.diagrams.annotations import Key
from viewer.diagrams.palette import FIELD, INK, NEGATIVE, SURFACE, WEIGHT
from viewer.diagrams.sketch import Color
from viewer.images.color import displayed

_STOPS = (-1.0, -1e-9, 0.0, 0.45, 1.0)
_SHADES = np.array(
    [NEGATIVE[:3], (0.27, 0.16, 0.45), (0.38, 0.16, 0.08), (0.85, 0.42, 0.1), (1.0, 0.85, 0.4)]
)


def opaque(colors: np.ndarray) -> np.ndarray:
    """sRGB in 0..1 as RGBA bytes."""
    pixels = np.full((*colors.shape[:-1], 4), 255, np.uint8)
    pixels[..., :3] = colors * 255 + 0.5
    return pixels


def visible(pixels: np.ndarray, raw: bool) -> np.ndarray:
    """Linear premultiplied texels as RGBA bytes."""
    return opaque(displayed(pixels, np.array(FIELD[:3]), raw))


def color_of(pixel: np.ndarray) -> Color:
    red, green, blue, alpha = (pixel / 255).tolist()
    return red, green, blue, alpha


def ink_on(pixel: np.ndarray) -> Color:
    return SURFACE if pixel[:3] @ (0.3, 0.6, 0.1) > 135 else INK


def ramp(values: np.ndarray, stops: tuple[float, ...], colors: np.ndarray) -> np.ndarray:
    return opaque(np.stack([np.interp(values, stops, channel) for channel in colors.T], axis=-1))


def shaded(weights: np.ndarray, peak: float, alpha: int = 255) -> np.ndarray:
    """Brighter with weight, in another hue below zero, and clear where there is none."""
    relative = weights / (peak or 1.0)
    # Negative lobes are faint beside the peak, and would not show on its scale.
    pixels = ramp(np.where(relative < 0, -np.sqrt(np.abs(relative)), relative), _STOPS, _SHADES)
    pixels[..., 3] = np.where(weights == 0, 0, alpha)
    return pixels


def gathered(reads: Reads, x: int, y: int, width: int, height: int, step: float = 1.0) -> np.ndarray:
    """The weights summed into a grid of cells `step` texels wide, whose corner is texel (x, y)."""
    column, row = ((reads.x - x) // step).astype(np.int64), ((reads.y - y) // step).astype(np.int64)
    inside = (column >= 0) & (column < width) & (row >= 0) & (row < height)
    sums = np.bincount((row * width + column)[inside], reads.weight[inside], width * height)
    return sums.reshape(height, width)


def weight_key(has_negative: bool) -> Key:
    key: Key = [("square", WEIGHT, "weight"), ("square", NEGATIVE, "negative")]
    return key[: 1 + has_negative]
