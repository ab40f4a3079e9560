"""The pixel-art texture, whose landmarks make a mapping easy to follow."""

from functools import cache

import numpy as np
from PIL import Image

from viewer import paths
from viewer.loaders.builtin import builtin_textures


def shipped_picture(name: str) -> Image.Image:
    with Image.open(paths.TEXTURES / builtin_textures()[name]["file"]) as picture:
        return picture.convert("RGBA")


@cache
def village(brightness: float = 1.0) -> np.ndarray:
    return (np.asarray(shipped_picture("pixel-art")) * (*[brightness] * 3, 1)).astype(np.uint8)


def looked_up(texels: np.ndarray, x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """The nearest texels, repeating."""
    height, width = texels.shape[:2]
    index = np.floor(y).astype(np.int32) % height * width + np.floor(x).astype(np.int32) % width
    return texels.reshape(-1, 4).take(index, axis=0)
