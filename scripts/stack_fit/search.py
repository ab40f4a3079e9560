"""The pairs of taps that serve one cell best, for their price in reads."""

from collections.abc import Iterator
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from scripts.stack_fit.cells import Cell
from scripts.stack_fit.signals import DT, Edges, Waves
from viewer.images.stack_blurs import LAYERS, blur_of

# The squared error that a pair of taps must remove to be kept.
PRICE = {"gaussian": 6.3e-4, "box": 2.15e-3}
# Of x, y and the weight's root. The table keeps each in 10 bits.
LOWEST, HIGHEST = np.array([-0.5, -2.5, 0.0]), np.array([3.5, 2.5, 1.0])


class Pattern(NamedTuple):
    slices: tuple[int, ...]
    # At the row's start and at its end: the x, the y and the root of the weight of each pair.
    taps: np.ndarray
    error: float = np.inf


class Problem:
    """A cell's squared error, over about this many waves and edges."""

    def __init__(self, cell: Cell, count: int) -> None:
        self._signals = Waves(cell, count), Edges(cell, 2 * count)
        self._truth = np.concatenate([each.truth for each in self._signals])
        phase = np.concatenate([each.phase for each in self._signals])
        self._ends = np.array([1 - phase, phase], DT)

    def _errors(self, slices: tuple[int, ...], taps: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each sample's error, and its slopes in each pair's x, y and root."""
        x, y, root = np.moveaxis(taps, 0, -1).astype(DT) @ self._ends
        waves, edges = self._signals
        split = len(waves.truth)
        parts = (
            waves.respond(slices, x[:, :split], y[:, :split]),
            edges.respond(slices, x[:, split:], y[:, split:]),
        )
        value, by_x, by_y = map(np.hstack, zip(*parts, strict=True))
        root_share = root / ((root**2).sum(axis=0) + 1e-12)
        share = root * root_share
        mean = (share * value).sum(axis=0)
        return mean - self._truth, np.array([share * by_x, share * by_y, 2 * root_share * (value - mean)])

    def polished(self, pattern: Pattern, steps: int) -> Pattern:
        """Levenberg-Marquardt, on all of the pattern but its slices."""
        taps, damping = pattern.taps, 0.03
        errors, slopes = self._errors(pattern.slices, taps)
        for _ in range(steps):
            jacobian = (self._ends[:, None, None] * slopes).reshape(taps.size, -1)
            normal, downhill = (jacobian @ jacobian.T).astype(float), -jacobian @ errors
            for _ in range(4):
                step = np.linalg.solve(normal + damping * np.diag(np.diag(normal) + 1e-3), downhill)
                after = (taps + step.reshape(taps.shape)).clip(LOWEST[:, None], HIGHEST[:, None])
                new_errors, new_slopes = self._errors(pattern.slices, after)
                if new_errors @ new_errors < errors @ errors:
                    taps, errors, slopes, damping = after, new_errors, new_slopes, damping / 4
                    break
                damping *= 5
        return Pattern(pattern.slices, taps, float(errors @ errors))


def _starts(cell: Cell, pairs: int) -> Iterator[Pattern]:
    """Zigzag rows on slices whose blur is about the footprint's width, as wide as they leave room for."""
    number, is_box = np.arange(pairs), cell.aim == "box"
    near = max(each for each in range(16) if blur_of(each) <= cell.width(0.5) * (0.8 if is_box else 1))
    steps = [0 * number, number >= pairs / 2, number >= pairs - 1, number % 2, 1 - number % 2]
    bases = range(near - 1, near + 2) if not cell.is_long else range(near, near + 3)
    layouts = {
        _allowed(cell, base + each) for base in bases for each in steps[: 5 if not cell.is_long else 2]
    }

    along = (number + 0.5) / pairs * (1.7 if is_box else min(1.2 + 0.25 * pairs, 2.6))
    root = np.exp(-(0.05 if is_box else 0.25) * along**2) * 0.7
    for slices in sorted(layouts):
        room = np.maximum(1 - (np.array([blur_of(each) for each in slices]) / cell.width(0.5)) ** 2, 0.03)
        across = np.cos(2.4 * number + 0.5) * 1.3 if is_box else (-1) ** number * room**0.5
        yield Pattern(slices, np.array([[along, across, root]] * 2))


def _allowed(cell: Cell, slices: np.ndarray) -> tuple[int, ...]:
    """All on the first one's level, which lets a shader work out that level's addresses once."""
    if not cell.row and not cell.is_long:
        return (0,) * len(slices)  # so that magnifying is bilinear
    first = max(slices[0], cell.finest) // LAYERS * LAYERS
    return tuple(slices.clip(first, first + LAYERS - 1).tolist())


def _shaken(cell: Cell, pattern: Pattern, turn: int, chance: np.random.RandomState) -> Pattern:
    """A new start near it: mirrored, or jostled and with one pair on another layer."""
    taps, slices = pattern.taps.copy(), np.array(pattern.slices)
    if turn % 4 == 0:
        taps[:, 1] *= -1
    else:
        taps[:, 1] += chance.normal(0, 0.3, len(slices))
        taps[:, 2] = taps[:, 2].clip(0.15)
        slices[chance.randint(len(slices))] += chance.randint(-1, 2)
    return Pattern(_allowed(cell, slices), taps)


def options(cell: Cell) -> list[Pattern]:
    """The best pattern that is found for each likely number of pairs."""
    ratio = float(cell.ratio(0.5))
    guess = 3.5 + 0.9 * ratio**0.75 if cell.aim == "box" else 2 + 0.95 * ratio**0.85
    # A long footprint has more unknowns, and narrower bands of frequency in which to go wrong unseen.
    rough, fine = Problem(cell, round(80 * guess)), Problem(cell, round(500 * guess))
    chance, by_error, found = np.random.RandomState(0), attrgetter("error"), []
    for pairs in sorted({round(guess * each) for each in (0.72, 0.86, 1, 1.18)}):
        best = min((rough.polished(each, 6) for each in _starts(cell, pairs)), key=by_error)
        best = fine.polished(best, 8)
        for turn in range(min(36 // pairs, 6) if pairs < 12 else 1):
            shaken = rough.polished(_shaken(cell, best, turn, chance), 5)
            best = min(best, fine.polished(shaken, 6), key=by_error)
        found.append(fine.polished(best, 12))
    return found


def chosen(cell: Cell, found: list[Pattern]) -> Pattern:
    """The best for its price, on more samples than any of them was searched on."""
    finest = Problem(cell, 1000 * len(found[len(found) // 2].slices))
    # Photographs hold more at a long footprint's scales than the model says, so its taps are priced lower.
    price = PRICE[cell.aim] * float(cell.ratio(0.5)) ** -0.18
    tried = (finest.polished(each, 2) for each in found)
    return finest.polished(min(tried, key=lambda each: each.error + price * len(each.slices)), 10)


def fit_cell(cell: Cell) -> Pattern:
    return chosen(cell, options(cell))
