"""The top of the dock: the pixel's colour beside the ground truth and the other pane's."""

import numpy as np

from viewer.analysis.inspection.maps import in_numbers, is_color
from viewer.analysis.inspection.results import Numbers, Probe
from viewer.diagrams.annotations import fitted, frame
from viewer.diagrams.footprint import is_magnified
from viewer.diagrams.sketch import Box
from viewer.images.color import displayed
from viewer.window.gui import theme
from viewer.window.gui.inspector.desk import Desk

HEIGHT = 34
_GAP = 6
_TRUTH = "ground truth"


def draw_summary(desk: Desk, row: Box, probe: Probe) -> None:
    ui, sketch, inspection = desk.ui, desk.sketch, probe.inspection
    background = np.array(ui.session.settings.background[:3]) / 255
    is_raw, is_data = probe.is_raw, not is_color(probe.role)
    entries: list[tuple[str, Numbers | None, bool]] = [
        (probe.shot.pane.label, inspection.color, is_raw),
    ]
    # Between texels the truth is bilinear by convention, which a lesson must not hold up as the answer.
    if not (ui.guide.lesson and is_magnified(probe)):
        entries.append((_TRUTH, inspection.reference, is_raw))
    cells, pin = ui.session.canvas.cells, ui.inspector.pin
    if pin and len(cells) > 1:
        other = cells[0 if pin.pane else 1].pane
        entries.append((other.label, inspection.versus_color, is_data or other.look.color_space == "raw"))
    width = (row.width + _GAP) / len(entries) - _GAP
    # In a narrow dock, the swatch gives way to the numbers.
    swatch_width = min(
        max(
            width
            - 7
            - sketch.text_width(
                "-0.00 -0.00 0.00  |0.00|" if probe.role == "normal" else "000 000 000", "small"
            ),
            8,
        ),
        HEIGHT - 4,
    )
    for index, (name, color, raw) in enumerate(entries):
        swatch = Box(row.x + index * (width + _GAP), row.y, swatch_width, HEIGHT)
        value = "when at rest" if name == _TRUTH and ui.inspector.live_probe.awaits_truth else "none"
        if color:
            red, green, blue = displayed(np.array([[color]], np.float32), background, raw)[0, 0, :3].tolist()
            sketch.fill(swatch, (red, green, blue, 1.0))
            value = " ".join(str(round(255 * channel)) for channel in (red, green, blue))
            if probe.role == "normal":
                value = in_numbers(probe.role, color, 2).replace(", length ", "  |") + "|"
            elif is_data:
                value = in_numbers(probe.role, color, 3)
        frame(sketch, swatch, theme.EDGE)
        x, room = swatch.right + 7, width - swatch.width - 7
        ink = theme.INK if index else theme.ACCENT
        sketch.text((x, row.y + 2), fitted(sketch, name, room, "heading"), ink, "heading")
        sketch.text((x, row.y + 19), fitted(sketch, value, room), theme.MUTED, "small")
