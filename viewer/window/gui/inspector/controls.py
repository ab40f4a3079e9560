"""The dock's buttons."""

from collections.abc import Callable
from functools import partial

from viewer.analysis.inspection.results import Probe
from viewer.diagrams.annotations import fitted
from viewer.diagrams.palette import WEIGHT, faded
from viewer.diagrams.sketch import Box
from viewer.window.gui import theme
from viewer.window.gui.inspector.desk import Desk

HEIGHT = 24


def button(desk: Desk, name: str, label: str, box: Box, do: Callable[[], None], is_on: bool = False) -> None:
    fill = theme.HOVERED if desk.cursor_in(box) else theme.FIELD
    desk.sketch.fill(box, faded(theme.ACCENT, 0.2) if is_on else fill, 5)
    label = fitted(desk.sketch, label, box.width - 2, "heading")
    x = box.x + (box.width - desk.sketch.text_width(label, "heading")) / 2
    desk.label(x, box, label, theme.ACCENT if is_on else theme.INK, "heading")
    desk.name(name, box)
    desk.on_click(box, do)


def level_chooser(
    desk: Desk,
    row: Box,
    probe: Probe,
    chosen: int | None,
    put: Callable[..., None],
    has_auto: bool = False,
) -> None:
    """A button for each level; those that the filter read are underlined."""
    count = len(probe.texels.sizes) if probe.texels else 0
    desk.label(row.x, row, "Level", theme.MUTED)
    x = row.x + 36
    if has_auto:
        button(desk, "level/auto", "Auto", Box(x, row.y, 40, row.height), partial(put, None), chosen is None)
        x += 43
    step = min((row.right + 3 - x) / max(count, 1), 44)
    for level in range(count):
        box = Box(x + level * step, row.y, step - 3, row.height)
        button(desk, f"level/{level}", str(level), box, partial(put, level), level == chosen)
        if any(reads.level == level for reads in probe.reads):
            desk.sketch.fill(Box(box.x + 4, box.bottom - 3, box.width - 8, 2), WEIGHT)
