"""The plot of quality against texel reads."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from PIL import Image, ImageDraw

from benchmarks.contenders import CONTENDERS
from benchmarks.curves import MEAN, curve, on_scene
from benchmarks.rows import Point
from viewer.diagrams.fonts import font

_COLUMNS = {"box": "Box pixel", "gaussian": "Gaussian pixel"}
_ROWS = {MEAN: "mean of {count} scenes", "floor": "the floor alone"}
# Okabe and Ito's colours, in the contenders' order. Each has a shape too: its number of sides, and a turn.
_STYLES = (
    ("#0072b2", 32, 0),
    ("#d55e00", 4, 0),
    ("#e69f00", 3, 0),
    ("#56b4e9", 4, 45),
    ("#222222", 3, 180),
    ("#cc79a7", 5, 0),
    ("#009e73", 6, 0),
)
_INK, _FAINT, _GRID = "#1c2127", "#646c76", "#e6e9ed"
_WIDTH, _HEAD, _FOOT, _MARGIN = 1000, 104, 34, 20
_PANEL_WIDTH, _PANEL_HEIGHT = (_WIDTH - 2 * _MARGIN) // 2, 340
# Pillow's lines are not antialiased, so it draws large and is reduced.
_DRAWN, _REDUCED = 4, 2
_DB_STEP = 5

Place = tuple[float, float]
Style = tuple[str, int, int]


class _Pen:
    """Draws in the plot's own units."""

    def __init__(self, height: int) -> None:
        self.image = Image.new("RGB", (_WIDTH * _DRAWN, height * _DRAWN), "white")
        self._draw = ImageDraw.Draw(self.image)

    def text(
        self, at: Place, text: str, size: int, color: str, anchor: str, weight: str = "Regular"
    ) -> float:
        """Returns its width."""
        face = font(size * _DRAWN, weight)
        self._draw.text((at[0] * _DRAWN, at[1] * _DRAWN), text, color, face, anchor)
        return face.getlength(text) / _DRAWN

    def line(self, places: Sequence[Place], color: str, width: float) -> None:
        self._draw.line([(x * _DRAWN, y * _DRAWN) for x, y in places], color, round(width * _DRAWN), "curve")

    def dashes(self, left: float, right: float, y: float, driver: int) -> None:
        dash, gap = ((7, 4), (2, 3))[driver % 2]
        for x in range(round(left), round(right), dash + gap):
            self.line([(x, y), (min(x + dash, right), y)], _FAINT, 1.25)

    def mark(self, at: Place, style: Style, driver: int) -> None:
        """Solid on the first driver; an outline round the same place on another."""
        color, sides, turn = style
        radius = (6.2 if driver else 3.2) / math.sqrt(math.cos(math.pi / sides))
        circle = (at[0] * _DRAWN, at[1] * _DRAWN, radius * _DRAWN)
        self._draw.regular_polygon(circle, sides, turn, None if driver else color, color, _DRAWN - 1)


