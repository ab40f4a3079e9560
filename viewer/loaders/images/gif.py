"""GIF: its first frame."""

from PIL.GifImagePlugin import GifImageFile

from viewer.loaders.images.pillow import check_canvas, decoded, opened
from viewer.loaders.images.texels import Decoded


def read(data: bytes, upright: bool) -> Decoded:
    with opened(GifImageFile, data) as picture:
        check_canvas(picture, len(data))
        return decoded(picture, upright)
