"""The length and width of the patch of texture that an anisotropic lookup averages.

A filter is linear, so on a texture that holds x, y and their products it returns its own kernel's moments.
"""

from dataclasses import dataclass

import numpy as np

from viewer.analysis.driver.lookups import Lookups, Sampler
from viewer.analysis.driver.patterns import ANGLES, footprint, grey

_SIDE = 256
# Above 1 texel, so that a kernel that is too narrow is not hidden by level 0.
_WIDTH = 2.0
_MOST_RATIO = 16.0
# The kernel's middle and its shoulder, in lengths from the centre. A Gaussian weighs them 1 to 0.67.
_MIDDLE, _SHOULDER = (0.0, 0.15), (0.2, 0.35)
_EVEN_FROM = 0.85
_PHASES = 127  # a prime, so that the lattice is even within the texels of every level


@dataclass(frozen=True)
class Kernel:
    """Length and width are in units of the footprint's width."""

    angle: float
    ratio: float
    length: float
    width: float


@dataclass(frozen=True)
class Anisotropy:
    asked: float
    on_screen: list[Kernel]
    in_texture: list[Kernel]
    profile: str  # of the weights along the footprint: even, bell, round or unclear


def _moment_pyramids() -> tuple[list[np.ndarray], list[np.ndarray]]:
    """The means over each texel of (x, y) and of (xx, xy, yx, yy), about the texture's centre."""
    first, second = [], []
    for level in range(_SIDE.bit_length()):
        size = 2**level
        centres = (np.arange(_SIDE // size, dtype=np.float32) + 0.5) * size - _SIDE / 2
        x, y = np.meshgrid(centres, centres)
        first.append(np.dstack([x, y, x, y]))
        second.append(np.dstack([x * x + size**2 / 12, x * y, x * y, y * y + size**2 / 12]))
    return first, second


def _kernel(angle: float, covariance: np.ndarray, direction: float) -> Kernel:
    """Along and across the footprint, so that a kernel pointing the wrong way gets no credit."""
    axes = footprint(1, 1, in_texture=direction)
    along, across = np.diag(axes @ covariance @ axes.T)
    # A bilinear probe on texels of size s has variance s^2 / 4; N in a row add (N^2 - 1) s^2 / 12.
    width = 2 * np.sqrt(max(across, 1e-6))
    length = np.sqrt(max(12 * (along - across) + width**2, 0))
    return Kernel(angle, *(round(float(v), 2) for v in (length / width, length / _WIDTH, width / _WIDTH)))


def _sides(asked: float) -> tuple[float, float]:
    """Just within the limit, and just past a level's start.

    Exactly on either, rounding sends lookups both ways; past the limit, Mesa 25 reads a far coarser level.
    """
    return 1.001 * asked * _WIDTH, 1.002 * _WIDTH


def _profile(sample: Sampler, asked: float, kernel: Kernel) -> str:
    """On a step from 0 to 1, a lookup returns the share of its weight that lies beyond the step."""
    if kernel.ratio < 3:
        # So short a row is all ends.
        return "round" if kernel.ratio < 1.5 else "unclear"
    sides = [_SIDE >> level for level in range(_SIDE.bit_length())]
    pyramid = [grey(np.tile(np.arange(side) >= side / 2, (side, 1)), "rgba32f") for side in sides]
    offsets = np.outer([1, -1], [*_MIDDLE, *_SHOULDER]).ravel() * kernel.length * _WIDTH
    at = _SIDE / 2 + np.stack([offsets, np.zeros_like(offsets)], axis=1)
    footprints = np.repeat([footprint(*_sides(asked))], len(at), axis=0)
    right, left = sample(Lookups(pyramid, "rgba32f", at, footprints, anisotropy=asked))[:, 0].reshape(2, 4)
    middle, _, shoulder = np.diff(right - left)
    return "even" if shoulder >= _EVEN_FROM * middle else "bell"


def measure_anisotropy(sample: Sampler, limit: float) -> Anisotropy:
    asked = min(limit, _MOST_RATIO)
    turns = [(angle, 0.0) for angle in ANGLES] + [(0.0, angle) for angle in ANGLES]
    footprints = np.repeat([footprint(*_sides(asked), *turn) for turn in turns], _PHASES, axis=0)
    # A kernel's spread depends on where it falls among the texels, so it is averaged over a lattice.
    index = np.arange(_PHASES)
    phases = np.stack([index, index * 49 % _PHASES], axis=1) / _PHASES - 0.5
    at = _SIDE / 2 + np.tile(phases * 32, (len(turns), 1))
    first, second = (
        sample(Lookups(pyramid, "rgba32f", at, footprints, anisotropy=asked))
        for pyramid in _moment_pyramids()
    )
    spreads = second.reshape(-1, 2, 2) - first[:, :2, None] * first[:, None, :2]
    means = spreads.reshape(len(turns), _PHASES, 2, 2).mean(axis=1)
    kernels = [_kernel(max(turn), mean, turn[1]) for turn, mean in zip(turns, means, strict=True)]
    return Anisotropy(
        asked, kernels[: len(ANGLES)], kernels[len(ANGLES) :], _profile(sample, asked, kernels[0])
    )
