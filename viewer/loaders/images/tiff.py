"""TIFF: its first page."""

import io
import struct
import warnings

import numpy as np
from PIL.TiffImagePlugin import ImageFileDirectory_v2

from viewer.images.color import decode_srgb
from viewer.loaders.images.encodings import odd_primaries, odd_profile
from viewer.loaders.images.oiio import check_header, opened, read_level
from viewer.loaders.images.texels import Decoded, Unreadable

_WHITE_IS_ZERO, _LAB = 0, (8, 9, 10)
_TRANSFER, _WHITE, _PRIMARIES = 301, 318, 319


def read(data: bytes, upright: bool) -> Decoded:
    with opened(data, "tif") as file:
        spec = file.spec()
        photometric = spec.get_int_attribute("tiff:PhotometricInterpretation")
        if photometric in _LAB:
            raise Unreadable("Lab colour is not supported; save it as RGB")
        colors = 1 if spec.nchannels < 3 or photometric < 2 else 3
        channels = list(range(colors))
        if spec.alpha_channel >= colors or spec.nchannels == 2:
            channels.append(max(spec.alpha_channel, colors))
        # A palette is reported as three channels, but stored as one.
        bits = spec.get_int_attribute("oiio:BitsPerSample", 8) * (spec.nchannels if photometric == 2 else 1)
        check_header(file, bits / 8, len(data))
        kind = str(spec.format)
        # For some layouts of the wider types the library returns rubbish, and no error.
        if kind not in ("uint8", "int8", "uint16", "int16", "half", "float"):
            raise Unreadable(f"samples of type {kind} are not supported; save it as 32-bit float")
        pixels, notes = read_level(file, 0, channels, kind if "int" in kind else "float"), []
        if pixels.dtype.kind == "i":
            pixels = pixels.view(f"u{pixels.itemsize}")
            pixels ^= 1 << 8 * pixels.itemsize - 1
            notes.append("its samples are signed, so zero is shown as mid-grey")
        # The library inverts only samples of up to 8 bits.
        if photometric == _WHITE_IS_ZERO and pixels.dtype == np.uint16:
            np.invert(pixels[..., 0], out=pixels[..., 0])
        profile = spec.getattribute("ICCProfile")
        if photometric == _WHITE_IS_ZERO and "int" not in kind:
            notes.append("declares that zero is white, which is not applied to floats")
        remarks = ["its extra channels are left out"] if spec.nchannels > len(channels) else []
        if file.seek_subimage(1, 0):
            remarks.append("only its first page is shown")
        is_float = "int" not in kind
        return Decoded(
            [pixels],
            notes=notes,
            remarks=remarks,
            encoding=_colorimetry(data, is_float)
            if profile is None
            else odd_profile(bytes(profile), is_float),
            premultiplied=spec.alpha_channel >= 0 and not spec.get_int_attribute("oiio:UnassociatedAlpha"),
            orientation=spec.get_int_attribute("Orientation", 1) if upright else 1,
        )


def _colorimetry(data: bytes, is_float: bool) -> str | None:
    """From the tags that stand in for a profile, which OpenImageIO does not pass on."""
    try:
        with warnings.catch_warnings(action="ignore"):
            tags, file = ImageFileDirectory_v2(data[: 16 if b"+" in data[2:4] else 8]), io.BytesIO(data)
            file.seek(tags.next)
            tags.load(file)
            curve = np.array(tags.get(_TRANSFER, ()), float).ravel() / 65535
            points = tuple(map(float, (*tags.get(_PRIMARIES, ()), *tags.get(_WHITE, ()))))
    except (OSError, SyntaxError, ValueError, TypeError, ArithmeticError, struct.error):
        return None  # broken metadata declares nothing
    # It is one table of a power of two, or one for each channel.
    size = len(curve) // 3 if len(curve) % 3 == 0 else len(curve)
    if size > 2 and not is_float and abs(curve[size // 2] - decode_srgb(size // 2 / (size - 1))) > 0.03:
        return "a transfer function other than sRGB's"
    return odd_primaries(points)
