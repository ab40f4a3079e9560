"""The stack: an image under ever wider Gaussians, three to an octave, on a mip chain's sizes.

Slice `n` is layer `n % LAYERS` of level `n // LAYERS`. Levels 0 to 2 are blurred from the image. Each later
one is blurred from a carrier two levels finer, since the slices themselves are too sharp to resample.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from viewer.images.image import Image
from viewer.images.mips import Level, Recipe, coverage_threshold, covering, level_sizes, mip_chain
from viewer.images.resample import strips
from viewer.images.stack_blurs import LAYERS
from viewer.images.stack_kernels import Axis, Band, bands

_LEAD = 2  # levels between a carrier and the slices that are made from it
_STRIP_TEXELS, _LEAST_ROWS = 1 << 19, 128
_Axes = tuple[Axis, Axis]


class Strip(NamedTuple):
    """Some rows of a slice, as float32 RGBA."""

    number: int
    top: int
    texels: np.ndarray


def _apply(some: Sequence[Band], rows: np.ndarray, held: np.ndarray | None = None) -> np.ndarray:
    """Down the first axis. `held` lists the old texels that `rows` has, if not all."""
    first, flat = some[0].new.start, rows.reshape(len(rows), -1)
    result = np.empty((some[-1].new.stop - first, flat.shape[1]), np.float32)
    for new, old, matrix in some:
        at = old if held is None else held.searchsorted(old)
        window = flat[at[0] : at[-1] + 1] if at[-1] - at[0] < len(at) else flat[at]
        np.matmul(matrix, window, out=result[new.start - first : new.stop - first])
    return result.reshape(-1, *rows.shape[1:])


def _turned(texels: np.ndarray) -> np.ndarray:
    # As one number, a texel is moved in one step.
    return np.ascontiguousarray(texels.view(np.complex128).swapaxes(0, 1)).view(np.float32)


def _blurred(source: Level, axes: _Axes, wanted: dict[int, _Axes]) -> Iterator[Strip]:
    """All the wanted images at once, so that each strip of the source is converted once."""
    count = -(-source.size[1] // max(_STRIP_TEXELS // source.size[0], _LEAST_ROWS))
    across = {number: bands(axes[0], new[0]) for number, new in wanted.items()}
    down = {number: bands(axes[1], new[1]) for number, new in wanted.items()}
    for part in range(count):
        due = {
            n: each[len(each) * part // count : len(each) * (part + 1) // count] for n, each in down.items()
        }
        if due := {number: some for number, some in due.items() if some}:
            held = np.unique(np.concatenate([band.old for some in due.values() for band in some]))
            rows = source.rows(held)
            for number, some in due.items():
                texels = _turned(_apply(across[number], _turned(_apply(some, rows, held))))
                yield Strip(number, some[0].new.start, texels)


def _slices(finest: Level, wrap: tuple[str, str]) -> Iterator[Strip]:
    """Every slice after the first."""
    source, sizes, carried = finest, level_sizes(finest.size), -1
    x, y = (Axis(side, mode, side) for side, mode in zip(finest.size, wrap, strict=True))
    # What the same blurs make of ones. It is under 1 only near a border.
    cover = [np.ones(side, np.float32) for side in finest.size]
    for step in range(max(len(sizes) - _LEAD, 1)):
        numbers = range((step + _LEAD) * LAYERS if step else 1, min(step + _LEAD + 1, len(sizes)) * LAYERS)
        wanted = {
            n: (x.sliced(sizes[n // LAYERS][0], n), y.sliced(sizes[n // LAYERS][1], n)) for n in numbers
        }
        if step + _LEAD + 1 < len(sizes):
            wanted[carried] = x.carrier(sizes[step + 1][0]), y.carrier(sizes[step + 1][1])
            carrier = np.empty((wanted[carried][1].stored, wanted[carried][0].stored, 4), np.float32)
        covers = {n: list(map(_apply, map(bands, (x, y), new), cover)) for n, new in wanted.items()}
        for strip in _blurred(source, (x, y), wanted):
            number, rows, texels = strip.number, slice(strip.top, strip.top + len(strip.texels)), strip.texels
            if number == carried:
                carrier[rows] = texels
                continue
            if "border" in wrap:
                texels /= (covers[number][1][rows, None] * covers[number][0])[..., None]
            yield strip
        if carried in wanted:
            source, (x, y), cover = Level.of(carrier), wanted[carried], covers[carried]


def _thresholds(finest: Level, recipe: Recipe) -> dict[int, float]:
    """For `keep-coverage`, which must see all of a slice's alpha before it can scale any."""
    assert recipe.coverage and recipe.stack
    (channel, cutoff), sizes = recipe.coverage, level_sizes(finest.size)
    passing = sum(int((finest.rows(rows)[..., channel] >= cutoff).sum()) for rows in strips(*finest.size))
    share = passing / (finest.size[0] * finest.size[1])
    alphas = {n: np.empty(sizes[n // LAYERS][::-1], np.float32) for n in range(1, len(sizes) * LAYERS)}
    for number, top, texels in _slices(finest, recipe.stack):
        alphas[number][top : top + len(texels)] = texels[..., channel]
    return {number: coverage_threshold(alpha, cutoff, share) for number, alpha in alphas.items()}


def stack_strips(image: Image, recipe: Recipe, size: tuple[int, int], rows: int = 1) -> Iterator[Strip]:
    """The whole stack over a level 0 of this size. Slices are interleaved, but each comes top first.

    Every strip but a slice's last has a multiple of `rows` rows.
    """
    assert recipe.stack
    finest, sizes = next(mip_chain(image, recipe, size)), level_sizes(size)
    for some in strips(size[0] * rows, -(-size[1] // rows)):
        yield Strip(0, some.start * rows, finest.rows(slice(some.start * rows, some.stop * rows)))
    thresholds = _thresholds(finest, recipe) if recipe.coverage else {}
    left: dict[int, np.ndarray] = {}
    for number, top, texels in _slices(finest, recipe.stack):
        if recipe.alpha == "ignored":
            texels[..., 3] = 1  # exactly, whatever the rounding
        if thresholds:
            texels = covering(texels, recipe, thresholds[number])
        if number in left:
            top, texels = top - len(left[number]), np.concatenate([left.pop(number), texels])
        if top + len(texels) < sizes[number // LAYERS][1] and (over := len(texels) % rows):
            texels, left[number] = texels[:-over], texels[-over:].copy()
        if len(texels):
            yield Strip(number, top, texels)
