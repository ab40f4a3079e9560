"""How far one picture is from another. Pictures are display-encoded RGB, as `encoded` makes them."""

import math
from collections.abc import Sequence

import numpy as np

from viewer.images.color import displayed, encode_srgb
from viewer.images.flip import flip_errors

# Equal pictures would score infinity, which JSON cannot hold.
HIGHEST_PSNR = 100.0


def encoded(pixels: np.ndarray, is_raw: bool, background: Sequence[int] = (0, 0, 0)) -> np.ndarray:
    """A pane's pixels as a display takes them, in 0..1. One that is not finite becomes NaN."""
    if np.isfinite(pixels).all():
        # The same numbers as below, in a fraction of the time.
        if is_raw or any(background[:3]):
            return displayed(pixels, np.array(background[:3]) / 255, is_raw).astype(np.float32, copy=False)
        return encode_srgb(np.ascontiguousarray(pixels[..., :3])).astype(np.float32, copy=False)
    is_finite = np.isfinite(pixels).all(axis=-1, keepdims=True)
    shown = displayed(np.where(is_finite, pixels, 0), np.array(background[:3]) / 255, is_raw)
    return np.where(is_finite, shown, np.nan).astype(np.float32)


def error(picture: np.ndarray, truth: np.ndarray) -> np.ndarray:
    """Signed. A pixel that is not a number is wholly wrong."""
    errors = picture - truth
    return errors if np.isfinite(errors).all() else np.nan_to_num(errors, nan=1.0)


def _within(errors: np.ndarray, scored: np.ndarray) -> np.ndarray:
    """`errors[scored]`, several times as fast."""
    return errors.reshape(scored.size, -1).compress(scored.ravel(), axis=0)


def psnr(errors: np.ndarray, scored: np.ndarray) -> float:
    mean_square = float(np.square(_within(errors, scored)).mean(dtype=float))
    return min(10 * math.log10(1 / mean_square), HIGHEST_PSNR) if mean_square else HIGHEST_PSNR


def shimmer(errors: Sequence[np.ndarray], scored: np.ndarray) -> float | None:
    """The RMS change of the error from frame to frame, so that a steady blur scores 0."""
    if len(errors) < 2 or not scored.any():
        return None
    changes = np.diff([_within(frame, scored) for frame in errors], axis=0)
    return math.sqrt(np.square(changes).mean(dtype=float))


def flip_map(picture: np.ndarray, truth: np.ndarray, scored: np.ndarray) -> np.ndarray:
    """Each pixel's perceived difference, in 0..1."""
    is_broken = np.isnan(picture + truth).any(axis=-1)
    truth = np.nan_to_num(truth)
    # FLIP blurs, and would carry the error of aliased geometry into the scored pixels.
    picture = np.where((scored & ~is_broken)[..., None], picture, truth)
    return np.where(is_broken, np.float32(1), flip_errors(truth, picture))
