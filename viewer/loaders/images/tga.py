"""Truevision TGA, versions 1 and 2. Pillow only expands the runs."""

import struct

import numpy as np
import PIL.Image

from viewer.loaders.images.encodings import odd_gamma
from viewer.loaders.images.packed import unpack_masks
from viewer.loaders.images.pillow import to_array, without_unused_alpha
from viewer.loaders.images.texels import Decoded, Unreadable, check_room, turn_upright

_MAPPED, _TRUE_COLOR, _GREY, _HAS_RUNS = 1, 2, 3, 8
_COLOR_DEPTHS = (15, 16, 24, 32)
_DEPTHS = {_MAPPED: (8, 16), _TRUE_COLOR: _COLOR_DEPTHS, _GREY: (1, 8, 16)}
# By bits 4 and 5 of the descriptor: the corner that comes first, as an EXIF orientation.
_ORIENTATIONS = (4, 3, 1, 2)
_FOOTER, _EXTENSION_SIZE = b"TRUEVISION-XFILE.\0", 495
# What the extension area says of alpha.
_ABSENT, _RUBBISH, _DATA, _STRAIGHT, _PREMULTIPLIED = range(5)


def read(data: bytes, upright: bool) -> Decoded:
    if len(data) < 18:
        raise Unreadable("its header is truncated")
    skip, has_map, kind, first, count, map_depth, width, height, depth, descriptor = struct.unpack_from(
        "<3B2HB4x2H2B", data
    )
    kind, has_runs = kind & ~_HAS_RUNS, kind & _HAS_RUNS
    if has_map > 1 or depth not in _DEPTHS.get(kind, ()) or (has_runs and depth == 1):
        raise Unreadable(f"it is damaged, or of an unsupported kind (type {data[2]}, {depth} bits a pixel)")
    size, map_size = -(-depth // 8), -(-map_depth // 8)
    check_room(width, height, (1 + size) / 128 if has_runs else depth / 8, len(data))
    start = 18 + skip + has_map * count * map_size
    body = memoryview(data)[start:]
    if has_runs:
        pixels = _expanded(body, width, height, size)
    elif depth == 1:
        pixels = np.unpackbits(_array(body, height, -(-width // 8), 1), axis=1)[:, :width] * np.uint8(255)
    else:
        pixels = _array(body, height, width, size)

    if kind == _TRUE_COLOR:
        pixels = _colors(pixels, depth)
    elif kind == _MAPPED and has_map:
        if map_depth not in _COLOR_DEPTHS:
            raise Unreadable(f"a colour map of {map_depth} bits is not supported")
        colors = _colors(_array(memoryview(data)[18 + skip :], 1, count, map_size), map_depth)[0]
        palette = np.pad(colors, ((first, max(0, (1 << depth) - first - count)), (0, 0)))
        pixels, depth = palette[pixels.view(f"<u{size}")[..., 0]], map_depth
    decoded = Decoded(
        [np.require(turn_upright(pixels, _ORIENTATIONS[descriptor >> 4 & 3]), None, ["C", "W"])]
    )
    if descriptor >> 6:
        decoded.notes.append("declares interleaved rows, which are shown in their stored order")

    meaning = None
    if extension := _extension(data):
        gamma, divisor, corrections, meaning = struct.unpack_from("<2HI8xB", extension, 478)
        if corrections:
            decoded.encoding = "a colour correction table"
        elif gamma and divisor:
            decoded.encoding = odd_gamma(divisor / gamma)
    if pixels.shape[2] in (2, 4):
        _settle_alpha(
            decoded, meaning, is_counted=bool(descriptor & 15), is_one_bit=depth == 16 and kind != _GREY
        )
    return decoded


def _settle_alpha(decoded: Decoded, meaning: int | None, is_counted: bool, is_one_bit: bool) -> None:
    """The extension area has the last word. Writers often forget to count alpha's bits in the descriptor."""
    (pixels,) = decoded.levels
    if meaning in (_STRAIGHT, _PREMULTIPLIED, _DATA):
        decoded.premultiplied, decoded.alpha_is_data = meaning == _PREMULTIPLIED, meaning == _DATA
    elif meaning in (_ABSENT, _RUBBISH) or (is_one_bit and not is_counted):
        decoded.levels = [pixels[..., :-1]]
        if meaning is not None:
            decoded.remarks.append("its alpha is left out, as its extension area says that it means nothing")
    elif without_unused_alpha(decoded).levels[0] is pixels and not is_counted and pixels[..., -1].min() < 255:
        decoded.notes.append("its header counts no alpha bits, but it holds alpha, which is used")


def _extension(data: bytes) -> bytes | None:
    at = int.from_bytes(data[-26:-22], "little")
    if not data.endswith(_FOOTER) or not 18 <= at <= len(data) - _EXTENSION_SIZE:
        return None
    area = data[at : at + _EXTENSION_SIZE]
    return area if int.from_bytes(area[:2], "little") >= _EXTENSION_SIZE else None


def _array(body: memoryview, height: int, width: int, size: int) -> np.ndarray:
    if len(body) < height * width * size:
        raise Unreadable("it is truncated")
    return np.frombuffer(body[: height * width * size], np.uint8).reshape(height, width, size)


def _expanded(body: memoryview, width: int, height: int, size: int) -> np.ndarray:
    """Version 1 lets a run cross into the next row. Pillow does not, so such a file is read as one row."""
    mode = ("L", "LA", "RGB", "RGBA")[size - 1]
    for shape in ((width, height), (width * height, 1)):
        try:
            picture = PIL.Image.frombytes(mode, shape, body, "tga_rle", (mode, 1, 8 * size))
        except ValueError as error:
            if "not enough" in str(error):
                break
            continue
        if picture.height == 1:
            return np.asarray(picture).reshape(height, width, size)
        return to_array(picture, mode)
    raise Unreadable("it is truncated, or its runs do not fit its size")


def _colors(stored: np.ndarray, depth: int) -> np.ndarray:
    if depth > 16:
        return stored.take([2, 1, 0, 3][: depth // 8], axis=2)
    return unpack_masks(stored, (0x7C00, 0x3E0, 0x1F, 0x8000)[: depth - 12])
