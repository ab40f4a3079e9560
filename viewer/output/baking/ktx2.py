"""Writing KTX 2.0."""

import math
import struct
from collections.abc import Sequence

import numpy as np

from viewer import __version__
from viewer.images.blocks import ASTC_FOOTPRINTS
from viewer.output.baking.formats import TexelFormat

_IDENTIFIER = b"\xabKTX 20\xbb\r\n\x1a\n"
_ALPHA = 15
_LINEAR, _SIGNED_FLOAT = 0x10, 0xC0  # a sample's qualifiers
_PLAIN = {"u1": 37, "<u2": 91, "<f2": 97, "<f4": 109}
_RGBA8_SRGB = 43
# The UNORM vkFormat, which the sRGB one follows; the colour model; and the channels that share a block.
_BLOCKS = {
    "BC1 RGB": (131, 128, (0,)),
    "BC1": (133, 128, (1,)),
    "BC3": (137, 130, (_ALPHA, 0)),
    "BC5": (141, 132, (0, 1)),
    "BC7": (145, 134, (0,)),
    "ETC2": (147, 161, (2,)),
    "ETC2 RGBA": (151, 161, (_ALPHA, 2)),
    "ASTC": (157, 162, (0,)),
}


def _vk_format(format_: TexelFormat) -> int:
    blocks = format_.blocks
    if blocks is None:
        return _RGBA8_SRGB if format_.srgb else _PLAIN[format_.dtype]
    return _BLOCKS[blocks.codec][0] + 2 * ASTC_FOOTPRINTS.index(blocks.footprint) + format_.srgb


def _descriptor(format_: TexelFormat, is_premultiplied: bool) -> bytes:
    """One basic block: Rec. 709 primaries."""
    blocks = format_.blocks
    model, channels = _BLOCKS[blocks.codec][1:] if blocks else (1, (0, 1, 2, _ALPHA))
    width, height = blocks.footprint if blocks else (1, 1)
    bits = 8 * format_.unit_bytes // len(channels)
    bounds = struct.pack("<2f", -1, 1) if format_.is_float else struct.pack("<2I", 0, 2 ** min(bits, 32) - 1)
    samples = b""
    for at, channel in enumerate(channels):
        qualifiers = _SIGNED_FLOAT * format_.is_float | _LINEAR * (format_.srgb and channel == _ALPHA)
        samples += struct.pack("<H2B4x", at * bits, bits - 1, channel | qualifiers) + bounds
    size, transfer = 24 + len(samples), 2 if format_.srgb else 1
    head = struct.pack("<2I2H4B", 4 + size, 0, 2, size, model, 1, transfer, is_premultiplied)
    return head + struct.pack("<2B2xB7x", width - 1, height - 1, format_.unit_bytes) + samples


def _key(name: str, value: str) -> bytes:
    pair = f"{name}\0{value}\0".encode()
    return struct.pack("<I", len(pair)) + pair + bytes(-len(pair) % 4)


def ktx2_file(
    format_: TexelFormat,
    size: tuple[int, int],
    levels: Sequence[bytes],
    layers: int = 0,
    is_premultiplied: bool = False,
) -> bytes:
    """A level holds all its layers. With none, the texture is not an array."""
    descriptor = _descriptor(format_, is_premultiplied)
    keys = _key("KTXorientation", "rd") + _key("KTXwriter", f"Texelscope {__version__}")
    start = 80 + 24 * len(levels)
    shape = (_vk_format(format_), np.dtype(format_.dtype).itemsize, *size, 0, layers, 1, len(levels), 0)
    header = struct.pack("<13I16x", *shape, start, len(descriptor), start + len(descriptor), len(keys))
    at = start + len(descriptor) + len(keys)
    index, body = b"", []
    # The index lists level 0 first, but the file stores it last.
    for level in reversed(levels):
        padding = -at % math.lcm(format_.unit_bytes, 4)
        index = struct.pack("<3Q", at + padding, len(level), len(level)) + index
        body += [bytes(padding), level]
        at += padding + len(level)
    return b"".join([_IDENTIFIER, header, index, descriptor, keys, *body])
