"""A triangle on large pixels: the samples that it covers, and the shades that they give."""

import numpy as np

from viewer.diagrams.annotations import frame
from viewer.diagrams.palette import BACKDROP, INK, MUTED, SERIES, SURFACE, faded
from viewer.diagrams.plots import Plot
from viewer.diagrams.sketch import Box, Point
from viewer.tour.boards import Value
from viewer.tour.boards._sample_grids import covered, draw_lattice, draw_shades, hits, shares
from viewer.tour.easel import Easel

ALT = (
    "A triangle lies on a grid of large pixels, and the samples inside it are lit. Beside it, each pixel is "
    "shaded by its count of lit samples."
)
SIZE = 6, 4
VALUES = {
    "a": Value((0.4, 3.3), 0, 6),
    "b": Value((2.3, 0.3), 0, 6),
    "c": Value((5.7, 3.7), 0, 6),
    "samples": Value(3, 1, 4, whole=True),
    "pixel": Value((3, 1), 0, 5, whole=True),
}
_CELL = 80


def draw(easel: Easel, box: Box) -> None:
    sketch, values, (pixel_ink, shape_ink, *_) = easel.sketch, easel.values, SERIES
    corners = [(values[name][0], min(values[name][1], SIZE[1])) for name in "abc"]
    samples, column, row = int(values["samples"]), int(values["pixel"][0]), int(min(values["pixel"][1], 3))
    hit, total = hits(corners, SIZE, samples), samples**2
    share = shares(hit, samples)
    before, after = (
        Plot(Box(box.x + left, box.y + 40, _CELL * SIZE[0], _CELL * SIZE[1]), (0, SIZE[0]), (SIZE[1], 0))
        for left in (18, 526)
    )
    easel.label((before.box.x + 16, box.y + 18), r"Samples \2{inside the triangle}", size=21)
    easel.label((after.box.x, box.y + 18), "Each pixel's shade is its share of hits", size=21)

    outline = [before.at(*corner) for corner in corners]
    sketch.fill(before.box, BACKDROP)
    sketch.polygon(outline, faded(shape_ink, 0.14))
    draw_lattice(sketch, before.box, SIZE, 0.45)
    sketch.line(outline, shape_ink, 2, closed=True)
    for (y, x), is_hit in np.ndenumerate(hit):
        at = before.at((x + 0.5) / samples, (y + 0.5) / samples)
        sketch.dot(at, *((5, shape_ink) if is_hit else (2.5, faded(MUTED, 0.7))))

    draw_shades(sketch, after.box, share)
    for y, x in np.argwhere(share).tolist():
        ink = SURFACE if share[y, x] > 0.27 else INK
        easel.label(after.at(x + 0.5, y + 0.5), f"{share[y, x] * total:.0f}/{total}", ink, 22, 0.5)

    for plot in (before, after):

        def pixel_at(point: Point, plot: Plot = plot) -> tuple[int, int]:
            x, y = plot.value(point)
            return min(int(x), SIZE[0] - 1), min(int(y), SIZE[1] - 1)

        frame(sketch, Box(*plot.at(column, row), _CELL, _CELL), pixel_ink, 3.5)
        easel.area("pixel", plot.box, pixel_at)
    for name, at in zip("abc", outline, strict=True):
        easel.knob(name, at, before.value, INK)

    grid = f"{samples} \u00d7 {samples} samples a pixel"
    easel.slider("samples", Box(before.box.x, box.y + 388, 300, 44), grid, 1, 4, step=1)
    shade = share[row, column]
    numbers = rf"\frac{{\2{{{shade * total:.0f}}}}}{{{total}}} = {shade:.2f}"
    easel.label((box.x + 400, box.y + 410), r"\1{shade} = \frac{hits}{samples} = " + numbers, size=27)
    exact = f"true area {covered(corners, column, row):.2f}"
    easel.label((after.box.right, box.y + 410), exact, MUTED, 24, 1)
