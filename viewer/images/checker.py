"""Recognising an image as an ideal checkerboard."""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from viewer.images.image import Image
from viewer.images.mips import Recipe, mip_chain


class Checker(NamedTuple):
    cells: tuple[int, int]
    colors: np.ndarray  # 4 x 2: the top left square's, and the other


_SQUARES: WeakKeyDictionary[Image, tuple[int, int] | None] = WeakKeyDictionary()


def _square(pixels: np.ndarray) -> tuple[int, int] | None:
    """A square's width and height in texels."""
    differs = (pixels != pixels[0, 0]).any(axis=2)
    width, height = int(differs[0].argmax()), int(differs[:, 0].argmax())
    if not (width and height) or pixels.shape[1] % width or pixels.shape[0] % height:
        return None
    odd_rows, odd_columns = (
        np.arange(n) // side % 2 == 1 for n, side in zip(differs.shape, (height, width), strict=True)
    )
    is_regular = np.array_equal(differs, odd_rows[:, None] ^ odd_columns)
    return (width, height) if is_regular and (pixels[differs] == pixels[0, width]).all() else None


def find_checker(image: Image, recipe: Recipe) -> Checker | None:
    if image not in _SQUARES:
        _SQUARES[image] = _square(image.pixels)
    if (square := _SQUARES[image]) is None:
        return None
    top_row = next(mip_chain(image, recipe)).rows(slice(0, 1))[0]
    return Checker((image.size[0] // square[0], image.size[1] // square[1]), top_row[[0, square[0]]].T)
