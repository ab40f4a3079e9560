"""A 3D texture, from an image that holds its slices."""

from collections.abc import Iterator

import numpy as np

from viewer import limits
from viewer.errors import InputError
from viewer.images.image import Image
from viewer.images.mips import Recipe, mip_chain
from viewer.images.resample import level_taps


def solid_side(image: Image) -> int:
    width, height = image.size
    side = round((width * height) ** (1 / 3))
    if side**3 != width * height or width % side or height % side:
        raise InputError(
            f"{image.name}: {width} x {height} is no 3D texture, which is a grid of N slices of "
            "N x N texels, such as 512 x 512 for N = 64"
        )
    if side > limits.SOLID_SIDE:
        raise InputError(
            f"{image.name}: {side} texels a side is over the limit of {limits.SOLID_SIDE} for a 3D texture"
        )
    return side


def solid_chain(image: Image, recipe: Recipe) -> Iterator[np.ndarray]:
    """Each level as z x y x x x 4."""
    side = solid_side(image)
    grid = next(mip_chain(image, recipe)).whole().reshape(image.size[1] // side, side, -1, side, 4)
    texels = grid.transpose(0, 2, 1, 3, 4).reshape(side, side, side, 4)
    yield texels
    while side > 1:
        index, weights = level_taps(side, side // 2, "point" if recipe.kernel == "point" else "box", False)
        for _ in range(3):
            shrunk = sum(texels[i] * w[:, None, None, None] for i, w in zip(index.T, weights.T, strict=True))
            texels = np.moveaxis(np.asarray(shrunk), 0, 2)
        side //= 2
        yield texels
