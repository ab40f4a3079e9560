"""Andersson et al. 2020, "FLIP: A Difference Evaluator for Alternating Images", a strip at a time."""

from collections.abc import Callable, Iterator

import numpy as np

_STRIP_PIXELS = 80_000
# FLIP's widest kernel reaches 10 pixels at its default viewing distance.
_HALO = 12
# Black through purple and orange to pale yellow.
_HEAT = np.array([(0, 0, 4), (80, 18, 123), (182, 54, 121), (251, 136, 97), (252, 253, 191)])


def flip_errors(truth: np.ndarray, picture: np.ndarray) -> np.ndarray:
    """From two sRGB pictures in 0..1, each pixel's perceived difference in 0..1."""
    import flip_evaluator

    truth, picture = (np.ascontiguousarray(each, np.float32) for each in (truth, picture))
    errors = flip_evaluator.evaluate(truth, picture, "LDR", applyMagma=False, computeMeanError=False)[0]
    return np.array(errors).reshape(truth.shape[:2])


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
        height, width = truth.shape[:2]
        rows = max(_STRIP_PIXELS // width, 2 * _HALO)
        self.errors = np.empty((height, width), np.float32)
        for top in range(0, height, rows):
            yield False
            wider = slice(max(top - _HALO, 0), top + rows + _HALO)
            self.errors[top : top + rows] = flip_errors(truth[wider], picture[wider])[top - wider.start :][
                :rows
            ]
        self.colors = heat_colors(self.errors)
        yield True
