"""The inspected pixel's footprint, under a row of probes and under trilinear's one."""

import math

from viewer.diagrams.palette import MUTED, SERIES
from viewer.diagrams.sketch import Box
from viewer.tour.boards import Value
from viewer.tour.boards._long_footprints import Patch, plan_probes, steps_at, trilinear_probe
from viewer.tour.easel import Easel

ALT = (
    "A row of small circles covers a long, thin footprint closely. One large circle covers far more than it."
)
VALUES = {"most": Value(16, 1, 16, whole=True)}


def draw(easel: Easel, box: Box) -> None:
    sketch, steps, most = easel.sketch, steps_at(easel.probe), int(easel.values["most"])
    row, single = plan_probes(steps, most), trilinear_probe(steps)
    count, width = len(row.centres), (box.width - 36) / 2
    zoom = (width - 12) / max(single.width, *abs(steps).sum(axis=0), plan_probes(steps, 1).width)
    titles = f"{count} probe{'s' * (count > 1)}", "Trilinear: 1 probe"
    for column, (probes, title, color) in enumerate(zip((row, single), titles, SERIES, strict=False)):
        patch = Patch(Box(box.x + 12 + column * (width + 12), box.y + 44, width, 252), zoom)
        middle = patch.box.x + width / 2
        easel.label((middle, box.y + 22), title, color, 22, 0.5)
        patch.backdrop(sketch)
        with sketch.clipped(patch.box):
            patch.footprint(sketch, steps, 0.12)
            patch.probes(sketch, probes, color)
        formula = f"level = log_{{2}} {probes.width:.1f} = {math.log2(probes.width):.1f}"
        easel.label((middle, box.y + 320), formula, color, 21, 0.5)
    note = "White: the pixel's footprint. A probe's width sets its level."
    easel.label((box.x + box.width / 2, box.y + 360), note, MUTED, 18, 0.5)
    easel.slider(
        "most", Box(box.x + 12, box.y + 398, box.width - 24, 44), f"At most {most}, in this diagram", 1, 16, 1
    )
