"""DirectDraw Surface, with its stored mip levels. Pillow expands the blocks."""

import struct
from dataclasses import dataclass

import numpy as np
import PIL.Image

from viewer.loaders.images.pillow import to_array
from viewer.loaders.images.texels import Decoded, Unreadable, check_size


@dataclass(frozen=True)
class _Blocks:
    """BC1 to BC7: 4 x 4 texels in 8 or 16 bytes."""

    number: int
    mode: str
    variant: str = ""

    def size(self, width: int, height: int) -> int:
        return -(-width // 4) * -(-height // 4) * (8 if self.number in (1, 4) else 16)

    def decode(self, data: memoryview, width: int, height: int) -> np.ndarray:
        arguments = (self.number, self.variant or f"BC{self.number}")
        return to_array(PIL.Image.frombytes(self.mode, (width, height), data, "bcn", arguments))


@dataclass(frozen=True)
class _Samples:
    """Channels of one type, in the order red, green, blue, alpha."""

    dtype: str
    channels: int

    def size(self, width: int, height: int) -> int:
        return width * height * self.channels * np.dtype(self.dtype).itemsize

    def decode(self, data: memoryview, width: int, height: int) -> np.ndarray:
        pixels = np.frombuffer(data, self.dtype).reshape(height, width, self.channels)
        if self.channels == 2:  # red and green, not grey and alpha
            pixels = np.pad(pixels, ((0, 0), (0, 0), (0, 1)))
        return pixels.astype(np.float32 if "f" in self.dtype else self.dtype)


@dataclass(frozen=True)
class _Packed:
    """Channels as bit fields of one little-endian word."""

    bits: int
    masks: tuple[int, ...]

    def size(self, width: int, height: int) -> int:
        return width * height * self.bits // 8

    def decode(self, data: memoryview, width: int, height: int) -> np.ndarray:
        padded = np.zeros((height, width, 4), np.uint8)
        padded[..., : self.bits // 8] = np.frombuffer(data, np.uint8).reshape(height, width, -1)
        words = padded.view("<u4")[..., 0]
        dtype = np.uint16 if max(mask.bit_count() for mask in self.masks) > 8 else np.uint8
        pixels = np.zeros((height, width, len(self.masks)), dtype)
        for channel, mask in enumerate(self.masks):
            if mask:
                scale = np.float32(np.iinfo(dtype).max / mask)
                pixels[..., channel] = np.rint((words & mask).astype(np.float32) * scale)
        return pixels


_Layout = _Blocks | _Samples | _Packed
_BGR = (0xFF0000, 0xFF00, 0xFF)
_DXGI: dict[int, _Layout] = {
    2: _Samples("<f4", 4),
    6: _Samples("<f4", 3),
    10: _Samples("<f2", 4),
    11: _Samples("<u2", 4),
    16: _Samples("<f4", 2),
    24: _Packed(32, (0x3FF, 0x3FF << 10, 0x3FF << 20, 3 << 30)),
    **dict.fromkeys((27, 28, 29), _Samples("u1", 4)),
    34: _Samples("<f2", 2),
    35: _Samples("<u2", 2),
    41: _Samples("<f4", 1),
    49: _Samples("u1", 2),
    54: _Samples("<f2", 1),
    56: _Samples("<u2", 1),
    **dict.fromkeys((61, 65), _Samples("u1", 1)),
    **dict.fromkeys((70, 71, 72), _Blocks(1, "RGBA")),
    **dict.fromkeys((73, 74, 75), _Blocks(2, "RGBA")),
    **dict.fromkeys((76, 77, 78), _Blocks(3, "RGBA")),
    **dict.fromkeys((79, 80), _Blocks(4, "L")),
    **dict.fromkeys((82, 83), _Blocks(5, "RGB")),
    84: _Blocks(5, "RGB", "BC5S"),
    85: _Packed(16, (0xF800, 0x7E0, 0x1F)),
    86: _Packed(16, (0x7C00, 0x3E0, 0x1F, 0x8000)),
    **dict.fromkeys((87, 90, 91), _Packed(32, (*_BGR, 0xFF000000))),
    **dict.fromkeys((88, 92, 93), _Packed(32, _BGR)),
    **dict.fromkeys((94, 95, 96), _Blocks(6, "RGB")),
    **dict.fromkeys((97, 98, 99), _Blocks(7, "RGBA")),
    115: _Packed(16, (0xF00, 0xF0, 0xF, 0xF000)),
}
# Direct3D 9's names and numbers for those formats.
_LEGACY = {
    **{b"DXT1": 71, b"DXT2": 74, b"DXT3": 74, b"DXT4": 77, b"DXT5": 77},
    **{b"ATI1": 80, b"BC4U": 80, b"ATI2": 83, b"BC5U": 83, b"BC5S": 84},
    **{
        struct.pack("<I", old): new
        for old, new in ((36, 11), (111, 54), (112, 34), (113, 10), (114, 41), (115, 16), (116, 2))
    },
}
# The formats that have an sRGB twin, and so say by not being it that they are linear.
_LINEAR = (28, 71, 74, 77, 87, 88, 98)
_HAS_ALPHA, _ALPHA_ONLY, _HAS_CODE, _RGB, _LUMINANCE = 0x1, 0x2, 0x4, 0x40, 0x20000
_CUBE, _VOLUME = 0x200, 0x200000


def read(data: bytes, upright: bool) -> Decoded:
    extended = data[84:88] == b"DX10"
    at = 148 if extended else 128
    if len(data) < at:
        raise Unreadable("its header is truncated")
    height, width, _, depth, level_count = struct.unpack_from("<5I", data, 12)
    (shape,) = struct.unpack_from("<I", data, 112)
    check_size(width, height)
    decoded = Decoded([], premultiplied=data[84:88] in (b"DXT2", b"DXT4"))
    several, volume = shape & _CUBE, shape & _VOLUME
    if extended:
        dxgi, dimension, flags, layers, alpha_mode = struct.unpack_from("<5I", data, 128)
        if dxgi not in _DXGI:
            raise Unreadable(f"DXGI format {dxgi} is not supported")
        layout = _DXGI[dxgi]
        several, volume = flags & 4 or layers > 1, dimension == 4
        decoded.premultiplied = alpha_mode & 7 == 2
        decoded.encoding = "a linear format (UNORM, not UNORM_SRGB)" if dxgi in _LINEAR else None
    else:
        layout = _legacy_layout(data)
    if volume and depth > 1:
        raise Unreadable("volume textures are not supported")
    if several:
        decoded.notes.append("only the first face or layer is shown")

    level_count = min(max(level_count, 1), max(width, height).bit_length())
    sizes = [(max(width >> level, 1), max(height >> level, 1)) for level in range(level_count)]
    needed = at + sum(layout.size(*size) for size in sizes)
    if needed > len(data):
        raise Unreadable(f"it is truncated: {width} x {height} needs {needed:,} bytes, not {len(data):,}")
    if isinstance(layout, _Blocks) and layout.number == 6:
        decoded.levels = _read_bc6h(data, level_count)
        return decoded
    for size in sizes:
        end = at + layout.size(*size)
        decoded.levels.append(layout.decode(memoryview(data)[at:end], *size))
        at = end
    return decoded


def _read_bc6h(data: bytes, level_count: int) -> list[np.ndarray]:
    """Pillow would clip its floats to 8 bits."""
    from viewer.loaders.images import oiio

    # With the flags for cubes and arrays cleared, the first face reads as a plain texture.
    plain = b"".join([data[:112], bytes(4), data[116:136], b"\0\0\0\0\1\0\0\0", memoryview(data)[144:]])
    with oiio.opened(plain, "dds") as file:
        stored = [level for level in range(level_count) if file.seek_subimage(0, level)]
        return [oiio.read_level(file, level, range(3), "float") for level in stored or [0]]


def _legacy_layout(data: bytes) -> _Layout:
    flags, code, bits, red, green, blue, alpha = struct.unpack_from("<I4s5I", data, 80)
    if flags & _HAS_CODE:
        if code not in _LEGACY:
            name = code.decode() if code.isalnum() else int.from_bytes(code, "little")
            raise Unreadable(f"pixel format {name} is not supported")
        return _DXGI[_LEGACY[code]]
    if bits not in (8, 16, 24, 32) or not flags & (_RGB | _LUMINANCE | _ALPHA_ONLY):
        raise Unreadable(
            f"{bits}-bit pixels with flags {flags:#x} (palette, YUV or signed) are not supported"
        )
    if not flags & (_RGB | _LUMINANCE):
        return _Packed(bits, (alpha,))
    color = (red, green, blue) if flags & _RGB and (green or blue) else (red,)
    return _Packed(bits, (*color, alpha) if flags & _HAS_ALPHA and alpha else color)
