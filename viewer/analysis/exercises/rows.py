"""Marking a row of probes by its centre, spread and gaps, which hold however the probes are placed."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from viewer.analysis.exercises.bench import Bench
from viewer.analysis.exercises.lookups import REPEAT, Lookups, Paint, crossed_steps, painted
from viewer.analysis.exercises.verdict import Mistake

_SIZES, _EACH, _RATIO = ((240, 144), (201, 117)), 32, 7.98
_STRIPED_LENGTH = 16.0


class _Measure(NamedTuple):
    """A quantity for each lookup, in texels unless `name` says otherwise, and its bounds."""

    id: str
    message: str
    name: str
    actual: np.ndarray
    low: np.ndarray | float
    high: np.ndarray | float


def _lookups() -> Lookups:
    random = np.random.default_rng(5)
    size = np.repeat(_SIZES, _EACH, axis=0)
    count = len(size)
    long = random.choice((8.0, _STRIPED_LENGTH, _STRIPED_LENGTH, 32.0), count) * _RATIO / 8
    angle = np.where(np.arange(count) % 2, random.uniform(0, 4, count), random.integers(0, 4, count))
    steps = crossed_steps(long, long / _RATIO, angle * np.pi / 2, random)
    return Lookups(size, np.full_like(size, REPEAT), random.uniform(0.45, 0.55, (count, 2)), *steps)


def _measures(bench: Bench, lookups: Lookups) -> Iterator[_Measure]:
    def run(paint: Paint) -> np.ndarray:
        return bench.run(lookups, lambda size: painted(size, paint))

    def stripes(axis: int, cycles: int) -> np.ndarray:
        def pattern(size: tuple[int, int]) -> list[np.ndarray]:
            turn = 2 * np.pi * cycles * size[axis] / _STRIPED_LENGTH
            waves = np.cos, np.sin
            return painted(size, lambda *at: (*(0.5 + 0.5 * wave(turn * at[axis]) for wave in waves), 0, 1))

        return np.hypot(*(2 * bench.run(lookups, pattern)[:, :2] - 1).T)

    # A linear filter turns a texture of coordinates, and of their products, into its weights' moments.
    mean = run(lambda u, v, _: (u, v, 0, 1))[:, :2]
    products = run(lambda u, v, _: (u * u, u * v, v * v, 1))[:, [[0, 1], [1, 2]]]
    covariance = products - mean[:, :, None] * mean[:, None]
    short, long = lookups.lengths
    is_x_longer = np.hypot(*lookups.step_x.T) > np.hypot(*lookups.step_y.T)
    along = np.where(is_x_longer[:, None], lookups.step_x, lookups.step_y) / long[:, None]
    axes = np.array([along, along[:, ::-1] * (-1, 1)]) * lookups.size
    drift, aside = np.abs((axes * (mean - lookups.uv)).sum(-1))
    length, width = np.sqrt(np.einsum("ani,nij,anj->an", axes, covariance, axes).clip(0))

    message = "Coarser levels are read in the wrong place. Look at which size turns uv into texels on each."
    is_even = lookups.size[:, 0] == _SIZES[0][0]
    # A wrong size that is only unrounded shows on odd textures alone.
    is_shifted = (aside > 0.05 * short)[is_even].any()
    bound = short * (0.05 + 0.95 * (is_even | is_shifted))
    yield _Measure("wrong-level-size", message, "a sideways shift of", aside, 0, bound)
    message = "Coarser levels are shifted by part of a texel. Look at where a texel's centre lies on each."
    yield _Measure("half-texel", message, "a sideways shift of", aside, 0, 0.05 * short)
    message = "The row of probes is not centred on uv. Look at where its first and last probes fall."
    yield _Measure("other", message, "a shift along the row of", drift, 0, 0.03 * long)
    message = "The probes spread across the footprint, and not along it. Look for x and y changing places."
    if (width > np.maximum(length, short)).mean() > 0.4:
        yield _Measure(
            "swapped-axes", message, "a spread (standard deviation) of", length, 0.18 * long, 0.55 * long
        )
    message = "The probes stray from the footprint's long axis. Look at the row's direction, and its units."
    yield _Measure("other", message, "a sideways spread (standard deviation) of", width, 0, short)
    message = "The row of probes is too short or too long. Look at which step it follows, and how far."
    yield _Measure("other", message, "a spread (standard deviation) of", length, 0.18 * long, 0.55 * long)
    message = "Fine stripes show through gaps in the row. Look at the number of probes."
    is_striped = np.abs(long - _STRIPED_LENGTH) < 1
    contrast = np.max(
        [stripes(axis, n) * (is_striped & (np.abs(along[:, axis]) == 1)) for axis in (0, 1) for n in (2, 3)],
        0,
    )
    yield _Measure("other", message, "a remaining contrast of", contrast, 0, 0.4)


def row_mistake(bench: Bench) -> tuple[Mistake, np.ndarray] | None:
    """The first fault in the row's shape, and how far each lookup is out, as a share of its scale."""
    lookups = _lookups()
    for measure in _measures(bench, lookups):
        low, high, actual = np.broadcast_arrays(measure.low, measure.high, measure.actual)
        excess = np.nan_to_num(np.abs(actual - np.clip(actual, low, high)) / high, nan=1)
        if excess.any():
            row = int(excess.argmax())
            unit = "" if "contrast" in measure.name else " texels"
            values = (
                f"expected {measure.name} {low[row]:.2f} to {high[row]:.2f}{unit}, actual {actual[row]:.2f}"
            )
            return Mistake(
                measure.id, f"{measure.message}\n{lookups.describe(row, 'texels')}\n{values}"
            ), excess
    return None
