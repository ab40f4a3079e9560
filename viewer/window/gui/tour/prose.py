"""A lesson's sentences, wrapped, with its keys, names and formulas picked out."""

from typing import NamedTuple

from slimgui import imgui

from viewer.diagrams.formulas import draw_formula, formula_width
from viewer.diagrams.sketch import Box, Sketch
from viewer.tour.marks import Kind, stretches
from viewer.window.gui import theme
from viewer.window.gui.context import Gui
from viewer.window.gui.recording import Recording

_SMALLEST = 9
# In type sizes.
_LEADING, _FRACTION_LEADING = 1.2, 2.1
_CAP = 0.32  # the margin round a key
_FORMULA_INK = (1.0, 0.93, 0.78, 1.0)


class _Piece(NamedTuple):
    """A run of a word in one style, placed on its line."""

    text: str
    kind: Kind
    x: float
    width: float


def _words(text: str) -> list[list[tuple[str, Kind]]]:
    """Each in pieces, since a comma after a key must stay on the key's line. A formula is never broken."""
    words: list[list[tuple[str, Kind]]] = [[]]
    for part, kind in stretches(text):
        for index, piece in enumerate([part] if kind == "formula" else part.split(" ")):
            if index:
                words.append([])
            if piece:
                words[-1].append((piece, kind))
    return words


def _width(sketch: Sketch, text: str, kind: Kind, size: float) -> float:
    if kind == "formula":
        return formula_width(sketch, text, size)
    return sketch.text_width(text, size) + 2 * _CAP * size * (kind == "key")


def _wrapped(sketch: Sketch, text: str, size: float, width: float) -> list[list[_Piece]]:
    lines: list[list[_Piece]] = [[]]
    x, space = 0.0, sketch.text_width(" ", size)
    for word in _words(text):
        widths = [_width(sketch, *piece, size) for piece in word]
        if x and x + sum(widths) > width:
            x = 0.0
            lines.append([])
        for piece, step in zip(word, widths, strict=True):
            lines[-1].append(_Piece(*piece, x, step))
            x += step
        x += space
    return [line for line in lines if line]


def _pitch(line: list[_Piece], size: float) -> int:
    is_tall = any(piece.kind == "formula" and "\\frac{" in piece.text for piece in line)
    return round(size * (_FRACTION_LEADING if is_tall else _LEADING))


def _draw_piece(
    sketch: Sketch, piece: _Piece, x: float, middle: float, size: float, ink: theme.Color
) -> None:
    top = middle - size / 2
    if piece.kind == "formula":
        draw_formula(sketch, (x, middle), piece.text, size, _FORMULA_INK)
    elif piece.kind == "key":
        sketch.fill(Box(x, top - 1, piece.width, size + 3), theme.MUTED, 4)
        sketch.fill(Box(x + 1, top, piece.width - 2, size), theme.HOVERED, 3)
        sketch.text((x + _CAP * size, top), piece.text, theme.INK, size)
    else:
        sketch.text((x, top), piece.text, theme.ACCENT if piece.kind == "code" else ink, size)


def draw_prose(ui: Gui, box: Box, text: str, size: int, ink: theme.Color) -> Box:
    """In smaller type, if that is what it takes to fit. Gives the room that it took."""
    sketch = Recording(ui.session.device.ctx, ui.faces, ui.areas.scale)
    while True:
        lines = _wrapped(sketch, text, size, box.width)
        height = sum(_pitch(line, size) for line in lines)
        width = max((line[-1].x + line[-1].width for line in lines), default=0)
        if (height <= box.height and width <= box.width) or size <= _SMALLEST:
            break
        # Area goes with the square of the size, so a long text need not try each one.
        size = max(min(size - 1, round(1.2 * size * (max(box.height, 0) / height) ** 0.5)), _SMALLEST)
    y = box.y
    with sketch.clipped(Box(box.x - 2, box.y - 4, box.width + 4, box.height + 12)):
        for line in lines:
            pitch = _pitch(line, size)
            for piece in line:
                _draw_piece(sketch, piece, box.x + piece.x, y + pitch / 2 - 0.1 * size, size, ink)
            y += pitch
    sketch.replay(imgui.get_background_draw_list(), ui.renderer)
    return box._replace(height=height)
