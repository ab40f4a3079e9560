"""The same few pixels over a texture that is near, and one that is far."""

import math

import numpy as np

from viewer.diagrams.palette import INK, MUTED, SERIES, SURFACE, faded
from viewer.diagrams.plots import Plot
from viewer.diagrams.shading import ink_on
from viewer.diagrams.sketch import Box
from viewer.tour.boards import Value
from viewer.tour.boards._signals import ink_of, light_of, ringed, rule, shown
from viewer.tour.easel import Easel

ALT = (
    "Two equal grids of pixel dots lie over grids of texel dots. Near by, several pixels share each large "
    "texel. Far away, most of the small texels lie between the pixels, and are never read."
)
VALUES = {"near": Value(0.4, 0.2, 1), "far": Value(2.4, 1, 2.8)}
COLUMNS, ROWS = 9, 6
_MIDDLE = 12.4, 18.1  # of the view, in texels


def sample_places(step: float) -> np.ndarray:
    """Of each pixel's centre, in texels."""
    x, y = np.meshgrid(np.arange(COLUMNS) + 0.5 - COLUMNS / 2, np.arange(ROWS) + 0.5 - ROWS / 2)
    return np.column_stack([x.ravel(), y.ravel()]) * step + _MIDDLE


def texels_read(step: float) -> set[tuple[int, int]]:
    return {(int(x), int(y)) for x, y in sample_places(step)}


def _view(easel: Easel, box: Box, step: float) -> None:
    sketch, texture, read = easel.sketch, light_of("pixel-art"), texels_read(step)
    half = np.array([COLUMNS, ROWS]) * step / 2
    (x0, y0), (x1, y1) = (_MIDDLE - half).tolist(), (_MIDDLE + half).tolist()
    view = Plot(box, (x0, x1), (y1, y0))
    xs, ys = range(int(x0), math.ceil(x1)), range(int(y0), math.ceil(y1))
    unit = box.width / (x1 - x0)
    whole = Box(*view.at(xs.start, ys.start), len(xs) * unit, len(ys) * unit)
    texels = shown(np.array([[texture[y, x] * (1 if (x, y) in read else 0.12) for x in xs] for y in ys]))
    with sketch.clipped(box):
        sketch.image(whole, texels)
        rule(sketch, whole, len(xs), len(ys), faded(SURFACE, 0.55), min(unit / 18, 3))
        for y in ys:
            for x in xs:
                ink = ink_on(texels[y - ys.start, x - xs.start])
                sketch.dot(view.at(x + 0.5, y + 0.5), min(0.8 + unit / 18, 7), ink)
    for x, y in sample_places(step).tolist():
        ringed(sketch, view.at(x, y), 4.5, ink_of(texture[int(y), int(x)]), SERIES[1])


def draw(easel: Easel, box: Box) -> None:
    for number, (name, title) in enumerate([("near", "Near: magnified"), ("far", "Far: minified")]):
        step, view = easel.values[name], Box(box.x + 24 + 508 * number, box.y + 44, 468, 312)
        _view(easel, view, step)
        easel.label((view.x, box.y + 22), title, size=22)
        pixels = COLUMNS * ROWS
        count = f"share {len(texels_read(step))}" if step < 1 else f"stand for {pixels * step**2:.0f}"
        easel.label((view.right, box.y + 23), f"\\2{{{pixels} pixels}} {count} texels", size=20, anchor=1)
        track = Box(view.x - 8, view.bottom + 14, view.width + 16, 44)
        easel.slider(name, track, f"{step:.2f} texels from pixel to pixel", *VALUES[name][1:3])
    y = box.bottom - 22
    ringed(easel.sketch, (box.x + 250, y), 4.5, SURFACE, SERIES[1])
    easel.label((box.x + 266, y), r"\2{a pixel's sample}", size=18)
    easel.sketch.dot((box.x + 446, y), 4, INK)
    easel.label((box.x + 458, y), "a texel's centre", size=18)
    easel.label((box.x + 620, y), "Dim texels are never read.", MUTED, 18)
