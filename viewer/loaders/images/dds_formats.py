"""The pixel formats of DirectDraw Surface. Pillow expands the blocks."""

import struct
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import PIL.Image

from viewer.images.blocks import BlockFormat
from viewer.loaders.images.packed import unpack_masks, unpack_r11g11b10, unpack_rgb9e5
from viewer.loaders.images.pillow import to_array


@dataclass(frozen=True)
class Blocks:
    """BC1 to BC7: 4 x 4 texels in 8 or 16 bytes."""

    number: int
    mode: str
    variant: str = ""

    def size(self, width: int, height: int) -> int:
        return -(-width // 4) * -(-height // 4) * (8 if self.number in (1, 4) else 16)

    def decode(self, data: memoryview, width: int, height: int) -> np.ndarray:
        if self.variant == "BC4S":
            return BlockFormat("BC4", signed=True).decode(bytes(data), width, height)
        arguments = (self.number, self.variant or f"BC{self.number}")
        return to_array(PIL.Image.frombytes(self.mode, (width, height), data, "bcn", arguments))


@dataclass(frozen=True)
class Samples:
    """Channels of one type, in the order red, green, blue, alpha."""

    dtype: str
    channels: int

    def size(self, width: int, height: int) -> int:
        return width * height * self.channels * np.dtype(self.dtype).itemsize

    def decode(self, data: memoryview, width: int, height: int) -> np.ndarray:
        pixels = np.frombuffer(data, self.dtype).reshape(height, width, self.channels)
        if self.channels == 2:  # red and green, not grey and alpha
            pixels = np.pad(pixels, ((0, 0), (0, 0), (0, 1)))
        if "i" in self.dtype:
            return (pixels / np.float32(np.iinfo(self.dtype).max)).clip(-1)
        return pixels.astype(np.float32 if "f" in self.dtype else self.dtype)


@dataclass(frozen=True)
class Packed:
    """Channels as bit fields of one little-endian word."""

    bits: int
    masks: tuple[int, ...]

    def size(self, width: int, height: int) -> int:
        return width * height * self.bits // 8

    def decode(self, data: memoryview, width: int, height: int) -> np.ndarray:
        return unpack_masks(np.frombuffer(data, np.uint8).reshape(height, width, -1), self.masks)


@dataclass(frozen=True)
class PackedFloats:
    """Three floats in one word."""

    unpack: Callable[[np.ndarray], np.ndarray]

    def size(self, width: int, height: int) -> int:
        return width * height * 4

    def decode(self, data: memoryview, width: int, height: int) -> np.ndarray:
        return self.unpack(np.frombuffer(data, "<u4").reshape(height, width))


Layout = Blocks | Samples | Packed | PackedFloats
_BGR = (0xFF0000, 0xFF00, 0xFF)
DXGI: dict[int, Layout] = {
    2: Samples("<f4", 4),
    6: Samples("<f4", 3),
    10: Samples("<f2", 4),
    11: Samples("<u2", 4),
    16: Samples("<f4", 2),
    24: Packed(32, (0x3FF, 0x3FF << 10, 0x3FF << 20, 3 << 30)),
    **dict.fromkeys((27, 28, 29), Samples("u1", 4)),
    34: Samples("<f2", 2),
    35: Samples("<u2", 2),
    41: Samples("<f4", 1),
    49: Samples("u1", 2),
    54: Samples("<f2", 1),
    56: Samples("<u2", 1),
    61: Samples("u1", 1),
    65: Packed(8, (0, 0xFF)),  # black, with this alpha
    26: PackedFloats(unpack_r11g11b10),
    67: PackedFloats(unpack_rgb9e5),
    **{number: Samples("i1", channels) for number, channels in ((31, 4), (51, 2), (63, 1))},
    **{number: Samples("<i2", channels) for number, channels in ((13, 4), (37, 2), (58, 1))},
    **dict.fromkeys((70, 71, 72), Blocks(1, "RGBA")),
    **dict.fromkeys((73, 74, 75), Blocks(2, "RGBA")),
    **dict.fromkeys((76, 77, 78), Blocks(3, "RGBA")),
    **dict.fromkeys((79, 80), Blocks(4, "L")),
    **dict.fromkeys((82, 83), Blocks(5, "RGB")),
    81: Blocks(4, "L", "BC4S"),
    84: Blocks(5, "RGB", "BC5S"),
    85: Packed(16, (0xF800, 0x7E0, 0x1F)),
    86: Packed(16, (0x7C00, 0x3E0, 0x1F, 0x8000)),
    **dict.fromkeys((87, 90, 91), Packed(32, (*_BGR, 0xFF000000))),
    **dict.fromkeys((88, 92, 93), Packed(32, _BGR)),
    **dict.fromkeys((94, 95, 96), Blocks(6, "RGB")),
    **dict.fromkeys((97, 98, 99), Blocks(7, "RGBA")),
    115: Packed(16, (0xF00, 0xF0, 0xF, 0xF000)),
}
# Direct3D 9's names and numbers for those formats.
LEGACY = {
    **{b"DXT1": 71, b"DXT2": 74, b"DXT3": 74, b"DXT4": 77, b"DXT5": 77, b"RXGB": 77},
    **{b"ATI1": 80, b"BC4U": 80, b"BC4S": 81, b"ATI2": 83, b"BC5U": 83, b"BC5S": 84},
    **{
        struct.pack("<I", old): new
        for old, new in ((36, 11), (110, 13), (111, 54), (112, 34), (113, 10), (114, 41), (115, 16), (116, 2))
    },
}
SRGB = (29, 72, 75, 78, 91, 93, 99)
# A GPU reads these integers as linear.
UNORM = (11, 24, 28, 35, 49, 56, 61, 71, 74, 77, 80, 83, 85, 86, 87, 88, 98, 115)
