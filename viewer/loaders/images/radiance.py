"""Radiance RGBE (Ward, Graphics Gems II, 1991): flat, and in both run-length encodings."""

import math
import re

import numpy as np

from viewer.loaders.images.encodings import odd_primaries
from viewer.loaders.images.texels import Decoded, Unreadable, check_room

_SIZE = re.compile(rb"\r?\n\r?\n([-+][XY]) +(\d{1,10}) +([-+][XY]) +(\d{1,10}) *\r?\n")
# The order of the axes, as an EXIF orientation.
_ORIENTATIONS = {
    b"-Y+X": 1,
    b"-Y-X": 2,
    b"+Y-X": 3,
    b"+Y+X": 4,
    b"+X-Y": 5,
    b"-X-Y": 6,
    b"-X+Y": 7,
    b"+X+Y": 8,
}
_NUMBER = re.compile(rb"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?")
_LONGEST_HEADER = 1 << 16


def read(data: bytes, upright: bool) -> Decoded:
    size = _SIZE.search(data, 0, _LONGEST_HEADER)
    if size is None or size[1] + size[3] not in _ORIENTATIONS:
        raise Unreadable("its header is truncated or gives no size")
    if b"FORMAT=32-bit_rle_xyze" in data[: size.start()]:
        raise Unreadable("XYZE colour is not supported; save it as RGBE")
    height, width, at = int(size[2]), int(size[4]), size.end()
    # The old encoding's runs have no bound, so a large image is held to the best of the modern one.
    check_room(width, height, 8 / 127 if width * height > 1 << 22 else 0, len(data))
    # Grown row by row, so that a header's claim alone allocates nothing.
    planes = bytearray()
    for _ in range(height):
        modern = 8 <= width < 0x8000 and data[at : at + 4] == b"\2\2" + width.to_bytes(2)
        at = _modern_row(data, at + 4, width, planes) if modern else _old_row(data, at, width, planes)
    rgbe = np.frombuffer(planes, np.uint8).reshape(height, 4, width).transpose(0, 2, 1)
    scales = np.ldexp(1.0, np.arange(256) - 136).astype(np.float32)
    scales[0] = 0
    pixels = np.multiply(rgbe[..., :3], scales[rgbe[..., 3:]], order="C")
    decoded = Decoded([pixels], orientation=_ORIENTATIONS[size[1] + size[3]])
    header = data[: size.start()]
    for name in ("EXPOSURE", "COLORCORR"):
        # Each line tells of one more factor that the stored values were multiplied by.
        lines = _numbers(header, name)
        if any(abs(math.prod(factors) - 1) > 0.01 for factors in zip(*lines, strict=False)):
            decoded.notes.append(f"its {name} is not undone; the values are shown as stored")
    for points in _numbers(header, "PRIMARIES"):
        decoded.encoding = odd_primaries(points[:6])
    for gamma, *_ in _numbers(header, "GAMMA"):
        if gamma and abs(gamma - 1) > 0.05:
            decoded.encoding = f"a gamma of {gamma:.2g}"
    return decoded


def _numbers(header: bytes, name: str) -> list[tuple[float, ...]]:
    """Those of each line that sets the variable."""
    lines = re.findall(rb"^%b=(.*)" % name.encode(), header, re.MULTILINE)
    found = [tuple(map(float, _NUMBER.findall(line))) for line in lines]
    return [numbers for numbers in found if numbers]


def _modern_row(data: bytes, at: int, width: int, planes: bytearray) -> int:
    """Each of the four bytes in turn, as runs and literal stretches."""
    left = 4 * width
    try:
        while left > 0:
            count = data[at]
            if count > 128:
                count -= 128
                planes += data[at + 1 : at + 2] * count
                at += 2
            elif count:
                planes += data[at + 1 : at + 1 + count]
                at += 1 + count
            else:
                break
            left -= count
    except IndexError:
        raise Unreadable("it is truncated") from None
    if at > len(data):
        raise Unreadable("it is truncated")
    if left:
        raise Unreadable("a run does not fit its row")
    return at


def _old_row(data: bytes, at: int, width: int, planes: bytearray) -> int:
    """Whole pixels, of which (1, 1, 1, n) repeats the one before; several in a row are digits of a count."""
    records = np.frombuffer(data, np.uint8, min(width, (len(data) - at) // 4) * 4, at).reshape(-1, 4)
    order = np.arange(len(records))
    is_run = (records[:, :3] == 1).all(axis=1)
    source = np.maximum.accumulate(np.where(is_run, 0, order))
    counts = np.where(is_run, records[:, 3].astype(np.int64) << 8 * (order - source - 1).clip(0, 3), 1)
    ends = counts.cumsum()
    used = int(np.searchsorted(ends, width)) + 1
    if used > len(records):
        raise Unreadable("it is truncated")
    if is_run[0] or ends[used - 1] != width:
        raise Unreadable("a run does not fit its row")
    planes += records[source[:used]].repeat(counts[:used], axis=0).T.tobytes()
    return at + 4 * used
