"""A picture, its spectrum, and what one ring of the spectrum holds."""

import math
from functools import cache, lru_cache

import numpy as np

from viewer.diagrams.palette import MUTED, SERIES
from viewer.diagrams.plots import Plot
from viewer.diagrams.shading import opaque
from viewer.diagrams.sketch import Box, Point
from viewer.images.color import encode_srgb
from viewer.tour.boards import Value
from viewer.tour.boards._signals import frequencies, light_of
from viewer.tour.easel import Easel

ALT = (
    "A shield, its spectrum with a ring marked on it, and the picture that the ring alone holds. The middle "
    "of the spectrum holds blurred shapes, and the outer part holds only edges."
)
_SIZE = 128
_CORNER = 91  # no frequency is further than this from the middle
VALUES = {"low": Value(28, 0, _CORNER), "high": Value(_CORNER, 0, _CORNER)}
_RADIUS = np.hypot(*frequencies(_SIZE)) * _SIZE


@cache
def picture() -> np.ndarray:
    light = light_of("shield") @ (0.2126, 0.7152, 0.0722)
    step = len(light) // _SIZE
    return encode_srgb(light.reshape(_SIZE, step, _SIZE, step).mean(axis=(1, 3)))


def _is_kept(low: float, high: float) -> np.ndarray:
    return (low <= _RADIUS) & (high >= _RADIUS)


def band(image: np.ndarray, low: float, high: float) -> np.ndarray:
    """Its waves of from `low` to `high` cycles across the picture."""
    return np.fft.ifft2(np.fft.fft2(image) * _is_kept(low, high)).real


@lru_cache(1)
def _pictures(low: float, high: float) -> list[np.ndarray]:
    strength = (np.log10(np.abs(np.fft.fft2(picture())) + 1) / 2.5).clip(0, 1)
    spectrum = np.fft.fftshift(strength * np.where(_is_kept(low, high), 1, 0.3))
    kept = band(picture(), low, high)
    # Without the mean, half of it is below zero.
    kept = 0.5 + 2 * kept if low else kept
    greys = picture()[..., None], spectrum[..., None] * SERIES[0][:3], kept.clip(0, 1)[..., None]
    return [opaque(each) for each in greys]


def draw(easel: Easel, box: Box) -> None:
    sketch, (low, high) = easel.sketch, sorted((easel.values["low"], easel.values["high"]))
    kind = ("All" if high > 48 else "Low") if low == 0 else "High" if high > 48 else "Middle"
    titles = "The picture", "Its spectrum", f"{kind} frequencies" + " alone" * (kind != "All")
    panels = [Box(box.x + 20 + 332 * number, box.y + 44, 320, 320) for number in range(3)]
    for panel, title, pixels in zip(panels, titles, _pictures(low, high), strict=True):
        easel.label((panel.x + panel.width / 2, box.y + 22), title, size=22, anchor=0.5)
        sketch.image(panel, pixels)
    half = _SIZE / 2
    plot = Plot(panels[1], (-half - 0.5, half - 0.5), (half - 0.5, -half - 0.5))

    def radius_at(point: Point) -> int:
        radius = min(round(math.hypot(*plot.value(point))), _CORNER)
        return radius if radius > 1 else 0

    turn = np.linspace(0, 2 * np.pi, 97)
    for name, way in (("high", -1), ("low", 1)):
        radius = easel.values[name]
        plot.curve(sketch, radius * np.cos(turn), radius * np.sin(turn), SERIES[1])
        # On the diagonal, which alone reaches the highest frequencies.
        along = way * min(radius / math.sqrt(2), half - 4)
        easel.knob(name, plot.at(along, along), radius_at, SERIES[1])
    middle, foot = plot.at(0, half)
    easel.label((middle, foot + 18), "coarse in the middle, fine at the rim", MUTED, anchor=0.5)
    if low:
        easel.label((panels[2].x + 160, foot + 18), "grey is zero; contrast doubled", MUTED, anchor=0.5)
    kept = f"Kept: waves of \\2{{{low:.0f}}} to \\2{{{high:.0f}}} cycles across the picture"
    easel.label((middle, box.bottom - 36), kept, size=26, anchor=0.5)
