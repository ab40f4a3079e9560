"""What the readers that use OpenImageIO share."""

import atexit
import gc
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, cast

import numpy as np
import OpenImageIO

from viewer.loaders.images.texels import DEFLATE_RATIO, LZW_RATIO, Unreadable, check_room, check_size

# The best that each compression can do. Those not listed are held to a bound that none comes near.
_RATIOS = {
    "none": 1,
    "packbits": 64,
    "rle": 64,
    "lzw": LZW_RATIO,
    "zip": DEFLATE_RATIO,
    "zips": DEFLATE_RATIO,
}
_ANY_RATIO = 100_000
_LARGE = 4096 * 4096

# The command freezes the collector to exit sooner, and the binding would then list its objects as leaks.
atexit.register(gc.unfreeze)


@contextmanager
def opened(data: bytes, suffix: str) -> Iterator[Any]:
    """The binding reads only named files, and picks its reader by suffix, so it gets a copy."""
    config = OpenImageIO.ImageSpec()
    config.attribute("oiio:UnassociatedAlpha", 1)
    # Otherwise a damaged file is offered to every other reader, and some of those print.
    OpenImageIO.attribute("try_all_readers", 0)
    file = None
    try:
        with tempfile.TemporaryDirectory(prefix="texelscope-") as folder:
            path = Path(folder, f"image.{suffix}")
            path.write_bytes(data)
            try:
                file = OpenImageIO.ImageInput.open(str(path), config)
                if file is None:
                    raise _damaged(OpenImageIO.geterror())
                yield file
            except Unreadable as error:
                raise Unreadable(str(error).replace(str(path), "the file")) from None
            finally:
                if file is not None:
                    file.geterror()  # an error left unread is printed at exit
                    file.close()
    except (OSError, RuntimeError, UnicodeError) as error:
        raise Unreadable(str(error)) from None


def _damaged(message: str) -> Unreadable:
    first = message.strip().partition("\n")[0][:300]
    return Unreadable(f"it is truncated, damaged or of an unsupported kind ({first or 'no reason given'})")


def check_header(file: Any, bytes_per_pixel: float, available: int) -> None:
    spec = file.spec()
    if spec.deep or spec.depth > 1:
        raise Unreadable("deep and volume images are not supported")
    ratio = _RATIOS.get(spec.get_string_attribute("compression"), _ANY_RATIO)
    check_room(spec.width, spec.height, bytes_per_pixel / ratio, available)
    if spec.tile_width:
        check_size(spec.tile_width, spec.tile_height)
    if spec.width * spec.height > _LARGE and _last_piece(file, spec) is None:
        raise _damaged(file.geterror())


def _last_piece(file: Any, spec: Any) -> np.ndarray | None:
    """Shows that the data reaches as far as the header says, before room is made for all of it."""
    if not spec.tile_width:
        return cast("np.ndarray | None", file.read_scanline(spec.y + spec.height - 1, 0))
    top = (spec.height - 1) // spec.tile_height * spec.tile_height
    return cast("np.ndarray | None", file.read_tile(spec.x, spec.y + top, 0))


def read_level(file: Any, level: int, channels: Sequence[int], kind: str, part: int = 0) -> np.ndarray:
    first, last = min(channels), max(channels)
    pixels = file.read_image(part, level, first, last + 1, kind)
    if pixels is None:
        raise _damaged(file.geterror())
    if list(channels) != list(range(first, last + 1)):
        pixels = pixels[..., [channel - first for channel in channels]]
    return np.asarray(pixels)
