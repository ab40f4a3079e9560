"""Messages, the progress of a load, and the hint at the first keys."""

from functools import partial

from slimgui import imgui

from viewer.diagrams.sketch import Box
from viewer.window.gui import theme
from viewer.window.gui.context import Gui
from viewer.window.gui.painter import Painter, keycap_width
from viewer.window.state.edits import short_name

_TONES = {"note": theme.ACCENT, "warning": theme.WARNING, "error": theme.ERROR}
_HINTS = (("I", "Inspect", "inspector"), ("Tab", "Panel", "panel"), ("?", "Help", "help"))
_TOUR = "L", "Take the tour", "contents"
_LONGEST_MESSAGE = 400
_LEAST_HINTED_HEIGHT, _LEAST_TOUR_WIDTH = 200, 480


def draw_hint(ui: Gui) -> None:
    if ui.workspace.overlays & {"panel", "help"} or ui.areas.stage.height < _LEAST_HINTED_HEIGHT:
        return
    faces, paint = ui.faces, Painter(imgui.get_background_draw_list())
    hints = list(_HINTS[1:] if ui.inspector.is_open else _HINTS)
    if not ui.guide.lesson and ui.areas.stage.width >= _LEAST_TOUR_WIDTH:
        hints.insert(0, _TOUR)
    widths = [keycap_width(faces.heading, key) + faces.small.width(text) + 18 for key, text, _ in hints]
    width = sum(widths) + 6
    box = Box(
        ui.areas.stage.right - theme.MARGIN - width, ui.areas.stage.bottom - theme.MARGIN - 32, width, 32
    )
    if box.x < 0 or any(
        name.startswith("legend/") and place.right > box.x for name, place in ui.places.items()
    ):
        return
    paint.plate(box)
    x = box.x + 6
    for (key, text, overlay), step in zip(hints, widths, strict=True):
        cap = paint.keycap(faces.heading, x, box.y + 6, key)
        paint.text(faces.small, cap.right + 6, box.y + 9, text, theme.MUTED)
        ui.places[f"hint/{overlay}"] = Box(x, box.y, step, box.height)
        ui.mouse.add_hotspot(ui.places[f"hint/{overlay}"], partial(ui.press, key))
        x += step


def draw_messages(ui: Gui) -> None:
    """Stacked upwards from above the hint and the legends."""
    paint, face = Painter(imgui.get_foreground_draw_list()), ui.faces.body
    area = ui.areas.free if ui.areas.free.width > 260 else ui.areas.stage
    legends = [place.y - 8 for name, place in ui.places.items() if name.startswith("legend/")]
    bottom = min([area.bottom - 52, *legends])
    room = min(area.width - 2 * theme.MARGIN, 720) - 42
    if (progress := ui.session.progress) and not ui.guide.hides_scene:
        activity, fraction = progress
        text = face.fitted(activity or f"Loading {short_name(ui.session.wanted.source)}", min(room, 420))
        width = max(min(room, 260), face.width(text)) + 28
        box = Box((area.width - width) / 2, bottom - 46, width, 46)
        paint.plate(box, theme.SURFACE)
        paint.text(face, box.x + 14, box.y + 10, text)
        track = Box(box.x + 14, box.bottom - 13, width - 28, 3)
        paint.fill(track, theme.EDGE)
        paint.fill(track._replace(width=track.width * min(max(fraction, 0.03), 1)), theme.ACCENT)
        bottom = box.y - 6
    for index, message in enumerate(reversed(ui.session.messages.shown)):
        text = message.text
        if len(text) > _LONGEST_MESSAGE:
            # The cause tends to come last, after a long path.
            text = f"{text[: _LONGEST_MESSAGE // 2]}…{text[-_LONGEST_MESSAGE // 2 :]}"
        width, height = face.measure(text, room)
        box = Box((area.width - width - 42) / 2, bottom - height - 20, width + 42, height + 20)
        if index and box.y < 0:
            break
        paint.plate(box, theme.SURFACE)
        paint.fill(Box(box.x + 13, box.y + 14, 7, 7), _TONES[message.tone], 3.5)
        paint.text(face, box.x + 28, box.y + 10, text, wrap=room)
        bottom = box.y - 6
