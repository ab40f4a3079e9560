"""DirectDraw Surface, with its stored mip levels."""

import struct

import numpy as np

from viewer.loaders.images.dds_formats import DXGI, LEGACY, SRGB, UNORM, Blocks, Layout, Packed, Samples
from viewer.loaders.images.texels import Decoded, Unreadable, check_size

_HAS_PITCH = 0x8
_HAS_ALPHA, _ALPHA_ONLY, _HAS_CODE, _RGB, _LUMINANCE = 0x1, 0x2, 0x4, 0x40, 0x20000
_IS_PREMULTIPLIED, _SIGNED = 0x8000, 0x80000
_CUBE, _FACES, _VOLUME = 0x200, 0xFC00, 0x200000
_PREMULTIPLIED, _OPAQUE, _CUSTOM = 2, 3, 4
# Direct3D 9's signed layouts, by their bits and first mask.
_SIGNED_LAYOUTS = {(16, 0xFF): 51, (32, 0xFF): 31, (32, 0xFFFF): 37}
# Tools mark these in fields that the format leaves free.
_SWIZZLES = (b"xGBR", b"RxBG", b"RBxG", b"xRBG", b"RGxB", b"A2D5")
_GIMP_CODINGS = {b"YCG1": "YCoCg", b"YCG2": "scaled YCoCg", b"AEXP": "an exponent in alpha"}
_LINEAR = "a linear format (UNORM, not UNORM_SRGB)"


