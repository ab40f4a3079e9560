"""Which mip levels the sampler reads for a square footprint."""

from dataclasses import dataclass

import numpy as np

from viewer.analysis.driver.lookups import Lookups, Sampler
from viewer.analysis.driver.patterns import ANGLES, flat_levels, footprint

# Far enough from both ends of the pyramid that an error of a level is not clamped.
_BASE, _LEVELS = 2, 7
_STEPS = 64
_LINEAR_WITHIN = 0.01


@dataclass(frozen=True)
class LevelError:
    angle: float
    mean: float
    worst: float


@dataclass(frozen=True)
class Curve:
    shape: str  # linear, curved, narrowed or stepped
    worst: float
    weights: list[float]


@dataclass(frozen=True)
class Blend:
    fractions: list[float]
    by_footprint: Curve
    by_level: Curve


def _levels_read(sample: Sampler, wanted: np.ndarray, angle: float | None) -> np.ndarray:
    """Each level holds its own number. With no angle, the level is asked for outright."""
    pyramid, at = flat_levels(range(_LEVELS), "rgba32f"), np.zeros((len(wanted), 2))
    if angle is None:
        return sample(Lookups(pyramid, "rgba32f", at, level=wanted))[:, 0]
    return sample(Lookups(pyramid, "rgba32f", at, 2 ** wanted[:, None, None] * footprint(1, 1, angle)))[:, 0]


def _tidy(value: float) -> float:
    return round(float(value), 4) + 0.0  # adding 0 turns -0 into 0


def measure_level_errors(sample: Sampler) -> list[LevelError]:
    # Over a whole octave, a symmetric blend curve drops out of the mean.
    wanted = _BASE + (np.arange(_STEPS) + 0.5) / _STEPS
    rows = []
    for angle in ANGLES:
        errors = _levels_read(sample, wanted, angle) - wanted
        rows.append(LevelError(angle, _tidy(errors.mean()), _tidy(errors[np.abs(errors).argmax()])))
    return rows


def describe_curve(fractions: np.ndarray, weights: np.ndarray) -> Curve:
    worst = np.abs(weights - fractions).max()
    blended = np.mean(np.abs(weights - np.rint(weights)) > 1e-3)
    if worst <= _LINEAR_WITHIN:
        shape = "linear"
    else:
        shape = "stepped" if blended < 0.05 else "narrowed" if blended < 0.85 else "curved"
    return Curve(shape, _tidy(worst), [_tidy(weight) for weight in weights])


def measure_blend(sample: Sampler) -> Blend:
    fractions = np.linspace(0, 1, _STEPS + 1)
    by_footprint, by_level = (
        describe_curve(fractions, _levels_read(sample, _BASE + fractions, angle) - _BASE)
        for angle in (0, None)
    )
    return Blend(fractions.tolist(), by_footprint, by_level)
