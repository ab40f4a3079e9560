"""Halving an odd size: by dropping the last row and column, and by area."""

from functools import cache

import numpy as np

from viewer.diagrams.annotations import points_of, stroke
from viewer.diagrams.palette import INK, MUTED, SERIES, faded
from viewer.diagrams.plots import Plot, arrow
from viewer.diagrams.shading import visible
from viewer.diagrams.sketch import Box
from viewer.images.resample import shrink
from viewer.tour.boards import Value
from viewer.tour.easel import Easel

ALT = (
    "A framed picture of a disc, 47 texels wide, and two small copies. Where odd rows were dropped, the disc "
    "has slid out of the ring that marks its place and the frame has lost two sides. By area, both stay put."
)
VALUES = {"level": Value(2, 0, 3, whole=True)}
SIZE, CENTRE, _RADIUS = 47, 31.5, 7.5


@cache
def picture(level: int, drops: bool) -> np.ndarray:
    """Linear RGBA. The disc alone has any red."""
    if level:
        finer = picture(level - 1, drops)
        side = len(finer) // 2
        kept = np.ascontiguousarray(finer[: 2 * side, : 2 * side]) if drops else finer
        return shrink(kept.__getitem__, (len(kept), len(kept)), (side, side))
    y, x = np.indices((SIZE, SIZE)) + 0.5
    texels = np.full((SIZE, SIZE, 4), (0, 0.012, 0.03, 1), np.float32)
    texels[np.maximum(abs(x - SIZE / 2), abs(y - SIZE / 2)) > SIZE / 2 - 3] = 0, 0.3, 0.7, 1
    texels[np.hypot(x - CENTRE, y - CENTRE) < _RADIUS] = 1, 0.38, 0.03, 1
    return texels


def disc_centre(texels: np.ndarray) -> float:
    """Along either axis, in level-0 texels."""
    places = (np.arange(len(texels)) + 0.5) * SIZE / len(texels)
    return float(np.average(places, weights=texels[..., 0].sum(axis=0)))


def draw(easel: Easel, box: Box) -> None:
    sketch, level = easel.sketch, int(easel.values["level"])
    side = SIZE >> level
    kept, turn = side << level, np.linspace(0, 2 * np.pi, 48, endpoint=False)
    panels = (
        (f"Level 0: {SIZE} \u00d7 {SIZE}", picture(0, False)),
        (f"Odd rows dropped: {side} \u00d7 {side}", picture(level, True)),
        (f"Averaged by area: {side} \u00d7 {side}", picture(level, False)),
    )
    for place, (title, texels) in enumerate(panels):
        plot = Plot(Box(box.x + 18 + 338 * place, box.y + 40, 312, 312), (0, SIZE), (SIZE, 0))
        easel.label((plot.box.x, box.y + 20), title, size=22)
        sketch.image(plot.box, visible(texels, raw=False))
        ring = np.stack([np.cos(turn), np.sin(turn)], axis=1) * _RADIUS * plot.box.width / SIZE
        stroke(sketch, points_of(ring + plot.at(CENTRE, CENTRE)), INK, 2, closed=True)
        centre = disc_centre(texels)
        arrow(sketch, plot.at(CENTRE, CENTRE), plot.at(centre, centre), (0, 0, 0, 1), 3)
        note = f"The disc drifts {abs(centre - CENTRE):.1f} texels each way"
        if place == 0:
            note = f"Dropping loses {SIZE - kept} of {SIZE} rows"
            edge = [plot.at(kept, 0), plot.at(kept, kept), plot.at(0, kept)]
            stroke(sketch, edge, faded(INK, 0.9), 1.5)
        easel.label((plot.box.x, plot.box.bottom + 19), note, SERIES[1] if place == 1 else MUTED, 20)
    sizes = ", ".join(str(SIZE >> each) for each in range(level + 1))
    easel.slider(
        "level", Box(box.x + 10, box.y + 402, 320, 44), f"Level {level}: sizes {sizes}", 0, 3, step=1
    )
    stretch = f"stretch = \\frac{{{SIZE}}}{{{side} \u00d7 2^{{{level}}}}} = \\2{{{SIZE / kept:.2f}}}"
    easel.label((box.x + 356, box.y + 422), stretch, size=24)
    by_area = rf"each texel covers \frac{{{SIZE}}}{{{side}}} = {SIZE / side:.2f}"
    easel.label((box.x + 694, box.y + 422), by_area, size=24)
