"""The hint that the walk mode is on, with its keys."""

from slimgui import imgui

from viewer.diagrams.sketch import Box
from viewer.window.gui import theme
from viewer.window.gui.context import Gui
from viewer.window.gui.painter import Painter, keycap_width

_ROW = 26


def draw(ui: Gui) -> None:
    walking, faces = ui.workspace.walking, ui.faces
    if not walking.is_on or "help" in ui.workspace.overlays:
        return
    hints: list[tuple[list[str], str]] = [
        ([], "WALKING"),
        ([walking.caps[key] for key in "WASD"], "Move"),
        ([walking.caps[key] for key in "QE"], "Down, up"),
        (["Drag"], "Look"),
        (["Shift"], "Run"),
        (["Esc"], "Leave"),
        (["Wheel"], f"Speed {float(f'{walking.speed:.2g}'):g}/s"),
    ]
    room = ui.areas.free.width - 2 * theme.MARGIN
    places: list[tuple[float, float]] = []
    x, y, width = 10.0, 6.0, 0.0
    for caps, text in hints:
        step = sum(keycap_width(faces.heading, cap) + 3 for cap in caps) + faces.small.width(text) + 16
        if places and x + step > room:
            x, y = 10, y + _ROW
        places.append((x, y))
        x += step
        width = max(width, x)
    legends = [place.y - 8 for name, place in ui.places.items() if name.startswith("legend/")]
    bottom = min([ui.areas.free.bottom - theme.MARGIN, *legends])
    # As a legend, messages and the other hint keep clear of it.
    box = ui.places["legend/walking"] = Box(theme.MARGIN, bottom - y - _ROW, width, y + _ROW)
    paint = Painter(imgui.get_background_draw_list())
    paint.plate(box)
    for (caps, text), (x, y) in zip(hints, places, strict=True):
        at = box.x + x
        for cap in caps:
            at = paint.keycap(faces.heading, at, box.y + y, cap).right + 3
        face, ink = (faces.small, theme.MUTED) if caps else (faces.heading, theme.ACCENT)
        paint.text(face, at + 3, box.y + y + 3, text, ink)
