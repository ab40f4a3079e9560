"""FLIP's perceived difference between two pictures, a strip at a time, and its heat map."""

from collections.abc import Callable, Iterator

import numpy as np

from viewer.images.flip_model import REACH, perceived_difference

_STRIP_PIXELS = 80_000
# Black through purple and orange to pale yellow.
_HEAT = np.array([(0, 0, 4), (80, 18, 123), (182, 54, 121), (251, 136, 97), (252, 253, 191)])


def flip_errors(truth: np.ndarray, picture: np.ndarray) -> np.ndarray:
    """From two sRGB pictures in 0..1, each pixel's perceived difference in 0..1."""
    return np.concatenate(list(_strips(truth, picture)))


def _strips(truth: np.ndarray, picture: np.ndarray) -> Iterator[np.ndarray]:
    height, width = truth.shape[:2]
    rows = max(_STRIP_PIXELS // width, 2 * REACH)
    for top in range(0, height, rows):
        wider = slice(max(top - REACH, 0), top + rows + REACH)
        yield perceived_difference(truth[wider], picture[wider])[top - wider.start :][:rows]


def heat_colors(values: np.ndarray) -> np.ndarray:
    """0..1 as opaque RGBA bytes."""
    steps = np.linspace(0, 255, len(_HEAT))
    table = [*(np.interp(np.arange(256), steps, channel) for channel in _HEAT.T), np.full(256, 255)]
    return np.column_stack(table).astype(np.uint8)[(values.clip(0, 1) * 255 + 0.5).astype(np.uint8)]


class FlipMap:
    """Worked out in short steps, so that a window stays alive. `pictures` is called by the first."""

    def __init__(self, pictures: Callable[[], list[np.ndarray]]) -> None:
        self.is_done = False
        self.errors = self.colors = np.empty(0)
        self._steps = self._work(pictures)

    def step(self) -> None:
        self.is_done = next(self._steps)

    def _work(self, pictures: Callable[[], list[np.ndarray]]) -> Iterator[bool]:
        picture, truth = pictures()
        yield False
        strips = []
        for strip in _strips(truth, picture):
            strips.append(strip)
            yield False
        self.errors = np.concatenate(strips)
        self.colors = heat_colors(self.errors)
        yield True
