"""An image to the bytes of an array texture that holds its stack, as the viewer's shader reads it."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from viewer.images.encoding import Codec
from viewer.images.image import Image
from viewer.images.mips import Level, Recipe, kept_sizes
from viewer.images.stack import Strip, stack_strips
from viewer.output.baking.dds import dds_file
from viewer.output.baking.formats import Container, texel_format
from viewer.output.baking.ktx2 import ktx2_file
from viewer.output.baking.texture_files import for_storage, quantized, with_byte_cutoff


def _strips(image: Image, recipe: Recipe, size: tuple[int, int], rows: int) -> Iterator[Strip]:
    # A stack of normals has no alpha, where a map may keep its heights.
    has_extra = recipe.normals and recipe.alpha != "ignored"
    extras = stack_strips(image, replace(recipe, normals=None), size, rows) if has_extra else None
    for strip in stack_strips(image, recipe, size, rows):
        if extras:
            strip.texels[..., 3] = next(extras).texels[..., 3]
        yield strip


def _cut(texels: np.ndarray, cutoff: float) -> np.ndarray:
    alpha = texels[..., 3:]
    return np.where(alpha >= cutoff, texels / alpha.clip(cutoff), np.float32(0))


def stack_file(image: Image, recipe: Recipe, container: Container, report: Callable[[float], None]) -> bytes:
    """Colour stays premultiplied and normals keep their mean's length, since a shader adds the taps up."""
    recipe = for_storage(recipe)
    format_, sizes, layers = texel_format(image, recipe, container), kept_sizes(image, recipe), recipe.layers
    recipe = with_byte_cutoff(recipe, format_)
    codec = Codec(image, recipe) if format_.blocks else None
    slices = [bytearray() for _ in range(len(sizes) * layers)]
    total, done = layers * sum(width * height for width, height in sizes), 0
    for number, _, texels in _strips(image, recipe, sizes[0], codec.format.footprint[1] if codec else 1):
        if recipe.storage == "bc1" and recipe.coverage and recipe.coverage[0] == 3:
            texels = _cut(texels, recipe.coverage[1])  # its one bit of alpha must be the material's cut
        if codec:
            slices[number] += codec.encode_level(Level.of(texels))
        else:
            slices[number] += quantized(texels, format_).astype(format_.dtype).tobytes()
        done += texels.shape[0] * texels.shape[1]
        report(done / total)
    is_premultiplied = recipe.alpha == "premultiplied"
    if container == "dds":
        chains = [each for layer in range(layers) for each in slices[layer::layers]]
        return dds_file(format_, sizes[0], chains, recipe.alpha, layers, is_premultiplied)
    levels = [b"".join(slices[first : first + layers]) for first in range(0, len(slices), layers)]
    return ktx2_file(format_, sizes[0], levels, layers, is_premultiplied)
