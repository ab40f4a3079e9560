"""What taps are fitted to: waves and edges, whose filtered values are formulas, so no picture is needed.

Each sample has a footprint of its own. `respond` gives, for every pair of taps and every sample, the pair's
value, and its slopes in the table's x and y. Values are scaled so that their squared errors can be summed.
"""

from functools import cache

import numpy as np

from scripts.stack_fit.cells import TENT, Cell, Footprints, evenly
from viewer.images.stack_blurs import LAYERS, blur_of

DT = np.float32
# Interpolation repeats a wave at these multiples of the sampling rate; the further repeats are faint.
_REPEATS = 2 * np.pi * np.array([[0, 1, -1, 0, 0], [0, 0, 0, 1, -1]])[..., None]
_EDGES = 2.2  # their weight against the waves
_BLACK = 0.004  # below about this, sRGB stops growing steeper


@cache
def _kernel(number: int) -> tuple[np.ndarray, np.ndarray]:
    """The level-0 texels that make one texel of a slice, along one axis: their offsets and weights."""
    texel = 2 ** (number // LAYERS)
    offsets = np.arange(7 * texel * 2 + texel % 2) - (7 * texel * 2 + texel % 2 - 1) / 2
    variance, low, high = blur_of(number) ** 2 + TENT * (1 - texel**2), 0.05, 2.0 * texel
    for _ in range(40):
        sigma = (low + high) / 2
        weights = np.exp(-0.5 * (offsets / sigma) ** 2)
        weights /= weights.sum()
        low, high = (sigma, high) if weights @ offsets**2 < variance else (low, sigma)
    return offsets, weights


def _tent(waves: np.ndarray) -> np.ndarray:
    return np.sinc(waves / (2 * np.pi)).prod(axis=0) ** 2


class Waves:
    """Of a texture whose power falls as 1/f^2, under footprints 0 to 45 degrees off its rows."""

    def __init__(self, cell: Cell, count: int) -> None:
        radius, heading, phase, share, turn, slant = evenly(count, 6)
        self._under = under = Footprints(cell, phase, share, slant)
        self.phase, self._turn = np.tile(under.phase, _REPEATS.shape[1]), np.pi / 4 * turn
        # Every octave holds the same energy.
        lowest = 0.2 / np.sqrt(under.length**2 + TENT)
        highest = np.minimum((7 if under.is_box else 4) / under.width, 1.2 * np.pi)
        angle, weight = under.mostly_across(heading)
        angle += self._turn
        self._waves = lowest * (highest / lowest) ** radius * np.array([np.cos(angle), np.sin(angle)])
        self._height = np.sqrt(weight * np.log(highest / lowest)) * (np.abs(self._waves) <= np.pi).all(axis=0)
        # A texel is the mean of its square, which dulls the finest waves.
        self._height *= _tent(self._waves) ** 0.5

        repeats = self._waves[:, None] + _REPEATS
        sides = np.array(under.sides(*self._in_footprint(repeats)))
        pixel = np.sinc(sides * 3**0.5 / np.pi) if under.is_box else np.exp(-0.5 * sides**2)
        self.truth = (pixel.prod(axis=0) * _tent(repeats) * self._height).ravel().astype(DT)
        self._on_slice = cache(self._find)

    def _in_footprint(self, waves: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        cos, sin = np.cos(self._turn), np.sin(self._turn)
        return cos * waves[0] + sin * waves[1], cos * waves[1] - sin * waves[0]

    def _find(self, number: int) -> np.ndarray:
        texel, (offsets, weights) = 2 ** (number // LAYERS), _kernel(number)
        repeats = self._waves[:, None] + _REPEATS / texel
        stored = (np.cos(self._waves[..., None] * offsets) @ weights).prod(axis=0)
        height = stored * _tent(repeats * texel) * self._height
        return np.array([height, *self._under.moves(number, *self._in_footprint(repeats))], DT).reshape(3, -1)

    def respond(self, slices: tuple[int, ...], x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, ...]:
        height, along, across = np.stack([self._on_slice(each) for each in slices], axis=1)
        angle = x * along + y * across
        slope = -np.sin(angle) * height
        return np.cos(angle) * height, slope * along, slope * across


class Edges:
    """From black to white between two columns of texels, judged in sRGB, which magnifies a kernel's tails."""

    def __init__(self, cell: Cell, count: int) -> None:
        distance, heading, phase, share, column, slant = evenly(count, 6)
        self._under = under = Footprints(cell, phase, share, slant)
        angle, weight = under.mostly_across(heading)
        # With the footprint 0 to 45 degrees off the rows, edges lie at only half of all angles to it.
        angle = np.where(np.sin(4 * angle) > 0, np.pi - angle, angle)
        self.phase, self._normal = under.phase, (np.cos(angle), np.sin(angle))
        sides = np.array(under.sides(*self._normal))
        spread = np.sqrt((sides**2).sum(axis=0) + TENT)
        self._column, self._distance = np.floor(column * 64), (4.5 * distance - 3.5) * spread
        if under.is_box:
            first, second = (evenly(400, 2)[..., None] - 0.5) * 12**0.5 * sides[:, None]
            offsets, shares = first + second, np.ones(len(first))
        else:
            nodes = np.linspace(-4, 4, 400)
            offsets, shares = nodes[:, None] * np.hypot(*sides), np.exp(-0.5 * nodes**2)
        truth = shares @ (self._distance + offsets + 0.5).clip(0, 1) / shares.sum()
        self._height = (_EDGES * np.sqrt(weight) * 0.44 * (truth + _BLACK) ** (1 / 2.4 - 1)).astype(DT)
        self.truth = (truth * self._height).astype(DT)
        self._on_slice = cache(self._find)

    def _find(self, number: int) -> tuple[np.ndarray, np.ndarray]:
        """Where each sample is among 20 of the slice's texels round its edge, and those texels."""
        texel, (offsets, weights) = 2 ** (number // LAYERS), _kernel(number)
        centres = (np.arange(20) - 9.5) * texel - self._column[:, None] % texel
        texels = np.append(0, weights.cumsum())[np.searchsorted(offsets, centres)]
        along, across = self._under.moves(number, *self._normal)
        places = np.array([self._distance - centres[:, 0], along, across], DT) / texel
        return places, (texels * self._height[:, None]).astype(DT)

    def respond(self, slices: tuple[int, ...], x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, ...]:
        found = np.empty((3, *x.shape), DT)
        for pair, number in enumerate(slices):
            (centre, along, across), texels = self._on_slice(number)
            offset = x[pair] * along + y[pair] * across
            at = np.array([centre + offset, centre - offset]).clip(0, texels.shape[1] - 1.001)
            index = at.astype(np.intp) + np.arange(0, texels.size, texels.shape[1])
            left = texels.take(index)
            rise = texels.take(index + 1) - left
            slope = (rise[0] - rise[1]) / 2
            found[:, pair] = (left + rise * (at - np.floor(at))).mean(axis=0), slope * along, slope * across
        return tuple(found)
