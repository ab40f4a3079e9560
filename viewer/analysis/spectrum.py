"""How much of each spatial frequency a picture holds. Frequencies are in cycles a sample."""

import numpy as np

LARGEST = 512
_LUMINANCE = np.array([0.2126, 0.7152, 0.0722], np.float32)
_SILENCE = 1e-10


def spectrum(pixels: np.ndarray) -> np.ndarray:
    """Decibels of luminance for the middle of a linear RGBA picture, with frequency zero in the centre."""
    top, left = (max(size - LARGEST, 0) // 2 for size in pixels.shape[:2])
    middle = pixels[top : top + LARGEST, left : left + LARGEST, :3]
    light = np.nan_to_num(middle, posinf=0, neginf=0) @ _LUMINANCE
    # Without a window the picture's own edges would draw a bright cross.
    window = np.outer(*(np.hanning(size + 2)[1:-1] for size in light.shape))
    window /= window.sum()
    varying = light - (light * window).sum()
    return 20 * np.log10(np.abs(np.fft.fftshift(np.fft.fft2(varying * window))) + _SILENCE)


def screen_limit(d_dx: np.ndarray, d_dy: np.ndarray) -> np.ndarray | None:
    """The corners around the texture frequencies that samples these steps apart can carry.

    None if the steps are parallel, when there are no corners.
    """
    steps = np.array([d_dx, d_dy], float)
    if not abs(np.linalg.det(steps)) > 1e-12:
        return None
    return np.linalg.solve(steps, np.array([[-1, 1, 1, -1], [-1, -1, 1, 1]]) / 2).T
