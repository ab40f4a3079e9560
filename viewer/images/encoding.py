"""Mip levels in a GPU's block formats: packed as an engine ships them, and unpacked as it samples them."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from viewer.images.blocks import BlockFormat
from viewer.images.color import decode_srgb, encode_srgb_bytes
from viewer.images.encoders import Encoder, encoder_for, fill_hidden
from viewer.images.image import Image
from viewer.images.mips import Level, Recipe, as_rgba
from viewer.images.normals import NormalEncoding

# For each value of `storage` that is made of blocks: its format without alpha, and with.
BLOCK_STORAGES = {
    "bc1": (BlockFormat("BC1 RGB"), BlockFormat("BC1")),
    "bc3": (BlockFormat("BC3"),) * 2,
    "bc5": (BlockFormat("BC5"),) * 2,
    "bc7": (BlockFormat("BC7"),) * 2,
    "etc2": (BlockFormat("ETC2"), BlockFormat("ETC2 RGBA")),
    **{f"astc-{side}x{side}": (BlockFormat("ASTC", (side, side)),) * 2 for side in (4, 6, 8)},
}
# Some of the libraries hold the interpreter's lock, for a few milliseconds on this many texels.
_STRIP_TEXELS = 32_768
_LIGHT = decode_srgb(np.arange(256) / 255).astype(np.float32)


def block_format(recipe: Recipe) -> BlockFormat:
    return BLOCK_STORAGES[recipe.storage][recipe.alpha != "ignored"]


def _as_bytes(texels: np.ndarray, is_srgb: bool) -> np.ndarray:
    stored = (texels.clip(0, 1) * 255 + 0.5).astype(np.uint8)
    if is_srgb:
        stored[..., :3] = encode_srgb_bytes(texels[..., :3])
    return stored


def as_floats(stored: np.ndarray, is_srgb: bool) -> np.ndarray:
    """What a sampler makes of RGBA bytes."""
    texels = stored / np.float32(255)
    if is_srgb:
        texels[..., :3] = _LIGHT[stored[..., :3]]
    return texels


class Codec:
    """Encodes and decodes the levels that a recipe makes of an image. For one thread at a time."""

    def __init__(self, image: Image, recipe: Recipe) -> None:
        self.recipe, self.format = recipe, block_format(recipe)
        self.has_alpha = recipe.alpha != "ignored"
        # Colour ships straight, unless the file has premultiplied it: dividing would lose its glow.
        self._divides = recipe.alpha == "premultiplied" and not image.premultiplied
        # A stack ships premultiplied, which BC1's black holes make of straight colour.
        self._divides &= not recipe.stack or recipe.storage == "bc1"
        self._is_bc5 = self.format.codec == "BC5"
        self._is_grey = image.channels <= 2 and not recipe.normals

    @cached_property
    def _encoder(self) -> Encoder:
        return encoder_for(self.format, self.recipe.decode, self.has_alpha)

    def strips(self, size: tuple[int, int]) -> list[slice]:
        """Whole rows of blocks. The last may be cut short."""
        (width, height), tall = size, self.format.footprint[1]
        rows = max(_STRIP_TEXELS // (width * tall), 1) * tall
        return [slice(top, min(top + rows, height)) for top in range(0, height, rows)]

    def encode_level(self, level: Level) -> bytes:
        """The level's blocks, top row first, as KTX2 and DDS hold them."""
        return b"".join(self.encode(level.rows(strip)) for strip in self.strips(level.size))

    def encode(self, texels: np.ndarray) -> bytes:
        """The blocks for some rows of a level, which are padded by repeating their edges."""
        height, width, _ = texels.shape
        wide, tall = self.format.footprint
        texels = np.pad(texels, ((0, -height % tall), (0, -width % wide), (0, 0)), "edge")
        if self._divides:
            texels[..., :3] /= texels[..., 3:].clip(1e-12)
        if self._is_bc5 and self.recipe.normals:
            # z will be rebuilt for a length of 1, so the mean of several normals must have it too.
            normals = 2 * texels[..., :3] - 1
            texels[..., :3] = 0.5 + 0.5 * normals / np.linalg.norm(normals, axis=-1, keepdims=True).clip(1e-6)
        stored = _as_bytes(texels, self.recipe.decode)
        if self._divides:
            stored = fill_hidden(stored, texels[..., 3] <= 0, self.format.footprint)
        if self._is_bc5 and self._is_grey:
            stored[..., 1] = stored[..., 3]
        return self._encoder(stored)

    def decode(self, data: bytes, size: tuple[int, int]) -> np.ndarray:
        """RGBA bytes in the recipe's form: sRGB if it decodes, and premultiplied if it asks for that."""
        stored = self.format.decode(data, *size)
        if self._is_bc5 and self._is_grey:
            stored = stored[..., :2]
        stored = as_rgba(stored, self.has_alpha)
        if self._is_bc5 and self.recipe.normals:
            z = NormalEncoding(has_z=False).vectors(as_floats(stored, False))[..., 2]
            stored[..., 2] = 128 + 127.5 * z
        if self._divides:
            texels = as_floats(stored, self.recipe.decode)
            texels[..., :3] *= texels[..., 3:]
            stored = _as_bytes(texels, self.recipe.decode)
        return stored

    def round_trip(self, level: Level) -> Iterator[tuple[slice, np.ndarray]]:
        """The level's strips, each encoded and decoded again."""
        for strip in self.strips(level.size):
            yield (
                strip,
                self.decode(self.encode(level.rows(strip)), (level.size[0], strip.stop - strip.start)),
            )

    def sampled(self, level: Level) -> Level:
        """The level as a sampler reads it from its blocks."""
        stored = np.concatenate([texels for _, texels in self.round_trip(level)])
        return Level(level.size, lambda rows: as_floats(stored[rows], self.recipe.decode))


def losses(image: Image, recipe: Recipe) -> list[str]:
    """Warnings of what a block storage drops outright, as against what it approximates."""
    if recipe.storage not in BLOCK_STORAGES:
        return []
    lost = []
    if image.top != 255:
        cut = " and clipped to 0..1" if image.is_linear and not recipe.normals else ""
        lost.append(f"takes 8 bits, so {'floats' if image.is_linear else '16 bits'} are rounded to 8{cut}")
    if recipe.storage == "bc5" and not recipe.normals and image.channels > 2:
        alpha = "" if recipe.alpha == "ignored" else " and alpha as 1"
        lost.append(f"keeps only red and green, so blue reads as 0{alpha}")
    if recipe.storage == "bc1" and recipe.alpha != "ignored":
        lost.append("has one bit of alpha, so texels under a half become transparent black, the rest opaque")
    return [f"{image.name}: {recipe.storage} {each}" for each in lost]
