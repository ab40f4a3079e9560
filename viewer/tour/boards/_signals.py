"""What the boards on sampling share: kernels, frequencies, and pictures in linear light."""

from functools import cache

import numpy as np

from viewer.diagrams.palette import INK, SURFACE
from viewer.diagrams.shading import opaque
from viewer.diagrams.sketch import Box, Color, Point, Sketch
from viewer.images.color import decode_srgb, encode_srgb
from viewer.loaders.log import LoadLog
from viewer.loaders.sources import load_texture

MINUS, TIMES = "\N{MINUS SIGN}", "\N{MULTIPLICATION SIGN}"


def tent(x: np.ndarray) -> np.ndarray:
    return np.maximum(1 - np.abs(x), 0)


def frequencies(size: int) -> tuple[np.ndarray, np.ndarray]:
    """Across and down, in cycles a texel, of each term of a square picture's FFT."""
    along = np.fft.fftfreq(size)
    return along[None, :], along[:, None]


@cache
def light_of(texture: str) -> np.ndarray:
    """A built-in texture, in linear RGB."""
    return decode_srgb(load_texture(texture, LoadLog()).pixels[..., :3] / 255)


def shown(light: np.ndarray) -> np.ndarray:
    """A picture in linear light, grey or RGB, as RGBA bytes."""
    return opaque(encode_srgb(np.atleast_3d(light)))


def ink_of(light: np.ndarray) -> Color:
    red, green, blue = encode_srgb(light).tolist()
    return red, green, blue, 1.0


def ringed(sketch: Sketch, at: Point, radius: float, fill: Color, ring: Color = INK) -> None:
    """A dot that shows on any colour, its own included."""
    for more, ink in ((4, SURFACE), (2.5, ring), (0, fill)):
        sketch.dot(at, radius + more, ink)


def rule(sketch: Sketch, box: Box, columns: int, rows: int, color: Color, thickness: float = 1.0) -> None:
    for x in np.linspace(box.x, box.right, columns + 1).tolist():
        sketch.line([(x, box.y), (x, box.bottom)], color, thickness)
    for y in np.linspace(box.y, box.bottom, rows + 1).tolist():
        sketch.line([(box.x, y), (box.right, y)], color, thickness)
