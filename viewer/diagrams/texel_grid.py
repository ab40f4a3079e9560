"""A rectangle of one level's texels, with as much detail as their size has room for."""

from dataclasses import dataclass

import numpy as np

from viewer.analysis.inspection.maps import meaning
from viewer.analysis.inspection.results import Reads
from viewer.diagrams.annotations import frame, inset, percent
from viewer.diagrams.palette import NEGATIVE, SURFACE, WEIGHT, faded
from viewer.diagrams.shading import color_of, gathered, ink_on, shaded, visible
from viewer.diagrams.sketch import Box, Sketch
from viewer.rendering.readback.texels import Texels

# The size that a texel needs for each kind of detail.
_LINES, MARKS, _CENTRES, _NUMBERS, _VALUES = 7.0, 14.0, 18.0, 41.0, 92.0
_GRID = (0.5, 0.52, 0.56, 0.45)
_UNREAD = 0.55
_REPEAT = 0.35
_PLATE = 0.88  # a line stays just visible under a label, so that the eye can follow it


@dataclass(frozen=True)
class TexelGrid:
    """Cells of `step` texels from texel (x, y) on, which fill `box`."""

    level: int
    x: int
    y: int
    columns: int
    rows: int
    box: Box
    step: int = 1
    layer: int = 0

    @property
    def cell_size(self) -> float:
        return min(self.box.width / self.columns, self.box.height / self.rows)

    def cell(self, column: int, row: int) -> Box:
        width, height = self.box.width / self.columns, self.box.height / self.rows
        return Box(self.box.x + column * width, self.box.y + row * height, width, height)

    def read(self, texels: Texels) -> np.ndarray:
        return texels.read(self.level, self.x, self.y, self.columns, self.rows, self.step, self.layer)

    def is_outside(self, texels: Texels) -> np.ndarray:
        """For each cell, whether it lies beyond 0 to 1."""
        width, height = texels.sizes[self.level]
        x = self.x + (np.arange(self.columns) + 0.5) * self.step
        y = self.y + (np.arange(self.rows) + 0.5) * self.step
        return np.asarray(((y < 0) | (y >= height))[:, None] | (x < 0) | (x >= width))

    def gather(self, reads: Reads | None) -> np.ndarray:
        if reads is None:
            return np.zeros((self.rows, self.columns))
        return gathered(reads, self.x, self.y, self.columns, self.rows, self.step)


def _draw_lines(sketch: Sketch, grid: TexelGrid, within: Box) -> None:
    left, right = max(grid.box.x, within.x), min(grid.box.right, within.right)
    top, bottom = max(grid.box.y, within.y), min(grid.box.bottom, within.bottom)
    color = faded(_GRID, _GRID[3] * min(grid.cell_size / _CENTRES, 1))
    for x in np.linspace(grid.box.x, grid.box.right, grid.columns + 1).tolist():
        sketch.line([(x, top), (x, bottom)], color)
    for y in np.linspace(grid.box.y, grid.box.bottom, grid.rows + 1).tolist():
        sketch.line([(left, y), (right, y)], color)


def _draw_mark(sketch: Sketch, cell: Box, weight: float, shade: np.ndarray) -> None:
    """That a texel was read, leaving some of its own colour in sight."""
    size = min(cell.width, cell.height)
    if size < _NUMBERS:
        sketch.fill(inset(cell, size * 0.15), color_of(shade), 2)
    else:
        frame(sketch, inset(cell, 1), WEIGHT if weight > 0 else NEGATIVE)


