"""Data maps from tiling fields."""

import numpy as np
from PIL import Image

from .mesh import unit
from .paint import to_image


def shrink(field: np.ndarray, factor: int) -> np.ndarray:
    height, width, *channels = field.shape
    return field.reshape(height // factor, factor, width // factor, factor, *channels).mean(axis=(1, 3))


def grey_map(field: np.ndarray, reduction: int = 1) -> Image.Image:
    return to_image(shrink(field, reduction))


def normal_map(height: np.ndarray, reduction: int = 1) -> Image.Image:
    """From a height in texels, in OpenGL's convention: green is up, which is towards the first row."""
    right, down = ((np.roll(height, -1, axis) - np.roll(height, 1, axis)) / 2 for axis in (1, 0))
    normals = unit(np.stack([-right, down, np.ones_like(height)], axis=-1))
    return to_image(unit(shrink(normals, reduction)) / 2 + 0.5)
