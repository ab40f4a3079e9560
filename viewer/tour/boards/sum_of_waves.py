"""Three waves, their sum, and the bars of its spectrum."""

from functools import partial

import numpy as np

from viewer.diagrams.palette import INK, MUTED, SERIES
from viewer.diagrams.plots import Plot
from viewer.diagrams.sketch import Box, Point
from viewer.tour.boards import Value
from viewer.tour.easel import Easel

ALT = (
    "A slow, a middling and a fast wave add up to one curve. Beside them is its spectrum: a bar for each "
    "wave, placed at its frequency and as tall as the wave is strong."
)
VALUES = {"slow": Value(1.0, 0, 1), "middle": Value(0.33, 0, 1), "fast": Value(0.2, 0, 1)}
CYCLES = {"slow": 2, "middle": 6, "fast": 10}
_INKS = SERIES[0], SERIES[1], SERIES[3]


def waves(heights: dict[str, float], x: np.ndarray) -> np.ndarray:
    return np.array([heights[name] * np.sin(2 * np.pi * cycles * x) for name, cycles in CYCLES.items()])


def _height_at(bars: Plot, point: Point) -> float:
    return min(round(bars.value(point)[1], 2), 1.0)


def draw(easel: Easel, box: Box) -> None:
    sketch, x = easel.sketch, np.linspace(0, 1, 401)
    each = waves(easel.values, x)
    bars = Plot(Box(box.x + 670, box.y + 44, 330, 300), (0, 12), (0, 1.15))
    bars.frame(sketch, range(0, 13, 2), (0, 0.5, 1))
    easel.label((box.x + 50, box.y + 22), "Three waves, and their sum", size=22)
    easel.label((bars.box.x, box.y + 22), "The sum's spectrum", size=22)
    easel.label((bars.at(6, 0)[0], bars.box.bottom + 36), "frequency, in cycles", MUTED, 18, 0.5)
    terms = []
    for row, ((name, cycles), ink) in enumerate(zip(CYCLES.items(), _INKS, strict=True)):
        plot = Plot(Box(box.x + 50, box.y + 44 + 70 * row, 560, 66), (0, 1), (-1.15, 1.15))
        plot.frame(sketch)
        plot.curve(sketch, x, each[row], ink, 3)
        if row:
            easel.label((box.x + 28, plot.at(0, 0)[1]), "+", size=30, anchor=0.5)
        height = easel.values[name]
        left, top = bars.at(cycles, height)
        sketch.fill(Box(left - 14, top, 28, bars.box.bottom - top), ink)
        easel.label((left, top - 24), f"{height:.2f}", ink, 20, 0.5)
        easel.area(name, bars.box._replace(x=left - 40, width=80), partial(_height_at, bars))
        easel.knob(name, (left, top), partial(_height_at, bars), INK)
        terms.append(f"\\{SERIES.index(ink) + 1}{{{height:.2f} sin({cycles}x)}}")
    # On the waves' own scale, so that heights can be added by eye.
    reach = 1.15 * 140 / 66
    total = Plot(Box(box.x + 50, box.y + 258, 560, 140), (0, 1), (-reach, reach))
    total.frame(sketch)
    total.curve(sketch, x, each.sum(axis=0), INK, 3.5)
    easel.label((box.x + 28, total.at(0, 0)[1]), "=", size=30, anchor=0.5)
    easel.label((box.x + box.width / 2, box.bottom - 30), "f(x) = " + " + ".join(terms), size=28, anchor=0.5)
