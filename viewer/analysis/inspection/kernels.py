"""A filter's whole kernel, traced back through the mip chain, beside the one that the truth has."""

import math
from typing import NamedTuple

import numpy as np

from viewer.analysis.inspection.results import Probe, Reads
from viewer.images.resample import level_taps
from viewer.images.stack_blurs import LAYERS, blur_of
from viewer.images.stack_kernels import Axis, kernel
from viewer.rendering.jitter import sample_offsets
from viewer.rendering.readback.texels import Texels

_MOST_CELLS = 96
_SAMPLES = 1 << 15


class Kernels(NamedTuple):
    actual: np.ndarray
    ideal: np.ndarray
    origin: tuple[float, float]  # in level-0 texels
    step: float  # texels a cell; more than 1 for a large footprint


def _slice_of(texels: Texels, reads: Reads) -> int:
    """0 for a mip chain's reads, which like the first slice have no Gaussian."""
    return reads.level * LAYERS + reads.layer if texels.recipe.stack else 0


def _blur(texels: Texels, axis: int, number: int, at: np.ndarray, edges: np.ndarray) -> np.ndarray:
    """As `_spread`, for a slice of a stack."""
    finest = Axis(texels.sizes[0][axis], texels.wrap[axis], texels.sizes[0][axis])
    index, weights = kernel(finest, finest.sliced(texels.sizes[number // LAYERS][axis], number), at)
    rows = zip(index, weights, strict=True)
    return np.array([np.histogram(each + 0.5, edges, weights=shares)[0] for each, shares in rows])


def _spread(texels: Texels, axis: int, level: int, at: np.ndarray, edges: np.ndarray) -> np.ndarray:
    """texels x cells: how each of these texels of `level` is made from the cells between `edges`."""
    sizes = [size[axis] for size in texels.sizes]
    name = "box" if texels.recipe.kernel == "stored" else texels.recipe.kernel
    owner = np.arange(len(at))
    weight: np.ndarray = np.ones(len(at))
    # Texels far finer than a cell would add nothing to the picture.
    while level and sizes[0] / sizes[level] > (edges[1] - edges[0]) / 4:
        old, new = sizes[level - 1], sizes[level]
        index, share = (table[at % new] for table in level_taps(old, new, name, True))
        index = index + old * np.rint(((at[:, None] + 0.5) * old / new - index - 0.5) / old).astype(int)
        pairs = np.stack(np.broadcast_arrays(owner[:, None], index), axis=-1).reshape(-1, 2)
        pairs, which = np.unique(pairs, axis=0, return_inverse=True)
        weight = np.bincount(which.ravel(), (weight[:, None] * share).ravel())
        (owner, at), level = pairs.T, level - 1
    covered = np.clip(edges * sizes[level] / sizes[0] - at[:, None], 0, 1)
    spread = np.zeros((owner.max() + 1, len(edges) - 1))
    np.add.at(spread, owner, weight[:, None] * np.diff(covered, axis=1))
    return spread


def _ideal(points: np.ndarray, origin: np.ndarray, step: int, cells: int) -> np.ndarray:
    """Each point is a bilinear lookup of level 0."""
    corner = np.floor(points - 0.5)
    fraction, ideal = points - 0.5 - corner, np.zeros(cells * cells)
    for offset in np.ndindex(2, 2):
        x, y = ((corner + offset - origin) // step).astype(int).T
        inside = (x >= 0) & (x < cells) & (y >= 0) & (y < cells)
        share = np.where(offset, fraction, 1 - fraction).prod(axis=1)
        ideal += np.bincount((y * cells + x)[inside], share[inside], cells * cells)
    return ideal.reshape(cells, cells) / len(points)


def kernels(probe: Probe) -> Kernels | None:
    inspection, texels = probe.inspection, probe.texels
    if not (probe.reads and texels and inspection.texel):
        return None
    centre = np.array(inspection.texel)
    offsets = sample_offsets(_SAMPLES, probe.shot.pane.look.pixel_filter) @ np.array(
        [inspection.d_dx, inspection.d_dy]
    )
    reach = np.percentile(np.abs(offsets), 99.5) + 1.5
    for reads in probe.reads:
        side = np.divide(texels.sizes[0], texels.sizes[reads.level])
        heavy = np.abs(reads.weight) >= 0.01 * np.abs(reads.weight).max()
        places = (np.stack([reads.x[heavy], reads.y[heavy]], axis=1) + 0.5) * side
        reach = max(reach, (np.abs(places - centre) + 0.75 * side).max() + blur_of(_slice_of(texels, reads)))
    step = math.ceil(2 * reach / _MOST_CELLS)
    cells = 2 * math.ceil(reach / step) + 1
    origin = np.floor(centre) - cells // 2 * step

    actual = np.zeros((cells, cells))
    for reads in probe.reads:
        (xs, column), (ys, row) = (np.unique(at, return_inverse=True) for at in (reads.x, reads.y))
        weights = np.zeros((len(ys), len(xs)))
        weights[row, column] = reads.weight
        number = _slice_of(texels, reads)
        across, down = (
            (_blur if number else _spread)(
                texels, axis, number or reads.level, at, origin[axis] + step * np.arange(cells + 1)
            )
            for axis, at in enumerate((xs, ys))
        )
        actual += down.T @ weights @ across
    return Kernels(actual, _ideal(centre + offsets, origin, step, cells), (origin[0], origin[1]), step)
