"""The shape of a texel on a globe, by longitude and latitude and by Mercator."""

import math
from functools import partial
from itertools import pairwise

import numpy as np

from viewer.diagrams.palette import INK, MUTED, SERIES, faded
from viewer.diagrams.sketch import Box
from viewer.tour.boards import Value
from viewer.tour.boards._globes import MAPPINGS, STEP, Globe
from viewer.tour.easel import Easel

ALT = (
    "Two globes under fine grids. By longitude and latitude, the cells narrow to slivers at the pole. "
    "By Mercator they shrink, and stay square."
)
VALUES = {"latitude": Value(70, 0, 84)}
_SIDE = 96


def draw(easel: Easel, box: Box) -> None:
    sketch, degrees = easel.sketch, easel.values["latitude"]
    latitude = math.radians(degrees)
    for half, mapping in enumerate(MAPPINGS):
        left, ink = box.x + 512 * half, SERIES[half]
        globe = Globe((left + 192, box.y + 222), 174)
        easel.label((globe.centre[0], box.y + 24), mapping.name, ink, 26, 0.5)
        globe.draw(sketch, mapping)
        rows = mapping.latitude_of(mapping.rows())
        for row, (low, high) in enumerate(pairwise(rows[rows > -1e-9])):
            for column in range(row % 2 - 3, 3, 2):
                cell = globe.points(
                    (column + np.array([0, 1, 1, 0])) * STEP, np.array([low, low, high, high])
                )
                sketch.polygon(cell, faded(ink, 0.9))
        sketch.line(globe.points(np.linspace(-np.pi, np.pi, 73), latitude), INK, 2)
        drag = partial(globe.degrees_at, highest=VALUES["latitude"].high)
        easel.area("latitude", globe.box, drag)

        width, height = mapping.texel(latitude)
        x, y = left + 438, box.y + 196
        easel.label((x, y - 72), f"A texel at {degrees:.0f}°", size=19, anchor=0.5)
        square = [(x + dx * _SIDE / 2, y + dy * _SIDE / 2) for dx, dy in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
        sketch.line(square, MUTED, 1.5, closed=True)
        sketch.fill(Box(x - width * _SIDE / 2, y - height * _SIDE / 2, width * _SIDE, height * _SIDE), ink)
        easel.label((x, y + 74), f"{width:.2f} wide", ink, 22, 0.5)
        easel.label((x, y + 102), f"{height:.2f} high", ink, 22, 0.5)
    easel.slider("latitude", Box(box.x + 20, box.y + 406, 400, 44), f"Latitude {degrees:.0f}°", 0, 84, 1)
    formula = f"width = cos(latitude) = cos {degrees:.0f}° = {math.cos(latitude):.2f}"
    easel.label((box.x + 530, box.y + 430), formula, size=26)
