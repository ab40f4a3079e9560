"""Telling image formats apart by their first bytes."""

import re

READABLE = ("PNG", "JPEG", "TGA", "BMP", "WebP", "GIF", "TIFF", "DDS", "Radiance HDR", "OpenEXR")

_SIGNATURES = {
    # Looser than the standard's eight bytes, so that a PNG mangled in transfer is told so.
    "PNG": rb"\x89...\r\n\x1a\n|[\x89\x09]PNG",
    "JPEG": rb"\xff\xd8\xff",
    "BMP": rb"BM.{12}[\x0c\x10\x28\x34\x38\x40\x6c\x7c]\0\0\0",
    "WebP": rb"RIFF....WEBP",
    "GIF": rb"GIF8[79]a",
    "TIFF": rb"II[*+]\0|MM\0[*+]",
    "DDS": rb"DDS \x7c\0\0\0",
    "Radiance HDR": rb"#\?(?:RADIANCE|RGBE)|#\?.*\nFORMAT=32-bit_rle_",
    "OpenEXR": rb"v/1\x01",
    "KTX2": rb"\xabKTX 20\xbb",
    "KTX": rb"\xabKTX 11\xbb",
    "Basis Universal": rb"sB\x13\0",
    "ASTC": rb"\x13\xab\xa1\x5c",
    "PVR": rb"PVR\x03",
    "AVIF": rb"....ftypavi[fs]",
    "HEIF": rb"....ftyp(?:hei[cx]|m[is]f1)",
    "JPEG XL": rb"\xff\x0a|\0\0\0\x0cJXL ",
    "JPEG 2000": rb"\xff\x4f\xff\x51|\0\0\0\x0cjP  ",
    "Photoshop": rb"8BPS\0",
    "GIMP": rb"gimp xcf ",
    "QOI": rb"qoif",
    "Netpbm": rb"P[1-7Ff]\s+(?:#[^\n]*\n\s*)*(?:\d|WIDTH)",
    "SVG": rb"\s*(?:<[?!][^>]*>\s*)*<svg",
    # Last, as it has no signature: only a header whose type, palette and depth agree.
    "TGA": rb".\0[\x02\x03\x0a\x0b]\0{4}.{9}[\x08\x0f\x10\x18\x20]"
    rb"|.\x01[\x01\x09].{4}[\x0f\x10\x18\x20].{8}\x08",
}


def identify(head: bytes, name: str) -> str | None:
    for kind, signature in _SIGNATURES.items():
        if re.match(signature, head, re.DOTALL):
            return kind
    # Some writers of TGA leave rubbish in the header's unused fields.
    return "TGA" if name.lower().endswith((".tga", ".targa")) else None
