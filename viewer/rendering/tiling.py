"""What `clamp-tile` asks of an image's levels and of a filter, and what it must refuse."""

import re
from dataclasses import replace
from functools import lru_cache
from itertools import takewhile

from viewer import paths
from viewer.errors import InputError
from viewer.glsl.filters import Filter
from viewer.images.atlas import Tiles
from viewer.images.encoding import BLOCK_STORAGES, block_format
from viewer.images.image import Image
from viewer.images.mips import Recipe, level_sizes


def tiled(image: Image, recipe: Recipe, tiles: Tiles) -> Recipe:
    """The recipe, stopped at the last level that keeps the tiles apart."""
    sizes = list(takewhile(tiles.fit, level_sizes(image.size)))
    if recipe.storage in BLOCK_STORAGES:
        block = block_format(recipe).footprint
        sizes = list(takewhile(lambda size: tiles.align(size, block), sizes))
        if not sizes and image.size == tiles.atlas:
            raise InputError(
                f"{image.name}: clamp-tile={tiles.side} cannot keep its tiles apart, since "
                f"{recipe.storage} would mix them in its blocks of {block[0]} x {block[1]} texels"
            )
        if not sizes:
            return tiled(image, replace(recipe, storage="auto"), tiles)
    return replace(recipe, tiles=tiles, coarsest=len(sizes) - 1, repeats=(False, False))


@lru_cache(32)
def refuse_unclamped(chosen: Filter) -> None:
    """`texel`, `tap` and `hardware` are clamped, and so is the box that `sat` and `exact` are given."""
    if chosen.is_stacked:
        raise InputError(
            f"{chosen.name} cannot go with clamp-tile: its blurs reach across the tiles' edges; use footprint"
        )
    theirs = [line for line in chosen.lines if not line.file.is_relative_to(paths.SHADERS)]
    for line in theirs:
        if found := re.search(r"\.\s*(image|table)\b|\bsummed\s*\(", line.code):
            raise InputError(
                f"{line.file}:{line.number}: clamp-tile cannot keep `{found[0].strip('.( ')}` inside a tile; "
                "read with texel() or tap()"
            )
