"""The pixel's footprint on the texture, and how the levels lie under it."""

import numpy as np

from viewer.analysis.inspection.results import Probe
from viewer.diagrams.marks import HALO, points_of, stroke, tag
from viewer.diagrams.palette import ALONG_X, ALONG_Y, FOOTPRINT, INK
from viewer.diagrams.sketch import Box, Color, Sketch
from viewer.rendering.texels import Texels

_SQUARE = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) / 2
_ANGLES = np.linspace(0, 2 * np.pi, 64, endpoint=False)
_CIRCLE = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)]) / 2
_SHORTEST_ARROW = 8.0


def texel_span(texels: Texels, level: int) -> np.ndarray:
    """The width and height of one of this level's texels, in level-0 texels."""
    return np.divide(texels.sizes[0], texels.sizes[level])


def level_shares(probe: Probe) -> dict[int, float]:
    return {reads.level: float(reads.weight.sum()) for reads in probe.reads}


def heaviest_level(probe: Probe) -> int:
    shares = level_shares(probe)
    return max(shares, key=lambda level: shares[level], default=0)


def derivatives(probe: Probe) -> np.ndarray:
    """One row for a step along screen x, and one for y."""
    return np.array([probe.facts.d_dx or (0, 0), probe.facts.d_dy or (0, 0)], float)


def draw_outline(sketch: Sketch, centre: np.ndarray, steps: np.ndarray, thickness: float = 1.5) -> None:
    """The parallelogram. `centre` and `steps` are in the sketch's units, here and below."""
    stroke(sketch, points_of(centre + _SQUARE @ steps), FOOTPRINT, thickness, closed=True)


def draw_sample(sketch: Sketch, centre: np.ndarray, radius: float = 3.5, color: Color = FOOTPRINT) -> None:
    at = float(centre[0]), float(centre[1])
    sketch.dot(at, radius + 1.3, HALO)
    sketch.dot(at, radius, color)


def draw_footprint(sketch: Sketch, box: Box, centre: np.ndarray, steps: np.ndarray) -> None:
    lengths = np.hypot(*steps.T)
    if lengths.max() < _SHORTEST_ARROW:
        stroke(sketch, points_of(centre + _CIRCLE * 20), FOOTPRINT, closed=True)
    stroke(sketch, points_of(centre + _CIRCLE @ steps), INK, 1.0, closed=True)
    draw_outline(sketch, centre, steps, 2.0)
    labels = []
    for step, length, color, name in zip(steps, lengths, (ALONG_X, ALONG_Y), "xy", strict=True):
        if length < _SHORTEST_ARROW:
            continue
        along, tip = step / length, centre + step
        head = min(10.0, length / 2)
        neck, side = tip - along * head, np.array([-along[1], along[0]]) * head * 0.45
        barbs = points_of(np.array([tip, neck + side, neck - side]))
        sketch.line(barbs, HALO, 2.0, closed=True)
        stroke(sketch, points_of(np.array([centre, neck])), color, 2.0)
        sketch.polygon(barbs, color)
        if box.contains(*tip):
            labels.append((tip + along * (32, 17), f"\u2202uv/\u2202{name}", color))
    if len(labels) == 2 and (np.abs(labels[0][0] - labels[1][0]) < (56, 20)).all():
        upper, lower = sorted((label[0] for label in labels), key=lambda place: place[1])
        lower[1] = upper[1] + 20
    for place, text, color in labels:
        tag(sketch, box, (place[0], place[1]), text, color)
    draw_sample(sketch, centre)
