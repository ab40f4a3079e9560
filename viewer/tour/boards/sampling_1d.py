"""A curve, its samples, and three ways to rebuild it from them."""

from collections.abc import Callable

import numpy as np

from viewer.diagrams.palette import INK, MUTED, SERIES, faded
from viewer.diagrams.plots import Plot
from viewer.diagrams.sketch import Box
from viewer.tour.boards import Value
from viewer.tour.boards._signals import MINUS, tent
from viewer.tour.easel import Easel

ALT = (
    "One curve and its samples, three times over. Steps and straight lines through the samples miss the "
    "curve. A sum of sincs follows it, if there are enough samples. Each filter's kernel is drawn beside it."
)
VALUES = {"samples": Value(14, 4, 40, whole=True)}
KERNELS: dict[str, Callable[[np.ndarray], np.ndarray]] = {
    "Step": lambda x: ((x >= -0.5) & (x < 0.5)) * 1.0,
    "Linear": tent,
    "Sinc": np.sinc,
}
_X = np.linspace(0, 1, 601)


def signal(x: np.ndarray) -> np.ndarray:
    """It repeats from 0 to 1, in which its fastest wave makes 5 cycles."""
    turn = 2 * np.pi * x
    return 0.45 * np.sin(turn) + 0.35 * np.sin(3 * turn + 1) + 0.3 * np.sin(5 * turn + 2.2)


def rebuilt(kernel: str, count: int, x: np.ndarray) -> np.ndarray:
    places = np.arange(count) + 0.5
    away = (x[:, None] * count - places + count / 2) % count - count / 2
    weights = KERNELS[kernel](away)
    if kernel == "Sinc":
        # The endless sum over all the repeats of a sample has this closed form.
        weights *= (1 if count % 2 else np.cos(np.pi * away / count)) / np.sinc(away / count)
    return weights @ signal(places / count)


def error(kernel: str, count: int) -> float:
    """Root mean square, as a share of the signal's."""
    return float(np.linalg.norm(rebuilt(kernel, count, _X) - signal(_X)) / np.linalg.norm(signal(_X)))


def draw(easel: Easel, box: Box) -> None:
    sketch, count = easel.sketch, int(easel.values["samples"])
    places, reach = (np.arange(count) + 0.5) / count, np.linspace(-4, 4, 241)
    easel.label((box.x + 150, box.y + 20), r"\1{The real curve},  its samples,  \2{and the rebuild}", size=20)
    easel.label((box.right - 110, box.y + 20), "Kernel k", size=20, anchor=0.5)
    for row, (name, kernel) in enumerate(KERNELS.items()):
        plot = Plot(Box(box.x + 150, box.y + 40 + 118 * row, 660, 112), (0, 1), (-1.2, 1.2))
        plot.frame(sketch)
        plot.curve(sketch, _X, signal(_X), faded(SERIES[0], 0.5), 9)
        plot.curve(sketch, _X, rebuilt(name, count, _X), SERIES[1], 3.5)
        for x, y in zip(places, signal(places), strict=True):
            sketch.dot(plot.at(x, y), 5, INK)
        easel.label((box.x + 20, plot.box.y + 42), name, size=26)
        easel.label((box.x + 20, plot.box.y + 72), f"error {error(name, count):.0%}", SERIES[1], 20)
        shape = Plot(plot.box._replace(x=box.right - 200, width=180), (-4, 4), (-0.4, 1.2))
        shape.frame(sketch)
        for n in range(-3, 4):
            sketch.dot(shape.at(n, 0), 3, MUTED)
        shape.curve(sketch, reach, kernel(reach), SERIES[1])
    easel.slider("samples", Box(box.x + 142, box.bottom - 56, 400, 44), f"{count} samples", 4, 40, 1)
    formula = f"\\2{{rebuild(x)}} = sum of  sample_{{i}} · k(x {MINUS} i)"
    easel.label((box.right - 20, box.bottom - 32), formula, size=24, anchor=1)
