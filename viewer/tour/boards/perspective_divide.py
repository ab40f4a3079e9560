"""A slanted edge seen from the side: u bends across the screen, while u/w and 1/w stay straight."""

from itertools import pairwise

import numpy as np

from viewer.diagrams.palette import INK, MUTED, SERIES, faded
from viewer.diagrams.plots import Plot
from viewer.diagrams.sketch import Box, Point
from viewer.tour.boards import Value
from viewer.tour.easel import Easel

ALT = (
    "Rays from an eye carry the equal stripes of a slanted edge to a screen, where the far ones crowd. "
    "Across the screen, the plot of u is a curve, and those of u/w and 1/w are straight lines."
)
VALUES = {"far": Value((6.0, 2.0), 0, 6.5)}  # depth, and height above the eye
NEAR = 2.0, -1.6
_SCREEN, _STRIPES = 1.4, 8
_DARK = 0.33, 0.36, 0.42, 1.0


def u_at(along: np.ndarray, near: float, far: float) -> np.ndarray:
    """At this share of the way across the screen, between ends of these depths."""
    return along / far / ((1 - along) / near + along / far)


def _kept(point: Point) -> Point:
    return min(max(point[0], NEAR[0]), VALUES["far"].high), min(max(point[1], 0), 2)


def _side_view(easel: Easel, side: Plot, far: Point) -> None:
    sketch, (blue, orange, *_) = easel.sketch, SERIES

    def on_edge(u: float) -> Point:
        return NEAR[0] + u * (far[0] - NEAR[0]), NEAR[1] + u * (far[1] - NEAR[1])

    def on_screen(u: float) -> Point:
        depth, height = on_edge(u)
        return side.at(_SCREEN, height * _SCREEN / depth)

    side.frame(sketch)
    eye, steps = side.at(0, 0), np.linspace(0, 1, _STRIPES + 1).tolist()
    for u in steps:
        sketch.line([eye, side.at(*on_edge(u))], faded(MUTED, 0.4))
    sketch.line([side.at(_SCREEN, -1.6), side.at(_SCREEN, 1.7)], MUTED, 2)
    for n, (start, end) in enumerate(pairwise(steps)):
        ink = _DARK if n % 2 else INK
        sketch.line([side.at(*on_edge(start)), side.at(*on_edge(end))], ink, 11)
        sketch.line([on_screen(start), on_screen(end)], ink, 11)
    seen = float(u_at(np.array(0.5), NEAR[0], far[0]))
    for u, ink in ((0.5, orange), (seen, blue)):
        sketch.line([eye, side.at(*on_edge(u))], ink, 2.5)
        sketch.dot(side.at(*on_edge(u)), 8, ink)
        sketch.dot(on_screen(u), 5, ink)
    sketch.dot(eye, 9, INK)
    easel.label((eye[0], eye[1] - 26), "eye", size=20, anchor=0.5)
    easel.label(side.at(_SCREEN - 0.3, 1.9), "screen", size=20, anchor=0.5)
    easel.label(side.at(NEAR[0], NEAR[1] - 0.3), f"u = 0, w = {NEAR[0]:.1f}", size=20, anchor=0.3)
    x, y = side.at(*far)
    easel.label((x, y - 28), f"u = 1, w = {far[0]:.1f}", size=20, anchor=(far[0] - NEAR[0]) / 5)
    easel.label(side.at(6.3, -1.5), "the edge's middle", orange, 20, 1)
    easel.label(side.at(6.3, -1.9), "seen half way across", blue, 20, 1)
    easel.knob("far", (x, y), lambda point: _kept(side.value(point)), INK)


def draw(easel: Easel, box: Box) -> None:
    sketch, far, (blue, orange, _, purple) = easel.sketch, _kept(easel.values["far"]), SERIES
    _side_view(easel, Plot(Box(box.x + 12, box.y + 12, 525, 436), (-0.5, 6.5), (-2.7, 3.1)), far)

    near, depth, along = NEAR[0], far[0], np.linspace(0, 1, 41)
    bent = Plot(Box(box.x + 590, box.y + 50, 180, 200), (0, 1), (0, 1))
    straight = Plot(bent.box._replace(x=box.x + 826), (0, 1), (0, 0.6))
    bent.frame(sketch, (0, 0.5, 1), (0, 0.5, 1))
    straight.frame(sketch, (0, 0.5, 1), (0, 0.5))
    easel.label(
        (bent.at(0.5, 0)[0], box.y + 26), "u bends" if depth > near else "u is straight", size=22, anchor=0.5
    )
    easel.label((straight.at(0.5, 0)[0], box.y + 26), r"\4{1/w} and u/w: straight", size=22, anchor=0.5)
    easel.label((box.x + 798, box.y + 288), "share of the way across the screen", MUTED, 18, 0.5)
    bent.curve(sketch, (0, 1), (0, 1), faded(MUTED, 0.6), 1.5)
    bent.curve(sketch, along, u_at(along, near, depth), INK, 3.5)
    straight.curve(sketch, (0, 1), (1 / near, 1 / depth), purple, 3.5)
    straight.curve(sketch, (0, 1), (0, 1 / depth), INK, 3.5)
    top, bottom = 0.5 / depth, (1 / near + 1 / depth) / 2
    sketch.dot(bent.at(depth / (near + depth), 0.5), 7, orange)
    for plot, height in ((bent, top / bottom), (straight, top), (straight, bottom)):
        sketch.dot(plot.at(0.5, height), 7, blue)
    easel.label((box.x + 798, box.y + 336), "Half way across the screen", blue, 20, 0.5)
    numbers = rf"\frac{{{top:.3f}}}{{\4{{{bottom:.3f}}}}}  =  \1{{{top / bottom:.2f}}}"
    easel.label((box.x + 798, box.y + 400), r"u  =  \frac{u/w}{\4{1/w}}  =  " + numbers, size=32, anchor=0.5)
