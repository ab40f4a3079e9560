"""A globe under the texels of two mappings. Angles are in radians, and a map is 2 pi wide."""

import math
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageFilter

from viewer.diagrams.palette import INK, MUTED, faded
from viewer.diagrams.sketch import Box, Point, Sketch
from viewer.tour.boards._village import looked_up, shipped_picture

COLUMNS = 36
STEP = 2 * math.pi / COLUMNS
GRID = faded(INK, 0.4)
_LEAN = math.radians(48)  # of the north pole, towards the viewer
_SEA, _LAND, _ICE = (22, 48, 84, 255), (66, 104, 92, 255), (120, 134, 152, 255)


class Mapping(NamedTuple):
    name: str
    top: float  # the map's, above its equator
    height_of: Callable[[np.ndarray], np.ndarray]  # on the map, from a latitude
    latitude_of: Callable[[np.ndarray], np.ndarray]
    is_conformal: bool

    def rows(self) -> np.ndarray:
        """The heights of the lines between texels."""
        return np.linspace(-self.top, self.top, round(2 * self.top / STEP) + 1)

    def texel(self, latitude: float) -> tuple[float, float]:
        """Its width and height on the globe, as shares of those at the equator."""
        width = math.cos(latitude)
        return width, width if self.is_conformal else 1.0


MAPPINGS = (
    Mapping("Longitude and latitude", math.pi / 2, np.asarray, np.asarray, False),
    Mapping("Mercator", math.pi, lambda up: np.arcsinh(np.tan(up)), lambda y: np.arctan(np.sinh(y)), True),
)


@cache
def _planet() -> np.ndarray:
    """In three quiet colours, so that lines show on it."""
    small = shipped_picture("planet").resize((512, 256), Image.Resampling.BOX)
    red, green, blue, _ = np.asarray(small.filter(ImageFilter.MedianFilter(5)), int).transpose(2, 0, 1)
    kind = np.where((red > 170) & (blue > 185), 2, blue < green)
    return np.array([_SEA, _LAND, _ICE], np.uint8)[kind]


def _surface(longitude: np.ndarray, latitude: np.ndarray) -> np.ndarray:
    height, width = _planet().shape[:2]
    row = ((0.5 - latitude / np.pi) * height).clip(0, height - 1)
    return looked_up(_planet(), (longitude / (2 * np.pi) + 0.5) * width, row)


@cache
def flat_map(mapping: Mapping) -> np.ndarray:
    heights = np.linspace(mapping.top, -mapping.top, round(360 * mapping.top / np.pi))
    return _surface(*np.meshgrid(np.linspace(-np.pi, np.pi, 360), mapping.latitude_of(heights)))


@cache
def _disc() -> np.ndarray:
    x, y = np.meshgrid(np.linspace(-1, 1, 480), np.linspace(1, -1, 480))
    z = np.sqrt((1 - x * x - y * y).clip(0))
    north, front = y * math.cos(_LEAN) + z * math.sin(_LEAN), z * math.cos(_LEAN) - y * math.sin(_LEAN)
    return _surface(np.arctan2(x, front), np.arcsin(north.clip(-1, 1))) * (z > 0)[..., None]


class Globe(NamedTuple):
    centre: Point
    radius: float

    @property
    def box(self) -> Box:
        return Box(self.centre[0] - self.radius, self.centre[1] - self.radius, *[2 * self.radius] * 2)

    def points(self, longitude: np.ndarray | float, latitude: np.ndarray | float) -> list[Point]:
        """Those of them that face the viewer."""
        x, front = np.cos(latitude) * np.sin(longitude), np.cos(latitude) * np.cos(longitude)
        y = np.sin(latitude) * math.cos(_LEAN) - front * math.sin(_LEAN)
        seen = np.sin(latitude) * math.sin(_LEAN) + front * math.cos(_LEAN) >= 0
        places = np.column_stack([x, -y])[np.atleast_1d(seen)] * self.radius + self.centre
        return [(across, down) for across, down in places.tolist()]

    def degrees_at(self, point: Point, highest: float) -> float:
        """The latitude of the middle meridian at the pointer's height."""
        up = min(max((self.centre[1] - point[1]) / self.radius, -1), 1)
        return min(max(round(math.degrees(math.asin(up) + _LEAN)), 0), highest)

    def draw(self, sketch: Sketch, mapping: Mapping) -> None:
        sketch.image(self.box, _disc())
        for line in _grid(self, mapping):
            sketch.line(line, GRID)
        turns = np.linspace(0, 2 * np.pi, 72, endpoint=False)
        rim = np.column_stack([np.cos(turns), np.sin(turns)]) * self.radius + self.centre
        sketch.line([(x, y) for x, y in rim.tolist()], MUTED, 2, closed=True)


@cache
def _grid(globe: Globe, mapping: Mapping) -> list[list[Point]]:
    latitudes = mapping.latitude_of(mapping.rows())
    lines = [globe.points(np.linspace(-np.pi, np.pi, 73), latitude) for latitude in latitudes]
    lines += [globe.points(n * STEP, np.linspace(latitudes[0], latitudes[-1], 49)) for n in range(COLUMNS)]
    return [line for line in lines if len(line) > 1]
