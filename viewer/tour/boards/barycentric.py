"""A point of a triangle, its three weights, and the colour that they mix."""

from functools import cache

import numpy as np

from viewer.diagrams.palette import FIELD, INK, MUTED, SURFACE, faded
from viewer.diagrams.plots import Plot
from viewer.diagrams.sketch import Box, Point
from viewer.images.color import decode_srgb, encode_srgb
from viewer.tour.boards import Value
from viewer.tour.boards._triangles import INKS, MARKS, NAMES, WEIGHTS, weights
from viewer.tour.easel import Easel

ALT = (
    "A triangle blends its blue, orange and purple corners. Three bars give the weights of a point in it: "
    "the closer a corner, the longer its bar."
)
VALUES = {"point": Value((0.35, 0.3), 0, 1)}
CORNERS = (0.0, 0.0), (1.0, 0.0), (0.5, 1.0)


def weights_inside(point: Point) -> np.ndarray:
    """A point outside is brought to the edge."""
    kept = weights(CORNERS, point).clip(0)
    return kept / kept.sum()


def mixed(amounts: np.ndarray) -> np.ndarray:
    """In linear light, as the renderer mixes vertex colours."""
    return encode_srgb(amounts @ decode_srgb(np.array(INKS)[:, :3]))


@cache
def _blend(steps: int = 240) -> np.ndarray:
    centres = (np.arange(steps) + 0.5) / steps
    amounts = weights(CORNERS, np.stack(np.meshgrid(centres, centres[::-1]), axis=-1))
    inside = amounts.min(axis=-1, keepdims=True) >= 0
    return (np.concatenate([mixed(amounts) * inside, inside], axis=-1) * 255).round().astype(np.uint8)


def draw(easel: Easel, box: Box) -> None:
    sketch, amounts = easel.sketch, weights_inside(easel.values["point"])
    plane = Plot(Box(box.x + 54, box.y + 52, 420, 364), (0, 1), (0, 1))
    corners = [plane.at(*corner) for corner in CORNERS]
    at = plane.at(*(amounts @ CORNERS))
    sketch.image(plane.box, _blend())
    sketch.line(corners, INK, 3, closed=True)
    for corner, amount in zip(corners, amounts, strict=True):
        sketch.line([at, corner], faded(SURFACE, 0.75), 1 + 7 * amount)
    for name, ink, corner, (dx, dy) in zip(NAMES, INKS, corners, ((-30, 8), (30, 8), (0, -31)), strict=True):
        sketch.dot(corner, 13, ink)
        easel.label((corner[0] + dx, corner[1] + dy), name, ink, 28, 0.5)
    sketch.dot(at, 14, SURFACE)
    easel.area("point", plane.box, plane.value)
    easel.knob("point", at, plane.value, INK)

    left = box.x + 560
    easel.label((left, box.y + 40), "The point's three weights", MUTED, 20)
    for row, (name, ink, amount) in enumerate(zip(WEIGHTS, INKS, amounts, strict=True)):
        bar = Box(left + 116, box.y + 72 + 52 * row, 310, 36)
        easel.label((left, bar.y + 18), f"{name} = {amount:.2f}", ink, 28)
        sketch.fill(bar, FIELD, 5)
        sketch.fill(bar._replace(width=bar.width * amount), ink, 5)
    easel.label((left, box.y + 246), r"\1{a} + \2{b} + \4{c} = 1", size=28)
    easel.label((left, box.y + 310), "Its colour", MUTED, 20)
    for column, (mark, ink, amount) in enumerate(zip(MARKS, INKS, amounts, strict=True)):
        x = left + 118 * column
        easel.label((x + 52, box.y + 370), f"{mark}{{{amount:.2f}}}", size=26, anchor=1)
        sketch.fill(Box(x + 58, box.y + 355, 30, 30), ink, 5)
        easel.label((x + 104, box.y + 370), "++="[column], size=26, anchor=0.5)
    red, green, blue = mixed(amounts).tolist()
    sketch.fill(Box(left + 358, box.y + 336, 68, 68), (red, green, blue, 1), 8)
