"""The sRGB transfer function (IEC 61966-2-1)."""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike


def decode_srgb(encoded: ArrayLike) -> np.ndarray:
    values = np.asarray(encoded)
    return np.where(values <= 0.04045, values / 12.92, ((np.maximum(values, 0) + 0.055) / 1.055) ** 2.4)


def encode_srgb(linear: ArrayLike) -> np.ndarray:
    """Clamps to 0..1 first."""
    values = np.clip(linear, 0, 1)
    return np.where(values <= 0.0031308, values * 12.92, 1.055 * values ** (1 / 2.4) - 0.055)


@cache
def _byte_table() -> np.ndarray:
    return (encode_srgb(np.arange(65536) / 65535) * 255 + 0.5).astype(np.uint8)


def encode_srgb_bytes(linear: np.ndarray) -> np.ndarray:
    """`encode_srgb` to 0..255 by table, for large images."""
    return _byte_table().take((linear.clip(0, 1) * 65535 + 0.5).astype(np.uint16), mode="wrap")


def displayed(pixels: np.ndarray, background: np.ndarray, raw: bool) -> np.ndarray:
    """Premultiplied RGBA over an sRGB background, as the encoded float32 RGB that a screen is given."""
    behind = (1 - pixels[..., 3:].clip(0, 1)) * (background if raw else decode_srgb(background)).astype(
        np.float32
    )
    light = np.nan_to_num(pixels[..., :3] + behind)
    return light.clip(0, 1) if raw else encode_srgb(light)
