"""The table of image formats: how each begins, and which module reads it.

To add one, write a module here with `read(data: bytes, upright: bool) -> Decoded`, and name it in the table.
If it also has `shorten(data: bytes, rows: int) -> Shortened | None`, a model's images wait for first use.
"""

import importlib
import re
from types import ModuleType
from typing import NamedTuple

from viewer.loaders.images.texels import Decoded, Shortened


class _Format(NamedTuple):
    """A pattern for a file's first bytes, and its reader's module. One with no reader is refused by name."""

    signature: bytes
    reader: str | None = None


_FORMATS = {
    # Looser than the standard's eight bytes, so that a PNG mangled in transfer is told so.
    "PNG": _Format(rb"\x89...\r\n\x1a\n|[\x89\x09]PNG", "png"),
    "JPEG": _Format(rb"\xff\xd8\xff", "jpeg"),
    "BMP": _Format(rb"BM.{12}[\x0c\x10\x28\x34\x38\x40\x6c\x7c]\0\0\0", "bmp"),
    "WebP": _Format(rb"RIFF....WEBP", "webp"),
    "GIF": _Format(rb"GIF8[79]a", "gif"),
    "TIFF": _Format(rb"II[*+]\0|MM\0[*+]", "tiff"),
    "DDS": _Format(rb"DDS \x7c\0\0\0", "dds"),
    "Radiance HDR": _Format(rb"#\?(?:RADIANCE|RGBE)|#\?.*\nFORMAT=32-bit_rle_", "radiance"),
    "OpenEXR": _Format(rb"v/1\x01", "exr"),
    "KTX2": _Format(rb"\xabKTX 20\xbb", "ktx2"),
    "KTX": _Format(rb"\xabKTX 11\xbb", "ktx1"),
    "Basis Universal": _Format(rb"sB[\x10\x13]\0M\0", "basis"),
    "ASTC": _Format(rb"\x13\xab\xa1\x5c", "astc"),
    "PVR": _Format(rb"PVR\x03"),
    "AVIF": _Format(rb"....ftyp(?:avi[fs]|m[is]f1(?:....){1,8}avi[fs])", "avif"),
    "HEIF": _Format(rb"....ftyp(?:hei[cx]|m[is]f1)"),
    "JPEG XL": _Format(rb"\xff\x0a|\0\0\0\x0cJXL "),
    "JPEG 2000": _Format(rb"\xff\x4f\xff\x51|\0\0\0\x0cjP  "),
    "Photoshop": _Format(rb"8BPS\0"),
    "GIMP": _Format(rb"gimp xcf "),
    "QOI": _Format(rb"qoif"),
    "Netpbm": _Format(rb"P[1-7Ff]\s+(?:#[^\n]*\n\s*)*(?:\d|WIDTH)"),
    "SVG": _Format(rb"\s*(?:<[?!][^>]*>\s*)*<svg"),
    # Last, as it has no signature: only a header whose type, palette and depth agree.
    "TGA": _Format(
        rb".\0[\x02\x03\x0a\x0b]\0{4}.{9}[\x08\x0f\x10\x18\x20]"
        rb"|.\x01[\x01\x09].{4}[\x0f\x10\x18\x20].{8}\x08"
        rb"|.\x01[\x02\x03\x0a\x0b].{4}[\x0f\x10\x18\x20].{8}[\x08\x0f\x10\x18\x20]",
        "tga",
    ),
}
_SIGNATURES = {kind: each.signature for kind, each in _FORMATS.items()}
READABLE = tuple(kind for kind, each in _FORMATS.items() if each.reader)


def identify(head: bytes, name: str) -> str | None:
    for kind, signature in _SIGNATURES.items():
        if re.match(signature, head, re.DOTALL):
            return kind
    # Some writers of TGA leave rubbish in the header's unused fields.
    return "TGA" if name.lower().endswith((".tga", ".targa")) else None


def decode(kind: str, data: bytes, upright: bool, padded: bool = False) -> Decoded:
    """`upright` asks for the EXIF orientation, in the formats that have one.

    `padded` lets a reader that can `shorten` give 8-bit RGB a fourth channel of 255, if that spares a copy.
    """
    reader = _reader(kind)
    if padded and hasattr(reader, "shorten"):
        return reader.read(data, upright, padded=True)
    return reader.read(data, upright)


def shorten(kind: str, data: bytes, rows: int) -> Shortened | None:
    """None if the format or the file does not allow it, or the file does not look complete."""
    reader = _reader(kind)
    return reader.shorten(data, rows) if hasattr(reader, "shorten") else None


def _reader(kind: str) -> ModuleType:
    # Each reader is imported on first use: OpenImageIO alone would double the start-up time.
    return importlib.import_module(f"{__package__}.{_FORMATS[kind].reader}")
