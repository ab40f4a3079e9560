"""The lookup as a numbered list, with swatches of its colours."""

import numpy as np

from viewer.analysis.inspection.maps import in_numbers, is_color, meaning
from viewer.analysis.inspection.results import Numbers, Probe
from viewer.analysis.inspection.steps import Step, steps
from viewer.diagrams.annotations import GAP, LINE, centred, fitted, frame, wrapped
from viewer.diagrams.palette import ACCENT, EDGE, INK, MUTED, faded
from viewer.diagrams.shading import color_of, visible
from viewer.diagrams.sketch import Box, Sketch

_INDENT = 30.0
_SWATCH = 26.0
_SPACE = 8.0
_CLOSE_LINE = 15.0
_BODY = faded(INK, 0.88)


def _draw_swatches(sketch: Sketch, box: Box, colors: list[tuple[str, Numbers]], probe: Probe) -> float:
    """Gives the height used."""
    numbers = [
        in_numbers(probe.role, color[: 3 if color[3] > 0.9995 and is_color(probe.role) else 4], 3)
        for _, color in colors
    ]
    widest = max(sketch.text_width(text, "small") for text in [*numbers, *(label for label, _ in colors)])
    columns = max(int(box.width // (widest + _SWATCH + 14)), 1)
    width, pitch = box.width / columns, _SWATCH + 7
    for index, ((label, color), text) in enumerate(zip(colors, numbers, strict=True)):
        x, y = box.x + width * (index % columns), box.y + pitch * (index // columns)
        swatch = Box(x, y + 1, _SWATCH, _SWATCH)
        sketch.fill(swatch, color_of(visible(np.array(color), probe.is_raw)))
        frame(sketch, swatch, faded(INK, 0.25))
        sketch.text((x + _SWATCH + 6, y), fitted(sketch, label, width - _SWATCH - 6), INK, "small")
        sketch.text((x + _SWATCH + 6, y + 14), text, MUTED, "small")
    return pitch * -(-len(colors) // columns)


def _draw_run(sketch: Sketch, box: Box, probe: Probe, numbered: list[tuple[int, Step]]) -> float:
    """Steps, one below another. Gives the height used."""
    x, y, width = box.x + _INDENT, box.y, box.width - _INDENT
    for number, step in numbered:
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
            y += 3 + _draw_swatches(sketch, Box(x, y + 3, width, 0), step.colors, probe)
        if number < numbered[-1][0]:
            y += _SPACE
            sketch.line([(box.x + 10, top + 23), (box.x + 10, y - 3)], EDGE)
    return y - box.y


def draw_steps(sketch: Sketch, box: Box, probe: Probe) -> float:
    """Gives the height used, which may be more than the box's."""
    return _draw_run(sketch, box, probe, list(enumerate(steps(probe), 1)))


def _run_in(sketch: Sketch, box: Box, step: Step) -> float:
    """The title, then the lines in the same paragraph, each whole if it can be. Gives the height used."""
    sketch.text((box.x, box.y), fitted(sketch, step.title, box.width, "heading"), ACCENT, "heading")
    x, y = sketch.text_width(step.title, "heading") + _SPACE, 0.0
    for number, text in enumerate(step.lines, 1):
        for line in wrapped(sketch, text + ";" * (number < len(step.lines)), box.width):
            width = sketch.text_width(line, "small")
            if x + width > box.width:
                x, y = 0.0, y + _CLOSE_LINE
            sketch.text((box.x + x, box.y + y), line, INK, "small")
            x += width + _SPACE
    return y + _CLOSE_LINE


def _draw_chips(sketch: Sketch, box: Box, colors: list[tuple[str, Numbers]], probe: Probe) -> float:
    """Swatches a line high, with the fewest characters. Gives the height used."""
    texts = [
        label.replace(", level ", " L")
        + ": "
        + " ".join(f"{part:.2f}".lstrip("0") for part in meaning(probe.role, color)[:3])
        for label, color in colors
    ]
    chip = _CLOSE_LINE + 2
    columns = max(int(box.width // (max(sketch.text_width(text, "small") for text in texts) + chip)), 1)
    width = box.width / columns
    for index, ((_, color), text) in enumerate(zip(colors, texts, strict=True)):
        x, y = box.x + width * (index % columns), box.y + _CLOSE_LINE * (index // columns)
        swatch = Box(x, y, 13, 13)
        sketch.fill(swatch, color_of(visible(np.array(color), probe.is_raw)))
        frame(sketch, swatch, faded(INK, 0.25))
        sketch.text((x + chip, y), fitted(sketch, text, width - chip), INK, "small")
    return _CLOSE_LINE * -(-len(colors) // columns)


def _draw_close(sketch: Sketch, box: Box, probe: Probe, found: list[Step], space: float) -> float:
    y = box.y
    for number, step in enumerate(found, 1):
        sketch.text((box.x, y), str(number), MUTED, "heading")
        column = Box(box.x + 14, y, box.width - 14, 0)
        y += _run_in(sketch, column, step)
        if step.colors:
            y += _draw_chips(sketch, column._replace(y=y), step.colors, probe)
        y += space
    return y - space - box.y


def draw_steps_run_in(sketch: Sketch, box: Box, probe: Probe) -> float:
    """As `draw_steps` if the box has room for that, and otherwise closer. Gives the height used."""
    found = steps(probe)
    with sketch.clipped(Box(0, 0, 0, 0)):
        spare = box.height - _draw_close(sketch, box, probe, found, 0)
        has_room = draw_steps(sketch, box, probe) <= box.height
    if has_room:
        return draw_steps(sketch, box, probe)
    return _draw_close(sketch, box, probe, found, min(max(spare // len(found), 2), 14))


def draw_steps_in_two(sketch: Sketch, box: Box, probe: Probe) -> float:
    """In two columns, as level as may be. Gives the height of the taller."""
    numbered = list(enumerate(steps(probe), 1))
    left = box._replace(width=(box.width - GAP) / 2)
    with sketch.clipped(Box(0, 0, 0, 0)):
        ends = np.cumsum([0, *(_draw_run(sketch, left, probe, [each]) + _SPACE for each in numbered)])
    cut = int(np.abs(ends - ends[-1] / 2).argmin())
    return max(
        _draw_run(sketch, left, probe, numbered[:cut]),
        _draw_run(sketch, left._replace(x=left.right + GAP), probe, numbered[cut:]),
    )
