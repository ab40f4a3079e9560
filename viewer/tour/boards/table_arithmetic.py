"""The sum over any box, from four entries of a summed-area table."""

from functools import partial

import numpy as np

from viewer.diagrams.annotations import frame
from viewer.diagrams.palette import FIELD, INK, MUTED, SERIES, SURFACE, faded
from viewer.diagrams.plots import Plot
from viewer.diagrams.sketch import Box, Color, Point
from viewer.tour.boards import Value
from viewer.tour.easel import Easel

ALT = (
    "A box on a 6 by 6 grid of numbers. In the table of their sums, two entries at its corners are added and "
    "two subtracted, which gives the box's total."
)
VALUES = {
    "first": Value((2, 2), 0, 5, whole=True),
    "last": Value((4, 4), 0, 5, whole=True),
    "solved": Value(1, 0, 1, whole=True),  # 0 for a question
}
TEXELS = np.array(
    [[int(n) for n in row] for row in ("314159", "265358", "979323", "846264", "338327", "950288")]
)
# With a row and a column of zeros first, so that a box at the edge has its four corners too.
TABLE = np.pad(TEXELS.cumsum(axis=0).cumsum(axis=1), (1, 0))
_CELL, _MINUS = 52, "\N{MINUS SIGN}"


def corners(left: int, top: int, right: int, bottom: int) -> list[tuple[int, int, int]]:
    """The sign, column and row of each entry. `right` and `bottom` lie just outside the box."""
    return [(1, right, bottom), (-1, left, bottom), (-1, right, top), (1, left, top)]


def _cell(grid: Box, column: int, row: int) -> Box:
    return Box(grid.x + column * _CELL + 1, grid.y + row * _CELL + 1, _CELL - 2, _CELL - 2)


def _number(easel: Easel, cell: Box, number: int, fill: Color, ink: Color = INK) -> None:
    easel.sketch.fill(cell, fill, 4)
    easel.label((cell.x + cell.width / 2, cell.y + cell.height / 2), str(number), ink, 23, 0.5)


def draw(easel: Easel, box: Box) -> None:
    ends = np.array([easel.values["first"], easel.values["last"]], int)
    (left, top), (right, bottom) = ends.min(axis=0).tolist(), (ends.max(axis=0) + 1).tolist()
    is_solved, side = easel.values["solved"], 6 * _CELL
    texels, table = Box(box.x + 24, box.y + 108, side, side), Box(box.x + 420, box.y + 108, side, side)
    easel.label((texels.x, box.y + 28), "The texels", size=22)
    easel.label((table.x - _CELL, box.y + 28), "The table: sums above and to the left", size=22)
    for (row, column), number in np.ndenumerate(TEXELS):
        is_inside = left <= column < right and top <= row < bottom
        _number(easel, _cell(texels, column, row), number, faded(INK, 0.3) if is_inside else FIELD)
    used = corners(left, top, right, bottom)
    signs = {(column, row): sign for sign, column, row in used if is_solved}
    for (row, column), number in np.ndenumerate(TABLE):
        cell = _cell(table, column - 1, row - 1)
        if sign := signs.get((column, row)):
            _number(easel, cell, number, SERIES[sign < 0], SURFACE)
            easel.label((cell.x + 3, cell.y + 9), "+" if sign > 0 else _MINUS, SURFACE, 20)
        else:
            _number(easel, cell, number, FIELD if number else SURFACE, MUTED if is_solved else INK)
    for grid in (texels, table):
        size = (right - left) * _CELL, (bottom - top) * _CELL
        frame(easel.sketch, Box(grid.x + left * _CELL, grid.y + top * _CELL, *size), INK, 3)

    def texel_at(shift: float, point: Point) -> tuple[int, ...]:
        return tuple(min(max(round(each - shift), 0), 5) for each in plot.value(point))

    plot = Plot(texels, (0, 6), (6, 0))
    easel.area("last", texels, partial(texel_at, 0.5))
    is_backwards = ends[0] > ends[1]
    for name, end, outward in zip(("first", "last"), ends, (is_backwards, ~is_backwards), strict=True):
        easel.knob(name, plot.at(*(end + outward)), partial(texel_at, int(name == "last")), INK)

    x, total, area = box.x + 850, 0, (right - left) * (bottom - top)
    if not is_solved:
        easel.label((x + 20, box.y + 250), "sum = ?", size=34, anchor=0.5)
        return
    for line, ((sign, column, row), name) in enumerate(
        zip(used, ("all", "left", "above", "cut twice"), strict=True)
    ):
        total += sign * TABLE[row, column]
        y, color = box.y + 100 + 42 * line, SERIES[sign < 0]
        easel.label((x - 76, y), "+" if sign > 0 else _MINUS, color, 32)
        easel.label((x, y), str(TABLE[row, column]), color, 32, 1)
        easel.label((x + 20, y), name, color, 20)
    easel.sketch.line([(x - 80, box.y + 254), (x + 150, box.y + 254)], MUTED, 2)
    easel.label((x, box.y + 282), str(total), INK, 32, 1)
    easel.label((x + 20, box.y + 282), "in the box", INK, 20)
    easel.label((x - 78, box.y + 366), f"mean = \\frac{{{total}}}{{{area}}} = {total / area:.2f}", size=27)
