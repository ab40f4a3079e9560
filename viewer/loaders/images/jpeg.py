"""JPEG: baseline and progressive."""

import re
import struct

import numpy as np
from PIL.ImageFile import ImageFile
from PIL.JpegImagePlugin import JpegImageFile

from viewer.loaders.images.pillow import decoded, in_place, opened
from viewer.loaders.images.texels import Decoded, Shortened, Unreadable, check_room

_PROGRESSIVE, _SCAN, _END = 0xC2, 0xDA, b"\xff\xd9"
_FRAMES = (0xC0, 0xC1, _PROGRESSIVE)
_TABLES = 1 << 17  # room for what lies between a frame's header and its data


def read(data: bytes, upright: bool, padded: bool = False) -> Decoded:
    with opened(JpegImageFile, data) as picture:
        check_room(*picture.size, 1 / 512, len(data))  # one bit for each 8 x 8 block
        # A large image with little data is checked row by row, before room is made for it.
        if is_sparse := picture.width * picture.height > max(1 << 25, 32 * len(data)):
            _check_is_filled(picture, data)
        image = decoded(picture, upright, in_place(picture, padded))
        last = picture.getpixel((picture.width - 1, picture.height - 1))
        if not is_sparse and np.isin(last or 0, (127, 128)).all():
            _check_is_filled(picture, data)
        if picture.mode == "CMYK":
            image.remarks.append("its CMYK is turned into RGB with no profile")
        if b"hdr-gain-map" in data[: 1 << 17] or b"urn:iso:std:iso:ts:21496" in data[: 1 << 17]:
            image.notes.append("its HDR gain map is not applied")
        return image


def shorten(data: bytes, rows: int) -> Shortened | None:
    """libjpeg skips what a scan holds beyond the height that the frame's header gives."""
    if not data.endswith(_END):
        return None
    at = 2
    while data[at : at + 1] == b"\xff" and at + 9 < len(data) and data[at + 1] != _SCAN:
        if data[at + 1] in _FRAMES:
            height, width = struct.unpack_from(">HH", data, at + 5)
            check_room(width, height, 1 / 512, len(data))
            # A progressive file's first rows are spread over all of it. Any other's lie at its start.
            end = -2 if data[at + 1] == _PROGRESSIVE else min(at + _TABLES + 8 * width * rows, len(data) - 2)
            short = b"".join([data[: at + 5], rows.to_bytes(2), memoryview(data)[at + 7 : end], _END])
            return Shortened(short, (width, height)) if height > 4 * rows else None
        at += 2 + int.from_bytes(data[at + 2 : at + 4])
    return None


def _check_is_filled(picture: ImageFile, data: bytes) -> None:
    """Where the data ends early libjpeg paints mid-grey, and Pillow drops its warning."""
    if _ends_early(data):
        raise Unreadable(f"its data ends before {picture.width} x {picture.height} pixels are filled")


def _ends_early(data: bytes) -> bool:
    """OpenImageIO passes on libjpeg's first warning."""
    from viewer.loaders.images import oiio

    try:
        with oiio.opened(data, "jpg") as file:
            file.read_scanline(file.spec().height - 1, 0)
            return re.search("premature end|instead of RST", file.geterror(), re.IGNORECASE) is not None
    except Unreadable:
        return False
