"""A long footprint on the texture, and where the anisotropic filters read under it. Lengths are in texels."""

import math
from typing import NamedTuple

import numpy as np

from viewer.analysis.inspection.results import Probe
from viewer.diagrams.annotations import points_of, stroke
from viewer.diagrams.footprint import derivatives
from viewer.diagrams.palette import BACKDROP, INK, faded
from viewer.diagrams.sketch import Box, Color, Point, Sketch

_SQUARE = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) / 2
_ANGLES = np.linspace(0, 2 * np.pi, 40, endpoint=False)
_CIRCLE = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)]) / 2


class Probes(NamedTuple):
    centres: np.ndarray  # from the footprint's
    width: float


def plan_probes(steps: np.ndarray, most: int = 16) -> Probes:
    """As `lib/probes.glsl` does. `steps` has a row for each of the screen's axes, here and below."""
    _, (major, minor), (direction, _) = np.linalg.svd(steps)
    width = max(minor, major / most, 1.0)
    count = min(max(math.ceil(major / width - 0.01), 1), most)
    spacing = math.sqrt(max(major**2 - width**2, 0) / max(count**2 - 1, 1))
    return Probes(np.outer(np.arange(count) - (count - 1) / 2, direction * spacing), float(width))


def trilinear_probe(steps: np.ndarray) -> Probes:
    return Probes(np.zeros((1, 2)), max(float(np.hypot(*steps.T).max()), 1.0))


def steps_at(probe: Probe | None) -> np.ndarray:
    """The inspected pixel's, or a typical pixel's while there is none."""
    if probe and derivatives(probe).any():
        return derivatives(probe)
    return np.array([[2.0, 0.0], [1.5, 11.0]])


def turned(degrees: float) -> np.ndarray:
    cosine, sine = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return np.array([[cosine, sine], [-sine, cosine]])


class Patch(NamedTuple):
    """A piece of the texture, with the footprint's centre in the middle of `box`."""

    box: Box
    zoom: float  # units to a texel

    def at(self, offsets: np.ndarray) -> list[Point]:
        middle = self.box.x + self.box.width / 2, self.box.y + self.box.height / 2
        return points_of(middle + self.zoom * offsets)

    def backdrop(self, sketch: Sketch) -> None:
        sketch.fill(self.box, BACKDROP, 6)

    def footprint(self, sketch: Sketch, steps: np.ndarray, shade: float = 0.0) -> None:
        corners = self.at(_SQUARE @ steps)
        if shade:
            sketch.polygon(corners, faded(INK, shade))
        stroke(sketch, corners, INK, 2, closed=True)

    def probes(self, sketch: Sketch, probes: Probes, color: Color) -> None:
        for centre, at in zip(probes.centres, self.at(probes.centres), strict=True):
            sketch.dot(at, self.zoom * probes.width / 2, faded(color, 0.35))
            sketch.line(self.at(centre + _CIRCLE * probes.width), color, 2.5, closed=True)
            sketch.dot(at, 2.5, color)
