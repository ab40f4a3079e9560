"""The pixel's footprint on the texture, and how the levels lie under it."""

from itertools import chain, product
from math import hypot

import numpy as np

from viewer.analysis.inspection.results import Probe, Reads
from viewer.diagrams.annotations import HALO, points_of, stroke, tag
from viewer.diagrams.palette import ALONG_X, ALONG_Y, FOOTPRINT, INK, PLATE, TAP
from viewer.diagrams.sketch import Box, Color, Sketch
from viewer.rendering.readback.texels import Texels

_SQUARE = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) / 2
_ANGLES = np.linspace(0, 2 * np.pi, 64, endpoint=False)
_CIRCLE = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)]) / 2
_SHORTEST_ARROW = 8.0
_SIGHT = 18.0
_MOST_TAPS = 128
_LABEL = 50.0, 19.0


def texel_span(texels: Texels, level: int) -> np.ndarray:
    """The width and height of one of this level's texels, in level-0 texels."""
    return np.divide(texels.sizes[0], texels.sizes[level])


def place_on(probe: Probe, texels: Texels, level: int) -> np.ndarray:
    """The texel of this level that the pixel's centre falls in, after wrapping."""
    x, y = (np.array(probe.inspection.texel) // texel_span(texels, level)).astype(int)[:, None]
    return np.concatenate(texels.wrapped(level, x, y)[:2])


def level_shares(probe: Probe) -> dict[int, float]:
    shares: dict[int, float] = {}
    for reads in probe.reads:
        shares[reads.level] = shares.get(reads.level, 0) + float(reads.weight.sum())
    return shares


def reads_on(probe: Probe, level: int) -> Reads | None:
    """Of a stack, on the layer with most weight."""
    found = (reads for reads in probe.reads if reads.level == level)
    return max(found, key=lambda reads: reads.weight.sum(), default=None)


def heaviest_level(probe: Probe) -> int:
    shares = level_shares(probe)
    return max(shares, key=lambda level: shares[level], default=0)


def derivatives(probe: Probe) -> np.ndarray:
    """One row for a step along screen x, and one for y."""
    return np.array([probe.inspection.d_dx or (0, 0), probe.inspection.d_dy or (0, 0)], float)


def is_magnified(probe: Probe) -> bool:
    """Whether a step to either neighbouring pixel is shorter than a texel."""
    return bool(0 < np.hypot(*derivatives(probe).T).max() < 1)


def draw_outline(sketch: Sketch, centre: np.ndarray, steps: np.ndarray, thickness: float = 1.5) -> None:
    """The parallelogram. `centre` and `steps` are in the sketch's units, here and below."""
    stroke(sketch, points_of(centre + _SQUARE @ steps), FOOTPRINT, thickness, closed=True)


def draw_sample(sketch: Sketch, centre: np.ndarray, radius: float = 3.5, color: Color = FOOTPRINT) -> None:
    at = float(centre[0]), float(centre[1])
    sketch.dot(at, radius + 1.3, HALO)
    sketch.dot(at, radius, color)


def tap_places(reads: Reads | None) -> np.ndarray:
    """n x 2, in level-0 texels. None at all if there are too many to tell apart."""
    taps = reads.taps if reads and len(reads.taps) <= _MOST_TAPS else ()
    return np.reshape([tap.texel for tap in taps], (-1, 2))


def draw_taps(sketch: Sketch, places: np.ndarray, texel: float) -> None:
    """`texel` is the size of one, in the sketch's units."""
    for place in places if texel >= 4 else ():
        draw_sample(sketch, place, min(texel / 5, 3.0), TAP)


def _arrows(steps: np.ndarray) -> list[tuple[np.ndarray, float, Color, str]]:
    """The derivatives that are long enough to draw, each with its length, colour and axis."""
    both = zip(steps, np.hypot(*steps.T).tolist(), (ALONG_X, ALONG_Y), "xy", strict=True)
    return [arrow for arrow in both if arrow[1] >= _SHORTEST_ARROW]


def _head(length: float) -> float:
    return min(10.0, length / 2)


def draw_footprint(sketch: Sketch, centre: np.ndarray, steps: np.ndarray) -> None:
    """With the shafts of the derivatives' arrows, which pass under the texels' labels as it does."""
    stroke(sketch, points_of(centre + _CIRCLE @ steps), INK, 1.0, closed=True)
    draw_outline(sketch, centre, steps, 2.0)
    for step, length, color, _ in _arrows(steps):
        neck = centre + step * (1 - _head(length) / length)
        stroke(sketch, points_of(np.array([centre, neck])), color, 2.0)


def _draw_sight(sketch: Sketch, centre: np.ndarray) -> None:
    """For a footprint too small to see. Wide and open, to leave what is written there legible."""
    for color, thickness in ((PLATE, 6.0), (FOOTPRINT, 2.5)):
        sketch.line(points_of(centre + _CIRCLE * 2 * _SIGHT), color, thickness, closed=True)
        for way in np.vstack([np.eye(2), -np.eye(2)]):
            sketch.line(points_of(centre + np.outer([_SIGHT, _SIGHT + 10], way)), color, thickness)


def _label_place(box: Box, tip: np.ndarray, along: np.ndarray, taken: list[Box]) -> Box:
    """Just past an arrow's tip, or as little further as it takes to cover nothing."""
    size = np.array(_LABEL)
    across = np.array([-along[1], along[0]])
    shifts = sorted(product(range(6, 120, 6), range(-36, 37, 6)), key=lambda shift: hypot(*shift))
    corners = (tip + along * (size / 2 + further) + across * aside - size / 2 for further, aside in shifts)
    low, high = np.add(box[:2], 4), np.add(box[:2], box[2:]) - size - 4
    places = (Box(*corner.clip(low, high).tolist(), *size.tolist()) for corner in corners)
    nearest = next(places)

    def is_free(a: Box) -> bool:
        return not any(a.x < b.right and b.x < a.right and a.y < b.bottom and b.y < a.bottom for b in taken)

    return next(filter(is_free, chain([nearest], places)), nearest)


def draw_derivatives(
    sketch: Sketch, box: Box, centre: np.ndarray, steps: np.ndarray, taken: list[Box]
) -> None:
    """The arrows' heads, and their labels, which keep clear of what is `taken`."""
    if not _arrows(steps):
        _draw_sight(sketch, centre)
        return
    for step, length, color, name in _arrows(steps):
        along, tip = step / length, centre + step
        head = _head(length)
        neck, side = tip - along * head, np.array([-along[1], along[0]]) * head * 0.45
        barbs = points_of(np.array([tip, neck + side, neck - side]))
        sketch.line(barbs, HALO, 2.0, closed=True)
        sketch.polygon(barbs, color)
        if box.contains(*tip):
            place = _label_place(box, tip, along, taken)
            middle = place.x + place.width / 2, place.y + place.height / 2
            tag(sketch, box, middle, f"\u2202uv/\u2202{name}", color)
            taken = [*taken, place]
    draw_sample(sketch, centre)
