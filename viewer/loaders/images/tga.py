"""Truevision TGA: raw, run-length and palette."""

from PIL.TgaImagePlugin import TgaImageFile

from viewer.loaders.images.pillow import decoded, opened, without_unused_alpha
from viewer.loaders.images.texels import Decoded, check_room


def read(data: bytes, upright: bool) -> Decoded:
    with opened(TgaImageFile, data) as picture:
        size, has_runs = data[16] / 8, data[2] & 8
        check_room(*picture.size, (1 + size) / 128 if has_runs else size, len(data))
        return without_unused_alpha(decoded(picture, upright))
