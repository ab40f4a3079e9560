"""A box with coordinates of its own, and the marks that plots share."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from viewer.diagrams.palette import BACKDROP, EDGE, MUTED, faded
from viewer.diagrams.sketch import Box, Color, Point, Sketch


class Plot(NamedTuple):
    """`xs` runs from left to right, and `ys` from the bottom up: reverse it for an image's rows."""

    box: Box
    xs: tuple[float, float]
    ys: tuple[float, float]

    def at(self, x: float, y: float) -> Point:
        (x0, x1), (y0, y1), box = self.xs, self.ys, self.box
        return box.x + box.width * (x - x0) / (x1 - x0), box.bottom - box.height * (y - y0) / (y1 - y0)

    def value(self, point: Point) -> Point:
        """The inverse of `at`, kept inside the box."""
        (x0, x1), (y0, y1), box = self.xs, self.ys, self.box
        across, up = np.clip([(point[0] - box.x) / box.width, (box.bottom - point[1]) / box.height], 0, 1)
        return float(x0 + across * (x1 - x0)), float(y0 + up * (y1 - y0))

    def frame(self, sketch: Sketch, xs: Iterable[float] = (), ys: Iterable[float] = ()) -> None:
        """The backdrop, with a numbered line at each of these."""
        sketch.fill(self.box, BACKDROP, 6)
        for x in xs:
            foot = self.at(x, self.ys[0])
            sketch.line([foot, self.at(x, self.ys[1])], EDGE)
            sketch.text((foot[0] - sketch.text_width(f"{x:g}") / 2, foot[1] + 4), f"{x:g}", MUTED)
        for y in ys:
            left = self.at(self.xs[0], y)
            sketch.line([left, self.at(self.xs[1], y)], faded(MUTED, 0.5) if y == 0 else EDGE)
            sketch.text((left[0] - sketch.text_width(f"{y:g}") - 6, left[1] - 8), f"{y:g}", MUTED)

    def curve(
        self, sketch: Sketch, xs: Iterable[float], ys: Iterable[float], color: Color, thickness: float = 2.5
    ) -> None:
        with sketch.clipped(self.box):
            sketch.line([self.at(x, y) for x, y in zip(xs, ys, strict=True)], color, thickness)


def arrow(sketch: Sketch, start: Point, end: Point, color: Color, thickness: float = 2.5) -> None:
    length = math.dist(start, end)
    if length < 1e-6:
        return
    head = min(4.5 * thickness, length)
    dx, dy = (end[0] - start[0]) / length * head, (end[1] - start[1]) / length * head
    x, y = end[0] - dx, end[1] - dy
    sketch.line([start, (x, y)], color, thickness)
    sketch.polygon([end, (x - 0.45 * dy, y + 0.45 * dx), (x + 0.45 * dy, y - 0.45 * dx)], color)
