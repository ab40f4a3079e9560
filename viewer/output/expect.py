"""Screenshot tests: is this picture the expected one?"""

from pathlib import Path

import numpy as np
from PIL import Image

from viewer.images.color import encode_srgb
from viewer.images.mips import as_rgba
from viewer.loaders.images import load_image
from viewer.loaders.log import LoadLog
from viewer.output.pictures import save_picture

_AMPLIFICATION = 16


def load_expected(path: Path) -> np.ndarray:
    """RGBA in 0..255."""
    stored = as_rgba(load_image(path, LoadLog()).straight_pixels(), keep_alpha=True)
    if stored.dtype.kind == "f":
        return np.dstack([encode_srgb(stored[..., :3]), stored[..., 3]]) * 255
    return stored * (255 / np.iinfo(stored.dtype).max)


def mismatch(picture: Image.Image, expected: np.ndarray, tolerance: float, difference: Path) -> str | None:
    """None if no channel is off by more than `tolerance`; else what is wrong, with a picture of it saved."""
    actual = np.asarray(picture.convert("RGBA"), float)
    rows, columns = (min(pair) for pair in zip(actual.shape[:2], expected.shape[:2], strict=True))
    # Whatever only one of the two covers is as wrong as can be.
    error = np.full(np.maximum(actual.shape[:2], expected.shape[:2]), 255.0)
    error[:rows, :columns] = np.abs(actual[:rows, :columns] - expected[:rows, :columns]).max(axis=2)
    wrong = error > tolerance
    if actual.shape != expected.shape:
        fault = f"it is {picture.width}x{picture.height}, not {expected.shape[1]}x{expected.shape[0]}"
    elif wrong.any():
        fault = (
            f"{wrong.sum():,} pixels are off by more than {tolerance:g}/255, the worst by {error.max():.0f}"
        )
    else:
        return None
    grey = np.minimum(error * _AMPLIFICATION, 255)
    shown = np.dstack([np.where(wrong, 255, grey), *[np.where(wrong, grey / 2, grey)] * 2])
    save_picture(Image.fromarray(shown.astype(np.uint8)), difference)
    return f"{fault}; see {difference}"
