"""The texels that a lookup read, level by level."""

from dataclasses import replace

import numpy as np

from viewer.analysis.inspection.results import Probe, Reads
from viewer.diagrams.annotations import (
    Key,
    centred,
    counted,
    draw_key,
    fitted,
    notice,
    percent,
    tiles,
    why_empty,
)
from viewer.diagrams.footprint import (
    derivatives,
    draw_outline,
    draw_sample,
    draw_taps,
    tap_places,
    texel_span,
)
from viewer.diagrams.palette import FOOTPRINT, INK, MUTED, TAP
from viewer.diagrams.shading import weight_key
from viewer.diagrams.sketch import Box, Sketch
from viewer.diagrams.texel_grid import MARKS, TexelGrid, draw_numbers, draw_texels, draw_values
from viewer.rendering.readback.texels import Texels

_HEADING = 34.0
_PAIR_GAP = 6.0
_LARGEST_TEXEL = 150.0


def _extent(reads: Reads) -> np.ndarray:
    return np.array([np.ptp(reads.x), np.ptp(reads.y)]) + 1


def _draw_grid(sketch: Sketch, grid: TexelGrid, probe: Probe, texels: Texels, reads: Reads | None) -> None:
    span, unit = texel_span(texels, grid.level), grid.cell_size / grid.step
    sample = (np.array(probe.inspection.texel) / span - (grid.x, grid.y)) * unit + grid.box[:2]
    with sketch.clipped(grid.box):
        draw_texels(sketch, grid, grid.box, texels, reads, dim=0.2 if reads else 1.0)
        draw_outline(sketch, sample, derivatives(probe) / span * unit, 1.0)
        draw_values(sketch, grid, texels)
        draw_numbers(sketch, grid, reads, sample)
        draw_taps(sketch, (tap_places(reads) / span - (grid.x, grid.y)) * unit + grid.box[:2], unit)
        draw_sample(sketch, sample, 3.0)


def _draw_level(sketch: Sketch, box: Box, probe: Probe, texels: Texels, reads: Reads) -> None:
    extent = _extent(reads)
    room = np.maximum([box.width, box.height - _HEADING], 2 * _PAIR_GAP)
    # Texels too small to show colour and weight at once are drawn twice, side by side or stacked.
    second = np.zeros(2)
    if (room / extent).min() < MARKS:
        second = max(np.eye(2), key=lambda way: (room / (1 + way) / extent).min())
    each = (room - second * _PAIR_GAP) / (1 + second)
    step = int(np.ceil((extent / each).max() / sketch.scale))
    cells = -(-extent // step)
    size = cells * min((each / cells).min(), _LARGEST_TEXEL)
    shift = second * (size + _PAIR_GAP)
    left, top = (box[:2] + (room - size - shift) / 2).tolist()

    middle, name = box.x + box.width / 2, texels.name(reads.level, reads.layer).capitalize()
    title, count = f"{name}: {percent(reads.weight.sum())}", counted(len(reads.weight), "texel")
    count = f"{counted(len(reads.taps), 'tap')}, {count}" if reads.taps else count
    centred(sketch, (middle, top), fitted(sketch, title, box.width, "heading"), INK, "heading")
    centred(sketch, (middle, top + 15), fitted(sketch, count, box.width), MUTED)
    area = Box(left, top + _HEADING, *size.tolist())
    columns, rows = cells.tolist()
    grid = TexelGrid(
        reads.level, int(reads.x.min()), int(reads.y.min()), columns, rows, area, step, reads.layer
    )
    if second.any():
        _draw_grid(sketch, grid, probe, texels, None)
    beside = Box(*(area[:2] + shift).tolist(), *size.tolist())
    _draw_grid(sketch, replace(grid, box=beside), probe, texels, reads)


def draw_weights(sketch: Sketch, box: Box, probe: Probe) -> None:
    if probe.texels is None or not probe.reads:
        notice(sketch, box, why_empty(probe))
        return
    key: Key = [
        *weight_key(any((reads.weight < 0).any() for reads in probe.reads)),
        ("dot", FOOTPRINT, "sample"),
        ("line", FOOTPRINT, "footprint"),
    ]
    if any(len(tap_places(reads)) for reads in probe.reads):
        key = [*key, ("dot", TAP, "tap")]
    columns, rows = _extent(probe.reads[0])
    cells = tiles(draw_key(sketch, box, key), len(probe.reads), _HEADING, columns / rows)
    for cell, reads in zip(cells, probe.reads, strict=True):
        _draw_level(sketch, cell, probe, probe.texels, reads)
