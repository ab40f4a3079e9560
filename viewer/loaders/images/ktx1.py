"""KTX 1, in either byte order: the first image of each stored level."""

import struct

import numpy as np

from viewer.loaders.images.ktx_formats import OPENGL_BLOCKS, Format, Plain
from viewer.loaders.images.ktx_keys import LINEAR, apply_keys, level_sizes, note_shape, part, read_keys
from viewer.loaders.images.texels import Decoded, Unreadable

_CHANNELS = {
    **{0x1902: "R", 0x1903: "R", 0x1906: "A", 0x1907: "RGB", 0x1908: "RGBA", 0x1909: "L", 0x190A: "LA"},
    **{0x8227: "RG", 0x80E0: "BGR", 0x80E1: "BGRA", 0x8C40: "RGB", 0x8C42: "RGBA"},
}
_TYPES = {0x1400: "i1", 0x1401: "u1", 0x1402: "i2", 0x1403: "u2", 0x1406: "f4", 0x140B: "f2", 0x8D61: "f2"}
# Each packed type's fields from the highest bit, and whether the first channel is the lowest.
_PACKED = {
    0x8032: ((3, 3, 2), False),
    0x8033: ((4, 4, 4, 4), False),
    0x8034: ((5, 5, 5, 1), False),
    0x8035: ((8, 8, 8, 8), False),
    0x8036: ((10, 10, 10, 2), False),
    0x8362: ((2, 3, 3), True),
    0x8363: ((5, 6, 5), False),
    0x8364: ((5, 6, 5), True),
    0x8365: ((4, 4, 4, 4), True),
    0x8366: ((1, 5, 5, 5), True),
    0x8367: ((8, 8, 8, 8), True),
    0x8368: ((2, 10, 10, 10), True),
    0x8C3B: ((10, 11, 11), True),
    0x8C3E: ((5, 9, 9, 9), True),
}
_SHARED_EXPONENT = 0x8C3E
_SRGB = (*range(0x8C40, 0x8C48), 0x8FBD, 0x8FBE)
# These predate sRGB formats and have no such twin, so they say nothing of their colour.
_UNDECLARED = (*_CHANNELS, 0x8D64, 0x803C, 0x8040, 0x8045, 0x8056, 0x8057, 0x8D62)


def read(data: bytes, upright: bool) -> Decoded:
    order = {b"\1\2\3\4": "<", b"\4\3\2\1": ">"}.get(part(data, 12, 52, "its header")[:4])
    if order is None:
        raise Unreadable("its header is damaged: it names no byte order")
    header = struct.unpack_from(f"{order}12I", data, 16)
    type_, _, channels, internal, _, width, height, depth, layers, faces, count, key_bytes = header
    sizes = level_sizes(width, height, depth, count)
    format_ = _format(type_, channels, internal, order)
    decoded = Decoded([], codec=format_.layout.name, srgb_format=format_.srgb)
    decoded.signed = format_.is_normalized_signed
    note_shape(decoded, layers, faces)
    keys = read_keys(part(data, 64, key_bytes, "its metadata"), order == "<")

    at, stored = 64 + key_bytes, []
    # A level's length counts all of an array's images, but only one face of a plain cube map.
    images, runs = (layers * faces, 1) if layers else (1, faces)
    for size in sizes:
        (length,) = struct.unpack(f"{order}I", part(data, at, 4, "a level"))
        stored.append(_without_padding(part(data, at + 4, length, "a level"), images, format_, *size))
        at += 4 + runs * (length + -length % 4)
    if at - 3 > len(data):
        raise Unreadable("it is truncated: its last faces are missing")
    decoded.levels = format_.decode(stored, sizes)
    decoded.notes += format_.warnings(stored[0])
    if not format_.srgb and internal not in _UNDECLARED and decoded.levels[0].dtype.kind != "f":
        decoded.encoding, decoded.linear_format = LINEAR, True
    apply_keys(decoded, keys)
    return decoded


def _format(type_: int, channels: int, internal: int, order: str) -> Format:
    if internal in OPENGL_BLOCKS and not type_:
        return OPENGL_BLOCKS[internal]
    letters = _CHANNELS.get(channels, "")
    if letters and type_ in _TYPES:
        return Format(Plain(letters, order + _TYPES[type_]), internal in _SRGB)
    if type_ in _PACKED:
        bits, lowest_first = _PACKED[type_]
        letters += "E" if type_ == _SHARED_EXPONENT else ""
        if len(letters) == len(bits):
            layout = Plain(letters[::-1] if lowest_first else letters, f"{order}u{sum(bits) // 8}", bits)
            return Format(layout, internal in _SRGB)
    raise Unreadable(
        f"OpenGL format {internal:#x} (type {type_:#x}, channels {channels:#x}) is not supported"
    )


def _without_padding(level: bytes, images: int, format_: Format, width: int, height: int) -> bytes:
    size = format_.layout.size(width, height)
    if isinstance(format_.layout, Plain):
        row = size // height
        pitch = row + -row % 4
        if pitch != row and len(level) == pitch * height * images:
            return np.frombuffer(level, np.uint8, pitch * height).reshape(height, pitch)[:, :row].tobytes()
    # Some writers leave the rows unpadded.
    if not 0 <= len(level) - size * images < 4:
        raise Unreadable(
            f"a level has {len(level):,} bytes, where its size and format need {size * images:,}"
        )
    return level[:size]
