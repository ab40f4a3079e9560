"""How much colour from beyond an edge a lookup on that edge takes in, level by level."""

from dataclasses import dataclass

import numpy as np

from viewer.images.color import encode_srgb
from viewer.images.image import Image
from viewer.images.mips import as_rgba
from viewer.scene.material import Slot

# A shift of the stored value, 20 of 255, that shows as a line on a flat colour.
VISIBLE = 0.08
# Enough to know a share of an edge to about 0.02.
SAMPLES = 600


@dataclass(frozen=True)
class Patches:
    """The texels round each of n points, k x k of them, and their weights in a lookup on one level."""

    x: np.ndarray  # n x 1 x k, inside the image
    y: np.ndarray  # n x k x 1
    dx: np.ndarray  # from the point to the texels' centres
    dy: np.ndarray
    weights: np.ndarray  # n x k x k
    is_near: np.ndarray  # close enough to say what colour belongs at the point

    def colors(self, image: Image) -> np.ndarray:
        """4 x n x k x k, from 0 to 1, in the file's own encoding; floats become sRGB."""
        stored = image.pixels[self.y, self.x]
        rgba = as_rgba(stored.reshape(len(stored), -1, image.channels), True)
        planes = np.moveaxis(rgba, -1, 0).astype(np.float32, order="C") / np.float32(image.top)
        if image.is_linear:
            planes[:3] = encode_srgb(planes[:3])
        return planes.reshape(4, *self.weights.shape)

    def mean(self, values: np.ndarray) -> np.ndarray:
        return np.einsum("...nij,nij->...n", values, self.weights)

    def shift(self, colors: np.ndarray, own: np.ndarray, foreign: np.ndarray) -> np.ndarray:
        """For each point, how far `foreign` texels pull the lookup, in the channel that moves most.

        Only what lies outside the range of the `own` texels nearby counts: more of a pattern is no harm.
        """
        own = own & self.is_near
        low = np.where(own, colors, np.inf).min(axis=(2, 3), keepdims=True)
        high = np.where(own, colors, -np.inf).max(axis=(2, 3), keepdims=True)
        excess = np.where(own.any(axis=(1, 2), keepdims=True), colors - colors.clip(low, high), 0)
        return self.mean(np.abs(excess) * foreign).max(axis=0)


def is_blended(slot: Slot, level: int) -> bool:
    return slot.min_filter.startswith("linear") or (level == 0 and slot.mag_filter == "linear")


def patches_at(points: np.ndarray, size: tuple[int, int], level: int, blended: bool) -> Patches:
    """`points` are in texels. The levels are box-filtered, and the image's edge is clamped."""
    near = max(2**level, 3)
    reach = max(3 * 2**level // 2 + 1, near)
    axes = []
    for position, side in zip(points.T[..., None], size, strict=True):
        index = np.floor(position).astype(np.intp) + np.arange(-reach, reach + 1)
        cell = side / max(side >> level, 1)
        distance = np.abs(np.floor((index + 0.5) / cell) + 0.5 - position / cell)
        weight = (1 - distance).clip(0) if blended else distance <= 0.5
        weight = (weight / weight.sum(axis=1, keepdims=True).clip(1e-6)).astype(np.float32)
        axes.append((index.clip(0, side - 1), (index + 0.5 - position).astype(np.float32), weight))
    x, dx, across = (each[:, None, :] for each in axes[0])
    y, dy, down = (each[:, :, None] for each in axes[1])
    return Patches(x, y, dx, dy, across * down, (np.abs(dx) <= near) & (np.abs(dy) <= near))


def plainest(points: np.ndarray, shifts: np.ndarray, size: tuple[int, int]) -> tuple[float, float]:
    """The uv of a bad point that has many others round it."""
    bad = shifts >= VISIBLE
    uv = points[bad] / size
    crowd = (np.abs(uv[:, None] - uv).max(axis=-1) < 0.05) @ shifts[bad]
    u, v = uv[crowd.argmax()].tolist()
    return u, v


def onset(level: int, size: tuple[int, int]) -> str:
    if level == 0:
        return "from level 0, even up close"
    return f"from level {level}, where the whole image would span {max(size) >> level} pixels"
