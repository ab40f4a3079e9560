"""A rising tone, and the pitch that its samples give."""

import numpy as np
from numpy.typing import ArrayLike

from viewer.diagrams.palette import INK, MUTED, SERIES
from viewer.diagrams.plots import Plot
from viewer.diagrams.sketch import Box
from viewer.tour.boards import Value
from viewer.tour.easel import Easel

ALT = (
    "The real pitch rises in a straight line. The recorded pitch follows it to the Nyquist limit, then falls."
)
VALUES = {"rate": Value(4000, 1000, 8000, whole=True)}
LOWEST, HIGHEST = 200, 3800


def heard(pitch: ArrayLike, rate: float) -> np.ndarray:
    return np.abs(np.asarray(pitch) - rate * np.round(np.divide(pitch, rate)))


def draw(easel: Easel, box: Box) -> None:
    sketch, rate, (real_ink, heard_ink, *_) = easel.sketch, easel.values["rate"], SERIES
    plot = Plot(Box(box.x + 64, box.y + 48, 780, 310), (LOWEST, HIGHEST), (0, 4300))
    easel.label(
        (plot.box.x, box.y + 24), r"Pitch in hertz:   \1{the real tone}   \2{what its samples play}", size=24
    )
    plot.frame(sketch, (), range(0, 4001, 1000))
    easel.label((plot.box.right, plot.box.bottom + 16), "time", MUTED, 20, 1)
    plot.curve(sketch, plot.xs, [rate / 2] * 2, INK, 1.5)
    side = int(rate < 3000)  # away from where the tone crosses the limit
    x, y = plot.at(plot.xs[side], rate / 2)
    easel.label((x + 12 - 24 * side, y - 13), f"Nyquist limit: {rate / 2:,.0f}", size=20, anchor=side)
    turns = [LOWEST, *np.arange(rate / 2, HIGHEST, rate / 2), HIGHEST]
    plot.curve(sketch, plot.xs, plot.xs, real_ink, 8)
    plot.curve(sketch, turns, heard(turns, rate), heard_ink, 4)
    last = float(heard(HIGHEST, rate))
    for pitch, ink, dy in ((HIGHEST, real_ink, -13), (last, heard_ink, 13)):
        x, y = plot.at(HIGHEST, pitch)
        sketch.dot((x, y), 7, ink)
        easel.label((x + 16, y + dy), f"{pitch:,.0f} hertz", ink, 24)
    easel.slider("rate", Box(box.x + 54, box.y + 396, 400, 44), f"{rate:,} samples a second", 1000, 8000, 100)
    taken = f"\N{MINUS SIGN} {round(HIGHEST / rate)} \N{MULTIPLICATION SIGN} {rate:,}"
    sums = rf"| \1{{{HIGHEST:,}}} {taken} | = \2{{{last:,.0f}}}"
    easel.label((box.x + 540, box.y + 420), sums, size=30)
