"""What a filter was seen to do, taken apart into its total weight, its level and its choice of texels."""

from dataclasses import replace

import numpy as np

from viewer.analysis.exercises.bench import Bench
from viewer.analysis.exercises.catalogue import Exercise, Kernel
from viewer.analysis.exercises.levels import SLACK, allowed_levels
from viewer.analysis.exercises.lookups import FLAT, RED_PER_LEVEL, REPEAT, coloured, lookups_for, noise
from viewer.analysis.exercises.model import Method, filtered

TOLERANCE = 2e-3  # room for weights of 8 bits
_GAIN_TOLERANCE = 5e-3


def _color(values: np.ndarray) -> str:
    return "({})".format(
        ", ".join(f"{value:.3f}" if abs(value) < 1e4 else f"{value:.3g}" for value in values)
    )


class Evidence:
    """Each lookup is run on a coloured pyramid and on noise. Arrays have a row for each.

    The pyramid shows the level and the total weight. The noise is judged on the level that the filter did
    read, so that one mistake does not hide another, and any level formula is followed exactly.
    """

    def __init__(self, bench: Bench, exercise: Exercise) -> None:
        self.exercise = exercise
        self._has_levels = exercise.levels != "finest"
        self.lookups = lookups = lookups_for(exercise.levels)
        self._repeating = replace(lookups, wrap=np.full_like(lookups.wrap, REPEAT))
        self.actual = bench.run(lookups, noise)
        self.flat = bench.run(self._repeating, coloured)
        decoyed = bench.run(lookups, noise, decoy=coloured)
        self.reads_sampler = not np.allclose(self.actual, decoyed, atol=1e-6, equal_nan=True)
        self.borrowed = bench.borrowed
        self.is_finite = np.isfinite(self.actual).all(1) & np.isfinite(self.flat).all(1)
        self.is_blind = bool(self.is_finite.all() and np.allclose(self.actual, self.flat, atol=1e-6))

        flat = np.where(self.is_finite[:, None], self.flat, (0, *FLAT))
        self.gain, blue, alpha = (flat[:, 1:] / FLAT).T
        self.is_tinted = np.abs(self.gain - blue) > _GAIN_TOLERANCE * np.maximum(np.abs(blue), 1)
        self.is_unnormalised = ~self.is_tinted & (np.abs(self.gain - 1) > _GAIN_TOLERANCE)
        self.loses_alpha = np.abs(alpha - self.gain) > _GAIN_TOLERANCE * np.maximum(np.abs(alpha), 1)
        self.is_legible = self.is_finite & ~self.is_tinted & (np.abs(self.gain) > 0.01)
        self.level = flat[:, 0] / np.where(self.is_legible, self.gain, 1) / RED_PER_LEVEL

        self.low, self.high = allowed_levels(lookups, exercise.levels)
        self.is_whole = np.abs(self.level - np.round(self.level)) < SLACK
        wanted = np.round(self.level) if exercise.levels == "closest" else self.level
        self.right_level = np.clip(wanted, self.low, self.high)
        self.is_off_level = self.is_legible & (np.abs(self.level - self.right_level) > SLACK)

        # Probes may lie anywhere along a footprint, so their texels are known only where it is a point.
        self.is_known = (lookups.lengths[1] < 1e-3) | (exercise.levels != "probes")
        expected = filtered(lookups, self.right_level, exercise.kernel)
        self.expected = np.where(self.actual == 0, expected.clip(0), expected)
        rows = np.flatnonzero(self.is_known & self.is_legible)
        self.has_wrong_texels = np.zeros(len(lookups), bool)
        self.has_wrong_texels[rows] = ~self.matches(rows, Method())

    def matches(self, rows: np.ndarray, method: Method, kernel: Kernel | None = None) -> np.ndarray:
        """Whether these lookups gave what that method gives."""
        model = filtered(self.lookups[rows], self.level[rows], kernel or self.exercise.kernel, method)
        # Beside a border a cubic dips below zero, which may be clamped.
        errors = np.abs((self.actual[rows] / self.gain[rows, None]).clip(0) - model.clip(0))
        return errors[:, : 3 if self.loses_alpha.any() else 4].max(1, initial=0) <= TOLERANCE

    @property
    def _right_flat(self) -> np.ndarray:
        return np.column_stack([self.right_level * RED_PER_LEVEL, np.tile(FLAT, (len(self.flat), 1))])

    @property
    def errors(self) -> np.ndarray:
        return np.concatenate([(self.actual - self.expected)[self.is_known], self.flat - self._right_flat])

    def _plainest(self, where: np.ndarray, error: np.ndarray) -> int:
        """A lookup that is clearly wrong, and otherwise as ordinary as can be."""
        error = np.where(where, np.nan_to_num(error, nan=1, posinf=1), 0)
        uv, lengths = self.lookups.uv, self.lookups.lengths[1]
        oddness = 2.0 * ((uv < 0) | (uv > 1)).any(1) + (self.lookups.wrap != REPEAT).any(1) + (lengths > 1e3)
        oddness += 0.5 * (lengths < 1e-3) + 4 * (error < 0.3 * error.max())
        return int(np.argmin(np.where(where, oddness, np.inf)))

    def show_color(self, where: np.ndarray) -> str:
        if not (where & self.is_known).any():
            return self.show_flat(where)
        row = self._plainest(where & self.is_known, np.abs(self.actual - self.expected).max(1))
        values = f"expected {_color(self.expected[row])}, actual {_color(self.actual[row])}"
        return f"{self.lookups.describe(row, 'noise', self._has_levels)}\n{values}"

    def show_flat(self, where: np.ndarray) -> str:
        row = self._plainest(where, np.abs(self.flat - self._right_flat).max(1))
        values = f"expected {_color(self._right_flat[row])}, actual {_color(self.flat[row])}"
        return f"{self._repeating.describe(row, 'flat levels', self._has_levels)}\n{values}"

    def show_level(self, where: np.ndarray) -> str:
        is_clear = where & (self.high - self.low < 0.25) & (self.low > 0)
        row = self._plainest(is_clear if is_clear.any() else where, np.abs(self.level - self.right_level))
        low, high, level = (f"{round(each[row], 2) + 0.0:g}" for each in (self.low, self.high, self.level))
        expected = low if self.high[row] - self.low[row] < SLACK else f"{low} to {high}"
        return f"{self._repeating.describe(row, 'flat levels')}\nexpected level {expected}, actual {level}"
