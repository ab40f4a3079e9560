"""What shows in place of a texture that cannot be read."""

from functools import cache

import numpy as np

from viewer.images.image import Image

# What leaves a material as it would be without the map. For the other uses that is white.
_NEUTRAL = {"normal": (0.5, 0.5, 1.0), "height": (0.0, 0.0, 0.0)}


@cache
def placeholder() -> Image:
    """Stands in for a texture that is missing: a muted magenta check that no artist would have meant."""
    y, x = np.indices((64, 64))
    palette = np.array([(214, 208, 218), (196, 92, 178)], np.uint8)
    return Image("missing texture", palette[(x // 8 + y // 8) % 2])


def stand_in(shape: tuple[int, ...], dtype: np.dtype, uses: set[str]) -> np.ndarray:
    """For damage that is found once the image is part of a scene, whose form must then stay as promised."""
    height, width, channels = shape
    if uses and "base" not in uses:
        colors = np.array([[_NEUTRAL.get(min(uses), (1.0, 1.0, 1.0))]])
    else:
        colors = placeholder().pixels / 255
    top = 1 if dtype.kind == "f" else np.iinfo(dtype).max
    small = np.full((*colors.shape[:2], channels), top, dtype)
    count = 3 if channels > 2 else 1
    small[..., :count] = colors[..., :count] if top == 1 else np.rint(colors[..., :count] * top)
    side = len(small)
    return small.take(np.arange(width) * side // width, axis=1)[np.arange(height) * side // height]
