"""A loupe on the device pixels under the cursor."""

from slimgui import imgui

from viewer.diagrams.sketch import Box
from viewer.gpu.targets import Target
from viewer.images.rect import Rect
from viewer.rendering.layouts import Cell, layout_of
from viewer.window.gui import theme
from viewer.window.gui.context import Gui
from viewer.window.gui.painter import Painter

_REACH = 7  # pixels on each side of the one under the cursor
_PAD = 6
_CAPTION = 38
_GAP = 18
_GRID = (0.0, 0.0, 0.0, 0.28)


def spots(ui: Gui) -> list[tuple[Rect, int, int]]:
    """Each pixel to magnify, after the bounds of its pane: the same spot in all that lie apart."""
    position, picture = ui.mouse.pointer.position, ui.session.picture
    if position is None or picture is None or not picture.whole.contains(*position):
        return []
    x, y = int(position[0]), int(position[1])
    if layout_of(ui.session.settings) not in ("side", "grid"):
        return [(picture.whole, x, y)]
    cells = ui.session.canvas.cells
    under: Cell | None = next((cell for cell in cells if cell.shown.contains(x, y)), None)
    if under is None:
        return []
    moved = ((c.shown, x - under.frame.x + c.frame.x, y - under.frame.y + c.frame.y) for c in cells)
    return [(bounds, x, y) for bounds, x, y in moved if bounds.contains(x, y)]


def draw(ui: Gui) -> None:
    if "magnifier" in ui.workspace.overlays and ui.session.picture and not ui.mouse.is_over_controls:
        for bounds, x, y in spots(ui):
            _draw_loupe(ui, ui.session.picture, bounds, x, y)


def _beside(at: float, length: float, low: float, high: float) -> float:
    start = at + _GAP if at + _GAP + length <= high else at - _GAP - length
    return max(start, low)


def _draw_loupe(ui: Gui, picture: Target, bounds: Rect, x: int, y: int) -> None:
    paint, area, count = Painter(imgui.get_background_draw_list()), ui.areas.box_of(bounds), 2 * _REACH + 1
    room = min(area.width - 2 * _PAD, area.height * 0.7 - _CAPTION)
    # A whole number of device pixels, so that every magnified pixel is the same size.
    zoom = max(int(min(room / count, 13) * ui.areas.scale), 4)
    side = zoom * count / ui.areas.scale
    width, height = side + 2 * _PAD, side + _PAD + _CAPTION
    left = _beside(x / ui.areas.scale, width, area.x, min(area.right, ui.areas.free.right))
    top = _beside(y / ui.areas.scale, height, area.y, area.bottom)
    paint.plate(Box(left, top, width, height), theme.SURFACE)
    origin_x, origin_y = round((left + _PAD) * ui.areas.scale), round((top + _PAD) * ui.areas.scale)

    def magnified(column: int, row: int, columns: int = 1, rows: int = 1) -> Box:
        across, down = origin_x + (column - x + _REACH) * zoom, origin_y + (row - y + _REACH) * zoom
        return ui.areas.box_of(Rect(across, down, columns * zoom, rows * zoom))

    x0, y0 = max(x - _REACH, bounds.x), max(y - _REACH, bounds.y)
    x1, y1 = min(x + _REACH + 1, bounds.x + bounds.width), min(y + _REACH + 1, bounds.y + bounds.height)
    shown, (across, down) = magnified(x0, y0, x1 - x0, y1 - y0), picture.size
    paint.list.add_image(
        ui.renderer.borrow(picture.color),
        (shown.x, shown.y),
        (shown.right, shown.bottom),
        (x0 / across, y0 / down),
        (x1 / across, y1 / down),
    )
    for column in range(x0 + 1, x1):
        paint.fill(shown._replace(x=magnified(column, y0).x, width=1 / ui.areas.scale), _GRID)
    for row in range(y0 + 1, y1):
        paint.fill(shown._replace(y=magnified(x0, row).y, height=1 / ui.areas.scale), _GRID)
    ui.places["magnifier"] = magnified(x, y)
    paint.outline(magnified(x, y), theme.ACCENT, thickness=2)
    paint.outline(ui.areas.box_of(Rect(x - _REACH, y - _REACH, count, count)), theme.ACCENT)

    red, green, blue, alpha = picture.read(Rect(x, y, 1, 1))[0, 0].tolist()
    value = f"{red}  {green}  {blue}" + (f"  {alpha}" if alpha < 255 else "")
    caption = top + _PAD + side + 5
    paint.text(ui.faces.heading, left + _PAD + 2, caption, value)
    paint.text(
        ui.faces.small, left + _PAD + 2, caption + 15, f"at {x - bounds.x}, {y - bounds.y}", theme.MUTED
    )
