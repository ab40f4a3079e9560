"""The numbers on many OBJ lines of one kind, read at once."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from viewer.errors import InputError
from viewer.loaders.wavefront.text import fault, not_a_number, quoted

_SPACE, _SLASH, _NEWLINE = b" /\n"
_NUMBER = re.compile(rb"[-+]?(?:(?:\d++\.?\d*+|\.\d++)(?:e[-+]?\d++)?|nan(?:\(\w*\))?|inf|infinity)", re.I)
_CORNER = re.compile(rb"[-+]?\d+(?:/(?:[-+]?\d+)?){0,2}")
# How Microsoft's C library prints NaN and infinity; the '#' must not pass for a comment.
_WINDOWS_NAN = re.compile(rb"1\.#(?:IND|INF|QNAN|SNAN)\w*", re.I)


@dataclass(frozen=True)
class Lines:
    """Statements without their keywords. Each begins with a space and ends with a line feed."""

    path: Path
    text: bytes
    numbers: np.ndarray

    def fault(self, row: int | np.integer, cause: str) -> InputError:
        return fault(self.path, int(self.numbers[row]), cause)


def read_floats(lines: Lines) -> tuple[np.ndarray, np.ndarray]:
    """All the values, and how many each line has."""
    text = _without_comments(lines.text)
    codes = np.frombuffer(text, np.uint8)
    starts = _word_starts(codes)
    values = _parse(text, np.float64, len(starts))
    if values is None:
        row, word = _first_mismatch(text, _NUMBER)
        raise lines.fault(row, not_a_number(word))
    return values, _count_by_line(codes, starts)


def read_corners(lines: Lines) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Faces: the corners' indices as written (v, vt, vn; 3 x n), which are given, and each face's size."""
    text = _without_comments(lines.text)
    spaced = text.replace(b"/", b" ")
    codes = np.frombuffer(text, np.uint8)
    starts = _word_starts(np.frombuffer(spaced, np.uint8))
    values = _parse(spaced, np.int64, len(starts))

    # The slashes before a number say which field it fills: none, one further on, or two.
    opens = codes[starts - 1] == _SPACE
    firsts = np.flatnonzero(opens)
    corner = np.cumsum(opens) - 1
    slash = codes == _SLASH
    stray = (slash[1:] & (codes[:-1] == _SPACE)).any() or (slash[2:] & slash[1:-1] & slash[:-2]).any()
    if values is not None and not stray:
        steps = np.cumsum(~opens * (1 + slash[starts - 2]))
        field = steps - steps[firsts][corner]
        if field.max(initial=0) <= 2:
            indices, given = np.zeros((3, len(firsts)), np.int64), np.zeros((3, len(firsts)), bool)
            places = field * len(firsts) + corner
            indices.ravel()[places], given.ravel()[places] = values, True
            return indices, given, _count_by_line(codes, starts[firsts])
    row, word = _first_mismatch(text, _CORNER)
    raise lines.fault(row, f"{quoted(word)} is not a face's corner (v, v/vt, v//vn or v/vt/vn)")


def _without_comments(text: bytes) -> bytes:
    return re.sub(rb"#[^\n]*", b"", _WINDOWS_NAN.sub(b"nan", text)) if b"#" in text else text


def _word_starts(codes: np.ndarray) -> np.ndarray:
    ink = codes > _SPACE
    return np.flatnonzero(ink[1:] > ink[:-1]) + 1


def _count_by_line(codes: np.ndarray, places: np.ndarray) -> np.ndarray:
    return np.diff(np.searchsorted(places, np.flatnonzero(codes == _NEWLINE)), prepend=0)


def _parse(text: bytes, dtype: type, count: int) -> np.ndarray | None:
    """Exactly `count` numbers, or None."""
    try:
        # Before 2.3, NumPy stops at junk without raising: a last number shows that it reached the end.
        values: np.ndarray = np.fromstring(text + b"0", dtype, sep=" ")
    except (ValueError, DeprecationWarning):
        return None
    return values[:-1] if len(values) == count + 1 else None


def _first_mismatch(text: bytes, form: re.Pattern[bytes]) -> tuple[int, bytes]:
    words = ((row, word) for row, line in enumerate(text.split(b"\n")) for word in line.split())
    return next(((row, word) for row, word in words if not form.fullmatch(word)), (0, text.strip()))
