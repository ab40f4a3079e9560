"""A texture's levels at one size, and Williams's packing of their three channels into a square."""

from functools import cache

import numpy as np
from PIL import Image

from viewer import paths
from viewer.diagrams.annotations import frame, inset
from viewer.diagrams.palette import ACCENT, INK, MUTED, PLATE, SURFACE
from viewer.diagrams.plots import Plot
from viewer.diagrams.shading import opaque, visible
from viewer.diagrams.sketch import Box
from viewer.images.color import decode_srgb, encode_srgb
from viewer.images.resample import shrink
from viewer.tour.boards import Value
from viewer.tour.easel import Easel

ALT = (
    "Six levels of a picture of a village, enlarged to one size, grow ever blockier. Beside them, its red, "
    "green and blue fill three quarters of a square, and all the smaller levels nest in the last quarter."
)
VALUES = {"level": Value(2, 0, 5, whole=True)}
# Each channel's letter, quarter and tint.
_CHANNELS = ("R", (1, 0), (1, 0.42, 0.36)), ("G", (0, 1), (0.55, 1, 0.6)), ("B", (1, 1), (0.45, 0.65, 1))


@cache
def _texels(level: int) -> np.ndarray:
    if level:
        finer = _texels(level - 1)
        return shrink(finer.__getitem__, (len(finer), len(finer)), (len(finer) // 2, len(finer) // 2))
    with Image.open(paths.TEXTURES / "pixel-art.png") as image:
        return decode_srgb(np.asarray(image.convert("RGBA")) / 255).astype(np.float32)


def memory(level: int) -> float:
    """Of the levels up to this one, as a multiple of level 0's."""
    return sum(_texels(each).size for each in range(level + 1)) / _texels(0).size


def _draw_packed(easel: Easel, box: Box, chosen: int) -> None:
    for level in range(len(_texels(0)).bit_length()):
        side = box.width / 2 ** (level + 1)
        for channel, (letter, (column, row), tint) in enumerate(_CHANNELS):
            quarter = Box(box.x + column * side, box.y + row * side, side, side)
            easel.sketch.image(quarter, opaque(encode_srgb(_texels(level)[..., channel, None]) * tint))
            frame(easel.sketch, quarter, SURFACE)
            if level == 0:
                easel.sketch.fill(Box(quarter.x + 8, quarter.y + 8, 28, 28), PLATE, 5)
                easel.label((quarter.x + 22, quarter.y + 22), letter, size=21, anchor=0.5)
    side = box.width / 2 ** (chosen + 1)
    corners = (1, 0), (2, 0), (2, 2), (0, 2), (0, 1), (1, 1)
    outline = [(box.x + x * side, box.y + y * side) for x, y in corners]
    for ink, thickness in ((SURFACE, 7), (ACCENT, 3.5)):
        easel.sketch.line(outline, ink, thickness / (1 + (chosen > 3)), closed=True)


def draw(easel: Easel, box: Box) -> None:
    chosen, last = int(easel.values["level"]), int(VALUES["level"].high)
    for level in range(last + 1):
        panel = Box(box.x + 20 + level % 3 * 180, box.y + 34 + level // 3 * 190, 154, 154)
        side, ink = len(_texels(level)), ACCENT if level == chosen else INK
        easel.sketch.image(panel, visible(_texels(level), raw=False))
        easel.label((panel.x, panel.y - 16), f"Level {level}: {side} \u00d7 {side}", ink, 19)
        if level == chosen:
            frame(easel.sketch, inset(panel, -2), ACCENT, 3.5)
    panels = Plot(Box(box.x + 8, box.y + 8, 540, 380), (0, 2.99), (1.99, 0))
    easel.area("level", panels.box, lambda at: int(panels.value(at)[0]) + 3 * int(panels.value(at)[1]))
    packed = Box(box.x + 620, box.y + 34, 344, 344)
    easel.label((packed.x, packed.y - 16), "All the rest fit in the fourth quarter", size=19)
    _draw_packed(easel, packed, chosen)
    easel.slider("level", Box(box.x + 12, box.y + 398, 250, 44), f"Up to level {chosen}", 0, last, step=1)
    terms = ["1", *(rf"\frac{{1}}{{{4**level}}}" for level in range(1, chosen + 1))]
    terms[-1] = rf"\1{{{terms[-1]}}}"
    at = box.x + 300, box.y + 420
    width = easel.label(at, f"memory = {' + '.join(terms)} = {memory(chosen):.3f}", size=26)
    easel.label((at[0] + width + 24, at[1]), r"never above \frac{4}{3}", MUTED, 24)
