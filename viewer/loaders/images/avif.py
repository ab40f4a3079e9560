"""AVIF: its first frame, at 8 bits, turned as its irot and imir properties say."""

import struct
from collections.abc import Iterator

from PIL.AvifImagePlugin import AvifImageFile

from viewer.loaders.images.pillow import decoded, opened
from viewer.loaders.images.texels import Decoded, Unreadable, check_size

# Code points of ITU-T H.273. Video's curves are taken for sRGB's, as browsers take them.
_PLAIN_PRIMARIES, _PLAIN_TRANSFERS = (0, 1, 2), (0, 1, 2, 4, 6, 13, 14, 15)
_PRIMARIES = {9: "Rec. 2020", 11: "DCI-P3", 12: "Display P3"}
_TRANSFERS = {8: "linear", 16: "PQ", 18: "HLG"}


def read(data: bytes, upright: bool) -> Decoded:
    try:
        with opened(AvifImageFile, data) as picture:
            check_size(*picture.size)
            # Unlike EXIF's, this orientation is part of the image. Pillow reports it in EXIF's place.
            image = decoded(picture, upright=True)
            if getattr(picture, "is_animated", False):
                image.remarks.append("only the first frame is shown")
    except (RuntimeError, ZeroDivisionError) as error:
        raise Unreadable(f"it is truncated or damaged ({error})") from None
    bits = 8
    for kind, body in _boxes(memoryview(data), (b"meta", b"iprp", b"ipco")):
        if kind == b"av1C" and len(body) > 2 and body[2] & 0x40:
            bits = 12 if body[2] & 0x20 else 10
        elif kind == b"colr" and body[:4] == b"nclx" and len(body) >= 8:
            image.encoding = image.encoding or _odd_encoding(*struct.unpack_from(">2H", body, 4))
        elif kind == b"clap":
            image.notes.append("its crop (clean aperture) is not applied")
    if bits > 8:
        image.notes.append(f"its {bits} bits a channel are rounded to 8")
    return image


def _boxes(data: memoryview, path: tuple[bytes, ...]) -> Iterator[tuple[bytes, memoryview]]:
    """The kind and body of each box inside the nest of boxes that `path` names."""
    while len(data) >= 8:
        (length, kind), start = struct.unpack_from(">I4s", data), 8
        if length == 1:
            length, start = int.from_bytes(data[8:16]), 16
        length = length or len(data)
        if length < start:
            return
        if not path:
            yield kind, data[start:length]
        elif kind == path[0]:
            yield from _boxes(data[start + 4 * (kind == b"meta") : length], path[1:])
            return
        data = data[length:]


def _odd_encoding(primaries: int, transfer: int) -> str | None:
    odd = []
    if transfer not in _PLAIN_TRANSFERS:
        odd.append(f"a {_TRANSFERS.get(transfer, 'non-sRGB')} transfer function")
    if primaries not in _PLAIN_PRIMARIES:
        odd.append(f"{_PRIMARIES.get(primaries, 'non-sRGB')} primaries")
    return " and ".join(odd) or None
