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
_CAPTION = 36
_SHORT_NAMES = {"roughness": "rough", "metalness": "metal"}


def button(desk: Desk, name: str, label: str, box: Box, do: Callable[[], None], is_on: bool = False) -> None:
    fill = theme.HOVERED if desk.cursor_in(box) else theme.FIELD
    desk.sketch.fill(box, faded(theme.ACCENT, 0.2) if is_on else fill, 5)
    label = fitted(desk.sketch, label, box.width - 2, "heading")
    x = box.x + (box.width - desk.sketch.text_width(label, "heading")) / 2
    desk.label(x, box, label, theme.ACCENT if is_on else theme.INK, "heading")
    desk.name(name, box)
    desk.on_click(box, do)


def map_chooser(desk: Desk, area: Box, probe: Probe, choose: Callable[[str], None]) -> float:
    """A button for each of the material's maps, in as many rows as they need. Gives the height used."""
    desk.label(area.x, area._replace(height=HEIGHT), "Map", theme.MUTED)
    x, y = area.x + _CAPTION, area.y
    for role in probe.inspection.maps:
        label = _SHORT_NAMES.get(role, role).capitalize()
        width = round(desk.sketch.text_width(label, "heading")) + 12
        if x + width > area.right and x > area.x + _CAPTION:
            x, y = area.x + _CAPTION, y + HEIGHT + 3
        button(
            desk,
            f"map/{role}",
            label,
            Box(x, y, width, HEIGHT),
            partial(choose, role),
            role == probe.inspection.map,
        )
        x += width + 3
    return y + HEIGHT - area.y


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
    x = row.x + _CAPTION
    if has_auto:
        button(desk, "level/auto", "Auto", Box(x, row.y, 40, row.height), partial(put, None), chosen is None)
        x += 43
    step = min((row.right + 3 - x) / max(count, 1), 44)
    for level in range(count):
        box = Box(x + level * step, row.y, step - 3, row.height)
        button(desk, f"level/{level}", str(level), box, partial(put, level), level == chosen)
        if any(reads.level == level for reads in probe.reads):
            desk.sketch.fill(Box(box.x + 4, box.bottom - 3, box.width - 8, 2), WEIGHT)
