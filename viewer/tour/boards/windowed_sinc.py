"""A step edge, rebuilt by the tent and by a windowed sinc."""

import numpy as np

from viewer.diagrams.palette import INK, MUTED, SERIES, faded
from viewer.diagrams.plots import Plot
from viewer.diagrams.shading import opaque
from viewer.diagrams.sketch import Box
from viewer.tour.boards import Value
from viewer.tour.boards._signals import TIMES, tent
from viewer.tour.easel import Easel

ALT = (
    "Bilinear's tent and the windowed sinc, which dips below zero. Across a step from dark to light, "
    "bilinear makes a plain ramp. The sinc is steeper but overshoots, which shows as bands beside the edge."
)
VALUES = {"lobes": Value(3, 1, 8, whole=True)}
_TEXELS = np.arange(-16, 16) + 0.5
_X = np.linspace(-6, 6, 481)


def lanczos(x: np.ndarray, lobes: int) -> np.ndarray:
    return np.sinc(x) * np.sinc(x / lobes) * (np.abs(x) < lobes)


def edge(x: np.ndarray, lobes: int | None) -> np.ndarray:
    """A step from 0 to 1 at x = 0, as rebuilt: by the tent, if there are no lobes."""
    away = x[:, None] - _TEXELS
    weights = lanczos(away, lobes) if lobes else tent(away)
    return weights @ (_TEXELS > 0) / weights.sum(axis=1)


def draw(easel: Easel, box: Box) -> None:
    sketch, lobes, (blue, orange, *_) = easel.sketch, int(easel.values["lobes"]), SERIES
    reach = max(lobes, 4)
    kernel = Plot(Box(box.x + 40, box.y + 44, 370, 250), (-reach, reach), (-0.3, 1.1))
    kernel.frame(sketch, range(-(reach // 2) * 2, reach + 1, 2), (0, 1))
    x = np.linspace(-reach, reach, 60 * reach + 1)
    kernel.curve(sketch, x, np.sinc(x), faded(MUTED, 0.6), 1.5)
    kernel.curve(sketch, x, tent(x), blue, 3)
    kernel.curve(sketch, x, lanczos(x, lobes), orange, 3.5)
    easel.label((kernel.box.x, box.y + 22), r"Kernels:  \1{tent},  \2{windowed sinc}", size=22)
    easel.label((kernel.box.right - 8, kernel.box.y + 44), "grey: the whole sinc", MUTED, 16, 1)
    formula = f"k(x) = sinc(x) · sinc(\\frac{{x}}{{\\2{{{lobes}}}}})"
    easel.label((kernel.at(0, 0)[0], box.y + 352), formula, size=26, anchor=0.5)
    label = f"Radius {lobes}: {2 * lobes} {TIMES} {2 * lobes} = {4 * lobes**2} reads"
    easel.slider("lobes", Box(box.x + 32, box.bottom - 62, 386, 44), label, 1, 8, 1)

    step = Plot(Box(box.x + 464, box.y + 44, 540, 250), (-6, 6), (-0.22, 1.3))
    step.frame(sketch, (), (0, 1))
    easel.label((step.box.x, box.y + 22), "A hard edge, rebuilt from its texels", size=22)
    sharp = edge(_X, lobes)
    for row, (name, values, ink) in enumerate(
        [("Bilinear", edge(_X, None), blue), ("Lanczos", sharp, orange)]
    ):
        step.curve(sketch, _X, values, ink, 3.5)
        strip = step.box._replace(y=step.box.bottom + 10 + 72 * row, height=66)
        # From dark grey to light grey, so that both overshoots have room to show.
        sketch.image(strip, opaque((0.2 + 0.6 * values)[None, :, None]))
        easel.label((strip.x + 10, strip.y + 33), name, ink, 22)
    for texel in _TEXELS[np.abs(_TEXELS) < 6].tolist():
        sketch.dot(step.at(texel, texel > 0), 5.5, INK)
    peak = step.at(max(_X[sharp.argmax()], 0.5), sharp.max())
    easel.label((peak[0] - 20, peak[1] - 16), f"overshoot: {sharp.max() - 1:.0%} of the step", orange, 20)
