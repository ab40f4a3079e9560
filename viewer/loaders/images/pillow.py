"""What the readers that use Pillow share."""

import io
import struct
import threading
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

import numpy as np
import PIL.Image
from PIL import _imaging
from PIL.ImageFile import ImageFile

from viewer.loaders.images.encodings import odd_profile
from viewer.loaders.images.texels import FIRST_FRAME, LZW_RATIO, Decoded, Unreadable, bands, check_room

_EXIF_ORIENTATION, _EXIF_INTEROPERABILITY = 0x0112, 0xA005
_BLOCK_BYTES = 1 << 22
_FAULTS = (OSError, SyntaxError, ValueError, EOFError, LookupError, TypeError, OverflowError, struct.error)


class _Silence:
    """Hides Pillow's warnings while any thread decodes.

    The filters are global, so threads that each saved and restored them would undo one another's work.
    """

    def __init__(self) -> None:
        self._lock, self._threads, self._saved = threading.Lock(), 0, ExitStack()

    def __enter__(self) -> None:
        with self._lock:
            if not self._threads:
                self._saved.enter_context(warnings.catch_warnings())
                warnings.filterwarnings("ignore", module=r"PIL\.")
            self._threads += 1

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._threads -= 1
            if not self._threads:
                self._saved.close()


_SILENCE = _Silence()


@contextmanager
def opened(plugin: type[ImageFile], data: bytes) -> Iterator[ImageFile]:
    """The file with only its header read. Pillow's faults become ours, and its warnings stay unprinted."""
    # Going to the plugin skips `PIL.Image.open`'s pixel limit, which is below ours, and its other imports.
    try:
        with _SILENCE:
            picture = plugin(io.BytesIO(data))
            # Each block costs a wait for the interpreter's lock, which is long if another thread is busy.
            picture.decodermaxblock = _BLOCK_BYTES
            yield picture
    except PIL.Image.DecompressionBombError:
        most = 2 * (PIL.Image.MAX_IMAGE_PIXELS or 0)
        raise Unreadable(f"a frame is over its decoder's limit of {most:,} pixels") from None
    except _FAULTS as error:
        raise Unreadable(f"it is truncated or damaged ({error})") from None


def decoded(picture: ImageFile, upright: bool, pixels: np.ndarray | None = None) -> Decoded:
    return Decoded(
        [to_array(picture) if pixels is None else pixels],
        orientation=orientation_of(picture) if upright else 1,
        encoding=odd_profile(picture.info.get("icc_profile")) or exif_encoding(picture),
        remarks=[FIRST_FRAME] if getattr(picture, "is_animated", False) else [],
    )


def without_unused_alpha(image: Decoded) -> Decoded:
    """Many writers of TGA and BMP leave the fourth byte zero and mean nothing by it."""
    (pixels,) = image.levels
    if pixels.shape[2] == 4 and not pixels[..., 3].any():
        image.levels = [pixels[..., :3]]
    return image


def check_canvas(picture: ImageFile, available: int) -> None:
    """Run-length BMP and GIF may leave parts of the canvas out, so only a large canvas is doubted."""
    check_room(*picture.size, 1 / LZW_RATIO if picture.width * picture.height > 1 << 22 else 0, available)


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


def in_place(picture: ImageFile, padded: bool) -> np.ndarray | None:
    """Has Pillow decode straight into an array, with no copy. None if its layout in memory is not ours.

    Pillow follows each RGB texel with a byte of 255, so that mode needs the caller's leave to be `padded`.
    """
    if picture.mode not in ("L", "RGBA", "RGB" if padded else "L") or "transparency" in picture.info:
        return None
    pixels = np.zeros((picture.height, picture.width, 1 if picture.mode == "L" else 4), np.uint8)
    layout = (picture.mode, pixels.strides[0], 1)
    picture.im = target = _imaging.map_buffer(pixels, picture.size, "raw", 0, layout)
    picture.load()
    return pixels if picture.im is target else None


def exif_encoding(picture: PIL.Image.Image) -> str | None:
    """Cameras mark Adobe RGB in EXIF, and embed no profile."""
    if picture.info.get("icc_profile") or "exif" not in picture.info:
        return None
    try:
        rules = picture.getexif().get_ifd(_EXIF_INTEROPERABILITY).get(1)
    except _FAULTS:
        return None
    return "Adobe RGB (in EXIF)" if rules == "R03" else None


def orientation_of(picture: PIL.Image.Image) -> int:
    try:
        orientation = picture.getexif().get(_EXIF_ORIENTATION)
    except _FAULTS:
        return 1  # broken metadata is no reason to refuse good texels
    return orientation if isinstance(orientation, int) else 1
