"""Writing DirectDraw Surface files, with the DX10 header: only that can say sRGB."""

import struct
from collections.abc import Sequence

from viewer.output.baking.formats import TexelFormat

# The linear DXGI format, which the sRGB one follows.
_DXGI = {
    **{"RGBA32F": 2, "RGBA16F": 10, "RGBA16": 11, "RGBA8": 28},
    **{"BC1 RGB": 71, "BC1": 71, "BC3": 77, "BC5": 83, "BC7": 98},
}
_REQUIRED, _HAS_PITCH, _HAS_LEVELS, _HAS_LENGTH = 0x1007, 0x8, 0x20000, 0x80000
_HAS_CODE = 0x4
_TEXTURE, _MIPMAPPED = 0x1000, 0x400008
_TWO_DIMENSIONS, _PREMULTIPLIED = 3, 2
_ALPHA_MODES = {"premultiplied": 1, "ignored": 3, "straight": 4}  # stored straight, opaque, and data


def dds_file(
    format_: TexelFormat,
    size: tuple[int, int],
    levels: Sequence[bytes | bytearray],
    alpha: str,
    layers: int = 1,
    is_premultiplied: bool = False,
) -> bytes:
    """`levels` has each layer's whole chain in turn.

    `alpha` is the recipe's: how the levels were averaged, which tells what the channel means.
    """
    (width, height), count = size, len(levels) // layers
    mode = _PREMULTIPLIED if is_premultiplied else _ALPHA_MODES[alpha]
    flags = _REQUIRED | _HAS_LEVELS | (_HAS_LENGTH if format_.blocks else _HAS_PITCH)
    pitch = len(levels[0]) if format_.blocks else width * format_.unit_bytes
    number = _DXGI[format_.name] + format_.srgb
    return b"".join(
        [
            struct.pack("<4s7I44x", b"DDS ", 124, flags, height, width, pitch, 0, count),
            struct.pack("<2I4s20x", 32, _HAS_CODE, b"DX10"),
            struct.pack("<I16x", _TEXTURE | _MIPMAPPED * (count > 1)),
            struct.pack("<5I", number, _TWO_DIMENSIONS, 0, layers, mode),
            *levels,
        ]
    )
