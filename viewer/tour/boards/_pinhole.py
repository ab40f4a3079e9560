"""A camera with very few pixels over a floor. Lengths are in eye heights: x right, y away and z up."""

import math
from typing import NamedTuple

import numpy as np

EYE = np.array([0.0, 0.0, 1.0])
_PITCH, _ROLL, _HALF_WIDTH = math.radians(38), math.radians(24), 0.3
_AHEAD = np.array([0, math.cos(_PITCH), -math.sin(_PITCH)])
_FLAT = np.array([(1, 0, 0), (0, -math.sin(_PITCH), -math.cos(_PITCH))])
# Rolled, so that the level changes along rows as well as down columns.
_RIGHT, _DOWN = np.array([(math.cos(_ROLL), math.sin(_ROLL)), (-math.sin(_ROLL), math.cos(_ROLL))]) @ _FLAT


class Pinhole(NamedTuple):
    """Places on the screen are in pixels from its top left corner, so that centres are at halves."""

    pixels: int  # each way
    texels: float  # to an eye height

    def ray(self, x: float | np.ndarray, y: float | np.ndarray) -> np.ndarray:
        across, down = (np.asarray(at)[..., None] * 2 / self.pixels - 1 for at in (x, y))
        return _AHEAD + _HALF_WIDTH * (across * _RIGHT + down * _DOWN)

    def hit(self, x: float | np.ndarray, y: float | np.ndarray) -> np.ndarray:
        """On the floor, in texels."""
        ray = self.ray(x, y)
        return self.texels * ray[..., :2] / -ray[..., 2:]

    def differences(self, x: int, y: int) -> np.ndarray:
        """From this pixel's hit to that of the pixel to its right, and of the one below."""
        return self.hit(np.array([x + 1.5, x + 0.5]), np.array([y + 0.5, y + 1.5])) - self.hit(
            x + 0.5, y + 0.5
        )

    def differentials(self, x: int, y: int) -> np.ndarray:
        """The same two steps from this pixel's ray alone: the derivatives of `hit`."""
        ray, turns = self.ray(x + 0.5, y + 0.5), np.array([_RIGHT, _DOWN]) * 2 * _HALF_WIDTH / self.pixels
        return self.texels * (ray[:2] * turns[:, 2:] - turns[:, :2] * ray[2]) / ray[2] ** 2


def level_of(steps: np.ndarray) -> float:
    return math.log2(np.linalg.norm(steps, axis=1).max())
