"""TIFF: its first page."""

import numpy as np

from viewer.loaders.images.encodings import odd_profile
from viewer.loaders.images.oiio import check_header, opened, read_level
from viewer.loaders.images.texels import Decoded, Unreadable

_WHITE_IS_ZERO, _LAB = 0, (8, 9, 10)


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
        profile = spec.getattribute("ICCProfile") if "int" in kind else None
        return Decoded(
            [pixels],
            notes=notes,
            encoding=None if profile is None else odd_profile(bytes(profile)),
            premultiplied=spec.alpha_channel >= 0 and not spec.get_int_attribute("oiio:UnassociatedAlpha"),
            orientation=spec.get_int_attribute("Orientation", 1) if upright else 1,
        )
