"""The forms in which texels are kept on the GPU."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import moderngl
import numpy as np

from viewer.gpu.rawgl import FORMATS
from viewer.images.image import Image
from viewer.images.mips import Recipe, kept_sizes

# Up to here texels are float32, which is exact and the quickest in software. Beyond, memory matters more.
_FLOAT_TEXELS = 2048 * 2048
# A scene whose images have more texels than this in all is large: five maps of 2048 x 2048 have fewer.
_LARGE_SCENE_TEXELS = 24_000_000
# What `auto` means for an 8-bit image in a large scene.
_COMPACT = "compact"


@dataclass(frozen=True)
class Plan:
    """All that is settled about an image's pyramid before its texels are made."""

    recipe: Recipe
    sizes: tuple[tuple[int, int], ...]
    storage: str  # one of FORMATS
    borrows: bool = False  # level 0 is left to another pyramid

    @property
    def held(self) -> tuple[tuple[int, int], ...]:
        """The sizes of its texture's levels."""
        return self.sizes[self.borrows :]

    @property
    def is_float(self) -> bool:
        """Whether its texels are uploaded as floats."""
        return self.storage.endswith("f") or bool(self.recipe.lean)

    @property
    def texels(self) -> int:
        return self.recipe.layers * sum(width * height for width, height in self.held)


@dataclass(frozen=True)
class Pyramid:
    """An image's mip levels on the GPU."""

    texture: moderngl.Texture | moderngl.TextureArray  # the second for a stack
    image: Image
    plan: Plan
    # Where level 0 is, if the plan borrows it.
    lender: "Pyramid | None" = None

    @property
    def sizes(self) -> list[tuple[int, int]]:
        return list(self.plan.sizes)

    @property
    def storage(self) -> str:
        return self.plan.storage

    @property
    def bytes(self) -> int:
        return self.plan.texels * FORMATS[self.storage][2]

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


def texels_in(images: Iterable[Image]) -> int:
    return sum(image.size[0] * image.size[1] for image in images)


def is_large(images: Iterable[Image]) -> bool:
    """Of all a scene's images, read or not, so that every pane and view gets the same answer."""
    return texels_in(images) > _LARGE_SCENE_TEXELS


def _storage(image: Image, recipe: Recipe, size: tuple[int, int]) -> str:
    if recipe.lean and recipe.storage != "float":
        is_small = recipe.storage == "auto" and size[0] * size[1] <= _FLOAT_TEXELS
        # Half floats are too coarse near a half, where a normal's parts lie.
        return "rgba32f" if is_small else "rgba16"
    if recipe.storage == "float":
        return "rgba32f"
    if recipe.storage == "auto":
        if size[0] * size[1] <= _FLOAT_TEXELS or image.dtype != np.uint8:
            return "rgba32f"
        if recipe.normals or (recipe.alpha == "premultiplied" and image.has_alpha):
            return "rgba16f"
    if recipe.storage == _COMPACT and recipe.normals:
        # Toksvig reads roughness from a mean's length, which 8 bits would blur by as much as a gloss has.
        return "rgb10"
    if recipe.decode:
        return "srgb8"
    # llvmpipe filters plain bytes in 8-bit arithmetic. The same numbers in 16 bits are filtered as floats.
    bits = 16 if recipe.is_delicate else 8
    return f"{'rgba'[: len(recipe.channels) or 4]}{bits}"


def plan_for(image: Image, recipe: Recipe, in_large_scene: bool, largest: int) -> Plan:
    """`largest` is the GPU's limit on a side."""
    if recipe.storage == "auto" and in_large_scene and image.dtype == np.uint8:
        recipe = replace(recipe, storage=_COMPACT)
    else:
        recipe = replace(
            recipe, channels=(), is_delicate=recipe.is_delicate and recipe.storage not in ("auto", "float")
        )
    if recipe.max_size and recipe.max_size >= max(image.size):
        recipe = replace(recipe, max_size=None)
    sizes = kept_sizes(image, recipe, largest)
    return Plan(recipe, tuple(sizes), _storage(image, recipe, sizes[0]))
