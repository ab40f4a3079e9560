"""The texel formats of KTX files, by Vulkan's numbers and by OpenGL's."""

import struct
from dataclasses import dataclass

import numpy as np

from viewer.images.blocks import ASTC_FOOTPRINTS, BlockFormat, has_hdr_astc
from viewer.loaders.images import isolated
from viewer.loaders.images.packed import unpack_r11g11b10, unpack_rgb9e5
from viewer.loaders.images.texels import Unreadable, bands


@dataclass(frozen=True)
class Plain:
    """Texels one after another. With `bits`, the channels are fields of one word, the highest first."""

    channels: str  # of R, G, B and A; L for luminance, and E for a shared exponent
    dtype: str
    bits: tuple[int, ...] = ()

    @property
    def signed(self) -> bool:
        return np.dtype(self.dtype).kind == "i"

    @property
    def name(self) -> str:
        if self.bits:
            return "".join(f"{letter}{bits}" for letter, bits in zip(self.channels, self.bits, strict=True))
        kind = {"i": " signed", "f": " float"}.get(np.dtype(self.dtype).kind, "")
        return f"{self.channels}{np.dtype(self.dtype).itemsize * 8}{kind}"

    def size(self, width: int, height: int) -> int:
        return width * height * np.dtype(self.dtype).itemsize * (1 if self.bits else len(self.channels))

    def decode(self, data: bytes, width: int, height: int) -> np.ndarray:
        stored = np.frombuffer(data, self.dtype).reshape(height, width, -1)
        first = self._arranged(self._values(stored[:1]))
        pixels = np.empty((height, *first.shape[1:]), first.dtype)
        for rows in bands(pixels):
            pixels[rows] = self._arranged(self._values(stored[rows]))
        return pixels

    def _values(self, stored: np.ndarray) -> np.ndarray:
        if self.signed:
            return np.maximum(stored / np.float32(np.iinfo(stored.dtype).max), -1)
        if not self.bits:
            return stored.astype("f4" if stored.dtype.kind == "f" else stored.dtype.newbyteorder("="))
        words = stored[..., 0].astype(np.uint32)
        if self.bits == _RGB9E5.bits:
            return np.dstack([np.zeros(words.shape, "f4"), unpack_rgb9e5(words)[..., ::-1]])
        if self.bits == _R11G11B10.bits:
            return unpack_r11g11b10(words)[..., ::-1]
        dtype = np.dtype("u2" if max(self.bits) > 8 else "u1")
        tops = np.array([(1 << bits) - 1 for bits in self.bits])
        fields = words[..., None] >> (sum(self.bits) - np.cumsum(self.bits)) & tops
        return np.rint(fields * (np.iinfo(dtype).max / tops)).astype(dtype)

    def _arranged(self, values: np.ndarray) -> np.ndarray:
        if self.channels == "RG":  # not grey and alpha
            return np.pad(values, ((0, 0), (0, 0), (0, 1)))
        if self.channels == "A":  # a GPU reads its colour as black
            return np.pad(values, ((0, 0), (0, 0), (1, 0)))
        return values[..., [self.channels.index(letter) for letter in "LRGBA" if letter in self.channels]]


@dataclass(frozen=True)
class Format:
    """A layout of bytes, and what the format's name says of their meaning."""

    layout: Plain | BlockFormat
    srgb: bool = False
    caveat: str = ""

    def decode(self, stored: list[bytes], sizes: list[tuple[int, int]]) -> list[np.ndarray]:
        layout = self.layout
        if isinstance(layout, BlockFormat) and layout.codec == "BC6H":
            return [_bc6h(data, *size, layout.signed) for data, size in zip(stored, sizes, strict=True)]
        if isinstance(layout, BlockFormat) and layout.codec == "ASTC":
            return isolated.call(_decode_levels, layout, stored, sizes, texels=sizes[0][0] * sizes[0][1])
        return _decode_levels(layout, stored, sizes)

    def warnings(self, first_level: bytes) -> list[str]:
        if self.layout.name.startswith("ASTC") and has_hdr_astc(first_level):
            return ["its HDR blocks are clipped to 8 bits, from 0 to 1"]
        return [self.caveat] if self.caveat else []

    @property
    def is_normalized_signed(self) -> bool:
        return self.layout.signed and not self.layout.name.startswith("BC6H")


def _decode_levels(
    layout: Plain | BlockFormat, stored: list[bytes], sizes: list[tuple[int, int]]
) -> list[np.ndarray]:
    try:
        return [layout.decode(data, *size) for data, size in zip(stored, sizes, strict=True)]
    except RuntimeError:
        raise Unreadable(f"its {layout.name} blocks are damaged") from None


