"""Windows bitmap: raw, run-length and palette."""

from PIL.BmpImagePlugin import BmpImageFile

from viewer.loaders.images.pillow import check_canvas, decoded, opened, without_unused_alpha
from viewer.loaders.images.texels import Decoded, check_room


def read(data: bytes, upright: bool) -> Decoded:
    with opened(BmpImageFile, data) as picture:
        if picture.tile[0].codec_name == "raw":
            bits = int.from_bytes(data[24:26] if data[14] == 12 else data[28:30], "little")
            check_room(*picture.size, bits / 8, len(data))
        else:
            check_canvas(picture, len(data))
        return without_unused_alpha(decoded(picture, upright))
