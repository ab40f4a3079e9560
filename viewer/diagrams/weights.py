"""The texels that a lookup read, level by level."""

import numpy as np

from viewer.analysis.inspection.results import Probe, Reads
from viewer.diagrams.footprint import derivatives, draw_outline, draw_sample, texel_span
from viewer.diagrams.marks import Key, centred, counted, draw_key, fitted, notice, percent, tiles, why_empty
from viewer.diagrams.palette import FOOTPRINT, INK, MUTED
from viewer.diagrams.shading import weight_key
from viewer.diagrams.sketch import Box, Sketch
from viewer.diagrams.texel_grid import TexelGrid, draw_texels
from viewer.rendering.texels import Texels

_HEADING = 34.0
_LARGEST_TEXEL = 120.0


def _extent(reads: Reads) -> np.ndarray:
    return np.array([np.ptp(reads.x), np.ptp(reads.y)]) + 1


def _draw_level(sketch: Sketch, box: Box, probe: Probe, texels: Texels, reads: Reads) -> None:
    extent = _extent(reads)
    room = np.maximum([box.width, box.height - _HEADING], 1)
    size = min((room / extent).min(), _LARGEST_TEXEL)
    step = int(np.ceil(1 / (size * sketch.scale)))
    cells = -(-extent // step)
    width, height = (cells * min((room / cells).min(), _LARGEST_TEXEL)).tolist()
    middle, top = box.x + box.width / 2, box.y + (room[1] - height) / 2
    title = f"Level {reads.level}: {percent(reads.weight.sum())}"
    centred(sketch, (middle, top), fitted(sketch, title, box.width, "heading"), INK, "heading")
    centred(sketch, (middle, top + 15), fitted(sketch, counted(len(reads.weight), "texel"), box.width), MUTED)
    area = Box(middle - width / 2, top + _HEADING, width, height)
    grid = TexelGrid(
        reads.level, int(reads.x.min()), int(reads.y.min()), int(cells[0]), int(cells[1]), area, step
    )
    span, unit = texel_span(texels, reads.level), grid.cell_size / step
    sample = (np.array(probe.facts.texel) / span - (grid.x, grid.y)) * unit + area[:2]
    with sketch.clipped(area):
        draw_texels(sketch, grid, area, texels, reads, dim=0.25)
        draw_outline(sketch, sample, derivatives(probe) / span * unit, 1.0)
        draw_sample(sketch, sample, 3.0)


def draw_weights(sketch: Sketch, box: Box, probe: Probe) -> None:
    if probe.texels is None or not probe.reads:
        notice(sketch, box, why_empty(probe))
        return
    key: Key = [
        *weight_key(any((reads.weight < 0).any() for reads in probe.reads)),
        ("dot", FOOTPRINT, "sample"),
        ("line", FOOTPRINT, "footprint"),
    ]
    columns, rows = _extent(probe.reads[0])
    cells = tiles(draw_key(sketch, box, key), len(probe.reads), _HEADING, columns / rows)
    for cell, reads in zip(cells, probe.reads, strict=True):
        _draw_level(sketch, cell, probe, probe.texels, reads)
