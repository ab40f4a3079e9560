"""Normal maps that stand alone."""

import numpy as np
from PIL import Image

from ..maps import normal_map
from ..noise import tiling
from ..paint import blur
from . import brick


def brick_normal() -> Image.Image:
    """Matches the `brick` texture, with deeper joints and more weathered faces than its paint suggests."""
    wall = brick.wall()
    weathering = 2.8 * tiling(brick.SIZE, 250, 70, 2.5) * blur(wall.face, 2)
    return normal_map(4.2 * blur(wall.height, 2.4) + weathering, 2)


def hammered_normal() -> Image.Image:
    """Dents a few texels wide, which all cancel in the coarse mips."""
    dents = tiling(256, 260, 8, 6)
    return normal_map(0.75 * (dents - blur(dents, 3)))


def grooved_normal() -> Image.Image:
    """A lathe's grooves, of uneven depth and width. Each row is the same all along."""
    profile = tiling(128, 270, 3)[:, :1]
    height = np.repeat(profile, 128, axis=1)
    return normal_map(0.2 * height / np.diff(profile, axis=0).std())
