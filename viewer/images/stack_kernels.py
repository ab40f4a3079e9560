"""The stack's Gaussians along one axis, as banded matrices. Lengths are in level-0 texels."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from viewer.images.resample import inside
from viewer.images.stack_blurs import blur_of

_REACH = 4.0  # sigmas
# New texels to a matrix. More would spend the time on multiplying by zeros.
_BLOCK = 16
# Of a carrier, in its own texels: enough blur that blurring it further shows no trace of its grid.
_CARRIER_SIGMA = 0.8
# Carrier texels past each edge. Beyond them, a clamped or bordered image's blur no longer changes.
_MARGIN = 4
# Texels a side. On a smaller slice the edge texels are too much of the image to be given up.
_PINNED_FROM = 16


class Axis(NamedTuple):
    """One axis of a blurred image."""

    length: int  # of level 0
    wrap: str
    side: int
    variance: float = 0.0
    margin: int = 0

    @property
    def texel(self) -> float:
        return self.length / self.side

    @property
    def stored(self) -> int:
        return self.side + 2 * self.margin

    def sliced(self, side: int, number: int) -> "Axis":
        """A bilinear tap adds a sixth of its squared texel, as level 0's own does; a lone texel adds none."""
        texel = self.length / side
        variance = blur_of(number) ** 2 + (1 - texel**2 * (side > 1)) / 6
        # Never sharper than a box mip, which odd sizes could ask for.
        return Axis(self.length, self.wrap, side, max(variance, (texel**2 - 1) / 12, 0.01))

    def carrier(self, side: int) -> "Axis":
        """Of a smaller image from which coarser slices can be made just as from level 0."""
        margin = _MARGIN if self.wrap in ("clamp", "border") else 0
        return Axis(self.length, self.wrap, side, (_CARRIER_SIGMA * self.length / side) ** 2, margin)


class Band(NamedTuple):
    """Some new texels are `matrix` times some old ones."""

    new: slice
    old: np.ndarray
    matrix: np.ndarray


def _bell(offsets: np.ndarray, sigma: float) -> np.ndarray:
    squares = offsets**2
    squares -= squares.min(axis=1, keepdims=True)
    weights = np.exp(-0.5 * squares / sigma**2) * (squares < (_REACH * sigma) ** 2 + 1)
    return weights / weights.sum(axis=1, keepdims=True)


def _width(offsets: np.ndarray, variance: float) -> float:
    """The sigma at which a bell has this variance once it is sampled and cut short."""
    low, high = 0.2, variance**0.5 * 1.02 + 0.5
    for _ in range(18):
        middle = (low + high) / 2
        found = (_bell(offsets, middle) * offsets**2).sum(axis=1).mean()
        low, high = (middle, high) if found < variance else (low, middle)
    return high


def kernel(old: Axis, new: Axis, at: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For these new texels, the old ones that each is made of, before wrapping, and their weights."""
    variance = max((new.variance - old.variance) / old.texel**2, 0.01)
    centres = (at[:, None] - new.margin + 0.5) * (old.side / new.side) + old.margin - 0.5
    reach = int(_REACH * variance**0.5) + 2
    index = np.floor(centres).astype(np.intp) + np.arange(1 - reach, reach + 1)
    offsets = index - centres
    return index, _bell(offsets, _width(offsets[:: max(len(at) // 16, 1)], variance))


@lru_cache(256)
def bands(old: Axis, new: Axis) -> tuple[Band, ...]:
    """What blurs and resamples `old` into `new`. Past a border there are zeros."""
    if old == new:
        return (Band(slice(0, new.stored), np.arange(old.stored), np.eye(new.stored, dtype=np.float32)),)
    index, weights = kernel(old, new, np.arange(new.stored))
    if old.wrap == "border":
        weights *= (index >= 0) & (index < old.stored)
    if old.wrap == "clamp" and not new.margin and new.side >= _PINNED_FROM:
        # The sampler repeats an edge texel for ever, so it holds what lies far past the edge.
        index[0], index[-1] = 0, old.stored - 1
    is_periodic = old.wrap in ("repeat", "mirror")
    index = inside(index, old.stored, old.wrap == "repeat") if is_periodic else index.clip(0, old.stored - 1)
    found = []
    for first in range(0, new.stored, _BLOCK):
        rows = slice(first, min(first + _BLOCK, new.stored))
        needed, where = np.unique(index[rows], return_inverse=True)
        matrix = np.zeros((rows.stop - first, len(needed)))
        np.add.at(matrix, (np.arange(len(matrix))[:, None], where.reshape(len(matrix), -1)), weights[rows])
        found.append(Band(rows, needed, matrix.astype(np.float32)))
    return tuple(found)
