"""Telling when a file declares colour that is visibly not sRGB.

Texels are never converted, as no GPU would convert them, so such a declaration ends in a warning.
"""

import io

import numpy as np

from viewer.images.color import encode_srgb

# Red, green, blue and white, as x and y (Rec. 709).
_PRIMARIES = (0.64, 0.33, 0.3, 0.6, 0.15, 0.06, 0.3127, 0.329)
# Mid-tones, where a plain power of 2.2 agrees with sRGB, and colours that other primaries move.
_PROBES = ((100, 100, 100), (180, 180, 180), (200, 90, 90), (90, 200, 90), (90, 90, 200))
_VISIBLE = 6  # of 255


def odd_gamma(exponent: float) -> str | None:
    return f"a gamma of {1 / exponent:.2g}" if exponent and abs(1 / exponent - 2.2) > 0.15 else None


def odd_primaries(points: tuple[float, ...] | None) -> str | None:
    """Red, green, blue and perhaps white. Writers that know none leave zeros."""
    if not isinstance(points, tuple) or len(points) not in (6, 8) or not any(points):
        return None
    if np.allclose(points, _PRIMARIES[: len(points)], atol=0.02):
        return None
    return "primaries other than sRGB's"


def odd_profile(profile: bytes | None, linear: bool = False) -> str | None:
    """An ICC profile is judged by what it does, since sRGB goes by many names. Floats are `linear`."""
    if not profile:
        return None
    from PIL import Image, ImageCms

    try:
        source = ImageCms.ImageCmsProfile(io.BytesIO(profile))
        named = f"the colour profile '{(source.profile.profile_description or 'unnamed')[:80]}'"
        mode = {b"RGB ": "RGB", b"GRAY": "L"}.get(profile[16:20])
        if mode is None:
            return named
        stored = Image.fromarray(np.array([_PROBES], np.uint8)).convert(mode)
        meant = ImageCms.profileToProfile(stored, source, ImageCms.createProfile("sRGB"), outputMode="RGB")
    except (OSError, ValueError, ImportError, ImageCms.PyCMSError):
        return None  # broken metadata declares nothing
    assumed = np.asarray(stored.convert("RGB"), float)
    assumed = encode_srgb(assumed / 255) * 255 if linear else assumed
    return named if np.abs(np.asarray(meant) - assumed).max() > _VISIBLE else None
