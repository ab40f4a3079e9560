"""The shape that every need has."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from viewer.gpu.storage import Layers
from viewer.gpu.textures import Textures
from viewer.images.image import Image
from viewer.images.mips import Recipe


@dataclass(frozen=True)
class Supply:
    """What a need gives for one image. The keys are the names of its fields."""

    first: int  # the level that the filter sees as its level 0
    uniforms: Mapping[str, Any] = field(default_factory=dict)
    textures: Mapping[str, Layers] = field(default_factory=dict)


@dataclass(frozen=True)
class Need:
    """Something that a filter reads besides the mip chain."""

    fields: str  # GLSL: what it adds to the `Texture` struct
    # Builds it, or finds it in a cache, for an image and the level asked for. May raise an InputError.
    supply: Callable[[Textures, Image, Recipe, int], Supply]
    # What it takes on a GPU, for an image whose levels have these sizes.
    bytes: Callable[[list[tuple[int, int]]], int] = lambda sizes: 0
