"""Linear filtering in a volume: eight texels become four, then two, then one."""

from itertools import product

import numpy as np

from viewer.diagrams.annotations import points_of
from viewer.diagrams.palette import INK, MUTED, SERIES, SURFACE, faded
from viewer.diagrams.sketch import Box, Color, Point
from viewer.tour.boards import Value
from viewer.tour.easel import Easel

ALT = (
    "A cube has a number at each of its eight corners. Four lerps along x leave a square, two along y leave "
    "a line, and one along z leaves the value at the point."
)
VALUES = {"x": Value(0.4, 0, 1), "y": Value(0.6, 0, 1), "z": Value(0.5, 0, 1)}
TEXELS = np.array([[[10, 40], [80, 100]], [[60, 90], [0, 70]]], float)  # by x, y and z
_AXES = np.array([[176, 0], [0, -176], [82, -62]])
_INKS = SERIES[0], SERIES[1], SERIES[3]


def reductions(point: tuple[float, ...]) -> list[np.ndarray]:
    """The eight values, then four, two and one."""
    stages = [TEXELS]
    for t in point:
        low, high = stages[-1]
        stages.append(low + t * (high - low))
    return stages


def _ball(easel: Easel, at: Point, value: float, rim: Color, radius: float) -> None:
    shade = 0.1 + 0.009 * value
    easel.sketch.dot(at, radius + 3, rim)
    easel.sketch.dot(at, radius, (shade, shade, shade, 1))
    easel.label(at, f"{value:.0f}", SURFACE if value > 45 else INK, radius + 1, 0.5)


def _step(easel: Easel, origin: np.ndarray, point: tuple[float, ...], axis: int) -> None:
    def at(*places: tuple[float, ...]) -> list[Point]:
        return points_of(origin + np.array(places) @ _AXES)

    sketch, ink, (before, after) = easel.sketch, _INKS[axis], reductions(point)[axis : axis + 2]
    for along, (a, b) in product(range(3), product((0, 1), repeat=2)):
        sketch.line(at(*((*(a, b)[:along], end, *(a, b)[along:]) for end in (0, 1))), faded(MUTED, 0.35), 1.5)
    if axis < 2:
        square = ((0, 0), (0, 1), (1, 1), (1, 0))
        sketch.polygon(at(*((point[0], *corner) for corner in square)), faded(_INKS[0], 0.12))
    # Back to front.
    for rest in reversed(list(product((0, 1), repeat=2 - axis))):
        *ends, result = at(*((*point[:axis], t, *rest) for t in (0, 1, point[axis])))
        sketch.line(ends, ink, 4)
        for end, place in enumerate(ends):
            _ball(easel, place, before[(end, *rest)], _INKS[axis - 1] if axis else MUTED, 15)
        _ball(easel, result, after[rest], ink, 18)


def draw(easel: Easel, box: Box) -> None:
    point = tuple(easel.values[name] for name in "xyz")
    stages = reductions(point)
    titles = "4 lerps along x: 8 to 4", "2 along y: 4 to 2", "1 along z: 2 to 1"
    for axis, title in enumerate(titles):
        left = box.x + 8 + 338 * axis
        origin = np.array([left + 38, box.y + 316])
        easel.label((left + 166, box.y + 24), title, _INKS[axis], 24, 0.5)
        _step(easel, origin, point, axis)
        # The front, bottom one.
        (low, high), result = stages[axis].reshape(2, -1)[:, 0], stages[axis + 1].flat[0]
        formula = f"{low:.3g} + {point[axis]:.2f} ({high:.3g} \N{MINUS SIGN} {low:.3g}) = {result:.3g}"
        easel.label((left + 166, box.y + 368), formula, _INKS[axis], 22, 0.5)
        track = Box(left + 20, box.y + 402, 292, 44)
        _controls(easel, track, origin, point, axis)


def _controls(easel: Easel, track: Box, origin: np.ndarray, point: tuple[float, ...], axis: int) -> None:
    name = "xyz"[axis]
    easel.slider(name, track, f"{name} = {point[axis]:.2f}", 0, 1, 0.05)
    # Anywhere on the cube drags its results along their lines.
    way, middle = _AXES[axis], (*point[:axis], 0, *[0.5] * (2 - axis))
    start = origin + np.array(middle) @ _AXES

    def along(pointer: Point) -> float:
        return round(20 * float(np.clip((pointer - start) @ way / (way @ way), 0, 1))) / 20

    easel.area(name, Box(origin[0] - 24, origin[1] - 262, 306, 286), along)
