"""The texel formats that `bake` writes, and which container holds which."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from viewer.errors import InputError
from viewer.images.blocks import BlockFormat
from viewer.images.encoding import BLOCK_STORAGES, block_format
from viewer.images.image import Image
from viewer.images.mips import Recipe

Container = Literal["ktx2", "dds", "png"]
STORAGES: dict[Container, tuple[str, ...]] = {
    "ktx2": ("auto", "float", "8bit", *BLOCK_STORAGES),
    "dds": ("auto", "float", "8bit", "bc1", "bc3", "bc5", "bc7"),
    "png": ("auto", "8bit"),
}
_LARGEST_HALF = 65504
_PLAIN_NAMES = {"u1": "RGBA8", "<u2": "RGBA16", "<f2": "RGBA16F", "<f4": "RGBA32F"}


@dataclass(frozen=True)
class TexelFormat:
    """RGBA of this NumPy type; or blocks, made from RGBA bytes."""

    dtype: str
    srgb: bool = False
    blocks: BlockFormat | None = None

    @property
    def name(self) -> str:
        return self.blocks.name if self.blocks else _PLAIN_NAMES[self.dtype]

    @property
    def is_float(self) -> bool:
        return "f" in self.dtype

    @property
    def unit_bytes(self) -> int:
        """Of one block, or one texel."""
        return self.blocks.size(1, 1) if self.blocks else 4 * np.dtype(self.dtype).itemsize


def check_storage(storage: str, container: Container) -> None:
    if storage not in STORAGES[container]:
        allowed = ", ".join(STORAGES[container])
        raise InputError(
            f"a .{container} file cannot hold {storage}; write a .ktx2, or choose from {allowed}"
        )


def texel_format(image: Image, recipe: Recipe, container: Container) -> TexelFormat:
    """`auto` keeps the source's depth, as far as the container can."""
    check_storage(recipe.storage, container)
    if recipe.storage in BLOCK_STORAGES:
        return TexelFormat("u1", recipe.decode, block_format(recipe))
    if recipe.storage == "8bit" or (recipe.storage == "auto" and image.top == 255):
        return TexelFormat("u1", recipe.decode)
    if container == "png":
        return TexelFormat("<u2", recipe.decode)
    # No GPU format is 16-bit sRGB, so deep colour becomes floats.
    if recipe.storage == "auto" and not (image.is_linear or recipe.decode):
        return TexelFormat("<u2")
    # Half floats have 11 bits: enough for light and directions, but heights would show steps.
    is_fine_data = image.top != 255 and not (recipe.decode or recipe.normals)
    is_bright = image.is_linear and max(image.pixels.max(), -image.pixels.min()) > _LARGEST_HALF
    return TexelFormat("<f4" if is_fine_data or is_bright else "<f2")
