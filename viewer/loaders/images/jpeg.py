"""JPEG: baseline and progressive."""

import re

import numpy as np
from PIL.ImageFile import ImageFile
from PIL.JpegImagePlugin import JpegImageFile

from viewer.loaders.images.pillow import decoded, opened
from viewer.loaders.images.texels import Decoded, Unreadable, check_room


def read(data: bytes, upright: bool) -> Decoded:
    with opened(JpegImageFile, data) as picture:
        check_room(*picture.size, 1 / 512, len(data))  # one bit for each 8 x 8 block
        _check_is_filled(picture, data)
        image = decoded(picture, upright)
        if picture.mode == "CMYK":
            image.remarks.append("its CMYK is turned into RGB with no profile")
        if b"hdr-gain-map" in data[: 1 << 17] or b"urn:iso:std:iso:ts:21496" in data[: 1 << 17]:
            image.notes.append("its HDR gain map is not applied")
        return image


def _check_is_filled(picture: ImageFile, data: bytes) -> None:
    """Where the data ends early libjpeg paints mid-grey, and Pillow drops its warning."""
    # A large image with little data is checked row by row, before room is made for it.
    sparse = picture.width * picture.height > max(1 << 25, 32 * len(data))
    last = (picture.width - 1, picture.height - 1)
    if (sparse or np.isin(picture.getpixel(last) or 0, (127, 128)).all()) and _ends_early(data):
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
