"""PNG. Pillow inflates and unfilters; checksums, 16-bit samples and colour keys are done here."""

import struct
import zlib
from collections.abc import Iterator

import numpy as np
from PIL.PngImagePlugin import PngImageFile

from viewer.loaders.images.encodings import odd_gamma, odd_primaries, odd_profile
from viewer.loaders.images.pillow import in_place, opened, orientation_of, to_array
from viewer.loaders.images.texels import (
    DEFLATE_RATIO,
    FIRST_FRAME,
    Decoded,
    Shortened,
    Unreadable,
    check_room,
)

_SIGNATURE = b"\x89PNG\r\n\x1a\n"
_GREY, _RGB, _PALETTE, _GREY_ALPHA, _RGBA = 0, 2, 3, 4, 6
# Colour type: samples a pixel, and the depths allowed.
_TYPES = {
    _GREY: (1, (1, 2, 4, 8, 16)),
    _RGB: (3, (8, 16)),
    _PALETTE: (1, (1, 2, 4, 8)),
    _GREY_ALPHA: (2, (8, 16)),
    _RGBA: (4, (8, 16)),
}
# Adam7's passes: first column, first row, and the steps between columns and rows.
_PASSES = ((0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2), (0, 1, 1, 2))
_USED = (b"IHDR", b"PLTE", b"tRNS", b"IDAT", b"eXIf", b"IEND")
_COLOR = (b"cICP", b"iCCP", b"sRGB", b"gAMA", b"cHRM")
_LONGEST_PROFILE = 1 << 22


def read(data: bytes, upright: bool, padded: bool = False) -> Decoded:
    chunks = list(_chunks(data))
    bodies = {name: chunk[8:-4] for name, chunk in chunks}
    chunks = [(name, chunk) for name, chunk in chunks if name in _USED]
    if chunks[0][0] != b"IHDR" or len(chunks[0][1]) != 25 or sum(name == b"IHDR" for name, _ in chunks) > 1:
        raise Unreadable("it does not start with one valid IHDR chunk")
    width, height, depth, color_type, _, _, interlaced = struct.unpack(">IIBBBBB", bodies[b"IHDR"])
    if color_type not in _TYPES:
        raise Unreadable(f"there is no colour type {color_type}")
    samples, depths = _TYPES[color_type]
    if depth not in depths:
        raise Unreadable(f"colour type {color_type} has no bit depth {depth}")
    for name in (b"IDAT", b"PLTE") if color_type == _PALETTE else (b"IDAT",):
        if name not in bodies:
            raise Unreadable(f"it has no {name.decode()} chunk")
    stream = [chunk[8:-4] for name, chunk in chunks if name == b"IDAT"]
    check_room(width, height, samples * depth / 8 / DEFLATE_RATIO, sum(map(len, stream)))

    # Pillow refuses a good image over long or damaged metadata, so much of that is left out.
    if len(data) - sum(len(chunk) for _, chunk in chunks) > len(_SIGNATURE):
        data = b"".join([_SIGNATURE, *(chunk for _, chunk in chunks)])
    with opened(PngImageFile, data) as picture:
        if depth == 16:
            pixels = _sixteen_bits(data, color_type)
        elif (direct := in_place(picture, padded)) is not None:
            pixels = direct
        else:
            pixels = to_array(picture, {_GREY: "L", _RGB: "RGB"}.get(color_type))
        orientation = orientation_of(picture) if upright and b"eXIf" in bodies else 1
        # Pillow says nothing when the stream ends before the last row: it leaves zeros.
        suspect = interlaced or color_type == _PALETTE or not pixels[-1].any()
    size = _stream_size(width, height, samples * depth, interlaced)
    if suspect and sum(map(len, _inflated(stream, size))) < size:
        raise Unreadable(f"its data ends before {width} x {height} pixels are filled")
    if color_type in (_GREY, _RGB) and len(bodies.get(b"tRNS", b"")) == 2 * samples:
        pixels = _with_color_key(pixels, np.frombuffer(bodies[b"tRNS"], ">u2"), depth)
    remarks = [FIRST_FRAME] if b"acTL" in bodies else []
    return Decoded([pixels], orientation=orientation, encoding=_encoding(bodies), remarks=remarks)


def shorten(data: bytes, rows: int) -> Shortened | None:
    chunks = list(_chunks(data))
    if chunks[0][0] != b"IHDR" or len(chunks[0][1]) != 25:
        return None
    width, height, depth, color_type, _, _, interlaced = struct.unpack_from(">IIBBBBB", chunks[0][1], 8)
    if interlaced or height <= 4 * rows or color_type not in _TYPES:
        return None
    bits = _TYPES[color_type][0] * depth
    stream = [chunk[8:-4] for name, chunk in chunks if name == b"IDAT"]
    check_room(width, height, bits / 8 / DEFLATE_RATIO, sum(map(len, stream)))
    top = b"".join(_inflated(stream, _stream_size(width, rows, bits, interlaced=False)))
    header = bytes(chunks[0][1][8:-4])
    pieces: list[bytes | memoryview] = [
        _chunk(b"IHDR", header[:4] + rows.to_bytes(4) + header[8:]),
        *(chunk for name, chunk in chunks[1:-1] if name != b"IDAT"),
        _chunk(b"IDAT", zlib.compress(top, 0)),
        chunks[-1][1],
    ]
    return Shortened(b"".join([_SIGNATURE, *pieces]), (width, height))


