"""Where in a pixel the ground truth takes its samples."""

import math
from functools import lru_cache

import numpy as np

GAUSSIAN_SIGMA, GAUSSIAN_CUT = 0.5, 2.0
# At edges, stratified samples' squared error falls as their number to this power (Mitchell 1996,
# "Consequences of Stratified Sampling in Graphics"). Smooth pictures do better.
CONVERGENCE = 1.5
_GOLDEN = (math.sqrt(5) - 1) / 2


@lru_cache(maxsize=8)
def sample_offsets(count: int, pixel_filter: str) -> np.ndarray:
    """count x 2, in pixels from the centre, each of equal weight. Any first few are spread out too."""
    index = np.arange(count)
    # A golden-ratio lattice, snapped so that each axis by itself is cut into equal strata.
    ranks = np.argsort(np.argsort((index - (count - 1) / 2) * _GOLDEN % 1 - 0.5))
    points = (np.column_stack([index, ranks]) + 0.5) / count
    points = points[np.argsort(index * math.sqrt(2) % 1)]
    if pixel_filter == "box":
        return points - 0.5
    from statistics import NormalDist

    bell = NormalDist(0, GAUSSIAN_SIGMA)
    tail = bell.cdf(-GAUSSIAN_CUT)
    return np.vectorize(bell.inv_cdf)(tail + points * (1 - 2 * tail))
