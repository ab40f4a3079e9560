"""Spreading colour into texels that hold none of their own, so that filters find nothing foreign there."""

from dataclasses import replace

import numpy as np

from viewer.images.image import Image

# Up to this alpha, 2 of 255, a texel's colour cannot be seen.
CLEAR = 0.01


def grown(values: np.ndarray, steps: int = 1) -> np.ndarray:
    """The greatest value within so many texels, diagonals included."""
    for _ in range(2 * steps):
        result = values.copy(order="K")
        np.maximum(result[1:], values[:-1], out=result[1:])
        np.maximum(result[:-1], values[1:], out=result[:-1])
        values = result.T
    return values


def spread(pixels: np.ndarray, sources: np.ndarray) -> np.ndarray:
    """Each texel as a copy of the nearest source. Copies, unlike means, keep normals unit and ids whole."""
    height, width = sources.shape
    if not sources.any():
        return pixels.copy()
    # A frame of texels that count as reached spares the walk any test of bounds.
    origin = np.zeros((height + 2, width + 2), np.int32)
    origin[1:-1, 1:-1] = np.arange(height * width, dtype=np.int32).reshape(height, width)
    waiting, flat = np.pad(~sources, 1).ravel(), origin.ravel()
    front = np.flatnonzero(np.pad(sources & grown(~sources), 1))
    while len(front):
        reached = []
        for step in (-1, 1, -width - 2, width + 2):
            moving = front[waiting[front + step]]
            reached.append(moving + step)
            flat[reached[-1]], waiting[reached[-1]] = flat[moving], False
        front = np.concatenate(reached)
    return pixels.reshape(height * width, -1).take(origin[1:-1, 1:-1], axis=0)


def spread_under_clear(image: Image, keep: np.ndarray | None = None) -> Image:
    """With the nearest visible colour under each transparent texel, but for those to `keep`.

    Alpha stays. An image that is opaque or premultiplied is returned itself; any other loses stored levels.
    """
    if image.premultiplied or not image.has_alpha:
        return image
    alpha = np.ascontiguousarray(image.pixels[..., -1])
    is_clear = alpha <= CLEAR * image.top
    if is_clear.all() or not is_clear.any():
        return image
    # The faint texels of a soft edge are often mixed with the old background already.
    pixels = spread(image.pixels, ~is_clear & (alpha >= grown(alpha, 2) / np.float32(2)))
    np.copyto(pixels, image.pixels, where=(~is_clear if keep is None else ~is_clear | keep)[..., None])
    pixels[..., -1] = alpha
    return replace(image, pixels=pixels, stored_levels=())
