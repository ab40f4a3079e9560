"""The lines between panes, and the wipe's handle."""

from slimgui import imgui

from viewer.images.rect import Rect
from viewer.rendering.layouts import layout_of
from viewer.window.gui import theme
from viewer.window.gui.context import Gui
from viewer.window.gui.painter import Painter, packed


def draw(ui: Gui) -> None:
    paint = Painter(imgui.get_background_draw_list())
    cells = ui.session.canvas.cells
    if cells and layout_of(ui.session.settings) == "wipe":
        paint.list.push_clip_rect((0, 0), ui.areas.stage[2:])
        _draw_wipe(ui, paint, cells[1].shown.x)
        paint.list.pop_clip_rect()
        return
    half = max(round(ui.areas.scale), 1)
    for x, y, width, height in (cell.shown for cell in cells):
        if x:
            paint.fill(ui.areas.box_of(Rect(x - half, y, 2 * half, height)), theme.SURFACE)
        if y:
            paint.fill(ui.areas.box_of(Rect(x, y - half, width, 2 * half)), theme.SURFACE)


def _draw_wipe(ui: Gui, paint: Painter, split: int) -> None:
    is_lit = ui.mouse.pointer.is_on_wipe and not ui.mouse.is_over_controls
    if is_lit:
        imgui.set_mouse_cursor(imgui.MouseCursor.RESIZE_EW)
    ink = theme.ACCENT if is_lit else theme.INK
    half = max(round(ui.areas.scale), 1)
    paint.fill(ui.areas.box_of(Rect(split - 2 * half, 0, 4 * half, ui.areas.size[1])), theme.SHADOW)
    paint.fill(ui.areas.box_of(Rect(split - half, 0, 2 * half, ui.areas.size[1])), ink)
    x, y = split / ui.areas.scale, ui.areas.stage.height / 2
    paint.list.add_circle_filled((x, y), 15, packed(theme.SURFACE))
    paint.list.add_circle((x, y), 15, packed(ink), thickness=2)
    for side in (-1, 1):
        # Clockwise on both sides, as ImGui's antialiasing needs.
        corners = (x + 9 * side, y), (x + 3 * side, y + 5 * side), (x + 3 * side, y - 5 * side)
        paint.list.add_triangle_filled(*corners, packed(ink))
