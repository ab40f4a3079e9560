"""Equal circles on a globe, and what each mapping's flat image makes of them."""

import math
from functools import partial

import numpy as np

from viewer.diagrams.palette import INK, MUTED, SERIES, faded
from viewer.diagrams.plots import Plot
from viewer.diagrams.sketch import Box
from viewer.tour.boards import Value
from viewer.tour.boards._globes import COLUMNS, GRID, MAPPINGS, STEP, Globe, flat_map
from viewer.tour.easel import Easel

ALT = (
    "Two globes carry the same two circles, one on the equator and one far north. On the longitude and "
    "latitude map the northern one is stretched wide. On Mercator's it is round, and far larger."
)
VALUES = {"latitude": Value(60, 0, 72)}
_RADIUS = math.radians(10)


def circle(latitude: float, radius: float = _RADIUS) -> tuple[np.ndarray, np.ndarray]:
    """Its longitudes and latitudes, around a point of the middle meridian."""
    turn = np.linspace(0, 2 * np.pi, 48, endpoint=False)
    east, north, out = math.sin(radius) * np.cos(turn), math.sin(radius) * np.sin(turn), math.cos(radius)
    sine, cosine = math.sin(latitude), math.cos(latitude)
    return np.arctan2(east, out * cosine - north * sine), np.arcsin(out * sine + north * cosine)


def draw(easel: Easel, box: Box) -> None:
    sketch, degrees = easel.sketch, easel.values["latitude"]
    latitude, highest = math.radians(degrees), VALUES["latitude"].high
    for half, mapping in enumerate(MAPPINGS):
        left, ink, top = box.x + 512 * half, SERIES[half], mapping.top
        globe, height = Globe((left + 110, box.y + 196), 98), 280 * top / np.pi
        flat = Plot(Box(left + 218, box.y + 196 - height / 2, 280, height), (-np.pi, np.pi), (-top, top))
        easel.label((left + 256, box.y + 26), mapping.name, ink, 26, 0.5)
        globe.draw(sketch, mapping)
        sketch.image(flat.box, flat_map(mapping))
        for y in mapping.rows():
            sketch.line([flat.at(-np.pi, y), flat.at(np.pi, y)], faded(GRID, 0.2))
        for x in np.arange(COLUMNS + 1) * STEP - np.pi:
            sketch.line([flat.at(x, -top), flat.at(x, top)], faded(GRID, 0.2))
        for centre, color in ((0, INK), (latitude, ink)):
            longitudes, latitudes = circle(centre)
            sketch.polygon(globe.points(longitudes, latitudes), color)
            heights = mapping.height_of(latitudes)
            sketch.polygon([flat.at(x, y) for x, y in zip(longitudes, heights, strict=True)], color)
        easel.area("latitude", globe.box, partial(globe.degrees_at, highest=highest))
        wide, high = (1 / side for side in mapping.texel(latitude))
        sizes = (
            f"{wide:.2f} wide \N{MULTIPLICATION SIGN} {high:.2f} high = {wide * high:.2f} times the texels"
        )
        easel.label((left + 256, box.y + 366), sizes, ink, 24, 0.5)
    easel.slider("latitude", Box(box.x + 20, box.y + 406, 400, 44), f"Latitude {degrees:.0f}°", 0, highest, 1)
    formula = rf"stretch at the centre = \frac{{1}}{{cos {degrees:.0f}°}} = {1 / math.cos(latitude):.2f}"
    easel.label((box.x + 768, box.y + 424), formula, MUTED, 24, 0.5)
