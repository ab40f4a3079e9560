"""`@needs table`: a summed-area table, which `lib/table.glsl` reads."""

from itertools import islice

import moderngl

from viewer.gpu.storage import Layers
from viewer.gpu.textures import Textures
from viewer.images.image import Image
from viewer.images.mips import Recipe, mip_chain
from viewer.images.summed import summed_strips
from viewer.rendering.needs.need import Need, Supply

# A table takes 32 bytes a texel.
_MOST_TEXELS = 4096 * 4096 * 5 // 4


def _supply(textures: Textures, image: Image, recipe: Recipe, first: int) -> Supply:
    """The table of level `first`, or of the first after it that is small enough."""
    sizes = textures.sizes(image, recipe)
    fitting = (n for n, (w, h) in enumerate(sizes) if n >= first and w * h <= _MOST_TEXELS)
    number = next(fitting, len(sizes) - 1)
    width, height = sizes[number]
    if number != first:
        textures.warn(f"{image.name}: its summed-area table is made at {width} x {height}, to save memory")

    def upload() -> Layers:
        level = next(islice(mip_chain(image, recipe, sizes[0]), number, None))
        texture = textures.ctx.texture_array((width, height, 2), 4, dtype="f4")
        texture.filter = moderngl.NEAREST, moderngl.NEAREST
        for strip, parts in summed_strips(level):
            texture.write(parts, viewport=(0, strip.start, 0, width, strip.stop - strip.start, 2))
        return Layers(texture, image)

    return Supply(number, textures={"table": textures.tables.get((image, recipe, number), upload)})


NEED = Need("sampler2DArray table;", _supply)
