"""The textures and footprints that the measurements are made of."""

from collections.abc import Sequence

import numpy as np

# In degrees. Some GPUs are right at every multiple of 45 and worst halfway between.
ANGLES = [11.25 * step for step in range(9)]


def grey(values: np.ndarray, storage: str) -> np.ndarray:
    """One level, from height x width stored numbers between 0 and 1."""
    texels = np.repeat(values[..., None], 4, axis=2)
    return texels.astype(np.float32) if storage == "rgba32f" else np.rint(texels * 255).astype(np.uint8)


def flat_levels(values: Sequence[float], storage: str) -> list[np.ndarray]:
    """A whole pyramid, with one value for each level."""
    sides = [2**power for power in reversed(range(len(values)))]
    return [grey(np.full((side, side), value), storage) for side, value in zip(sides, values, strict=True)]


def footprint(length: float, width: float, on_screen: float = 0, in_texture: float = 0) -> np.ndarray:
    """Both derivatives, as rows. The angles say where the long axis points, in degrees."""

    def turn(degrees: float) -> np.ndarray:
        cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
        return np.array([[cos, -sin], [sin, cos]])

    return turn(on_screen) @ np.diag([length, width]) @ turn(in_texture).T
