"""The four wrap modes around the 0 to 1 square, and the texel that each reads for one lookup."""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from viewer.diagrams.palette import INK, MUTED, SERIES, SURFACE
from viewer.diagrams.plots import Plot, arrow
from viewer.diagrams.sketch import Box
from viewer.tour.boards import Value
from viewer.tour.boards._triangles import signed
from viewer.tour.boards._village import looked_up, village
from viewer.tour.easel import Easel

ALT = (
    "A village fills the outlined square from 0 to 1, four times. Around it are copies, mirrored copies, "
    "streaks of its edge, or nothing. An arrow leads from a lookup outside to the texel that it reads."
)
VALUES = {"lookup": Value((1.35, -0.45), -0.75, 1.75)}
MODES = {
    "repeat": "starts again",
    "mirror": "flips every other copy",
    "clamp": "stretches the edge",
    "border": "gives one fixed colour",
}
_RANGE = VALUES["lookup"].low, VALUES["lookup"].high


def wrapped(mode: str, coordinates: ArrayLike) -> np.ndarray:
    """NaN where no texel is read."""
    u = np.asarray(coordinates, float)
    if mode == "repeat":
        return u % 1
    if mode == "mirror":
        return 1 - np.abs(u % 2 - 1)
    return u.clip(0, 1) if mode == "clamp" else np.where((u >= 0) & (u < 1), u, np.nan)


@cache
def _plane(mode: str) -> np.ndarray:
    size = len(village())
    u = np.arange(_RANGE[0] * size + 0.5, _RANGE[1] * size) / size
    read = wrapped(mode, u)
    x, y = np.meshgrid(*[(np.nan_to_num(read) * size).clip(0, size - 1)] * 2)
    is_inside, is_read = (u > 0) & (u < 1), ~np.isnan(read)
    plane = np.where(
        np.outer(is_inside, is_inside)[..., None], looked_up(village(), x, y), looked_up(village(0.68), x, y)
    )
    return plane * np.outer(is_read, is_read)[..., None]


def draw(easel: Easel, box: Box) -> None:
    sketch, lookup = easel.sketch, easel.values["lookup"]
    for column, (mode, rule) in enumerate(MODES.items()):
        plane = Plot(Box(box.x + 14 + 252 * column, box.y + 78, 240, 240), _RANGE, _RANGE[::-1])
        middle, read = plane.at(0.5, 0)[0], wrapped(mode, lookup)
        easel.label((middle, box.y + 26), mode, size=28, anchor=0.5)
        easel.label((middle, box.y + 56), rule, MUTED, 20, 0.5)
        plane.frame(sketch)
        sketch.image(plane.box, _plane(mode))
        for ink, thickness in ((SURFACE, 6), (INK, 3)):
            sketch.line(
                [plane.at(*at) for at in ((0, 0), (1, 0), (1, 1), (0, 1))], ink, thickness, closed=True
            )
        for u in (0, 1):
            easel.label((plane.at(u, 0)[0], plane.box.bottom + 16), str(u), MUTED, 20, 0.5)
        result = "no texel"
        if not np.isnan(read).any():
            result = f"({read[0]:.2f}, {read[1]:.2f})"
            sketch.line([plane.at(*lookup), plane.at(*read)], SURFACE, 7)
            sketch.dot(plane.at(*read), 9, SURFACE)
            sketch.dot(plane.at(*read), 6.5, SERIES[1])
            arrow(sketch, plane.at(*lookup), plane.at(*read), SERIES[1], 3)
        easel.label((middle, box.y + 374), f"reads \\2{{{result}}}", size=24, anchor=0.5)
        easel.area("lookup", plane.box, plane.value)
        easel.knob("lookup", plane.at(*lookup), plane.value)
    asked = f"One lookup, at \\1{{(u, v) = ({signed(lookup[0])}, {signed(lookup[1])})}}"
    easel.label((box.x + box.width / 2, box.y + 428), asked, size=26, anchor=0.5)
