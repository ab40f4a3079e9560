"""What a texture would take on a GPU, as its file and its samplers have it."""

import re

from viewer.analysis.audit.records import Texture
from viewer.images.blocks import BlockFormat
from viewer.images.image import Image
from viewer.images.mips import level_sizes
from viewer.scene.material import COLOR_ROLES

_ASTC = re.compile(r"ASTC\D*(\d+)x(\d+)")
_BLOCKS = re.compile(r"BC\d|DXT5|ETC1S|UASTC|ETC1|ETC2(?: A1| RGBA)?|EAC RG?11")


def _block_format(image: Image) -> BlockFormat | None:
    if astc := _ASTC.search(image.format.replace("UASTC", "")):
        return BlockFormat("ASTC", (int(astc[1]), int(astc[2])))
    if not (found := _BLOCKS.search(image.format)):
        return None
    # Basis is transcoded as it loads, to whichever format of this size the GPU has.
    return BlockFormat({"UASTC": "BC7", "ETC1S": "BC3" if image.has_alpha else "BC1"}.get(found[0], found[0]))


def memory_of(texture: Texture) -> int:
    image = texture.image
    sizes, blocks = level_sizes(image.size), _block_format(image)
    if image.stored_levels or blocks:  # a GPU cannot make levels in a block format
        sizes = sizes[: 1 + len(image.stored_levels)]
    elif not any("mipmap" in use.slot.min_filter for use in texture.uses):
        sizes = sizes[:1]
    if blocks:
        return sum(blocks.size(*size) for size in sizes)
    is_wide = image.channels > 2 or any(use.role in (*COLOR_ROLES, "normal") for use in texture.uses)
    texel = (4 if is_wide else image.channels) * image.dtype.itemsize
    return texel * sum(width * height for width, height in sizes)
