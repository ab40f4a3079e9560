"""Channels packed into one word."""

from collections.abc import Sequence

import numpy as np


def unpack_rgb9e5(words: np.ndarray) -> np.ndarray:
    """Three mantissas of 9 bits, red lowest, that share an exponent."""
    scale = np.ldexp(np.float32(1), np.arange(32) - 24)[words >> 27]
    pixels = np.empty((*words.shape, 3), np.float32)
    for channel in range(3):
        pixels[..., channel] = words >> 9 * channel & 0x1FF
        pixels[..., channel] *= scale
    return pixels


def unpack_r11g11b10(words: np.ndarray) -> np.ndarray:
    """Each is a half float without its sign and its lowest bits."""
    pixels = np.empty((*words.shape, 3), np.float32)
    for channel, bits in enumerate((11, 11, 10)):
        field = (words >> 11 * channel & (1 << bits) - 1).astype(np.uint16)
        pixels[..., channel] = (field << 15 - bits).view(np.float16)
    return pixels


def unpack_masks(stored: np.ndarray, masks: Sequence[int]) -> np.ndarray:
    """Bit fields of little-endian words, given as height x width x bytes, scaled to fill 8 or 16 bits."""
    padded = np.zeros((*stored.shape[:2], 4), np.uint8)
    padded[..., : stored.shape[2]] = stored
    words = padded.view("<u4")[..., 0]
    dtype = np.uint16 if max(mask.bit_count() for mask in masks) > 8 else np.uint8
    pixels = np.zeros((*words.shape, len(masks)), dtype)
    for channel, mask in enumerate(masks):
        if mask:
            scale = np.float32(np.iinfo(dtype).max / mask)
            pixels[..., channel] = np.rint((words & mask).astype(np.float32) * scale)
    return pixels
