"""Barycentric weights, for the boards that show or use them."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from viewer.diagrams.palette import SERIES
from viewer.diagrams.sketch import Point

# Each corner's name, its weight's name, its colour, and that colour's mark in a formula.
NAMES, WEIGHTS, INKS, MARKS = "ABC", "abc", (SERIES[0], SERIES[1], SERIES[3]), (r"\1", r"\2", r"\4")


def shares(corners: Sequence[Point], points: ArrayLike) -> np.ndarray:
    """For each corner, the signed area of the triangle that a point makes with the other two."""
    to = np.asarray(corners) - np.asarray(points, float)[..., None, :]
    first, second = np.roll(to, -1, axis=-2), np.roll(to, -2, axis=-2)
    return (first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]) / 2


def weights(corners: Sequence[Point], points: ArrayLike) -> np.ndarray:
    areas = shares(corners, points)
    return areas / areas.sum(axis=-1, keepdims=True)


def foot(point: Point, start: Point, end: Point) -> Point:
    """The closest point of the line through `start` and `end`."""
    dx, dy = end[0] - start[0], end[1] - start[1]
    along = ((point[0] - start[0]) * dx + (point[1] - start[1]) * dy) / (dx * dx + dy * dy)
    return start[0] + along * dx, start[1] + along * dy


def signed(number: float, digits: int = 2) -> str:
    """With a true minus sign, and none before a zero."""
    return f"{number:z.{digits}f}".replace("-", "\N{MINUS SIGN}")
