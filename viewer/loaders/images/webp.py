"""WebP, lossy and lossless: its first frame."""

from PIL.WebPImagePlugin import WebPImageFile

from viewer.loaders.images.pillow import decoded, opened
from viewer.loaders.images.texels import Decoded, Unreadable, check_size


def read(data: bytes, upright: bool) -> Decoded:
    # Checked first, since libwebp allocates the canvas as soon as the file is opened.
    if int.from_bytes(data[4:8], "little") + 8 > len(data):
        raise Unreadable("it is truncated")
    if data[12:16] == b"VP8X":
        check_size(int.from_bytes(data[24:27], "little") + 1, int.from_bytes(data[27:30], "little") + 1)
    with opened(WebPImageFile, data) as picture:
        check_size(*picture.size)
        return decoded(picture, upright)
