"""The four rays of a 2 x 2 block on a floor, and the levels that differences and differentials give."""

from functools import cache

import numpy as np

from viewer.diagrams.annotations import frame, points_of
from viewer.diagrams.palette import BACKDROP, FIELD, INK, MUTED, SERIES, SURFACE, faded
from viewer.diagrams.plots import Plot, arrow
from viewer.diagrams.shading import ink_on, ramp
from viewer.diagrams.sketch import Box, Point, Sketch
from viewer.tour.boards import Value
from viewer.tour.boards._pinhole import EYE, Pinhole, level_of
from viewer.tour.easel import Easel

ALT = (
    "Four rays pass from an eye through a 2 by 2 block of pixels to a floor, where arrows join their hits. "
    "Two grids give each pixel's level: the same within each block, or its own when it comes from the ray."
)
CAMERA = Pinhole(6, 20)
VALUES = {"pixel": Value((3, 1), 0, CAMERA.pixels - 1, whole=True)}
_CELL, _SCREEN_DISTANCE = 38, 0.6
_SHADES = np.array([(0.1, 0.12, 0.25), (0.42, 0.33, 0.62), (0.95, 0.92, 0.98)])
# The floor is drawn from behind and to the right of the eye.
_OBLIQUE = np.array([(140, 84), (138, -44), (0, -300)])


@cache
def levels() -> tuple[np.ndarray, np.ndarray]:
    """By each block's differences, and by each ray's differentials."""
    places = range(CAMERA.pixels)
    return (
        np.array([[level_of(CAMERA.differences(x & ~1, y & ~1)) for x in places] for y in places]),
        np.array([[level_of(CAMERA.differentials(x, y)) for x in places] for y in places]),
    )


def _draw_rays(easel: Easel, box: Box, x: int, y: int) -> None:
    sketch, count = easel.sketch, CAMERA.pixels

    def seen(places: np.ndarray) -> list[Point]:
        return points_of(places @ _OBLIQUE[: places.shape[1]] + (box.x + 34, box.y + 384))

    def on_screen(*places: Point) -> list[Point]:
        return seen(EYE + _SCREEN_DISTANCE * CAMERA.ray(*np.array(places).T))

    def on_floor(*places: Point) -> list[Point]:
        return seen(CAMERA.hit(*np.array(places).T) / CAMERA.texels)

    def square(left: int, top: int, side: int) -> list[Point]:
        return [(left, top), (left + side, top), (left + side, top + side), (left, top + side)]

    left, top = x & ~1, y & ~1
    centres = [(left + across, top + down) for down in (0.5, 1.5) for across in (0.5, 1.5)]
    (eye,), landed = seen(EYE[None]), on_floor(*centres)
    for surface in (on_floor, on_screen):
        sketch.polygon(surface(*square(0, 0, count)), FIELD)
        sketch.polygon(surface(*square(left, top, 2)), faded(SERIES[0], 0.25))
        for line in range(count + 1):
            for ends in (((line, 0), (line, count)), ((0, line), (count, line))):
                sketch.line(surface(*ends), faded(MUTED, 0.2 if line % 2 else 0.8))
    own = landed[x % 2 + y % 2 * 2]
    for end in landed:
        sketch.line([eye, end], *((SERIES[1], 2.5) if end == own else (faded(INK, 0.55), 1)))
        sketch.dot(end, 3.5, INK)
    for end in landed[1:3]:
        arrow(sketch, landed[0], end, SERIES[0], 3)
    sketch.dot(own, 5, SERIES[1])
    sketch.dot(eye, 7, INK)
    easel.label((eye[0], eye[1] - 24), "eye", MUTED, 19, 0.5)
    easel.label((eye[0] + 4, eye[1] + 176), "screen", MUTED, 19, 0.5)
    easel.label((eye[0] + 50, box.y + 390), "floor", MUTED, 19, 0.5)


def _draw_levels(easel: Easel, box: Box, grid: np.ndarray) -> Plot:
    plot = Plot(box, (0, CAMERA.pixels), (CAMERA.pixels, 0))
    shades = ramp(grid, tuple(np.linspace(np.min(levels()), np.max(levels()), 3)), _SHADES)
    easel.sketch.image(box, shades)
    for (y, x), level in np.ndenumerate(grid):
        easel.label(plot.at(x + 0.5, y + 0.5), f"{level:.1f}", ink_on(shades[y, x]), 18, 0.5)
    easel.area("pixel", box, lambda at: tuple(min(int(along), CAMERA.pixels - 1) for along in plot.value(at)))
    return plot


def _draw_blocks(sketch: Sketch, plot: Plot, side: int) -> None:
    for line in range(side, CAMERA.pixels, side):
        sketch.line([plot.at(line, 0), plot.at(line, CAMERA.pixels)], SURFACE, 2 * side)
        sketch.line([plot.at(0, line), plot.at(CAMERA.pixels, line)], SURFACE, 2 * side)


def draw(easel: Easel, box: Box) -> None:
    x, y = map(int, easel.values["pixel"])
    stage = Box(box.x + 12, box.y + 12, 496, 436)
    easel.sketch.fill(stage, BACKDROP, 6)
    with easel.sketch.clipped(stage):
        _draw_rays(easel, Box(stage.x + 20, stage.y, stage.width, stage.height), x, y)
    ways = (
        ("From neighbours", "One level for 2 \u00d7 2 pixels", CAMERA.differences(x & ~1, y & ~1), 2),
        ("From the ray alone", "A level for each pixel", CAMERA.differentials(x, y), 1),
    )
    formulas = (
        "step = P_{next} \N{MINUS SIGN} P",
        "step = \\frac{\u2202P}{\u2202y} or \\frac{\u2202P}{\u2202x}",
    )
    for place, (title, note, steps, side) in enumerate(ways):
        panel = Box(box.x + 530 + 250 * place, box.y + 80, _CELL * CAMERA.pixels, _CELL * CAMERA.pixels)
        plot, ink = _draw_levels(easel, panel, levels()[place]), SERIES[place]
        _draw_blocks(easel.sketch, plot, side)
        frame(easel.sketch, Box(*plot.at(x - x % side, y - y % side), side * _CELL, side * _CELL), ink, 3.5)
        easel.label((panel.x, box.y + 28), title, ink, 23)
        easel.label((panel.x, box.y + 57), note, MUTED, 19)
        easel.label((panel.x, panel.bottom + 48), formulas[place], size=24)
        level = level_of(steps)
        easel.label((panel.x, panel.bottom + 108), f"log_{{2}} {2**level:.1f} = {level:.1f}", ink, 26)
