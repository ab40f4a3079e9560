"""The filter's whole kernel on level 0, beside the ideal one."""

import numpy as np

from viewer.analysis.inspection.kernels import kernels
from viewer.analysis.inspection.results import Probe
from viewer.diagrams.annotations import (
    Key,
    draw_key,
    footnote,
    frame,
    notice,
    tiles,
    titled_square,
    why_empty,
)
from viewer.diagrams.footprint import derivatives, draw_outline, is_magnified
from viewer.diagrams.palette import EDGE, FOOTPRINT, PLATE
from viewer.diagrams.shading import shaded, weight_key
from viewer.diagrams.sketch import Box, Sketch

# Weights below this part of the peak fade out, so that rounding draws no shape of its own.
_FAINT = 0.03


def draw_kernels(sketch: Sketch, box: Box, probe: Probe) -> None:
    found = kernels(probe)
    if found is None:
        notice(sketch, box, why_empty(probe))
        return
    across = len(found.actual) * found.step
    shown = [(probe.inspection.filter, found.actual)]
    text = f"The whole kernel, {across:,.0f} texels wide."
    # Between texels the truth is bilinear by convention, so likeness to it says nothing of a filter's worth.
    if not is_magnified(probe):
        shown.append(("ground truth", found.ideal))
        shared = np.minimum(found.actual, found.ideal).clip(0).sum() / max(np.abs(found.actual).sum(), 1e-9)
        text = (
            f"{shared:.0%} of the weight is where the truth puts it. Weight elsewhere blurs; gaps alias. "
            f"Each picture is {across:,.0f} level-0 texels wide, and shaded to its own peak."
        )
    room = footnote(sketch, box, text)
    key: Key = [*weight_key(bool((found.actual < 0).any())), ("line", FOOTPRINT, "footprint")]
    cells = tiles(draw_key(sketch, room, key), len(shown), 20)
    for cell, (title, weights) in zip(cells, shown, strict=True):
        square = titled_square(sketch, cell, title)
        peak, unit = np.abs(weights).max() or 1.0, square.width / across
        pixels = shaded(weights, peak)
        pixels[..., 3] = (np.abs(weights) / (peak * _FAINT)).clip(0, 1) * 255
        sample = (np.array(probe.inspection.texel) - found.origin) * unit + square[:2]
        with sketch.clipped(square):
            sketch.fill(square, PLATE)
            sketch.image(square, pixels)
            draw_outline(sketch, sample, derivatives(probe) * unit, 1.0)
        frame(sketch, square, EDGE)
