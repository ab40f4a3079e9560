"""Crow 1984, "Summed-Area Tables for Texture Mapping"."""

from collections.abc import Iterator

import numpy as np

from viewer.images.mips import Level
from viewer.images.resample import strips

# Of float32's 24 bits, this leaves room to add several entries without rounding.
_COARSE_BITS = 20


def summed_strips(level: Level) -> Iterator[tuple[slice, np.ndarray]]:
    """Rows of the table: each entry is the sum of the texels up to and including its own.

    One float32 would lose whole texels of a large image, so an entry comes in two parts, 2 x rows x
    width x 4: a multiple of a power of two, whose differences are exact, and the small remainder.
    """
    pieces = strips(*level.size)
    largest = sum(float(np.abs(level.rows(strip)).sum(dtype=np.float64)) for strip in pieces)
    unit = 2.0 ** (np.ceil(np.log2(max(largest, 1e-20))) - _COARSE_BITS)
    above = np.zeros((level.size[0], 4))
    for strip in pieces:
        sums = level.rows(strip).cumsum(axis=1, dtype=np.float64)
        for row in sums:
            row += above
            above = row
        coarse = np.rint(sums / unit) * unit
        yield strip, np.array([coarse, sums - coarse], np.float32)
