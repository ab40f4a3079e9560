"""Bilinear filtering with the half texel taken off, and with it forgotten."""

import math
from functools import cache, partial

import numpy as np

from viewer.diagrams.palette import INK, SURFACE, faded
from viewer.diagrams.plots import Plot, arrow
from viewer.diagrams.sketch import Box, Point
from viewer.tour.boards import Value
from viewer.tour.boards._signals import MINUS, rule, shown, tent
from viewer.tour.easel import Easel

ALT = (
    "A white and an orange texel on blue, with every centre marked. Filtered with the half, each glows "
    "around its centre. Without the half, both have slid up and left, onto their corners."
)
VALUES = {"sample": Value((2.5, 2.5), 0.5, 3.5)}
_SIZE = 4
TEXTURE = np.tile((0.005, 0.02, 0.1), (_SIZE, _SIZE, 1))
TEXTURE[1, 1], TEXTURE[2, 2] = (1, 1, 1), (1, 0.36, 0.02)


def first_and_share(p: float, half: float) -> tuple[int, float]:
    """The first of the two texels, and the weight of the second."""
    first = math.floor(p - half)
    return first, p - half - first


@cache
def filtered(half: float, size: int = 132) -> np.ndarray:
    p = (np.arange(size) + 0.5) / size * _SIZE
    weights = tent(np.clip(p - half, 0, _SIZE - 1)[:, None] - np.arange(_SIZE))
    return np.einsum("yj,xi,jic->yxc", weights, weights, TEXTURE)


def _sample_at(plot: Plot, point: Point) -> Point:
    x, y = np.clip(plot.value(point), *VALUES["sample"][1:3]).tolist()
    return round(x * 20) / 20, round(y * 20) / 20


def draw(easel: Easel, box: Box) -> None:
    sketch, (x, y) = easel.sketch, easel.values["sample"]
    panels = ("The texels", None), ("With the half: centred", 0.5), ("Without it: shifted", 0.0)
    for number, (title, half) in enumerate(panels):
        plot = Plot(Box(box.x + 24 + 338 * number, box.y + 44, 300, 300), (0, _SIZE), (_SIZE, 0))
        middle, foot = plot.at(_SIZE / 2, _SIZE)
        easel.label((middle, box.y + 22), title, size=22, anchor=0.5)
        sketch.image(plot.box, shown(TEXTURE if half is None else filtered(half)))
        rule(sketch, plot.box, _SIZE, _SIZE, faded(INK, 0.3))
        for row, column in np.ndindex(_SIZE, _SIZE):
            sketch.dot(plot.at(column + 0.5, row + 0.5), 5.5, SURFACE)
            sketch.dot(plot.at(column + 0.5, row + 0.5), 3.5, INK)
        if half == 0:
            for centre in (1.5, 2.5):
                arrow(sketch, plot.at(centre, centre), plot.at(centre - 0.5, centre - 0.5), SURFACE, 3.5)
        for column in range(_SIZE):
            easel.label((plot.at(column + 0.5, 0)[0], foot + 15), f"{column + 0.5}", anchor=0.5)
        lines = f"The sample is at x = {x:.2f}", f"in column {int(x)}"
        if half is not None:
            first, share = first_and_share(x, half)
            lines = (
                f"{x:.2f}{f' {MINUS} 0.5' if half else ''} = {first} + {share:.2f}",
                f"{1 - share:.0%} of column {first}, {share:.0%} of column {first + 1}",
            )
        easel.label((middle, foot + 54), lines[0], size=24, anchor=0.5)
        easel.label((middle, foot + 88), lines[1], size=19, anchor=0.5)
        easel.area("sample", plot.box, partial(_sample_at, plot))
        easel.knob("sample", plot.at(x, y), partial(_sample_at, plot))
