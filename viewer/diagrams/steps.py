"""The lookup as a numbered list, with swatches of its colours."""

import numpy as np

from viewer.analysis.inspection.results import Numbers, Probe
from viewer.analysis.inspection.steps import steps
from viewer.diagrams.marks import LINE, centred, fitted, frame, wrapped
from viewer.diagrams.palette import ACCENT, EDGE, INK, MUTED, faded
from viewer.diagrams.shading import color_of, visible
from viewer.diagrams.sketch import Box, Sketch

_INDENT = 30.0
_SWATCH = 26.0
_BODY = faded(INK, 0.78)


def _draw_swatches(sketch: Sketch, box: Box, colors: list[tuple[str, Numbers]], raw: bool) -> float:
    """Gives the height used."""
    numbers = [
        " ".join(f"{part:.3f}" for part in color[: 3 if color[3] > 0.9995 else 4]) for _, color in colors
    ]
    widest = max(sketch.text_width(text, "small") for text in [*numbers, *(label for label, _ in colors)])
    columns = max(int(box.width // (widest + _SWATCH + 14)), 1)
    width, pitch = box.width / columns, _SWATCH + 7
    for index, ((label, color), text) in enumerate(zip(colors, numbers, strict=True)):
        x, y = box.x + width * (index % columns), box.y + pitch * (index // columns)
        swatch = Box(x, y + 1, _SWATCH, _SWATCH)
        sketch.fill(swatch, color_of(visible(np.array(color), raw)))
        frame(sketch, swatch, faded(INK, 0.25))
        sketch.text((x + _SWATCH + 6, y), fitted(sketch, label, width - _SWATCH - 6), INK, "small")
        sketch.text((x + _SWATCH + 6, y + 14), text, MUTED, "small")
    return pitch * -(-len(colors) // columns)


def draw_steps(sketch: Sketch, box: Box, probe: Probe) -> float:
    """Gives the height used, which may be more than the box's."""
    x, y, width = box.x + _INDENT, box.y, box.width - _INDENT
    raw = probe.texels is not None and probe.texels.is_raw
    every = steps(probe)
    for number, step in enumerate(every, 1):
        top = y
        sketch.dot((box.x + 10, y + 10), 10, faded(ACCENT, 0.18))
        centred(sketch, (box.x + 10, y + 3.5), str(number), ACCENT, "heading")
        for line in wrapped(sketch, step.title, width, "strong"):
            sketch.text((x, y + 2), line, INK, "strong")
            y += 22
        for line in (part for text in step.lines for part in wrapped(sketch, text, width)):
            sketch.text((x, y), line, _BODY, "small")
            y += LINE - 1
        if step.colors:
            y += 3 + _draw_swatches(sketch, Box(x, y + 3, width, 0), step.colors, raw)
        if number < len(every):
            y += 8
            sketch.line([(box.x + 10, top + 23), (box.x + 10, y - 3)], EDGE)
    return y - box.y