def read(data: bytes, upright: bool) -> Decoded:
    code = data[84:88]
    at = 148 if code == b"DX10" else 128
    if len(data) < at:
        raise Unreadable("its header is truncated")
    flags, height, width, pitch, depth, level_count = struct.unpack_from("<6I", data, 8)
    pixel_flags, shape = struct.unpack_from("<I28xI", data, 80)
    check_size(width, height)
    decoded = Decoded([], is_cube=bool(shape & _CUBE))
    images, volume = (shape & _FACES).bit_count() or 6 if decoded.is_cube else 1, shape & _VOLUME
    alpha_mode = _PREMULTIPLIED if code in (b"DXT2", b"DXT4") or pixel_flags & _IS_PREMULTIPLIED else 0
    if code == b"DX10":
        dxgi, dimension, more_flags, layers, alpha_mode = struct.unpack_from("<5I", data, 128)
        if dxgi not in DXGI:
            raise Unreadable(f"DXGI format {dxgi} is not supported")
        layout, alpha_mode = DXGI[dxgi], alpha_mode & 7
        decoded.is_cube, decoded.srgb_format = decoded.is_cube or bool(more_flags & 4), dxgi in SRGB
        images, volume = max(layers, 1) * (6 if decoded.is_cube else 1), dimension == 4
        decoded.linear_format = dxgi in UNORM
        decoded.encoding = _LINEAR if decoded.linear_format else None
    else:
        layout = _legacy_layout(data)
        _warn_of_codings(data, decoded)
    if volume and depth > 1:
        raise Unreadable("volume textures are not supported")
    if images > 1:
        decoded.notes.append("only the first face or layer is shown")
    decoded.premultiplied, decoded.alpha_is_data = alpha_mode == _PREMULTIPLIED, alpha_mode == _CUSTOM
    decoded.signed = isinstance(layout, Samples) and "i" in layout.dtype

    level_count = min(max(level_count, 1), max(width, height).bit_length())
    sizes = [(max(width >> level, 1), max(height >> level, 1)) for level in range(level_count)]
    needed = at + sum(layout.size(*size) for size in sizes)
    if needed > len(data):
        raise Unreadable(f"it is truncated: {width} x {height} needs {needed:,} bytes, not {len(data):,}")
    body = memoryview(data)[at:]
    if isinstance(layout, Blocks):
        decoded.codec = layout.variant or f"BC{layout.number}" + "H" * (layout.number == 6)
        is_float = layout.number == 6
        decoded.levels = _read_bc6h(data, level_count) if is_float else _read_blocks(body, layout, sizes)
    else:
        pitches = _pitches(layout, sizes, pitch if flags & _HAS_PITCH else 0, len(body) // images)
        decoded.levels = _read_rows(body, layout, sizes, pitches)

    if decoded.levels[0].dtype == np.uint16:
        decoded.encoding = _LINEAR
    if code == b"RXGB":
        decoded.levels = [level[..., [3, 1, 2]] for level in decoded.levels]
    if alpha_mode == _OPAQUE and decoded.levels[0].shape[2] in (2, 4):
        decoded.levels = [level[..., :-1] for level in decoded.levels]
    return decoded


def _read_blocks(body: memoryview, layout: Blocks, sizes: list[tuple[int, int]]) -> list[np.ndarray]:
    levels = []
    for size in sizes:
        levels.append(layout.decode(body[: layout.size(*size)], *size))
        body = body[layout.size(*size) :]
    return levels


def _read_rows(
    body: memoryview, layout: Layout, sizes: list[tuple[int, int]], pitches: list[int]
) -> list[np.ndarray]:
    levels = []
    for (width, height), pitch in zip(sizes, pitches, strict=True):
        rows = np.frombuffer(body[: pitch * height], np.uint8).reshape(height, pitch)
        levels.append(layout.decode(rows[:, : layout.size(width, 1)].ravel().data, width, height))
        body = body[pitch * height :]
    return levels


def _pitches(layout: Layout, sizes: list[tuple[int, int]], declared: int, available: int) -> list[int]:
    """The bytes from row to row on each level.

    Only level 0's is declared, and often wrongly, so the padding that accounts for the file's size wins.
    """
    tight = [layout.size(width, 1) for width, _ in sizes]
    aligned = [[row + -row % (1 << power) for row in tight] for power in range(10)]
    agreeing = [pitches for pitches in aligned if pitches[0] == declared]
    if declared > tight[0]:
        agreeing += [[declared, *tight[1:]], [declared] * len(tight)]

    def total(pitches: list[int]) -> int:
        return sum(pitch * height for pitch, (_, height) in zip(pitches, sizes, strict=True))

    # Rows of whole 32-bit words may also go undeclared.
    guesses = [tight, *agreeing, *([] if declared else [aligned[2]])]
    exact = [pitches for pitches in guesses if total(pitches) == available]
    return (exact or [pitches for pitches in agreeing if total(pitches) <= available] or [tight])[0]


def _warn_of_codings(data: bytes, decoded: Decoded) -> None:
    if data[88:92] in _SWIZZLES:
        decoded.notes.append(f"its channels are swizzled as {data[88:92].decode()}, and are shown as stored")
    if data[32:40] == b"GIMP-DDS" and data[44:48] in _GIMP_CODINGS:
        decoded.notes.append(f"its colour is coded with {_GIMP_CODINGS[data[44:48]]}, and is shown as stored")


def _read_bc6h(data: bytes, level_count: int) -> list[np.ndarray]:
    """Pillow would clip its floats to 8 bits."""
    from viewer.loaders.images import oiio

    # With the flags for cubes and arrays cleared, the first face reads as a plain texture.
    plain = b"".join([data[:112], bytes(4), data[116:136], b"\0\0\0\0\1\0\0\0", memoryview(data)[144:]])
    with oiio.opened(plain, "dds") as file:
        stored = [level for level in range(level_count) if file.seek_subimage(0, level)]
        return [oiio.read_level(file, level, range(3), "float") for level in stored or [0]]


def _legacy_layout(data: bytes) -> Layout:
    flags, code, bits, red, green, blue, alpha = struct.unpack_from("<I4s5I", data, 80)
    if flags & _HAS_CODE:
        if code not in LEGACY:
            name = code.decode() if code.isalnum() else int.from_bytes(code, "little")
            raise Unreadable(f"pixel format {name} is not supported")
        return DXGI[LEGACY[code]]
    if flags & _SIGNED and (bits, red) in _SIGNED_LAYOUTS:
        return DXGI[_SIGNED_LAYOUTS[bits, red]]
    if bits not in (8, 16, 24, 32) or not flags & (_RGB | _LUMINANCE | _ALPHA_ONLY):
        raise Unreadable(
            f"{bits}-bit pixels with flags {flags:#x} (palette, YUV or mixed signs) are not supported"
        )
    if not flags & (_RGB | _LUMINANCE):
        return Packed(bits, (0, alpha or (1 << bits) - 1))
    color = (red, green, blue) if flags & _RGB and (green or blue) else (red,)
    return Packed(bits, (*color, alpha) if flags & _HAS_ALPHA and alpha else color)
