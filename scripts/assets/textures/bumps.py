"""Normal maps that stand alone."""

from PIL import Image

from ..maps import normal_map
from ..noise import tiling
from ..paint import blur
from . import brick


def brick_normal() -> Image.Image:
    """Matches the `brick` texture, with deeper joints and more weathered faces than its paint suggests."""
    wall = brick.wall()
    weathering = 1.7 * tiling(brick.SIZE, 250, 60, 2.3) * blur(wall.face, 2)
    return normal_map(2.6 * blur(wall.height, 1.5) + weathering, 2)


def hammered_normal() -> Image.Image:
    """Dents a few texels wide, which all cancel in the coarse mips."""
    dents = tiling(256, 260, 8, 6)
    return normal_map(0.75 * (dents - blur(dents, 3)))
