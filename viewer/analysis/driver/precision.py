"""How finely the sampler blends, and in which colour space."""

import math
from dataclasses import dataclass

import numpy as np

from viewer.analysis.driver.lookups import Lookups, Sampler
from viewer.analysis.driver.patterns import flat_levels, grey

MOST_BITS = 16


@dataclass(frozen=True)
class Bits:
    bits: float
    at_least: bool  # the sampler is as fine as the sweep, or finer


@dataclass(frozen=True)
class Precision:
    subtexel: Bits
    level: Bits


@dataclass(frozen=True)
class Srgb:
    decoded: str  # before, after, never or unclear
    measured: float
    expected: dict[str, float]


def count_bits(ramp: np.ndarray) -> Bits:
    """From the number of steps in an even sweep between two values."""
    steps = int(np.count_nonzero(np.diff(ramp)))
    return Bits(round(math.log2(max(steps, 1)), 1), steps == len(ramp) - 1)


def _across(values: np.ndarray, storage: str, fractions: np.ndarray) -> Lookups:
    """Between the centres of two texels."""
    at = np.stack([0.5 + fractions, np.full_like(fractions, 0.5)], axis=1)
    return Lookups([grey(values[None], storage)], storage, at)


def measure_precision(sample: Sampler, storage: str) -> Precision:
    sweep = np.linspace(0, 1, 2**MOST_BITS + 1)
    texels = _across(np.array([0.0, 1.0]), storage, sweep)
    # Not from level 0, where the switch to magnification may hide part of the blend.
    levels = Lookups(flat_levels([0, 0, 1], storage), storage, np.zeros((len(sweep), 2)), level=1 + sweep)
    return Precision(count_bits(sample(texels)[:, 0]), count_bits(sample(levels)[:, 0]))


def measure_srgb(sample: Sampler) -> Srgb:
    # Not black and white, whose blend is 0.5 whether decoded first or never.
    stored = np.array([32, 224]) / 255

    def decode(value: np.ndarray) -> np.ndarray:
        return ((value + 0.055) / 1.055) ** 2.4

    outcomes = {"before": decode(stored).mean(), "after": decode(stored.mean()), "never": stored.mean()}
    expected = {name: round(float(value), 4) for name, value in outcomes.items()}
    measured = float(sample(_across(stored, "srgb8", np.array([0.5])))[0, 0])
    verdict = next((name for name, value in expected.items() if abs(measured - value) < 0.02), "unclear")
    return Srgb(verdict, round(measured, 4), expected)
