"""A checkerboard of single texels, shrunk by two sets of samples and by averaging."""

import numpy as np

from viewer.diagrams.palette import INK, MUTED, SERIES
from viewer.diagrams.plots import Plot, arrow
from viewer.diagrams.sketch import Box
from viewer.tour.boards import Value
from viewer.tour.boards._signals import rule, shown
from viewer.tour.easel import Easel

ALT = (
    "A checkerboard is shrunk three ways. At half size, samples that all land on black squares give a black "
    "picture, samples one texel over give a white one, and each pixel's average gives grey."
)
VALUES = {"step": Value(2.0, 1.6, 3)}  # at 1.5, the last shifted sample would leave the board
_SIZE = 12
CHECKER = np.indices((_SIZE, _SIZE)).sum(axis=0) % 2.0


def places(step: float, shift: int) -> np.ndarray:
    return 0.5 + shift + step * np.arange(int(_SIZE / step))


def sampled(step: float, shift: int) -> np.ndarray:
    return CHECKER[np.ix_(places(step, 0).astype(int), places(step, shift).astype(int))]


def averaged(step: float) -> np.ndarray:
    edges = step * np.arange(int(_SIZE / step) + 1)
    shares = np.diff(np.clip(edges[:, None] - np.arange(_SIZE), 0, 1), axis=0) / step
    return shares @ CHECKER @ shares.T


def _verdict(pixels: np.ndarray) -> str:
    if np.ptp(pixels) < 0.2:
        return "All black" if pixels.max() == 0 else "All white" if pixels.min() == 1 else "Grey"
    return "False pattern"


def draw(easel: Easel, box: Box) -> None:
    sketch, step = easel.sketch, easel.values["step"]
    ways = ("One sample a pixel", 0), ("The same, one texel over", 1), ("Each pixel's average", None)
    for number, (title, shift) in enumerate(ways):
        plot = Plot(Box(box.x + 62 + 330 * number, box.y + 42, 240, 240), (0, _SIZE), (_SIZE, 0))
        middle, foot = plot.at(_SIZE / 2, _SIZE)
        easel.label((middle, box.y + 21), title, size=22, anchor=0.5)
        sketch.image(plot.box, shown(CHECKER))
        pixels = averaged(step) if shift is None else sampled(step, shift)
        count = len(pixels)
        if shift is None:
            side = plot.box.width * count * step / _SIZE
            rule(sketch, plot.box._replace(width=side, height=side), count, count, SERIES[1], 3)
        else:
            for y in places(step, 0).tolist():
                for x in places(step, shift).tolist():
                    sketch.dot(plot.at(x, y), 6, SERIES[1])
        arrow(sketch, (middle, foot + 5), (middle, foot + 27), INK)
        result = Box(middle - 48, foot + 32, 96, 96)
        sketch.image(result, shown(pixels))
        rule(sketch, result, count, count, MUTED)
        verdict = "Nearly grey" if shift is None and np.ptp(pixels) >= 0.2 else _verdict(pixels)
        easel.label((result.right + 12, result.y + 48), verdict, size=20)
    easel.slider(
        "step", Box(box.x + 262, box.bottom - 44, 500, 44), f"{step:.2f} texels a pixel", 1.6, 3, 0.05
    )
