"""The top of the dock: the pixel's colour beside the ground truth and the other pane's."""

import numpy as np
from slimgui import imgui

from viewer.analysis.inspection.results import Numbers, Probe
from viewer.diagrams.sketch import Box
from viewer.images.color import displayed
from viewer.window.gui import theme
from viewer.window.gui.context import Gui
from viewer.window.gui.painter import Painter

HEIGHT = 34
_GAP = 6


def draw_summary(ui: Gui, row: Box, probe: Probe) -> None:
    inspection, paint = probe.inspection, Painter(imgui.get_background_draw_list())
    background = np.array(ui.session.settings.background[:3]) / 255
    is_raw = probe.shot.pane.look.color_space == "raw"
    entries: list[tuple[str, Numbers | None, bool]] = [
        (probe.shot.pane.label, inspection.color, is_raw),
        ("ground truth", inspection.reference, is_raw),
    ]
    cells, pin = ui.session.canvas.cells, ui.inspector.pin
    if pin and len(cells) > 1:
        other = cells[0 if pin.pane else 1].pane
        entries.append((other.label, inspection.versus_color, other.look.color_space == "raw"))
    width = (row.width + _GAP) / len(entries) - _GAP
    # In a narrow dock, the swatch gives way to the numbers.
    swatch_width = min(max(width - 7 - ui.faces.small.width("000 000 000"), 8), HEIGHT - 4)
    for index, (name, color, raw) in enumerate(entries):
        swatch = Box(row.x + index * (width + _GAP), row.y, swatch_width, HEIGHT)
        value = "when at rest" if index == 1 and ui.inspector.live_probe.awaits_truth else "none"
        if color:
            red, green, blue = displayed(np.array([[color]], np.float32), background, raw)[0, 0, :3].tolist()
            paint.fill(swatch, (red, green, blue, 1.0), 5)
            value = " ".join(str(round(255 * channel)) for channel in (red, green, blue))
        paint.outline(swatch, theme.EDGE, 5)
        x, room = swatch.right + 7, width - swatch.width - 7
        ink = theme.INK if index else theme.ACCENT
        paint.text(ui.faces.heading, x, row.y + 2, ui.faces.heading.fitted(name, room), ink)
        paint.text(ui.faces.small, x, row.y + 19, ui.faces.small.fitted(value, room), theme.MUTED)
