"""What every image reader checks before decoding, and what is done to the texels after."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from viewer import limits

DEFLATE_RATIO = 1032  # the most that zlib can compress
LZW_RATIO = 2731  # 4096 bytes for a code of 12 bits
FIRST_FRAME = "only its first frame is shown"
_BAND_TEXELS = 1 << 18


class Unreadable(Exception):
    """Why an image cannot be read; the caller adds its name."""


@dataclass
class Decoded:
    """What a reader returns: the texels as stored, and what must still be done to them or said."""

    # Each height x width x channels; the reader's own arrays, so later steps may work in place.
    levels: list[np.ndarray]
    premultiplied: bool = False
    orientation: int = 1  # as in EXIF
    encoding: str | None = None  # what the file declares of its colour, if that is not what we assume
    codec: str = ""  # for people, where a container has several: "BC5", "Basis ETC1S"
    notes: list[str] = field(default_factory=list)  # each becomes a warning
    remarks: list[str] = field(default_factory=list)  # how it was read, where nothing is amiss
    srgb_format: bool = False  # a GPU decodes it before blending, so premultiplying was done to the light
    linear_format: bool = False  # it says that it is not sRGB, where older formats say nothing
    signed: bool = False  # the levels are floats from a format that runs from -1 to 1
    is_cube: bool = False
    alpha_is_data: bool = False  # the fourth channel is not opacity

    @property
    def declared(self) -> Literal["srgb", "linear"] | None:
        return "srgb" if self.srgb_format else "linear" if self.linear_format else None


class Shortened(NamedTuple):
    """A file that was made to hold only an image's first rows, and the size of the whole image."""

    data: bytes
    size: tuple[int, int]


_spend: ContextVar[Callable[[int], None] | None] = ContextVar("spend", default=None)


@contextmanager
def spending(spend: Callable[[int], None]) -> Iterator[None]:
    """Has `check_size` tell `spend` of an image's texels, once, before any reader makes room for them."""
    spent = 0

    def spend_rest(count: int) -> None:
        nonlocal spent
        if count > spent:
            spend(count - spent)
            spent = count

    token = _spend.set(spend_rest)
    try:
        yield
    finally:
        _spend.reset(token)


def _check_limits(width: int, height: int) -> None:
    if width < 1 or height < 1:
        raise Unreadable(f"its size is {width} x {height}")
    if max(width, height) > limits.IMAGE_SIDE:
        raise Unreadable(f"{width} x {height} is over the limit of {limits.IMAGE_SIDE:,} pixels a side")
    if width * height > limits.IMAGE_PIXELS:
        raise Unreadable(f"{width} x {height} is over the limit of {limits.IMAGE_PIXELS:,} pixels")


def check_size(width: int, height: int) -> None:
    check_room(width, height, 0, 0)


def check_room(width: int, height: int, bytes_per_pixel: float, available: int) -> None:
    """`bytes_per_pixel` is the least that the format could need, at its best compression."""
    _check_limits(width, height)
    if int(width * height * bytes_per_pixel) > available:
        raise Unreadable(
            f"it is truncated or its header is wrong: {available:,} bytes cannot hold {width} x {height}"
        )
    if spend := _spend.get():
        spend(width * height)


def bands(pixels: np.ndarray) -> list[slice]:
    """Runs of rows small enough that temporaries cost next to nothing."""
    height, width = pixels.shape[:2]
    rows = max(1, _BAND_TEXELS // width)
    return [slice(top, min(top + rows, height)) for top in range(0, height, rows)]


def replace_non_finite(pixels: np.ndarray) -> int:
    """NaN and -infinity become 0, and infinity the brightest finite value. Returns how many there were."""
    if pixels.dtype.kind != "f" or (np.isfinite(pixels.min()) and np.isfinite(pixels.max())):
        return 0
    finite = np.isfinite(pixels)
    brightest = float(pixels.max(where=finite, initial=1.0))
    if pixels.shape[2] in (2, 4):
        np.nan_to_num(pixels[..., -1], copy=False, posinf=1.0, neginf=0.0)
    np.nan_to_num(pixels, copy=False, posinf=brightest, neginf=0.0)
    return pixels.size - int(np.count_nonzero(finite))


def turn_upright(pixels: np.ndarray, orientation: int) -> np.ndarray:
    if orientation in (5, 6, 7, 8):
        pixels = pixels.swapaxes(0, 1)
    if orientation in (2, 3, 6, 7):
        pixels = pixels[:, ::-1]
    if orientation in (3, 4, 7, 8):
        pixels = pixels[::-1]
    return pixels
