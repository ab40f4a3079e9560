"""What a lesson draws on the picture: captions and magnified insets."""

from slimgui import imgui

from viewer.diagrams.sketch import Box
from viewer.images.rect import Rect
from viewer.rendering.layouts import layout_of
from viewer.tour.insets import insets, leader
from viewer.tour.lesson import Lesson
from viewer.window.gui import theme
from viewer.window.gui.context import Gui
from viewer.window.gui.overlays.labels import visible_part
from viewer.window.gui.painter import Painter, packed

# The room that the panes' labels, the hint and the legends take.
_LABEL, _HINT, _LEGEND = 42, 40, 72
_FIGURES = 230  # a label's time, score and memory
_PAD = 11


def draw(ui: Gui) -> None:
    if ui.guide.view and ui.guide.is_on_stage:
        paint = Painter(imgui.get_background_draw_list())
        _draw_insets(ui, paint, ui.guide.view)
        _draw_captions(ui, paint, ui.guide.view)


def _draw_captions(ui: Gui, paint: Painter, lesson: Lesson) -> None:
    canvas = ui.session.canvas
    layout = layout_of(canvas.settings)
    if (layout == "difference") != (layout_of(lesson.settings) == "difference"):
        return
    for index, cell in enumerate(canvas.cells):
        area, text = visible_part(ui, cell.shown), ui.guide.caption(cell)
        if not text or area.width < 80:
            continue
        face = ui.faces.strong._replace(size=round(max(ui.areas.stage.height / 30, 13)))
        if face.width(text) > area.width - 2 * _PAD:
            face = ui.faces.heading
        width, height = face.measure(text, area.width - 2 * _PAD)
        # At the other end of the label's row if there is room, and else under the label.
        label = ui.places.get(f"label/{index}")
        taken = max(ui.faces.strong.width(cell.pane.label) + _FIGURES, label.width + 4 if label else 0)
        is_beside = width + 2 * _PAD + taken < area.width
        is_beside &= layout != "difference"
        is_at_right = is_beside != (layout == "wipe" and index == 1)
        below = max(area.y + _LABEL, label.bottom + 4 if label else 0)
        x, y = area.right - width - 2 * _PAD if is_at_right else area.x, area.y if is_beside else below
        box = ui.places[f"caption/{index}"] = Box(x, y, width + 2 * _PAD, height + 14)
        paint.plate(box)
        paint.text(face, box.x + _PAD, box.y + 7, text, wrap=area.width - 2 * _PAD)


def _outline(paint: Painter, box: Box) -> None:
    around = Box(box.x - 2, box.y - 2, box.width + 4, box.height + 4)
    paint.outline(around, theme.PLATE, thickness=4)
    paint.outline(around, theme.ACCENT, thickness=2)


def _draw_insets(ui: Gui, paint: Painter, lesson: Lesson) -> None:
    canvas, picture = ui.session.canvas, ui.session.picture
    if picture is None:
        return
    across, down = picture.size
    bounds = Rect(0, 0, round(ui.areas.free.width * ui.areas.scale), down - round(_HINT * ui.areas.scale))
    found = insets(lesson, canvas.settings, canvas.cells, bounds, round(_LEGEND * ui.areas.scale))
    for index, inset in enumerate(found):
        x, y, width, height = inset.source
        place = ui.places[f"inset/{index}"] = ui.areas.box_of(inset.place)
        start, end = ((a / ui.areas.scale, b / ui.areas.scale) for a, b in leader(inset))
        paint.list.add_line(start, end, packed(theme.PLATE), 3)
        paint.list.add_line(start, end, packed(theme.ACCENT), 1)
        _outline(paint, ui.areas.box_of(inset.source))
        _outline(paint, place)
        corners = (x / across, y / down), ((x + width) / across, (y + height) / down)
        paint.list.add_image(
            ui.renderer.borrow(picture.color), place[:2], (place.right, place.bottom), *corners
        )
