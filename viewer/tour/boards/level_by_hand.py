"""A pixel, its two neighbours, their steps on the texture, and the level that follows."""

from functools import cache

import numpy as np

from viewer.diagrams.annotations import frame
from viewer.diagrams.palette import BACKDROP, HOVERED, INK, MUTED, SERIES
from viewer.diagrams.plots import Plot, arrow
from viewer.diagrams.shading import opaque
from viewer.diagrams.sketch import Box, Point
from viewer.tour.boards import Value
from viewer.tour.boards._pinhole import Pinhole, level_of
from viewer.tour.boards._sample_grids import draw_lattice
from viewer.tour.easel import Easel

ALT = (
    "A pixel and its neighbours to the right and below are marked on a view of a floor. On the texture, two "
    "arrows lead to where the neighbours land; log2 of the longer one's length is the level."
)
CAMERA = Pinhole(12, 30)
VALUES = {"pixel": Value((4, 1), 0, CAMERA.pixels - 2, whole=True)}
_SIDE, _SPAN = 348, 24  # of a panel, in units; of the texture's, in texels


def _checks(parity: np.ndarray) -> np.ndarray:
    return opaque(np.array([BACKDROP[:3], HOVERED[:3]])[parity.astype(int) % 2] * 1.25)


@cache
def _floor() -> np.ndarray:
    y, x = (np.indices((_SIDE, _SIDE)) + 0.5) * CAMERA.pixels / _SIDE
    return _checks((CAMERA.hit(x, y) // 8).sum(axis=-1))


def _draw_screen(easel: Easel, box: Box, x: int, y: int) -> None:
    plot, cell = Plot(box, (0, CAMERA.pixels), (CAMERA.pixels, 0)), box.width / CAMERA.pixels
    easel.sketch.image(box, _floor())
    draw_lattice(easel.sketch, box, (CAMERA.pixels, CAMERA.pixels), 0.2)
    for at, ink in (((x + 1, y), SERIES[0]), ((x, y + 1), SERIES[1])):
        easel.sketch.fill(Box(*plot.at(*at), cell, cell), ink)
    frame(easel.sketch, Box(*plot.at(x, y), cell, cell), INK, 2)

    def pixel_at(point: Point) -> tuple[int, ...]:
        return tuple(min(int(along), CAMERA.pixels - 2) for along in plot.value(point))

    easel.area("pixel", box, pixel_at)
    easel.knob("pixel", plot.at(x + 0.5, y + 0.5), pixel_at, INK)


def _draw_texture(easel: Easel, box: Box, start: np.ndarray, steps: np.ndarray, level: int) -> None:
    left, low = np.round(start + (steps.max(axis=0).clip(0) + steps.min(axis=0).clip(max=0) - _SPAN) / 2)
    plot, (rows, columns) = Plot(box, (left, left + _SPAN), (low, low + _SPAN)), np.indices((_SPAN, _SPAN))
    easel.sketch.image(box, _checks((left + columns) // 2**level + (low + _SPAN - 1 - rows) // 2**level))
    draw_lattice(easel.sketch, box, (_SPAN, _SPAN), 0.16)
    for step, ink in zip(steps, SERIES, strict=False):
        arrow(easel.sketch, plot.at(*start), plot.at(*(start + step)), ink, 3.5)
    easel.sketch.dot(plot.at(*start), 5, INK)


def draw(easel: Easel, box: Box) -> None:
    x, y = map(int, easel.values["pixel"])
    steps = CAMERA.differences(x, y)
    level, lengths = level_of(steps), np.linalg.norm(steps, axis=1)
    closest = max(round(level), 0)
    screen, texture = (Box(box.x + left, box.y + 44, _SIDE, _SIDE) for left in (16, 384))
    _draw_screen(easel, screen, x, y)
    _draw_texture(easel, texture, CAMERA.hit(x + 0.5, y + 0.5), steps, closest)
    for panel, title, note in (
        (screen, r"On the screen: one pixel \1{right}, one \2{down}", "Large pixels, over a floor"),
        (texture, "On the texture: the same two steps", f"Lines: level 0. Checks: level {closest}."),
    ):
        easel.label((panel.x, box.y + 22), title, size=20)
        easel.label((panel.x, panel.bottom + 22), note, MUTED, 19)

    left, top = texture.right + 24, texture.y
    for row, (name, (du, dv)) in enumerate(zip(("right", "down"), np.abs(steps), strict=True)):
        at = top + 14 + 92 * row
        easel.label((left, at), f"The step {name}, in texels", MUTED, 19)
        length = f"({du:.1f}^{{2}} + {dv:.1f}^{{2}})^{{\u00bd}} = {lengths[row]:.1f}"
        easel.label((left, at + 36), length, SERIES[row], 26)
    longer = f"\\{lengths.argmax() + 1}{{{lengths.max():.1f}}}"
    easel.label((left, top + 206), "level = log_{2} (the longer)", size=24)
    easel.label((left, top + 250), f"= log_{{2}} {longer} = {level:.1f}", size=32)
    easel.label((left, top + 308), f"Level {closest} is the closest: its", MUTED, 19)
    easel.label((left, top + 334), f"texels are 2^{{{closest}}} = {2**closest} wide.", MUTED, 19)
