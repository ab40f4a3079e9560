"""What the colours mean, in views that show a quantity."""

from slimgui import imgui

from viewer.diagrams.annotations import centred
from viewer.diagrams.sketch import Box
from viewer.images.rect import Rect
from viewer.rendering.layouts import layout_of
from viewer.rendering.legends import Legend, legend_of
from viewer.window.gui import theme
from viewer.window.gui.context import Gui
from viewer.window.gui.overlays.labels import visible_part
from viewer.window.gui.painter import Painter
from viewer.window.gui.recording import ZoomedRecording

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
    # In a lesson it is part of the picture, and grows as the card does.
    zoom = max(1.15 * ui.areas.card_growth(ui.areas.size), 1) if ui.guide.lesson else 1
    swatch = min(30, (area.width / zoom - 2 * _PAD) // len(legend.colors))
    if swatch < 8 or area.height < 2 * _HEIGHT * zoom:
        return
    corner = area.x, area.bottom - _HEIGHT * zoom
    sketch = ZoomedRecording(ui.session.device.ctx, ui.faces, ui.areas.scale, corner, zoom)
    box = Box(0, 0, swatch * len(legend.colors) + 2 * _PAD, _HEIGHT)
    ui.places[f"legend/{legend.title}"] = sketch.placed(box)
    paint = Painter(imgui.get_background_draw_list())
    paint.plate(sketch.placed(box))
    sketch.text((_PAD, 8), legend.title, theme.INK, "heading")
    stride = int(max(sketch.text_width(label, "small") for label in legend.labels) // swatch) + 1
    for index, ((red, green, blue), label) in enumerate(zip(legend.colors, legend.labels, strict=True)):
        x = _PAD + index * swatch
        sketch.fill(Box(x, 26, swatch, 12), (red / 255, green / 255, blue / 255, 1))
        if index % stride == 0:
            centred(sketch, (x + swatch / 2, 42), label, theme.MUTED)
    sketch.replay(paint.list, ui.renderer)
