"""Frequency spectra, with the Nyquist limit marked."""

import numpy as np

from viewer.analysis.inspection.results import Probe
from viewer.analysis.spectrum import LARGEST, screen_limit, spectrum
from viewer.diagrams.annotations import (
    Key,
    draw_key,
    footnote,
    frame,
    inset,
    notice,
    points_of,
    stroke,
    tiles,
    titled_square,
    why_empty,
)
from viewer.diagrams.footprint import derivatives, place_on, reads_on, texel_span
from viewer.diagrams.palette import ALONG_X, WARNING
from viewer.diagrams.shading import ramp
from viewer.diagrams.sketch import Box, Sketch
from viewer.rendering.readback.texels import Texels

# One scale for every spectrum, so that they can be compared.
_DECIBELS = (-100.0, -80.0, -62.0, -46.0, -28.0)
_SHADES = np.array([(0.04, 0.05, 0.08), (0.08, 0.13, 0.3), (0.13, 0.42, 0.68), (0.45, 0.82, 1), (1, 1, 1)])
_OWN_LIMIT: Key = [("line", WARNING, "Nyquist limit: \u00bd cycle a sample")]
_READING = "Coarse detail is in the middle, fine at the edge."


def _pooled(decibels: np.ndarray, most: float) -> np.ndarray:
    """By the maximum, since shrinking any other way would lose thin peaks."""
    for axis, size in enumerate(decibels.shape):
        starts = np.arange(0, size, int(np.ceil(size / max(most, 1))))
        decibels = np.maximum.reduceat(decibels, starts, axis)
    return decibels


def _draw_plot(sketch: Sketch, box: Box, pixels: np.ndarray, title: str) -> Box:
    square = inset(titled_square(sketch, box, title), 1)
    sketch.image(square, ramp(_pooled(spectrum(pixels), square.width * sketch.scale), _DECIBELS, _SHADES))
    frame(sketch, square, WARNING, 1.5)
    return square


def draw_spectrum(sketch: Sketch, box: Box, pixels: np.ndarray, title: str, nyquist: float = 1.0) -> None:
    """`nyquist` below 1 also marks the limit of sampling at that fraction of the picture's rate."""
    coarser: Key = [("line", ALONG_X, f"the limit at {nyquist:.3g} of that rate")] if nyquist < 1 else []
    room = draw_key(sketch, footnote(sketch, box, _READING), [*_OWN_LIMIT, *coarser])
    square = _draw_plot(sketch, room, pixels, title)
    if coarser:
        frame(sketch, inset(square, square.width * (1 - nyquist) / 2), ALONG_X, 1.5)


def _draw_level(sketch: Sketch, box: Box, probe: Probe, texels: Texels, level: int) -> None:
    """Of a large level, the part around the pixel, which is where the screen's limit holds."""
    size, span = np.array(texels.sizes[level]), texel_span(texels, level)
    part = np.minimum(size, LARGEST)
    left, top = (place_on(probe, texels, level) - part // 2).clip(0, size - part).tolist()
    layer = reads.layer if (reads := reads_on(probe, level)) else 0
    pixels = texels.read(level, left, top, int(part[0]), int(part[1]), layer=layer)
    name = texels.name(level, layer)
    square = _draw_plot(sketch, box, pixels, name.capitalize() if texels.recipe.stack else f"Texture, {name}")
    limit = screen_limit(*derivatives(probe) / span)
    if limit is not None:
        with sketch.clipped(square):
            stroke(sketch, points_of((limit + 0.5) * square.width + square[:2]), ALONG_X, closed=True)


def draw_spectra(
    sketch: Sketch, box: Box, probe: Probe, level: int, pictures: list[tuple[str, np.ndarray]]
) -> None:
    """One level of the texture, then each named picture."""
    texels = probe.texels
    if texels is None and not pictures:
        notice(sketch, box, why_empty(probe))
        return
    key, reading = _OWN_LIMIT, _READING
    if texels is not None:
        key = [*key, ("line", ALONG_X, "the screen's limit here")]
        level = min(max(level, 0), len(texels.sizes) - 1)
        # A wave at the texture's own limit in both directions advances furthest from pixel to pixel.
        if np.abs(derivatives(probe) / texel_span(texels, level)).sum(axis=1).max() > 1:
            reading += " Detail beyond the screen's limit must be filtered out, or it aliases."
        else:
            reading += " Here the screen can show all that this level holds."
    room = draw_key(sketch, footnote(sketch, box, reading), key)
    cells = tiles(room, len(pictures) + (texels is not None), 20)
    if texels is not None:
        _draw_level(sketch, cells.pop(0), probe, texels, level)
    for cell, (title, pixels) in zip(cells, pictures, strict=True):
        _draw_plot(sketch, cell, pixels, title)
