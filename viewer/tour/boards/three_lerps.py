"""Bilinear filtering by hand: two lerps one way, and one the other."""

from functools import cache

import numpy as np

from viewer.diagrams.palette import FIELD, INK, MUTED, SURFACE
from viewer.diagrams.plots import Plot
from viewer.diagrams.shading import ink_on
from viewer.diagrams.sketch import Box, Point
from viewer.tour.boards import Value
from viewer.tour.boards._signals import MINUS, TIMES, ink_of, ringed, shown
from viewer.tour.easel import Easel

ALT = (
    "Four texels, A to D, stand at the corners of a square with a sample inside. Two lerps along opposite "
    "sides give the colours P and Q, and a third between those gives the result. Each is written in numbers."
)
VALUES = {
    "sample": Value((0.7, 0.4), 0, 1),
    "order": Value(0, 0, 1, whole=True),
    "solved": Value(1, 0, 1, whole=True),  # at 0 the results are left out, for a question
}
TEXELS = {"A": (0.0, 0.1, 0.8), "B": (1.0, 0.3, 0.0), "C": (1.0, 1.0, 1.0), "D": (0.1, 0.0, 0.2)}
_CORNERS: dict[str, Point] = {"A": (0, 0), "B": (1, 0), "C": (0, 1), "D": (1, 1)}


def lerps(order: int) -> list[tuple[str, str, str, str]]:
    """For each: what it makes, from which two, and by which fraction."""
    if order:
        return [("P", "A", "C", "t"), ("Q", "B", "D", "t"), ("Result", "P", "Q", "s")]
    return [("P", "A", "B", "s"), ("Q", "C", "D", "s"), ("Result", "P", "Q", "t")]


def colors(s: float | np.ndarray, t: float | np.ndarray, order: int) -> dict[str, np.ndarray]:
    found = {name: np.array(color) for name, color in TEXELS.items()}
    for made, first, second, by in lerps(order):
        share = s if by == "s" else t
        found[made] = (1 - share) * found[first] + share * found[second]
    return found


def weights(s: float, t: float) -> dict[str, float]:
    return {name: (s if x else 1 - s) * (t if y else 1 - t) for name, (x, y) in _CORNERS.items()}


@cache
def _blend() -> np.ndarray:
    along = (np.arange(96) + 0.5) / 96
    return shown(colors(along[None, :, None], along[:, None, None], 0)["Result"])


def _badge(easel: Easel, at: Point, name: str, light: np.ndarray, radius: float) -> None:
    ringed(easel.sketch, at, radius, ink_of(light))
    easel.label(at, name, ink_on(shown(light[None, None])[0, 0]), radius + 4, 0.5)


def _swatch(easel: Easel, x: float, y: float, light: np.ndarray | None) -> None:
    easel.sketch.fill(Box(x, y - 20, 126, 40), FIELD if light is None else ink_of(light), 6)
    text = "?" if light is None else " ".join(f"{channel:.2f}" for channel in light)
    easel.label((x + 63, y), text, INK if light is None else ink_on(shown(light[None, None])[0, 0]), 19, 0.5)


def _square(easel: Easel, box: Box, found: dict[str, np.ndarray]) -> None:
    sketch, (s, t), square = easel.sketch, easel.values["sample"], Plot(box, (0, 1), (1, 0))
    sketch.image(box, _blend())
    ends = [square.at(*end) for end in (((0, t), (1, t)) if easel.values["order"] else ((s, 0), (s, 1)))]
    sketch.line(ends, SURFACE, 6)
    sketch.line(ends, INK, 3)
    for name, corner in _CORNERS.items():
        _badge(easel, square.at(*corner), name, found[name], 22)
    for name, end in zip("PQ", ends, strict=True):
        _badge(easel, end, name, found[name], 15)
    x, y = square.at(s, t)
    for start, end in (((box.x, box.y - 36), (x, box.y - 36)), ((box.x - 36, box.y), (box.x - 36, y))):
        sketch.line([start, end], MUTED, 3)
        sketch.dot(end, 4, INK)
    easel.label(((box.x + x) / 2, box.y - 52), f"s = {s:.2f}", size=20, anchor=0.5)
    easel.label((box.x - 46, (box.y + y) / 2), f"t = {t:.2f}", size=20, anchor=1)

    def sample_at(point: Point) -> Point:
        across, down = square.value(point)
        return round(across, 2), round(down, 2)

    easel.area("sample", box, sample_at)
    easel.knob("sample", (x, y), sample_at)
    ringed(sketch, (x, y), 11, ink_of(found["Result"]))


def draw(easel: Easel, box: Box) -> None:
    (s, t), order, is_solved = easel.values["sample"], easel.values["order"], easel.values["solved"]
    found, left = colors(s, t, order), box.x + 466
    _square(easel, Box(box.x + 124, box.y + 78, 280, 280), found)
    easel.choice("order", Box(box.x + 104, box.bottom - 56, 324, 36), ["Across first", "Down first"])
    for row, (made, first, second, by) in enumerate(lerps(order)):
        y, share = box.y + 32 + 116 * row, s if by == "s" else t
        easel.label((left, y), f"{made} = (1 {MINUS} {by}) {first} + {by} {second}", size=24)
        for x, text, light in (
            (66, f"{1 - share:.2f} {TIMES}", found[first] if is_solved or row < 2 else None),
            (270, f"+ {share:.2f} {TIMES}", found[second] if is_solved or row < 2 else None),
            (420, "=", found[made] if is_solved else None),
        ):
            easel.label((left + x - 7, y + 44), text, size=21, anchor=1)
            _swatch(easel, left + x, y + 44, light)
    terms = (f"{weight:.2f} {name}" if is_solved else f"? {name}" for name, weight in weights(s, t).items())
    easel.label((left, box.bottom - 74), "Result = " + " + ".join(terms), size=24)
    easel.label((left, box.bottom - 38), "Colours are red, green and blue, in linear light.", MUTED)
