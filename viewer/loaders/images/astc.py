"""A bare .astc file: one level of blocks, which says nothing of colour or orientation."""

from viewer.images.blocks import ASTC_FOOTPRINTS, BlockFormat
from viewer.loaders.images.ktx_formats import Format
from viewer.loaders.images.ktx_keys import level_sizes, part
from viewer.loaders.images.texels import Decoded, Unreadable


def read(data: bytes, upright: bool) -> Decoded:
    header = part(data, 0, 16, "its header")
    footprint = (header[4], header[5])
    width, height, depth = (int.from_bytes(header[at : at + 3], "little") for at in (7, 10, 13))
    sizes = level_sizes(width, height, max(depth, header[6]), 1)
    if footprint not in ASTC_FOOTPRINTS:
        raise Unreadable("{} x {} is not one of ASTC's block sizes".format(*footprint))
    layout = BlockFormat("ASTC", footprint)
    blocks = part(data, 16, layout.size(width, height or 1), "its last block")
    format_, codec = Format(layout), "{}x{} blocks".format(*footprint)
    return Decoded(format_.decode([blocks], sizes), codec=codec, notes=format_.warnings(blocks))