def draw_texels(
    sketch: Sketch,
    grid: TexelGrid,
    within: Box,
    texels: Texels,
    reads: Reads | None,
    dim: float = _UNREAD,
    dim_repeats: bool = False,
) -> None:
    """Texels that were not read are dimmed to `dim`."""
    values, weights = grid.read(texels), grid.gather(reads)
    pixels = visible(values, texels.is_raw)
    size = grid.cell_size if grid.step == 1 else 0.0
    if size < _VALUES:
        pixels[..., :3] = pixels[..., :3] * np.where(weights == 0, dim, 1.0)[..., None]
    if dim_repeats:
        pixels[..., :3] = pixels[..., :3] * np.where(grid.is_outside(texels), _REPEAT, 1.0)[..., None]
    sketch.image(grid.box, pixels)
    peak = np.abs(reads.weight if reads and grid.step == 1 else weights).max(initial=0)
    shades = shaded(weights, peak, 255 if size >= MARKS else 225)
    if size < MARKS and weights.any():
        sketch.image(grid.box, shades)
    if size >= _LINES:
        _draw_lines(sketch, grid, within)
    if size >= MARKS:
        for row, column in np.argwhere(weights).tolist():
            _draw_mark(sketch, grid.cell(column, row), weights[row, column], shades[row, column])
    for row, column in np.ndindex(weights.shape) if size >= _CENTRES else ():
        cell = grid.cell(column, row)
        under = shades if weights[row, column] and size < _NUMBERS else pixels
        middle = cell.x + cell.width / 2, cell.y + cell.height / 2
        sketch.dot(middle, min(size / 20, 2.0), faded(ink_on(under[row, column]), 0.6))


def draw_values(sketch: Sketch, grid: TexelGrid, texels: Texels) -> list[Box]:
    """Each texel's address and value on a plate of its own colour, to lie over lines. Gives their places."""
    if grid.step > 1 or grid.cell_size < _VALUES:
        return []
    values, plates = grid.read(texels), []
    pixels = visible(values, texels.is_raw)
    for row, column in np.ndindex(grid.rows, grid.columns):
        cell, value, pixel = grid.cell(column, row), values[row, column], pixels[row, column]
        x, y, is_inside = texels.wrapped(grid.level, np.array([grid.x + column]), np.array([grid.y + row]))
        name = f"({x[0]}, {y[0]})" if is_inside[0] else "border"
        name += f"  a {value[3]:.2f}" if value[3] < 0.995 else ""
        numbers = " ".join(f"{part:.2f}" for part in meaning(texels.role, tuple(value))[:3])
        ink = ink_on(pixel)
        for text, down in ((name, -20), (numbers, 6)):
            width = sketch.text_width(text, "small") + 4
            plate = Box(cell.x + (cell.width - width) / 2, cell.y + cell.height / 2 + down, width, 14)
            sketch.fill(plate, faded(color_of(pixel), _PLATE), 3)
            sketch.text((plate.x + 2, plate.y), text, ink, "small")
            plates.append(plate)
    return plates


def draw_numbers(sketch: Sketch, grid: TexelGrid, reads: Reads | None, sample: np.ndarray) -> list[Box]:
    """Each weight, in the corner of its texel that is furthest from `sample`. Gives their places."""
    if reads is None or grid.step > 1 or grid.cell_size < _NUMBERS:
        return []
    weights, badges = grid.gather(reads), []
    shades = shaded(weights, np.abs(reads.weight).max())
    for row, column in np.argwhere(weights).tolist():
        room, shade = inset(grid.cell(column, row), min(grid.cell_size / 16, 5)), shades[row, column]
        text = percent(weights[row, column])
        width = sketch.text_width(text, "heading") + 6
        is_right, is_below = np.add(room[:2], np.divide(room[2:], 2)) > sample
        x = room.x + (room.width - width) * (is_right if room.width > width + 12 else 0.5)
        badge = Box(float(x), room.bottom - 15 if is_below else room.y, width, 15)
        sketch.fill(inset(badge, -0.75), faded(SURFACE, 0.6), 4)
        sketch.fill(badge, color_of(shade), 3)
        sketch.text((badge.x + 3, badge.y + 1), text, ink_on(shade), "heading")
        badges.append(badge)
    return badges
