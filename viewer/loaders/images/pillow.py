"""The 8-bit formats, through Pillow."""

import importlib
import io
import struct
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
import PIL.Image
from PIL.ImageFile import ImageFile

from viewer.loaders.images.encodings import odd_profile
from viewer.loaders.images.texels import LZW_RATIO, Decoded, Unreadable, bands, check_room, check_size

_PLUGINS = {"PNG": "Png", "JPEG": "Jpeg", "TGA": "Tga", "BMP": "Bmp", "WebP": "WebP", "GIF": "Gif"}
_EXIF_ORIENTATION = 0x0112
_FAULTS = (OSError, SyntaxError, ValueError, EOFError, LookupError, TypeError, OverflowError, struct.error)


@contextmanager
def opened(kind: str, data: bytes) -> Iterator[ImageFile]:
    """The file with only its header read. Pillow's faults become ours, and its warnings stay unprinted."""
    # Going to the plugin skips `PIL.Image.open`'s pixel limit, which is below ours, and its other imports.
    plugin = importlib.import_module(f"PIL.{_PLUGINS[kind]}ImagePlugin")
    try:
        with warnings.catch_warnings(action="ignore"):
            yield getattr(plugin, f"{_PLUGINS[kind]}ImageFile")(io.BytesIO(data))
    except PIL.Image.DecompressionBombError:
        most = 2 * (PIL.Image.MAX_IMAGE_PIXELS or 0)
        raise Unreadable(f"a frame is over its decoder's limit of {most:,} pixels") from None
    except _FAULTS as error:
        raise Unreadable(f"it is truncated or damaged ({error})") from None


def read_eight_bit(kind: str, data: bytes, upright: bool) -> Decoded:
    if kind == "WebP":
        _check_webp(data)
    with opened(kind, data) as picture:
        check_room(*picture.size, _least_bytes_per_pixel(kind, picture, data), len(data))
        if kind == "JPEG":
            _check_jpeg_is_filled(picture, data)
        pixels = to_array(picture)
        # Many writers of these two leave the fourth byte zero and mean nothing by it.
        if kind in ("TGA", "BMP") and pixels.shape[2] == 4 and not pixels[..., 3].any():
            pixels = pixels[..., :3]
        return Decoded(
            [pixels],
            orientation=orientation_of(picture) if upright else 1,
            encoding=odd_profile(picture.info.get("icc_profile")),
        )


def to_array(picture: PIL.Image.Image, mode: str | None = None) -> np.ndarray:
    """Copied band by band: `np.asarray` of the whole would hold the texels three times over."""
    picture.load()
    if mode is None:
        grey = picture.mode in ("1", "L", "LA")
        mode = ("L" if grey else "RGB") + ("A" if picture.has_transparency_data else "")
    pixels = np.empty((picture.height, picture.width, len(mode)), np.uint8)
    for rows in bands(pixels):
        band = picture.crop((0, rows.start, picture.width, rows.stop))
        band = band if band.mode == mode else band.convert(mode)
        pixels[rows] = np.asarray(band).reshape(pixels[rows].shape)
    return pixels


def orientation_of(picture: PIL.Image.Image) -> int:
    try:
        orientation = picture.getexif().get(_EXIF_ORIENTATION)
    except _FAULTS:
        return 1  # broken metadata is no reason to refuse good texels
    return orientation if isinstance(orientation, int) else 1


def _least_bytes_per_pixel(kind: str, picture: ImageFile, data: bytes) -> float:
    if kind == "JPEG":
        return 1 / 512  # one bit for each 8 x 8 block
    if kind == "TGA":
        size = data[16] / 8
        return (1 + size) / 128 if data[2] & 8 else size
    if kind == "BMP" and picture.tile[0].codec_name == "raw":
        return int.from_bytes(data[24:26] if data[14] == 12 else data[28:30], "little") / 8
    # Run-length BMP and GIF may leave parts of the canvas out, so only a large canvas is doubted.
    if kind in ("BMP", "GIF") and picture.width * picture.height > 1 << 22:
        return 1 / LZW_RATIO
    return 0


def _check_jpeg_is_filled(picture: ImageFile, data: bytes) -> None:
    """Where the data ends early libjpeg paints mid-grey, and Pillow drops its warning."""
    # A large image with little data is checked row by row, before room is made for it.
    sparse = picture.width * picture.height > max(1 << 25, 32 * len(data))
    if sparse or np.isin(picture.getpixel((picture.width - 1, picture.height - 1)) or 0, (127, 128)).all():
        from viewer.loaders.images.oiio import jpeg_ends_early

        if jpeg_ends_early(data):
            raise Unreadable(f"its data ends before {picture.width} x {picture.height} pixels are filled")


def _check_webp(data: bytes) -> None:
    """libwebp allocates the canvas as soon as the file is opened."""
    if int.from_bytes(data[4:8], "little") + 8 > len(data):
        raise Unreadable("it is truncated")
    if data[12:16] == b"VP8X":
        check_size(int.from_bytes(data[24:27], "little") + 1, int.from_bytes(data[27:30], "little") + 1)
