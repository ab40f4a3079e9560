"""What the colours mean, in views that show a quantity."""

from slimgui import imgui

from viewer.diagrams.sketch import Box
from viewer.images.rect import Rect
from viewer.rendering.layouts import layout_of
from viewer.rendering.legends import Legend, legend_of
from viewer.window.gui import theme
from viewer.window.gui.context import Gui
from viewer.window.gui.overlays.labels import visible_part
from viewer.window.gui.painter import Painter

_PAD = 10
_HEIGHT = 62


def draw(ui: Gui) -> None:
    canvas = ui.session.canvas
    if layout_of(canvas.settings) == "difference":
        return
    legends = [legend_of(cell.pane.look) for cell in canvas.cells]
    for legend in dict.fromkeys(filter(None, legends)):
        # One that explains every pane may run across them all.
        is_shared = all(each is legend for each in legends)
        pixels = canvas.cells[legends.index(legend)].shown
        if is_shared:
            pixels = Rect(0, 0, *canvas.settings.size)
        _draw_legend(ui, legend, visible_part(ui, pixels))


def _draw_legend(ui: Gui, legend: Legend, area: Box) -> None:
    swatch = min(30, (area.width - 2 * _PAD) // len(legend.colors))
    if swatch < 8 or area.height < 2 * _HEIGHT:
        return
    paint, face = Painter(imgui.get_background_draw_list()), ui.faces.small
    box = Box(area.x, area.bottom - _HEIGHT, swatch * len(legend.colors) + 2 * _PAD, _HEIGHT)
    ui.places[f"legend/{legend.title}"] = box
    paint.plate(box)
    paint.text(ui.faces.heading, box.x + _PAD, box.y + 8, legend.title)
    stride = int(max(map(face.width, legend.labels)) // swatch) + 1
    for index, ((red, green, blue), label) in enumerate(zip(legend.colors, legend.labels, strict=True)):
        x = box.x + _PAD + index * swatch
        paint.fill(Box(x, box.y + 26, swatch, 12), (red / 255, green / 255, blue / 255, 1))
        if index % stride == 0:
            paint.text(face, x + (swatch - face.width(label)) / 2, box.y + 42, label, theme.MUTED)
