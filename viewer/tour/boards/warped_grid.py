"""A block of pixels on the screen, and where it lands on the texture."""

import math

import numpy as np

from viewer.diagrams.palette import INK, SERIES, faded
from viewer.diagrams.plots import Plot
from viewer.diagrams.sketch import Box
from viewer.tour.boards import Value
from viewer.tour.boards._triangles import signed
from viewer.tour.boards._village import looked_up, village
from viewer.tour.easel import Easel

ALT = (
    "On the screen, a block of pixels is an even grid of dots. On the texture the same grid is turned and "
    "fanned out, so that a far pixel covers many more texels than a near one."
)
VALUES = {"zoom": Value(1.0, 0.7, 4), "turn": Value(20, -90, 90), "tilt": Value(44, 0, 55)}
PIXELS, _FOCAL, _TEXELS = 8, 8.8, 3  # the eye is `_FOCAL` pixels away; unzoomed, a pixel is `_TEXELS` wide
_CENTRE = 33, 44  # the bank of the pond, which has detail at any zoom
_MARKED = {"far": (0, -4), "near": (0, 3)}  # each pixel's top left corner


def texel_at(x: np.ndarray, y: np.ndarray, zoom: float, turn: float, tilt: float) -> np.ndarray:
    """From pixels right of and below the block's centre, to texels from the one seen there."""
    lean, angle = math.radians(tilt), math.radians(turn)
    scale = _TEXELS / zoom / (1 + y * math.tan(lean) / _FOCAL)
    across, down = x * scale, y * scale / math.cos(lean)
    cosine, sine = math.cos(angle), math.sin(angle)
    return np.stack([across * cosine - down * sine, across * sine + down * cosine], axis=-1)


def area(corners: np.ndarray) -> float:
    """Of a quadrilateral: half the cross product of its diagonals."""
    return abs(float(np.linalg.det(corners[2:] - corners[:2]))) / 2


def _block(easel: Easel, plot: Plot, corners: np.ndarray, centres: np.ndarray) -> None:
    sketch = easel.sketch
    with sketch.clipped(plot.box):
        for ink, (x, y) in zip(SERIES[1::-1], _MARKED.values(), strict=True):
            cell = _cell(corners, x, y)
            sketch.polygon([plot.at(*corner) for corner in cell.tolist()], faded(ink, 0.9))
        for line in (*corners, *corners.swapaxes(0, 1)):
            sketch.line([plot.at(*line[0]), plot.at(*line[-1])], faded(INK, 0.7), 1.5)
        for row in centres.tolist():
            radius = min(math.dist(plot.at(*row[0]), plot.at(*row[1])) / 6, 4)
            for centre in row:
                sketch.dot(plot.at(*centre), radius, INK)


def _cell(corners: np.ndarray, x: int, y: int) -> np.ndarray:
    return corners[np.array([0, 0, 1, 1]) + y + PIXELS // 2, np.array([0, 1, 1, 0]) + x + PIXELS // 2]


def draw(easel: Easel, box: Box) -> None:
    sketch, view, half = easel.sketch, easel.values, PIXELS / 2
    screen = Plot(Box(box.x + 16, box.y + 48, 340, 340), (-half, half), (half, -half))
    (x, y), size = _CENTRE, len(village())
    # The view closes in as the block shrinks, but more slowly, so that both changes show.
    left, right, bottom, top = np.array([-x, size - x, size - y, -y]) / max(view["zoom"], 1) ** 0.7
    texture = Plot(Box(box.x + 380, box.y + 48, 396, 396), (left, right), (bottom, top))
    easel.label((screen.at(0, 0)[0], box.y + 24), "On the screen: even", size=24, anchor=0.5)
    easel.label((texture.at(0, 0)[0], box.y + 24), "On the texture", size=24, anchor=0.5)

    def grid(steps: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        across, down = np.meshgrid(steps, steps)
        return np.stack([across, down], axis=-1), texel_at(across, down, **view)

    seen = grid(np.linspace(-half, half, 340, dtype=np.float32))[1]
    sketch.image(screen.box, looked_up(village(0.5), seen[..., 0] + x, seen[..., 1] + y))
    with sketch.clipped(texture.box):
        side = texture.box.width * size / (right - left)
        sketch.image(Box(*texture.at(-x, -y), side, side), village(0.5))
    corners, centres = grid(np.arange(-half, half + 1)), grid(np.arange(0.5 - half, half))
    for plot, lines, dots in zip((screen, texture), corners, centres, strict=True):
        _block(easel, plot, lines, dots)
    for row, (ink, (name, pixel)) in enumerate(zip(SERIES[1::-1], _MARKED.items(), strict=True)):
        covered = f"The {name} pixel covers {area(_cell(corners[1], *pixel)):.1f} texels"
        easel.label((screen.box.x, box.y + 408 + 28 * row), covered, ink, 22)
    labels = f"Zoom {view['zoom']:.1f}", f"Turn {signed(view['turn'], 0)}°", f"Tilt {view['tilt']:.0f}°"
    for row, ((name, value), label) in enumerate(zip(VALUES.items(), labels, strict=True)):
        place = Box(box.x + 796, box.y + 120 + 90 * row, 214, 44)
        easel.slider(name, place, label, value.low, value.high, log=name == "zoom")
