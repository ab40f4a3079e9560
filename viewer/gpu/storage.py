"""The forms in which texels are kept on the GPU."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import moderngl
import numpy as np

from viewer.gpu.rawgl import FORMATS
from viewer.images.color import encode_srgb_bytes
from viewer.images.image import Image
from viewer.images.mips import Recipe, as_rgba, mip_chain
from viewer.images.resample import strips

# Up to here texels are float32, which is exact and the quickest in software. Beyond, memory matters more.
_FLOAT_TEXELS = 2048 * 2048


@dataclass(frozen=True)
class Pyramid:
    """An image's mip levels on the GPU."""

    texture: moderngl.Texture
    image: Image
    sizes: list[tuple[int, int]]
    storage: str

    @property
    def bytes(self) -> int:
        return sum(width * height for width, height in self.sizes) * FORMATS[self.storage][2]

    def release(self) -> None:
        self.texture.release()


@dataclass(frozen=True)
class Volume:
    """A 3D texture's mip levels on the GPU."""

    texture: moderngl.Texture3D
    image: Image
    sizes: list[tuple[int, int]]
    storage: str

    @property
    def bytes(self) -> int:
        return sum(side**3 for side, _ in self.sizes) * FORMATS[self.storage][2]

    def release(self) -> None:
        self.texture.release()


@dataclass(frozen=True)
class Layers:
    """Float32 images of one size: a summed-area table's two parts, or an environment's blurs."""

    texture: moderngl.TextureArray
    image: Image

    @property
    def bytes(self) -> int:
        return self.texture.width * self.texture.height * self.texture.layers * 16

    def use(self, unit: int) -> None:
        self.texture.ctx.clear_samplers(unit, unit + 1)
        self.texture.use(unit)

    def release(self) -> None:
        self.texture.release()


def volume_storage(side: int) -> str:
    return "rgba32f" if side**3 <= _FLOAT_TEXELS else "rgba16f"


def pyramid_storage(image: Image, recipe: Recipe, size: tuple[int, int]) -> str:
    if size[0] * size[1] <= _FLOAT_TEXELS or image.pixels.dtype != np.uint8:
        return "rgba32f"
    if recipe.normals or (recipe.alpha == "premultiplied" and image.has_alpha):
        return "rgba16f"
    return "srgb8" if recipe.decode else "rgba8"


def _as_bytes(texels: np.ndarray, storage: str) -> np.ndarray:
    if storage == "rgba8":
        return (texels * 255 + 0.5).astype(np.uint8)
    stored = encode_srgb_bytes(texels)
    stored[..., 3] = texels[..., 3] * 255 + 0.5
    return stored


class Piece(NamedTuple):
    """A strip of texels, and where in a pyramid it goes."""

    level: int
    at: tuple[int, int]
    texels: np.ndarray


def pieces_of(pyramid: Pyramid, recipe: Recipe) -> Iterator[Piece]:
    """What is to be written to it, strip by strip. This touches no OpenGL."""
    image, storage = pyramid.image, pyramid.storage
    for number, level in enumerate(mip_chain(image, recipe, pyramid.sizes[0])):
        for strip in strips(*level.size):
            if FORMATS[storage][2] > 4:
                texels = level.rows(strip)
            elif level.size == image.size:
                texels = as_rgba(image.pixels[strip], recipe.alpha != "ignored")
            else:
                texels = _as_bytes(level.rows(strip), storage)
            yield Piece(number, (0, strip.start), texels)
