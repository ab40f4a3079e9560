"""One patch of floor through a summed-area table, seen along its tiles and across them."""

from functools import cache, lru_cache

import numpy as np

from viewer.diagrams.annotations import frame
from viewer.diagrams.palette import INK, MUTED, SERIES, faded
from viewer.diagrams.sketch import Box
from viewer.images.color import decode_srgb, encode_srgb_bytes
from viewer.loaders.log import LoadLog
from viewer.loaders.sources import load_texture
from viewer.tour.boards import Value
from viewer.tour.boards._long_footprints import Patch, turned
from viewer.tour.easel import Easel

ALT = (
    "One floor twice. Seen along the tiles it is sharp, and the box fits the footprint. Seen across "
    "them it is blurred, and the box is many times the footprint. The box's four corners are marked."
)
VALUES = {"turn": Value(45, 0, 90)}
_SIZE, _ENLARGED = (150, 150), 2
# The footprint at the middle of the picture, in texels, and the rows from there to the horizon.
_STEPS, _HORIZON = np.array([[2.0, 0.0], [0.0, 14.0]]), 150


@cache
def _table() -> np.ndarray:
    """Of 2 x 2 repeats, so that a box which starts in the first never has to wrap."""
    texels = decode_srgb(load_texture("tiles", LoadLog()).pixels[..., :3] / 255)
    while len(texels) > 512:
        texels = texels.reshape(len(texels) // 2, 2, -1, 2, 3).mean(axis=(1, 3))
    return np.pad(np.tile(texels, (2, 2, 1)).cumsum(axis=0).cumsum(axis=1), ((1, 0), (1, 0), (0, 0)))


def box_means(table: np.ndarray, centres: np.ndarray, sides: np.ndarray) -> np.ndarray:
    """Four reads each: the boxes are rounded to whole texels."""
    period = len(table) // 2
    sides = np.rint(sides).astype(int).clip(1, period)
    first = np.rint(centres - sides / 2).astype(int) % period
    (left, top), (right, bottom) = np.moveaxis(first, -1, 0), np.moveaxis(first + sides, -1, 0)
    sums = table[bottom, right] - table[bottom, left] - table[top, right] + table[top, left]
    return sums / (sides[..., :1] * sides[..., 1:])


def box_sides(steps: np.ndarray) -> np.ndarray:
    return np.abs(steps).sum(axis=-2)


@lru_cache(4)
def floor(degrees: float) -> np.ndarray:
    x, y = np.meshgrid(*(np.arange(side) + 0.5 - side / 2 for side in _SIZE))
    depth, (across, along) = _HORIZON / (_HORIZON + y), _STEPS.diagonal()
    places = np.dstack([across * x * depth, along * y * depth])
    rates = [across * depth, 0 * x, -across * x * depth**2 / _HORIZON, along * depth**2]
    steps = (np.dstack(rates).reshape(-1, 2) @ turned(degrees)).reshape(*x.shape, 2, 2)
    colors = box_means(_table(), places @ turned(degrees), box_sides(steps))
    return np.dstack([encode_srgb_bytes(colors), np.full(x.shape, 255, np.uint8)])


def draw(easel: Easel, box: Box) -> None:
    sketch, turn = easel.sketch, easel.values["turn"]
    for column, degrees in enumerate((0, turn)):
        picture = Box(box.x + 12 + column * 510, box.y + 44, *(_ENLARGED * side for side in _SIZE))
        easel.label(
            (picture.x, box.y + 22), f"Across them, at {turn:.0f}°" if column else "Along the tiles", size=23
        )
        sketch.image(picture, floor(degrees))
        patch = Patch(Box(picture.right + 6, picture.y, 182, picture.height), 11.5)
        steps = _STEPS @ turned(degrees)
        sides = box_sides(steps)
        (left, top), (right, bottom) = patch.at(np.array([-sides, sides]) / 2)
        patch.backdrop(sketch)
        sketch.fill(Box(left, top, right - left, bottom - top), faded(SERIES[3], 0.45))
        frame(sketch, Box(left, top, right - left, bottom - top), SERIES[3], 2)
        patch.footprint(sketch, steps, 0.55)
        for x, y, is_added in ((left, top, 1), (right, top, 0), (left, bottom, 0), (right, bottom, 1)):
            sketch.dot((x, y), 6, SERIES[1 - is_added])
            sign, away = "+" if is_added else "\N{MINUS SIGN}", -18 if y == top else 18
            easel.label((x, y + away), sign, SERIES[1 - is_added], 24, 0.5)
        middle, area = patch.box.x + patch.box.width / 2, np.linalg.det(_STEPS)
        easel.label((middle, picture.y + 18), "One pixel's box", MUTED, 18, 0.5)
        easel.label((middle, picture.bottom - 18), "4 corners read", MUTED, 18, 0.5)
        ratio = f"\\frac{{\\4{{{sides.prod():.0f} texels}}}}{{{area:.0f} texels}} = {sides.prod() / area:.1f}"
        easel.label((picture.x + 244, box.y + 380), "\\frac{\\4{box}}{footprint} = " + ratio, INK, 23, 0.5)
    easel.slider("turn", Box(box.x + 522, box.y + 412, 490, 44), "Turn", 0, 90, 1)
