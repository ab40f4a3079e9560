"""The texels that `line` and `aniso` read for one footprint, with the camera level and rolled."""

import math
from collections import Counter

import numpy as np

from viewer.diagrams.palette import MUTED, SERIES, faded
from viewer.diagrams.sketch import Box
from viewer.tour.boards import Value
from viewer.tour.boards._long_footprints import Patch, plan_probes, turned
from viewer.tour.easel import Easel

ALT = (
    "Under a level camera, a line covers a thin footprint in fewer reads than probes, which overlap. "
    "With it rolled, the line reads a few huge texels, while the probes still fit."
)
VALUES = {"roll": Value(45, 0, 90)}
_LEVEL_STEPS, _CENTRE = np.array([[0.0, 1.2], [11.0, 0.0]]), np.array([8.2, 8.1])
Reads = Counter[tuple[int, int, int]]  # how often each level, x and y is read


def line_reads(centre: np.ndarray, steps: np.ndarray) -> Reads:
    """As `filters/line.glsl` makes them, short of its longest walk."""
    lengths = np.hypot(*steps.T)
    width = max(lengths.min(), 1)
    extent = steps[lengths.argmax()] * math.sqrt(max(1 - (width / max(lengths.max(), 1)) ** 2, 0))
    order = -1 if abs(extent[1]) > abs(extent[0]) else 1
    reads, finer = Reads(), int(math.log2(width))
    for level in (finer, finer + 1):
        (x, y), (run, rise) = (centre / 2**level - 0.5)[::order], (extent / 2**level)[::order]
        reach, slope = max(abs(run) / 2, 0.01), rise / run if abs(run) > 1e-6 else 0
        for column in range(math.floor(x - reach), math.floor(x + reach) + 2):
            row = math.floor(y + slope * min(max(column - x, -reach), reach))
            for texel in ((column, row)[::order], (column, row + 1)[::order]):
                reads[level, texel[0], texel[1]] += 1
    return reads


def probe_reads(centre: np.ndarray, steps: np.ndarray) -> Reads:
    probes, reads = plan_probes(steps), Reads()
    exact = math.log2(probes.width)
    for level in {math.floor(exact), math.ceil(exact)}:
        for x, y in np.floor((centre + probes.centres) / 2**level - 0.5).astype(int).tolist():
            reads.update((level, x + right, y + down) for right in (0, 1) for down in (0, 1))
    return reads


def _finer_level(easel: Easel, patch: Patch, reads: Reads) -> None:
    finer = min(reads)[0]
    side = patch.zoom * 2**finer
    for (level, x, y), times in reads.items():
        if level == finer:
            ((left, top),) = patch.at(np.array([[x, y]]) * 2**level - _CENTRE)
            easel.sketch.fill(Box(left + 1, top + 1, side - 2, side - 2), faded(SERIES[times > 1], 0.75), 2)


def draw(easel: Easel, box: Box) -> None:
    sketch, roll, width = easel.sketch, easel.values["roll"], (box.width - 36) / 2
    for row, degrees in enumerate((0, roll)):
        steps, top = turned(degrees) @ _LEVEL_STEPS, box.y + (54, 238)[row]
        for column, (name, reader) in enumerate((("Line", line_reads), ("Probes", probe_reads))):
            patch = Patch(Box(box.x + 12 + column * (width + 12), top, width, (100, 170)[row]), 13)
            reads = reader(_CENTRE, steps)
            patch.backdrop(sketch)
            with sketch.clipped(patch.box):
                _finer_level(easel, patch, reads)
                patch.footprint(sketch, steps)
            words = f"{name}: {reads.total()} reads"
            easel.label((patch.box.x + width / 2, top - 14), words, size=21, anchor=0.5)
    easel.label((box.x + 20, box.y + 14), "Camera level", MUTED, 17)
    easel.slider(
        "roll", Box(box.x + 12, box.y + 164, box.width - 24, 44), f"Camera rolled {roll:.0f}°", 0, 90, 1
    )
    key = r"Texels of the finer level, \1{read once} or \2{read again}"
    easel.label((box.x + box.width / 2, box.y + 434), key, size=19, anchor=0.5)
