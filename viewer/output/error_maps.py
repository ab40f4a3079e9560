"""Where a picture differs from the truth: false-colour maps, and the worst region."""

import numpy as np
from PIL import Image

# Evenly spaced, and ever lighter, so that the order survives greyscale and colour blindness.
RAMP = ["#000004", "#2c115f", "#721f81", "#b73779", "#f1605d", "#feb078", "#fcfdbf"]
UNSCORED = "#303642"
_STEPS = 64

Region = tuple[int, int, int, int]


def heat_map(values: np.ndarray, scored: np.ndarray) -> Image.Image:
    """Colours 0..1 along `RAMP`. A palette keeps the file small."""
    stops = np.array([list(bytes.fromhex(color[1:])) for color in RAMP])
    along = np.linspace(0, len(RAMP) - 1, _STEPS + 1)
    palette = np.stack([np.interp(along, range(len(RAMP)), channel) for channel in stops.T], axis=1)
    steps = np.rint(np.nan_to_num(values).clip(0, 1) * _STEPS)
    image = Image.fromarray(np.where(scored, steps, _STEPS + 1).astype(np.uint8))
    image.putpalette(np.rint(palette).astype(np.uint8).tobytes() + bytes.fromhex(UNSCORED[1:]))
    return image


def absolute_error(picture: np.ndarray, truth: np.ndarray) -> np.ndarray:
    """The largest difference of any channel, in 8-bit steps."""
    return np.abs(picture.astype(np.int16) - truth).max(axis=2)


def worst_region(error: np.ndarray, scored: np.ndarray, side: int) -> Region:
    """The x, y, width and height of the window with the most squared error in its scored pixels."""
    height, width = (min(side, length) for length in error.shape)
    table = np.pad(np.square(error * scored, dtype=np.float64).cumsum(0).cumsum(1), ((1, 0), (1, 0)))
    rows = table[height:] - table[:-height]
    sums = rows[:, width:] - rows[:, :-width]
    y, x = np.unravel_index(sums.argmax(), sums.shape)
    return int(x), int(y), width, height
