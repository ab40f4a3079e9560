"""What a lesson draws on the picture: captions and magnified insets."""

from slimgui import imgui

from viewer.diagrams.sketch import Box
from viewer.images.rect import Rect
from viewer.tour.insets import insets, leader
from viewer.tour.lesson import Lesson
from viewer.window.gui import theme
from viewer.window.gui.context import Gui
from viewer.window.gui.painter import Painter, packed
from viewer.window.gui.tour import captions

# The room that the hint and the legends take.
_HINT, _LEGEND = 40, 72


def draw(ui: Gui) -> None:
    if ui.guide.view and ui.guide.is_on_stage:
        paint = Painter(imgui.get_background_draw_list())
        _draw_insets(ui, paint, ui.guide.view)
        captions.draw(ui, paint, ui.guide.view)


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
