"""A lesson's sentences, wrapped, with its keys and names picked out."""

from typing import NamedTuple

from viewer.diagrams.sketch import Box
from viewer.tour.lesson import spans
from viewer.window.gui import theme
from viewer.window.gui.painter import Face, Painter

_LEADING = 1.2
_SMALLEST = 9
_CAP = 0.25  # the margin round a key, in type sizes


class _Piece(NamedTuple):
    """A run of a word in one style, placed on its line."""

    text: str
    is_code: bool
    x: float
    width: float
    line: int


def _words(text: str) -> list[list[tuple[str, bool]]]:
    """Each in pieces, since a comma after a key must stay on the key's line."""
    words: list[list[tuple[str, bool]]] = [[]]
    for part, is_code in spans(text):
        for index, piece in enumerate(part.split(" ")):
            if index:
                words.append([])
            if piece:
                words[-1].append((piece, is_code))
    return words


def _wrapped(face: Face, text: str, width: float) -> list[_Piece]:
    pieces, x, line, space = [], 0.0, 0, face.width(" ")
    for word in _words(text):
        widths = [face.width(piece) + 2 * _CAP * face.size * is_code for piece, is_code in word]
        if x and x + sum(widths) > width:
            x, line = 0.0, line + 1
        for (piece, is_code), step in zip(word, widths, strict=True):
            pieces.append(_Piece(piece, is_code, x, step, line))
            x += step
        x += space
    return pieces


def draw_prose(paint: Painter, face: Face, box: Box, text: str, ink: theme.Color) -> Box:
    """In smaller type, if that is what it takes to fit. Gives the room that it took."""
    while True:
        pieces, pitch = _wrapped(face, text, box.width), round(face.size * _LEADING)
        height = pitch * (pieces[-1].line + 1) if pieces else 0
        if height <= box.height or face.size <= _SMALLEST:
            break
        face = face._replace(size=face.size - 1)
    for piece in pieces:
        x, y = box.x + piece.x, box.y + piece.line * pitch
        if piece.is_code:
            paint.fill(Box(x, y - 1, piece.width, face.size + 2), theme.HOVERED, 4)
            paint.text(face, x + _CAP * face.size, y, piece.text, theme.ACCENT)
        else:
            paint.text(face, x, y, piece.text, ink)
    return box._replace(height=height)
