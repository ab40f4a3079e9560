"""A point splits a triangle in three, and each part's share of the area is a weight."""

import math

from viewer.diagrams.palette import INK, MUTED, PLATE, faded
from viewer.diagrams.plots import Plot
from viewer.diagrams.sketch import Box
from viewer.tour.boards import Value
from viewer.tour.boards._triangles import INKS, MARKS, NAMES, WEIGHTS, foot, shares, signed
from viewer.tour.easel import Easel

ALT = (
    "A point splits a triangle into three coloured parts. Each part's area, divided by the whole, "
    "is the weight of the corner opposite it."
)
VALUES = {"point": Value((6.0, 3.5), 0, 12)}
CORNERS = (1.0, 1.5), (11.0, 1.5), (5.0, 9.5)


def draw(easel: Easel, box: Box) -> None:
    sketch = easel.sketch
    plane = Plot(Box(box.x + 14, box.y + 14, 471, 432), (0, 12), (0, 11))
    point = easel.values["point"][0], min(easel.values["point"][1], plane.ys[1])
    areas = shares(CORNERS, point)
    whole, at = areas.sum(), plane.at(*point)
    edges = [(CORNERS[n - 2], CORNERS[n - 1]) for n in range(3)]
    plane.frame(sketch)
    with sketch.clipped(plane.box):
        for edge, ink, area in zip(edges, INKS, areas, strict=True):
            start, end = (plane.at(*corner) for corner in edge)
            if area > 0:
                sketch.polygon([at, start, end], faded(ink, 0.42))
        for edge, ink, area in zip(edges, INKS, areas, strict=True):
            start, end = (plane.at(*corner) for corner in edge)
            base = foot(at, start, end)
            # A negative part is hatched, since it lies over the others and is taken from them.
            for step in range(1, 14 if area < 0 else 0):
                ends = [(x + (at[0] - x) * step / 14, y + (at[1] - y) * step / 14) for x, y in (start, end)]
                sketch.line([ends[0], ends[1]], ink, 2)
            sketch.line([start, at, end], faded(INK, 0.6), 1.5)
            sketch.line([start, base], faded(ink, 0.6), 1)
            sketch.line([start, end], ink, 4)
            sketch.line([at, base], ink, 3)
            sketch.dot(base, 5, ink)
    for name, ink, corner, (dx, dy) in zip(
        NAMES, INKS, CORNERS, ((-20, 20), (20, 20), (-30, -10)), strict=True
    ):
        x, y = plane.at(*corner)
        sketch.dot((x, y), 9, ink)
        easel.label((x + dx, y + dy), name, ink, 26, 0.5)
    for edge, ink, area in zip(edges, INKS, areas, strict=True):
        if abs(area) > 4:
            # Beside the height, towards the further end of the edge.
            base = foot(point, *edge)
            further = max(edge, key=lambda corner: math.dist(corner, base))
            place = [(2 * p + e + f + g) / 5 for p, e, f, g in zip(point, *edge, further, strict=True)]
            x, y = plane.at(*place)
            if areas.min() < 0:
                sketch.fill(Box(x - 32, y - 14, 64, 28), PLATE, 6)
            easel.label((x, y), signed(area, 1), ink if areas.min() < 0 else INK, size=24, anchor=0.5)
    easel.area("point", plane.box, plane.value)
    easel.knob("point", at, plane.value, INK)

    columns = box.x + 672, box.x + 828
    easel.label((columns[0], box.y + 46), r"\frac{part's area}{whole area}", MUTED, 22, 0.5)
    easel.label((columns[1], box.y + 46), r"\frac{point's height}{corner's height}", MUTED, 22, 0.5)
    for row, (edge, mark, area) in enumerate(zip(edges, MARKS, areas, strict=True)):
        y, length = box.y + 130 + 88 * row, math.dist(*edge)
        easel.label((box.x + 550, y), f"{mark}{{{WEIGHTS[row]}}}  =", size=30)
        for x, scale, digits in zip(columns, (1, 2 / length), (1, 2), strict=True):
            part = f"{mark}{{{signed(area * scale, digits)}}}"
            easel.label((x, y), rf"\frac{{{part}}}{{{whole * scale:.{digits}f}}}", size=30, anchor=0.5)
        easel.label((box.x + 748, y), "=", size=30, anchor=0.5)
        easel.label((box.x + 900, y), f"=  {mark}{{{signed(area / whole)}}}", size=30)
    is_outside = areas.min() < -1e-9
    verdict = (
        "A weight is negative: the point is outside."
        if is_outside
        else "No weight is negative: the point is inside."
    )
    easel.label((box.x + 550, box.y + 384), r"\1{a} + \2{b} + \4{c} = 1", size=28)
    easel.label((box.x + 550, box.y + 426), verdict, size=22)