def _bc6h(data: bytes, width: int, height: int, signed: bool) -> np.ndarray:
    """Only OpenImageIO keeps its range, and takes it only as a DDS file."""
    from viewer.loaders.images import oiio

    header = struct.pack("<4s7I44x", b"DDS ", 124, 0x1007, height, width, 0, 0, 1)
    header += struct.pack("<2I4s20xI16x5I", 32, 4, b"DX10", 0x1000, 95 + signed, 3, 0, 1, 0)
    with oiio.opened(header + data, "dds") as file:
        return oiio.read_level(file, 0, range(3), "float")


def _vulkan_formats() -> dict[int, Format]:
    integers = "its integers are shown as fractions of their range"
    table = {
        number: Format(Plain(channels, "<u2", bits))
        for number, channels, bits in (
            *((2, "RGBA", (4, 4, 4, 4)), (3, "BGRA", (4, 4, 4, 4))),
            *((4, "RGB", (5, 6, 5)), (5, "BGR", (5, 6, 5))),
            *((6, "RGBA", (5, 5, 5, 1)), (7, "BGRA", (5, 5, 5, 1)), (8, "ARGB", (1, 5, 5, 5))),
            *((1000340000, "ARGB", (4, 4, 4, 4)), (1000340001, "ABGR", (4, 4, 4, 4))),
            (1000470000, "ABGR", (1, 5, 5, 5)),
        )
    }
    # Each run of seven numbers is UNORM, SNORM, two scaled, UINT, SINT, then SRGB or SFLOAT.
    runs = [
        (9 + 7 * at, each, 1) for at, each in enumerate(("R", "RG", "RGB", "BGR", "RGBA", "BGRA", "RGBA"))
    ]
    for at, channels in enumerate(("R", "RG", "RGB", "RGBA")):
        runs.append((70 + 7 * at, channels, 2))
        table[100 + 3 * at] = Format(Plain(channels, "<f4"))
    for first, channels, size in runs:
        for offset, kind in enumerate("ui"):
            table[first + offset] = Format(Plain(channels, f"<{kind}{size}"))
            table[first + 4 + offset] = Format(Plain(channels, f"<{kind}{size}"), caveat=integers)
        table[first + 6] = Format(Plain(channels, "u1" if size == 1 else "<f2"), srgb=size == 1)
    table[1] = Format(Plain("RG", "u1", (4, 4)))
    table[58] = Format(Plain("ARGB", "<u4", (2, 10, 10, 10)))
    table[64] = Format(Plain("ABGR", "<u4", (2, 10, 10, 10)))
    table[122], table[123] = Format(_R11G11B10), Format(_RGB9E5)
    table[124], table[126] = table[70], table[100]  # depth, shown as grey
    table[1000470001] = Format(Plain("A", "u1"))
    codecs = ("BC1 RGB", "BC1", "BC2", "BC3", "BC4", "BC5", "BC6H", "BC7")
    for at, codec in enumerate((*codecs, "ETC2", "ETC2 A1", "ETC2 RGBA", "EAC R11", "EAC RG11")):
        signed = codec.startswith(("BC4", "BC5", "BC6", "EAC"))
        table[131 + 2 * at] = Format(BlockFormat(codec))
        table[132 + 2 * at] = Format(BlockFormat(codec, signed=signed), srgb=not signed)
    for at, footprint in enumerate(ASTC_FOOTPRINTS):
        layout = BlockFormat("ASTC", footprint)
        table[157 + 2 * at], table[158 + 2 * at] = Format(layout), Format(layout, srgb=True)
        table[1000066000 + at] = Format(layout)
    return table


_R11G11B10, _RGB9E5 = Plain("BGR", "<u4", (10, 11, 11)), Plain("EBGR", "<u4", (5, 9, 9, 9))
VULKAN = _vulkan_formats()
_GL_AS_VULKAN = {
    **{0x83F0 + at: 131 + 2 * at for at in range(4)},  # S3TC
    **{0x8C4C + at: 132 + 2 * at for at in range(4)},
    **{0x8DBB + at: 139 + at for at in range(4)},  # RGTC
    **{0x8E8C: 145, 0x8E8D: 146, 0x8E8E: 144, 0x8E8F: 143},  # BPTC
    **{0x9270 + at: 153 + at for at in range(4)},  # EAC
    **{0x9274 + at: 147 + at for at in range(6)},  # ETC2
    **{0x93B0 + at: 157 + 2 * at for at in range(14)},  # ASTC
    **{0x93D0 + at: 158 + 2 * at for at in range(14)},
}
OPENGL_BLOCKS = {gl: VULKAN[vk] for gl, vk in _GL_AS_VULKAN.items()} | {0x8D64: Format(BlockFormat("ETC1"))}
