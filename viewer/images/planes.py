"""Mip levels with each channel in a plane of its own, where shrinking is a product of small matrices.

For 8-bit storage: it is several times as quick as `mips.py`, and differs only by float32's rounding.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from viewer.images.image import Image
from viewer.images.mips import Recipe, converted, fractions, level_sizes
from viewer.images.normals import NormalEncoding
from viewer.images.resample import inside, level_taps, strips

# New texels to a matrix. More would spend the time on multiplying by zeros.
_BLOCK = 16
_STRIP_TEXELS = 1 << 17  # stays in the processor's cache


class _Bands(NamedTuple):
    """A kernel along one axis. Each block of new texels is a matrix times a window of old ones."""

    windows: np.ndarray  # blocks x taps: which old texels
    matrices: np.ndarray  # blocks x taps x _BLOCK


@lru_cache(256)
def _bands(old: int, new: int, kernel: str, repeats: bool) -> _Bands:
    index, weights = level_taps(old, new, kernel, None)
    blocks, (block, column) = -(-new // _BLOCK), np.divmod(np.arange(new)[:, None], _BLOCK)
    starts = index[::_BLOCK, 0]
    taps = index - starts[block]
    matrices = np.zeros((blocks, taps.max() + 1, _BLOCK), np.float32)
    matrices[block, taps, column] = weights
    windows = starts[:, None] + np.arange(matrices.shape[1])
    return _Bands(inside(windows, old, repeats), matrices)


def _narrow(planes: np.ndarray, new: int, kernel: str, repeats: bool) -> np.ndarray:
    old = planes.shape[2]
    windows, matrices = _bands(old, new, kernel, repeats)
    rows, (blocks, taps) = planes.reshape(-1, old), windows.shape
    result = np.empty((len(rows), blocks, _BLOCK), np.float32)
    ends: slice | list[int] = slice(None)
    if old == 2 * new and new % _BLOCK == 0 and blocks > 2:
        # Away from the edges the windows are evenly spaced, and every other one is a row of a plain matrix.
        # Those that run from one row into the next are replaced below.
        inner = sliding_window_view(rows.reshape(-1), taps)[windows[1, 0] :: 2 * _BLOCK]
        places = result.reshape(-1, _BLOCK)[1:-1]
        for parity in (0, 1):
            np.matmul(inner[: len(places)][parity::2], matrices[1], out=places[parity::2])
        ends = [0, -1]
    result[:, ends] = (rows.take(windows[ends], axis=1).swapaxes(0, 1) @ matrices[ends]).swapaxes(0, 1)
    return result.reshape(*planes.shape[:2], -1)[..., :new]


def plane_strips(width: int, height: int) -> list[slice]:
    return strips(width, height, _STRIP_TEXELS)


def is_verbatim(image: Image, recipe: Recipe) -> bool:
    """Whether level 0 at 8 bits is the file's own numbers."""
    return image.dtype == np.uint8 and not recipe.normals and not _is_weighted(image, recipe)


def _is_weighted(image: Image, recipe: Recipe) -> bool:
    return recipe.alpha == "premultiplied" and image.channels in (2, 4)


def finest_planes(image: Image, recipe: Recipe, rows: slice, channels: Sequence[int]) -> np.ndarray:
    """These rows and channels of level 0, as float32 channels x rows x width."""
    stored = image.pixels[rows]
    planes = np.empty((len(channels), *stored.shape[:2]), np.float32)
    if image.dtype == np.uint8 and image.channels > 2 and recipe.normals == NormalEncoding():
        np.subtract(stored[..., :3].transpose(2, 0, 1), np.float32(127.5), out=planes)
        planes *= 0.5 / np.sqrt(np.einsum("cyx,cyx->yx", planes, planes))
        planes += 0.5
    elif is_verbatim(image, recipe) and (3 not in channels or image.channels in (2, 4)):
        for plane, channel in zip(planes, channels, strict=True):
            numbers = stored[..., -1 if channel == 3 else channel if image.channels > 2 else 0]
            if channel == 3 and recipe.alpha == "ignored":
                plane[...] = 1
            elif recipe.decode and channel < 3:
                fractions(255, True).take(numbers, mode="wrap", out=plane)
            else:
                np.divide(numbers, np.float32(255), out=plane)
    else:
        planes[...] = converted(image, image.pixels, recipe, rows).transpose(2, 0, 1)[list(channels)]
    return planes


class _NextLevel:
    """Made as the strips of the level before arrive, top first. Only the rows still needed are kept."""

    def __init__(self, channels: int, old: tuple[int, int], recipe: Recipe) -> None:
        self.size = width, height = max(old[0] // 2, 1), max(old[1] // 2, 1)
        self._kernel, self._repeats = "box" if recipe.kernel == "stored" else recipe.kernel, recipe.repeats
        windows, self._matrices = _bands(old[1], height, self._kernel, recipe.repeats[1])
        self._due = windows.max(axis=1)  # for each block, the row that completes it
        # The first rows stay, for the windows that wrap. The rest take turns in a ring.
        head, rows = windows.shape[1], np.arange(old[1])
        ring = head + plane_strips(*old)[0].stop
        self._places = np.where(rows < head, rows, head + (rows - head) % ring)
        self._windows = self._places[windows]
        self._narrowed = np.empty((channels, self._places.max() + 1, width), np.float32)
        self._blocks = np.empty((channels, len(windows), _BLOCK, width), np.float32)

    def add(self, rows: slice, planes: np.ndarray) -> None:
        self._narrowed[:, self._places[rows]] = _narrow(planes, self.size[0], self._kernel, self._repeats[0])
        for block in np.flatnonzero((rows.start <= self._due) & (self._due < rows.stop)):
            places, result = self._windows[block], self._blocks[:, block]
            is_run = (np.diff(places) == 1).all()
            window = self._narrowed[:, slice(places[0], places[-1] + 1) if is_run else places]
            np.matmul(self._matrices[block].T, window, out=result)
            if self._kernel == "kaiser":
                result.clip(0, 1, out=result)

    @property
    def planes(self) -> np.ndarray:
        return self._blocks.reshape(len(self._blocks), -1, self.size[0])[:, : self.size[1]]


class PlaneChain:
    """Give it level 0 in its `plane_strips`, and then take the levels after that."""

    def __init__(self, image: Image, recipe: Recipe, channels: int) -> None:
        self._sizes, self._recipe = level_sizes(image.size)[1:], recipe
        self._next = _NextLevel(channels, image.size, recipe)

    def add(self, rows: slice, planes: np.ndarray) -> None:
        self._next.add(rows, planes)

    def levels(self) -> Iterator[np.ndarray]:
        for size in self._sizes:
            planes = self._next.planes
            yield planes
            self._next = _NextLevel(len(planes), size, self._recipe)
            for rows in plane_strips(*size):
                self.add(rows, planes[:, rows])
