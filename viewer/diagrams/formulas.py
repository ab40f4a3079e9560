"""Formulas, from a few marks: `x_{a}`, `x^{2}`, `\\frac{a}{b}`, and `\\1{a}` to `\\4{a}` for colours."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from viewer.diagrams.palette import INK, SERIES
from viewer.diagrams.sketch import Color, Point, Sketch

_TOKEN = re.compile(r"[_^]\{|\\frac\{|\\[1-4]\{|[{}]|[^_^\\{}]+|.", re.DOTALL)
_DEEPEST = 8
_SCRIPT, _FRACTION = 0.72, 0.9  # of the size around them


class Part(NamedTuple):
    """A run of text, or with none a fraction's bar. `y` is its middle, from the formula's."""

    text: str
    x: float
    y: float
    width: float
    size: float
    color: Color


def _moved(parts: list[Part], x: float, y: float) -> list[Part]:
    return [part._replace(x=part.x + x, y=part.y + y) for part in parts]


def _group(
    sketch: Sketch, tokens: Iterator[str], size: float, color: Color, depth: int
) -> tuple[list[Part], float]:
    def inner(scale: float = 1.0, ink: Color = color) -> tuple[list[Part], float]:
        return _group(sketch, tokens, size * scale, ink, depth + 1)

    parts, x = [], 0.0
    for token in tokens:
        if token == "}" and depth:
            break
        if not token.endswith("{") or depth == _DEEPEST:
            width = sketch.text_width(token, size)
            found = [Part(token, 0, 0, width, size, color)]
        elif token[0] in "_^":
            found, width = inner(_SCRIPT)
            found = _moved(found, 0, size * (0.24 if token[0] == "_" else -0.26))
        elif token == "\\frac{":
            top, top_width = inner(_FRACTION)
            bottom, bottom_width = inner(_FRACTION) if next(tokens, "") == "{" else ([], 0.0)
            width = max(top_width, bottom_width) + 0.4 * size
            found = [
                *_moved(top, (width - top_width) / 2, -0.56 * size),
                *_moved(bottom, (width - bottom_width) / 2, 0.56 * size),
                Part("", 0.1 * size, 0, width - 0.2 * size, size, color),
            ]
        else:
            found, width = inner(ink=color if token == "{" else SERIES[int(token[1]) - 1])
        parts += _moved(found, x, 0)
        x += width
    return parts, x


def formula_width(sketch: Sketch, source: str, size: float = 22) -> float:
    return _group(sketch, iter(_TOKEN.findall(source)), size, INK, 0)[1]


def draw_formula(
    sketch: Sketch, at: Point, source: str, size: float = 22, color: Color = INK, anchor: float = 0.0
) -> float:
    """`at` is half way up, and `anchor` of the way along. Gives the width."""
    parts, width = _group(sketch, iter(_TOKEN.findall(source)), size, color, 0)
    for part in _moved(parts, at[0] - anchor * width, at[1]):
        if part.text:
            sketch.text((part.x, part.y - part.size / 2), part.text, part.color, part.size)
        else:
            sketch.line([(part.x, part.y), (part.x + part.width, part.y)], part.color, part.size / 16)
    return width
