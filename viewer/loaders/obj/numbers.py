"""The numbers on many OBJ lines of one kind, read at once."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from viewer.errors import InputError
from viewer.loaders.text import fault, not_a_number, quoted

_SPACE, _SLASH, _NEWLINE = b" /\n"
_NUMBER = re.compile(rb"[-+]?(?:(?:\d++\.?\d*+|\.\d++)(?:e[-+]?\d++)?|nan(?:\(\w*\))?|inf|infinity)", re.I)
_CORNER = re.compile(rb"[-+]?\d+(?:/(?:[-+]?\d+)?){0,2}")
# How Microsoft's C library prints NaN and infinity; the '#' must not pass for a comment.
_WINDOWS_NAN = re.compile(rb"1\.#(?:IND|INF|QNAN|SNAN)\w*", re.I)
# For each length, the bits of a word's last bytes that hold a digit's value.
_DIGIT_MASKS = np.array([0x0F0F0F0F0F0F0F0F >> spare << spare for spare in range(64, -1, -8)], np.uint64)
_Corners = tuple[np.ndarray, np.ndarray, np.ndarray]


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
    values = _short_decimals(text, starts) if b"." in text else _short_whole_numbers(text, starts)
    if values is None and (values := _parse(text, np.float64, len(starts))) is None:
        row, word = _first_mismatch(text, _NUMBER)
        raise lines.fault(row, not_a_number(word))
    return values, _count_by_line(codes, starts)


def read_corners(lines: Lines) -> _Corners:
    """Faces: the corners' indices as written (v, vt, vn; 3 x n), which are given, and each face's size."""
    text = _without_comments(lines.text)
    return _read_alike_corners(lines, text) or _read_any_corners(lines, text)


def _read_alike_corners(lines: Lines, text: bytes) -> _Corners | None:
    """The way exporters write: short positive indices, and every line laid out as the first. Else None."""
    codes, count = np.frombuffer(text, np.uint8), len(lines.numbers)
    marks = np.flatnonzero(codes < ord("0"))
    digits = np.diff(marks, prepend=-1) - 1  # before each mark
    if count < 2 or codes.max() > ord("9") or digits.max() > 8 or b"-" in text or b"+" in text:
        return None
    filled = digits > 0
    layout = (codes.take(marks) * 2 + filled).tobytes()
    if layout != layout[: len(marks) // count] * count:
        return None
    _, given, (size,) = _read_any_corners(lines, text[: text.index(b"\n") + 1])
    values = _short_integers(text, marks[filled], digits[filled]).reshape(count, -1)
    indices = np.zeros((3, count, size), np.int32)
    for column, (corner, field) in enumerate(np.argwhere(given.T).tolist()):
        indices[field, :, corner] = values[:, column]
    return indices.reshape(3, -1), np.tile(given, count), np.full(count, size)


def _short_decimals(text: bytes, starts: np.ndarray) -> np.ndarray | None:
    """The way exporters write: every word a point between at most 8 digits a side. Else None."""
    codes = np.frombuffer(text, np.uint8)
    points = np.flatnonzero(codes == ord("."))
    if not 0 < len(points) == len(starts):
        return None
    ink, negative = codes > _SPACE, codes.take(starts) == ord("-")
    ends = np.flatnonzero(ink[1:] < ink[:-1]) + 1
    whole, decimals = points - starts - negative, ends - points - 1
    if whole.min() < 0 or whole.max() > 8 or decimals.min() < 1 or decimals.max() > 8:
        return None
    if np.count_nonzero(codes - np.uint8(ord("0")) < 10) != whole.sum() + decimals.sum():
        return None
    scale = (10.0 ** np.arange(9)).take(decimals)
    values = (_short_integers(text, points, whole) * scale + _short_integers(text, ends, decimals)) / scale
    return np.where(negative, -values, values)


def _short_whole_numbers(text: bytes, starts: np.ndarray) -> np.ndarray | None:
    """The faces of a PLY file: every word at most 8 digits. Else None."""
    if text.translate(None, b"0123456789 \n") or not len(starts):
        return None
    ink = np.frombuffer(text, np.uint8) > _SPACE
    ends = np.flatnonzero(ink[1:] < ink[:-1]) + 1
    digits = ends - starts
    return None if digits.max() > 8 else _short_integers(text, ends, digits).astype(np.float64)


def _short_integers(text: bytes, ends: np.ndarray, digits: np.ndarray) -> np.ndarray:
    """Up to 8 digits, loaded as one 64-bit word and merged in pairs, fours and eights."""
    words = np.ndarray(len(text), "<u8", b" " * 8 + text, strides=1)[ends]
    words &= _DIGIT_MASKS.take(digits)
    for width, mask in ((1, 0x00FF00FF00FF00FF), (2, 0x0000FFFF0000FFFF), (4, 0xFFFFFFFF)):
        words *= (10**width << 8 * width) + 1
        words >>= 8 * width
        words &= mask
    return words


def _read_any_corners(lines: Lines, text: bytes) -> _Corners:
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
