"""The dock's buttons."""

from collections.abc import Callable
from functools import partial

from slimgui import imgui

from viewer.analysis.inspection.results import Probe
from viewer.diagrams.palette import WEIGHT, faded
from viewer.diagrams.sketch import Box
from viewer.window.gui import theme
from viewer.window.gui.context import Gui
from viewer.window.gui.painter import Painter

HEIGHT = 26


def _centred(ui: Gui, box: Box, label: str, ink: theme.Color) -> None:
    face = ui.faces.heading
    label = face.fitted(label, box.width - 2)
    x, y = box.x + (box.width - face.width(label)) / 2, box.y + (box.height - face.size) / 2
    Painter(imgui.get_background_draw_list()).text(face, x, y, label, ink)


def button(ui: Gui, name: str, label: str, box: Box, do: Callable[[], None], is_on: bool = False) -> None:
    fill = theme.HOVERED if ui.mouse.cursor_in(box) else theme.FIELD
    Painter(imgui.get_background_draw_list()).fill(box, faded(theme.ACCENT, 0.2) if is_on else fill, 5)
    _centred(ui, box, label, theme.ACCENT if is_on else theme.INK)
    ui.places[f"inspector/{name}"] = box
    ui.mouse.add_hotspot(box, do)


def level_chooser(
    ui: Gui,
    row: Box,
    probe: Probe,
    chosen: int | None,
    put: Callable[..., None],
    has_auto: bool = False,
) -> None:
    """A button for each level; those that the filter read are underlined."""
    paint, count = Painter(imgui.get_background_draw_list()), len(probe.texels.sizes) if probe.texels else 0
    paint.text(ui.faces.small, row.x, row.y + (row.height - ui.faces.small.size) / 2, "Level", theme.MUTED)
    x = row.x + 36
    if has_auto:
        button(ui, "level/auto", "Auto", Box(x, row.y, 40, row.height), partial(put, None), chosen is None)
        x += 43
    step = min((row.right + 3 - x) / max(count, 1), 44)
    for level in range(count):
        box = Box(x + level * step, row.y, step - 3, row.height)
        button(ui, f"level/{level}", str(level), box, partial(put, level), level == chosen)
        if any(reads.level == level for reads in probe.reads):
            paint.fill(Box(box.x + 4, box.bottom - 3, box.width - 8, 2), WEIGHT)