def _chunk(name: bytes, body: bytes) -> bytes:
    return len(body).to_bytes(4) + name + body + zlib.crc32(name + body).to_bytes(4)


def _encoding(bodies: dict[bytes, memoryview]) -> str | None:
    """The chunks are asked in the standard's order of precedence."""
    if b"cICP" in bodies:
        if bodies[b"cICP"][:2] != b"\1\x0d":
            return "a linear, video or HDR colour space (cICP)"
        return "video's narrow range (cICP)" if bodies[b"cICP"][3:] == b"\0" else None
    if b"iCCP" in bodies:
        packed = bytes(bodies[b"iCCP"]).partition(b"\0")[2][1:]
        try:
            return odd_profile(zlib.decompressobj().decompress(packed, _LONGEST_PROFILE))
        except zlib.error:
            return None
    if b"sRGB" in bodies:
        return None
    points = bodies.get(b"cHRM", b"")
    # White comes first here.
    primaries = tuple(np.roll(np.frombuffer(points, ">u4"), -2) / 1e5) if len(points) == 32 else None
    return odd_gamma(int.from_bytes(bodies.get(b"gAMA", b"")[:4]) / 1e5) or odd_primaries(primaries)


def _chunks(data: bytes) -> Iterator[tuple[bytes, memoryview]]:
    """The chunks that hold the texels, whole and checked, and those that describe their colour."""
    if not data.startswith(_SIGNATURE):
        raise Unreadable("its signature is damaged, as by a transfer in text mode")
    at, name = len(_SIGNATURE), b""
    while name != b"IEND":
        end = at + 12 + int.from_bytes(data[at : at + 4])
        if end > len(data):
            raise Unreadable("it is truncated")
        name, chunk = data[at + 4 : at + 8], memoryview(data)[at:end]
        if not name.isalpha():
            raise Unreadable(f"it is damaged at byte {at:,}")
        if name in _USED:
            if zlib.crc32(chunk[4:-4]) != int.from_bytes(chunk[-4:]):
                raise Unreadable(f"its {name.decode()} chunk fails its checksum")
            yield name, chunk
        elif name in _COLOR or name == b"acTL":
            yield name, chunk
        elif name[:1].isupper():
            raise Unreadable(f"its {name.decode()} chunk is not supported")
        at = end


def _sixteen_bits(data: bytes, color_type: int) -> np.ndarray:
    def unpacked(raw_mode: str) -> np.ndarray:
        with opened(PngImageFile, data) as picture:
            picture.tile = [picture.tile[0]._replace(args=raw_mode)]
            return to_array(picture, picture.mode)

    if color_type == _GREY:
        with opened(PngImageFile, data) as picture:
            return np.array(picture, np.uint16)[..., None]
    if color_type == _GREY_ALPHA:
        return unpacked("RGBA").view(">u2").astype(np.uint16)
    # Pillow keeps the high byte of each sample. Told that the order is the other one, it keeps the low.
    mode = "RGB" if color_type == _RGB else "RGBA"
    pixels = np.left_shift(unpacked(f"{mode};16B"), 8, dtype=np.uint16)
    pixels |= unpacked(f"{mode};16L")
    return pixels


def _with_color_key(pixels: np.ndarray, key: np.ndarray, depth: int) -> np.ndarray:
    opaque, largest = np.iinfo(pixels.dtype).max, (1 << depth) - 1
    differs = (pixels != (key & largest) * (opaque // largest)).any(axis=2, keepdims=True)
    return np.concatenate([pixels, differs * pixels.dtype.type(opaque)], axis=2)


def _stream_size(width: int, height: int, bits: int, interlaced: bool) -> int:
    passes = _PASSES if interlaced else ((0, 0, 1, 1),)
    sizes = [(len(range(x, width, dx)), len(range(y, height, dy))) for x, y, dx, dy in passes]
    return sum(rows * (1 + (columns * bits + 7) // 8) for columns, rows in sizes if columns)


def _inflated(stream: list[memoryview], size: int) -> Iterator[bytes]:
    """The first `size` bytes in pieces, or as many as there are before the end or a fault."""
    inflater, step = zlib.decompressobj(), 1 << 14
    for piece in (body[at : at + step] for body in stream for at in range(0, len(body), step)):
        try:
            inflated = inflater.decompress(piece, size)
        except zlib.error:
            return
        yield inflated
        size -= len(inflated)
        if size == 0 or inflater.eof:
            return
