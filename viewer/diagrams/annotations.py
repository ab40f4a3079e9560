"""Text, frames and keys that the diagrams share."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from viewer.analysis.inspection.results import Probe
from viewer.diagrams.palette import INK, MUTED, PLATE, faded
from viewer.diagrams.sketch import Box, Color, Point, Sketch, Style

LINE = 17.0
GAP = 12.0
HALO = faded(PLATE, 0.7)

Symbol = Literal["square", "line", "dot"]
Key = Sequence[tuple[Symbol, Color, str]]


def points_of(array: np.ndarray) -> list[Point]:
    return [(x, y) for x, y in array.tolist()]


def inset(box: Box, by: float) -> Box:
    return Box(box.x + by, box.y + by, box.width - 2 * by, box.height - 2 * by)


def frame(sketch: Sketch, box: Box, color: Color, thickness: float = 1.0) -> None:
    corners = [(box.x, box.y), (box.right, box.y), (box.right, box.bottom), (box.x, box.bottom)]
    sketch.line(corners, color, thickness, closed=True)


def stroke(
    sketch: Sketch, points: Sequence[Point], color: Color, thickness: float = 1.5, closed: bool = False
) -> None:
    """A line that shows on any texture."""
    sketch.line(points, HALO, thickness + 2, closed)
    sketch.line(points, color, thickness, closed)


def fitted(sketch: Sketch, text: str, width: float, style: Style = "small") -> str:
    if sketch.text_width(text, style) <= width:
        return text
    while text and sketch.text_width(text + "…", style) > width:
        text = text[:-1]
    return text + "…"


def wrapped(sketch: Sketch, text: str, width: float, style: Style = "small") -> list[str]:
    lines: list[str] = []
    for word in text.split(" "):
        if lines and sketch.text_width(f"{lines[-1]} {word}", style) <= width:
            lines[-1] += f" {word}"
        elif word:
            lines.append(fitted(sketch, word, width, style))
    return lines


def centred(sketch: Sketch, at: Point, text: str, color: Color, style: Style = "small") -> None:
    """By the middle of its top edge."""
    sketch.text((at[0] - sketch.text_width(text, style) / 2, at[1]), text, color, style)


def footnote(sketch: Sketch, box: Box, text: str) -> Box:
    """Writes along the bottom, and gives the room left above."""
    lines = wrapped(sketch, text, box.width)
    top = box.bottom - 16 * len(lines)
    for number, line in enumerate(lines):
        sketch.text((box.x, top + 16 * number + 2), line, MUTED, "small")
    return box._replace(height=top - box.y - 6)


def tag(sketch: Sketch, within: Box, centre: Point, text: str, color: Color = INK) -> None:
    """Text on a plate, as near to `centre` as `within` allows."""
    text = fitted(sketch, text, within.width - 18, "heading")
    width = sketch.text_width(text, "heading") + 10
    x = min(max(centre[0] - width / 2, within.x + 4), within.right - width - 4)
    y = min(max(centre[1] - 9, within.y + 4), within.bottom - 22)
    sketch.fill(Box(x, y, width, 18), PLATE, 4)
    sketch.text((x + 5, y + 2.5), text, color, "heading")


def notice(sketch: Sketch, box: Box, text: str) -> None:
    """Stands in for a diagram."""
    lines = wrapped(sketch, text, min(box.width - 2 * GAP, 360), "body")
    top = box.y + box.height / 2 - 10 * len(lines)
    for number, line in enumerate(lines):
        centred(sketch, (box.x + box.width / 2, top + 20 * number), line, MUTED, "body")


def why_empty(probe: Probe) -> str:
    if note := probe.inspection.note:
        return note[0].upper() + note[1:]
    return "No texels are read here." if probe.inspection.hit else "This pixel shows the background."


def _key_places(sketch: Sketch, width: float, key: Key) -> list[Point]:
    places, x, y = [], 0.0, 0.0
    for _, _, text in key:
        needed = 15 + sketch.text_width(text, "small")
        if x and x + needed > width:
            x, y = 0.0, y + LINE
        places.append((x, y))
        x += needed + GAP
    return places


def key_height(sketch: Sketch, width: float, key: Key) -> float:
    return _key_places(sketch, width, key)[-1][1] + LINE


def draw_key(sketch: Sketch, box: Box, key: Key) -> Box:
    """Explains symbols along the bottom, and gives the room left above."""
    top = box.bottom - key_height(sketch, box.width, key)
    for (symbol, color, text), place in zip(key, _key_places(sketch, box.width, key), strict=True):
        x, y = box.x + place[0], top + place[1] + 10
        if symbol == "dot":
            sketch.dot((x + 5, y), 3, color)
        else:
            half = 5 if symbol == "square" else 1
            sketch.fill(Box(x, y - half, 10, 2 * half), color, 1)
        sketch.text((x + 15, y - 6.5), text, MUTED, "small")
    return box._replace(height=top - box.y - 4)


def tiles(box: Box, count: int, heading: float, aspect: float = 1.0) -> list[Box]:
    """Equal cells, in the grid that leaves most room for a picture of this aspect under a heading."""

    def cell(columns: int) -> Point:
        rows = -(-count // columns)
        return (box.width + GAP) / columns - GAP, (box.height + GAP) / rows - GAP

    columns = max(range(1, count + 1), key=lambda n: min(cell(n)[0] / aspect, cell(n)[1] - heading))
    width, height = cell(columns)
    return [
        Box(box.x + (width + GAP) * (n % columns), box.y + (height + GAP) * (n // columns), width, height)
        for n in range(count)
    ]


def titled_square(sketch: Sketch, box: Box, title: str, color: Color = INK) -> Box:
    """Centres a title and the largest square that fits under it, and gives the square."""
    side = max(min(box.width, box.height - 20), 1)
    top = box.y + (box.height - side - 20) / 2
    middle = box.x + box.width / 2
    centred(sketch, (middle, top), fitted(sketch, title, box.width, "heading"), color, "heading")
    return Box(middle - side / 2, top + 20, side, side)


def percent(share: float) -> str:
    if abs(share) < 0.00005:
        return "\u22480%"
    digits = 0 if abs(share) >= 0.0995 else 1 if abs(share) >= 0.00095 else 2
    return f"{share:.{digits}%}".replace("-", "\u2212")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def dimensions(size: Sequence[int]) -> str:
    return f"{size[0]}\u00d7{size[1]}"
