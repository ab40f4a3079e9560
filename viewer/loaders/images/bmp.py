"""Windows bitmap: raw, run-length, palette and bit masks."""

import struct

import numpy as np
from PIL.BmpImagePlugin import BmpImageFile

from viewer.loaders.images.encodings import odd_gamma, odd_primaries, odd_profile
from viewer.loaders.images.packed import unpack_masks
from viewer.loaders.images.pillow import check_canvas, decoded, opened, without_unused_alpha
from viewer.loaders.images.texels import Decoded, Unreadable, check_room

_MASKS, _MASKS_WITH_ALPHA = 3, 6
_BYTES = {0, 0xFF, 0xFF00, 0xFF0000, 0xFF000000}
_PLAIN_16 = ((0xF800, 0x7E0, 0x1F), (0x7C00, 0x3E0, 0x1F))


def read(data: bytes, upright: bool) -> Decoded:
    image = _with_rare_masks(data) or _by_pillow(data, upright)
    image.encoding = _encoding(data)
    return without_unused_alpha(image)


def _by_pillow(data: bytes, upright: bool) -> Decoded:
    with opened(BmpImageFile, data) as picture:
        if picture.tile[0].codec_name == "raw":
            bits = int.from_bytes(data[24:26] if data[14] == 12 else data[28:30], "little")
            check_room(*picture.size, bits / 8, len(data))
        else:
            check_canvas(picture, len(data))
        return decoded(picture, upright)


def _with_rare_masks(data: bytes) -> Decoded | None:
    """Pillow refuses most layouts, and drops the alpha of 1-5-5-5."""
    if len(data) < 70 or data[14] not in (40, 52, 56, 108, 124):
        return None
    start, header, width, height, bits, compression = struct.unpack_from("<2I2i2xHI", data, 10)
    if compression not in (_MASKS, _MASKS_WITH_ALPHA) or bits not in (16, 32):
        return None
    has_alpha = (header >= 56 or compression == _MASKS_WITH_ALPHA) and any(data[66:70])
    masks = struct.unpack_from(f"<{3 + has_alpha}I", data, 54)
    if compression == _MASKS and (masks in _PLAIN_16 if bits == 16 else set(masks) <= _BYTES):
        return None
    check_room(width, abs(height), bits / 8, len(data))
    row, rows = width * bits // 8, abs(height)
    pitch = -(-row // 4) * 4
    if start + pitch * rows > len(data):
        raise Unreadable("it is truncated")
    stored = np.frombuffer(data, np.uint8, pitch * rows, start).reshape(rows, pitch)[:, :row]
    return Decoded([unpack_masks(stored.reshape(rows, width, -1), masks)], orientation=4 if height > 0 else 1)


def _encoding(data: bytes) -> str | None:
    """Versions 4 and 5 of the header name a colour space."""
    if data[14] < 108 or len(data) < 14 + data[14]:
        return None
    space = data[70:74][::-1]
    if space == b"LINK":
        return "a colour profile in another file"
    if space == b"MBED" and data[14] == 124:
        at, size = struct.unpack_from("<2I", data, 126)
        return odd_profile(data[14 + at : 14 + at + size])
    if any(space):
        return None
    gamma = int.from_bytes(data[114:118], "little") / 65536
    ends = np.frombuffer(data, "<u4", 9, 74).reshape(3, 3).astype(float)
    points = tuple((ends[:, :2] / ends.sum(axis=1, keepdims=True).clip(1)).ravel())
    return odd_gamma(gamma and 1 / gamma) or odd_primaries(points)
