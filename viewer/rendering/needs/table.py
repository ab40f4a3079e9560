"""`@needs table`: a summed-area table, which `lib/table.glsl` reads."""

from itertools import islice

import moderngl

from viewer.gpu.storage import Layers
from viewer.gpu.textures import Textures
from viewer.images.encoding import BLOCK_STORAGES, Codec
from viewer.images.image import Image
from viewer.images.mips import Recipe, mip_chain
from viewer.images.summed import summed_strips
from viewer.rendering.needs.need import Need, Supply

_TEXEL_BYTES = 32
_MOST_TEXELS = 4096 * 4096 * 5 // 4


def _fitting(sizes: list[tuple[int, int]], first: int) -> int:
    fitting = (n for n, (w, h) in enumerate(sizes) if n >= first and w * h <= _MOST_TEXELS)
    return next(fitting, len(sizes) - 1)


def _bytes(sizes: list[tuple[int, int]]) -> int:
    width, height = sizes[_fitting(sizes, 0)]
    return width * height * _TEXEL_BYTES


def _supply(textures: Textures, image: Image, recipe: Recipe, first: int) -> Supply:
    """The table of level `first`, or of the first after it that is small enough."""
    sizes = textures.sizes(image, recipe)
    number = _fitting(sizes, first)
    width, height = sizes[number]
    if number != first:
        textures.warn(f"{image.name}: its summed-area table is made at {width} x {height}, to save memory")

    def upload() -> Layers:
        level = next(islice(mip_chain(image, recipe, sizes[0]), number, None))
        if recipe.storage in BLOCK_STORAGES:
            level = Codec(image, recipe).sampled(level)
        texture = textures.ctx.texture_array((width, height, 2), 4, dtype="f4")
        texture.filter = moderngl.NEAREST, moderngl.NEAREST
        for strip, parts in summed_strips(level):
            texture.write(parts, viewport=(0, strip.start, 0, width, strip.stop - strip.start, 2))
        return Layers(texture, image)

    return Supply(number, textures={"table": textures.tables.get((image, recipe, number), upload)})


NEED = Need("sampler2DArray table;", _supply, _bytes)
