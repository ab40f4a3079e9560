"""Which mip levels a right answer may read."""

import numpy as np

from viewer.analysis.exercises.catalogue import Levels
from viewer.analysis.exercises.lookups import Lookups

SLACK = 0.03
_FEWEST_PROBES = 8
_TINY = 1e-12


def _isotropic(lookups: Lookups) -> tuple[np.ndarray, np.ndarray]:
    """OpenGL's bounds on a footprint's width, stretched to take in the length of `fwidth`."""
    steps = np.abs([lookups.step_x, lookups.step_y])
    return steps.max((0, 2)), np.maximum(steps.max(0).sum(1), np.hypot(*steps.sum(0).T))


def _of_probes(lookups: Lookups) -> tuple[np.ndarray, np.ndarray]:
    """From a count rounded up to a power of two, to one rounded down and capped."""
    short, long = np.maximum(lookups.lengths, _TINY)
    ratio = long / short
    most, fewest = 2 ** np.ceil(np.log2(ratio * 1.001)), np.clip(np.floor(ratio * 0.999), 1, _FEWEST_PROBES)
    # Off the axes, a length may be an estimate.
    estimate = np.where(lookups.step_x.prod(1) == 0, 1, np.sqrt(2))
    return long / most / estimate, long / fewest * estimate


def allowed_levels(lookups: Lookups, levels: Levels) -> tuple[np.ndarray, np.ndarray]:
    """The finest and the coarsest for each lookup."""
    if levels == "finest":
        return np.zeros(len(lookups)), np.zeros(len(lookups))
    widths = _of_probes(lookups) if levels == "probes" else _isotropic(lookups)
    low, high = (np.clip(np.log2(np.maximum(width, 1)), 0, lookups.last_level) for width in widths)
    whole = np.round(low - SLACK), np.round(high + SLACK)
    if levels == "probes":
        return np.minimum(low, whole[0]), np.maximum(high, whole[1])
    return whole if levels == "closest" else (low, high)
