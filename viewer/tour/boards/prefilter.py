"""Blurring before sampling trades aliases for lost detail."""

from functools import cache, lru_cache

import numpy as np

from viewer.diagrams.palette import INK, MUTED, SERIES, SURFACE
from viewer.diagrams.plots import Plot
from viewer.diagrams.sketch import Box, Point
from viewer.tour.boards import Value
from viewer.tour.boards._signals import frequencies, shown
from viewer.tour.easel import Easel

ALT = (
    "A zone plate is blurred, then sampled once a pixel. The half left sharp shows ghost rings; "
    "in the other they fade, and so do true rings. A plot shows aliasing falling as lost detail rises."
)
_MOST = 1.5
VALUES = {"blur": Value(0.45, 0, _MOST)}
_SIZE, _STEP = 192, 4  # texels: across the plate, and across a pixel
_BLURS = np.linspace(0, _MOST, 61)


def gain(frequency: np.ndarray, blur: float) -> np.ndarray:
    """What a Gaussian of `blur` pixels' deviation leaves of a wave, given in cycles a pixel."""
    return np.exp(-2 * (np.pi * blur * frequency) ** 2)


@cache
def _plate() -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Its FFT, each term's cycles a pixel, and which of them the pixels can show."""
    y, x = np.indices((_SIZE, _SIZE)) - _SIZE / 2
    # The rings reach one cycle a pixel at the middle of each edge.
    plate = 0.5 + 0.5 * np.cos(2 * np.pi * (x * x + y * y) / (_SIZE * _STEP))
    across, down = (each * _STEP for each in frequencies(_SIZE))
    return np.fft.fft2(plate), np.hypot(across, down), np.maximum(abs(across), abs(down)) < 0.5


@lru_cache(2)
def blurred(blur: float) -> np.ndarray:
    terms, frequency, _ = _plate()
    return np.fft.ifft2(terms * gain(frequency, blur)).real


@lru_cache(256)
def faults(blur: float) -> tuple[float, float]:
    """The shares, by RMS, of the too fine detail that is left and of the showable detail that is lost."""
    terms, frequency, fits = _plate()
    strength, kept = np.abs(terms) * (frequency > 0), gain(frequency, blur)
    left, lost = (
        float(np.linalg.norm((strength * share)[part]) / np.linalg.norm(strength[part]))
        for share, part in ((kept, ~fits), (1 - kept, fits))
    )
    return left, lost


def draw(easel: Easel, box: Box) -> None:
    sketch, blur = easel.sketch, easel.values["blur"]
    texture = np.where(np.arange(_SIZE) < _SIZE / 2, blurred(0.0), blurred(blur))
    panels = ("1. Blur the texture", texture), ("2. Take one sample a pixel", texture[::_STEP, ::_STEP])
    for number, (title, light) in enumerate(panels):
        panel = Box(box.x + 16 + 332 * number, box.y + 44, 320, 320)
        easel.label((panel.x + 160, box.y + 22), title, size=22, anchor=0.5)
        sketch.image(panel, shown(light))
        sketch.line([(panel.x + 160, panel.y), (panel.x + 160, panel.bottom)], SURFACE, 3)
        for x, words in zip(
            (80, 240), (("sharp", "blurred"), ("sharp: ghosts", "blurred"))[number], strict=True
        ):
            easel.label((panel.x + x, panel.bottom + 16), words, size=19, anchor=0.5)
    plot = Plot(Box(box.x + 712, box.y + 74, 290, 246), (0, _MOST), (0, 1.05))
    plot.frame(sketch, (0, 0.5, 1, 1.5), (0, 0.5, 1))
    easel.label((plot.at(0.75, 0)[0], plot.box.bottom + 34), "blur, in pixels", MUTED, anchor=0.5)
    sketch.line([plot.at(blur, 0), plot.at(blur, 1.05)], INK, 1.5)
    curves = np.array([faults(each) for each in _BLURS.tolist()]).T
    for row, (name, ink) in enumerate([("Aliases left", SERIES[1]), ("True detail lost", SERIES[0])]):
        plot.curve(sketch, _BLURS, curves[row], ink, 3.5)
        sketch.dot(plot.at(blur, faults(blur)[row]), 6.5, ink)
        easel.label((plot.box.x, box.y + 22 + 30 * row), f"{name}: {faults(blur)[row]:.0%}", ink, 22)

    def blur_at(point: Point) -> float:
        return round(plot.value(point)[0], 2)

    easel.area("blur", plot.box, blur_at)
    label = f"Blur: a Gaussian with a deviation of {blur:.2f} pixels"
    easel.slider("blur", Box(box.x + 8, box.bottom - 54, 668, 44), label, 0, _MOST, 0.01)
    easel.label((plot.at(0.75, 0)[0], box.bottom - 60), "They are never both 0.", size=20, anchor=0.5)
