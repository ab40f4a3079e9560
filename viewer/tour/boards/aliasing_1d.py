"""A wave, and the slower one through the same samples."""

import numpy as np

from viewer.diagrams.palette import INK, MUTED, SERIES, faded
from viewer.diagrams.plots import Plot
from viewer.diagrams.sketch import Box, Point
from viewer.tour.boards import Value
from viewer.tour.easel import Easel

ALT = (
    "A fast wave is sampled at evenly spaced dots, and a much slower wave passes through the very same dots."
)
VALUES = {"frequency": Value(0.9, 0.02, 2)}
_SAMPLES = 16


def alias(frequency: float) -> float:
    """The slowest wave with the same samples, in cycles a sample. Below 0, it runs backwards."""
    return frequency - round(frequency)


def draw(easel: Easel, box: Box) -> None:
    sketch, frequency = easel.sketch, easel.values["frequency"]
    seen, (real_ink, alias_ink, *_) = alias(frequency), SERIES
    is_aliased = frequency > 0.5

    waves = Plot(Box(box.x + 20, box.y + 44, box.width - 40, 210), (-0.3, _SAMPLES + 0.3), (-1.2, 1.2))
    waves.frame(sketch)
    x = np.linspace(*waves.xs, 900)
    waves.curve(sketch, x, np.sin(2 * np.pi * frequency * x), faded(real_ink, 0.75), 2)
    if is_aliased:
        waves.curve(sketch, x, np.sin(2 * np.pi * seen * x), alias_ink, 3.5)
    for n in range(_SAMPLES + 1):
        sketch.dot(waves.at(n, np.sin(2 * np.pi * frequency * n)), 5.5, INK)
    verdict = r"\2{The samples show this slower one.}" if is_aliased else "The samples follow it."
    if frequency == 0.5:
        verdict = "At the limit, the samples can miss it altogether."
    easel.label((waves.box.x, box.y + 22), r"\1{The real wave.}   " + verdict, size=20)

    fold = Plot(Box(box.x + 56, box.y + 304, 0.5 * box.width, 110), (0, 2), (0, 0.6))
    fold.frame(sketch, (0, 0.5, 1, 1.5, 2), (0, 0.5))
    fold.curve(sketch, (0, 0.5), (0, 0.5), real_ink)
    fold.curve(sketch, (0.5, 1, 1.5, 2), (0.5, 0, 0.5, 0), alias_ink)
    easel.label((box.x + 20, fold.box.y - 20), "f_{seen}", MUTED, 20)
    easel.label((fold.at(0.5, 0)[0], fold.box.y - 14), "Nyquist limit", MUTED, anchor=0.5)
    easel.label(
        (fold.at(1, 0)[0], fold.box.bottom + 34), "real frequency f, in cycles a sample", MUTED, anchor=0.5
    )

    def frequency_at(point: Point) -> float:
        return max(round(fold.value(point)[0], 2), VALUES["frequency"].low)

    easel.area("frequency", fold.box, frequency_at)
    easel.knob("frequency", fold.at(frequency, abs(seen)), frequency_at, INK)

    left = fold.box.right + 40
    easel.label((left, fold.box.y + 26), "f_{seen} = | f \N{MINUS SIGN} round(f) |", size=26)
    easel.label(
        (left, fold.box.y + 76),
        f"\\2{{{abs(seen):.2f}}} = | \\1{{{frequency:.2f}}} \N{MINUS SIGN} {round(frequency)} |",
        size=26,
    )
