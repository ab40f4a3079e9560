"""Telling when a file declares colour that is visibly not sRGB.

Texels are never converted, as no GPU would convert them, so such a declaration ends in a warning.
"""

import io

import numpy as np

# Red, green, blue and white, as x and y (Rec. 709).
_PRIMARIES = (0.64, 0.33, 0.3, 0.6, 0.15, 0.06, 0.3127, 0.329)
# Mid-tones, where a plain power of 2.2 agrees with sRGB, and colours that other primaries move.
_PROBES = ((100, 100, 100), (180, 180, 180), (200, 90, 90), (90, 200, 90), (90, 90, 200))
_VISIBLE = 6  # of 255


def odd_gamma(exponent: float) -> str | None:
    return f"a gamma of {1 / exponent:.2g}" if exponent and abs(1 / exponent - 2.2) > 0.15 else None


def odd_primaries(points: tuple[float, ...] | None) -> str | None:
    if points is None or len(points) != 8 or np.allclose(points, _PRIMARIES, atol=0.02):
        return None
    return "primaries other than sRGB's"


def odd_profile(profile: bytes | None) -> str | None:
    """An ICC profile is judged by what it does, since sRGB goes by many names."""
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
    return (
        named if np.abs(np.asarray(meant, int) - np.asarray(stored.convert("RGB"))).max() > _VISIBLE else None
    )