class _Axes(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float
    octaves: tuple[float, float]  # the least and the most reads
    decibels: range

    def place(self, reads: float, psnr: float) -> Place:
        across = (math.log2(reads) - self.octaves[0]) / (self.octaves[-1] - self.octaves[0])
        up = (psnr - self.decibels[0]) / (self.decibels[-1] - self.decibels[0])
        return self.left + across * (self.right - self.left), self.bottom - up * (self.bottom - self.top)

    def draw(self, pen: _Pen) -> None:
        for octave in range(math.ceil(self.octaves[0]), math.floor(self.octaves[1]) + 1):
            x, _ = self.place(2**octave, 0)
            pen.line([(x, self.top), (x, self.bottom)], _GRID, 1)
            pen.text((x, self.bottom + 7), str(2**octave), 12, _FAINT, "mt")
        for psnr in self.decibels:
            _, y = self.place(1, psnr)
            pen.line([(self.left, y), (self.right, y)], _GRID, 1)
            pen.text((self.left - 7, y), f"{psnr} dB", 12, _FAINT, "rm")
        pen.text(((self.left + self.right) / 2, self.bottom + 24), "texel reads a pixel", 12, _FAINT, "mt")


def _axes_for(corner: Place, points: Sequence[Point]) -> _Axes:
    shown = [each for contender in CONTENDERS for each in curve(points, contender.name)]
    reads = [math.log2(each[0]) for each in shown]
    scores = [each[1] for each in shown] + [each.psnr for each in points if each.reads is None]
    octaves = min(reads) - 0.3, max(reads) + 0.3
    lowest = _DB_STEP * math.floor((min(scores) - 0.5) / _DB_STEP)
    decibels = range(lowest, math.ceil(max(scores) + 0.5) + _DB_STEP, _DB_STEP)
    x, y = corner
    return _Axes(x + 46, y + 34, x + _PANEL_WIDTH - 22, y + _PANEL_HEIGHT - 56, octaves, decibels)


def _panel(pen: _Pen, corner: Place, drivers: Sequence[Sequence[Point]], styles: Mapping[str, Style]) -> None:
    axes = _axes_for(corner, [each for points in drivers for each in points])
    axes.draw(pen)
    for driver, points in enumerate(drivers):
        for each in points:
            if each.reads is None:
                pen.dashes(axes.left, axes.right, axes.place(1, each.psnr)[1], driver)
    for name, style in reversed(list(styles.items())):
        for driver, points in enumerate(drivers):
            places = [axes.place(*each) for each in curve(points, name)]
            if not driver:
                pen.line(places, style[0], 2)
            for place in places:
                pen.mark(place, style, driver)


def _legend(pen: _Pen, drivers: Sequence[str], styles: Mapping[str, Style], hardware: Sequence[str]) -> None:
    x, y = float(_MARGIN), _HEAD - 22
    for name, style in styles.items():
        pen.line([(x, y), (x + 26, y)], style[0], 2)
        for driver in range(len(drivers)):
            pen.mark((x + 13, y), style, driver)
        x += 52 + pen.text((x + 32, y), name, 14, _INK, "lm")
    for name in hardware:
        for driver, label in enumerate(drivers):
            pen.dashes(x, x + 28, y, driver)
            x += 54 + pen.text((x + 34, y), f"{name}, {label}", 14, _INK, "lm")


def plot(by_driver: Mapping[str, Sequence[Point]]) -> Image.Image:
    drivers, first = list(by_driver), next(iter(by_driver.values()))
    names = [each.name for each in CONTENDERS]
    counted = [name for name in names if curve(first, name)]
    styles = {name: _STYLES[index] for index, name in enumerate(counted)}
    height = _HEAD + len(_ROWS) * _PANEL_HEIGHT + _FOOT
    pen = _Pen(height)
    pen.text((_MARGIN, 34), "Quality against texel reads", 22, _INK, "ls", "Medium")
    subtitle = "PSNR against a supersampled truth, at each filter's best settings. Up and left is better."
    pen.text((_MARGIN, 56), subtitle, 14, _FAINT, "ls")
    _legend(pen, drivers, styles, [name for name in names if name not in counted])
    for row, (scene, scene_title) in enumerate(_ROWS.items()):
        for column, (truth, truth_title) in enumerate(_COLUMNS.items()):
            x, y = _MARGIN + column * _PANEL_WIDTH, _HEAD + row * _PANEL_HEIGHT
            title = f"{truth_title}: {scene_title.format(count=len({each.scene for each in first}))}"
            pen.text((x + 46, y + 22), title, 15, _INK, "ls", "Medium")
            points = [list(on_scene(each, scene, truth).values()) for each in by_driver.values()]
            _panel(pen, (x, y), points, styles)
    marks = f"Solid marks: {drivers[0]}." + "".join(f" Outlines: {label}." for label in drivers[1:])
    note = f"{marks} A hardware sampler's reads cannot be counted, so it is a level line."
    pen.text((_MARGIN, height - 18), note, 12, _FAINT, "ls")
    return pen.image.reduce(_REDUCED)
