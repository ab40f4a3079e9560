"""Names, dividers and legends, drawn over a saved picture."""

from PIL import Image, ImageDraw

from viewer.diagrams.fonts import font, shortened
from viewer.images.rect import Rect
from viewer.rendering.canvas import Canvas
from viewer.rendering.layouts import Cell, layout_of
from viewer.rendering.legends import Legend, legend_of
from viewer.rendering.level_origin import levels_label
from viewer.settings.records import Settings

_PLATE, _INK = (16, 18, 22, 215), (244, 246, 250, 255)
_SMALLEST = 9


def _difference_label(settings: Settings, left: str, right: str) -> str:
    if settings.error == "flip":
        return f"FLIP error of {left} against {right}"
    if settings.error == "signed":
        return f"({left} \u2212 {right}) \u00d7 {settings.gain:g}: red above zero, blue below"
    return f"|{left} \u2212 {right}| \u00d7 {settings.gain:g}"


def draw_label(draw: ImageDraw.ImageDraw, text: str, area: Rect, size: int, right: bool = False) -> None:
    pad = size // 2
    room = area.width - 4 * pad
    if room < size:
        return
    # A smaller face is better than a name cut short.
    fitting = (s for s in range(size, _SMALLEST, -1) if font(s, "Medium").getlength(text) <= room)
    face = font(next(fitting, _SMALLEST), "Medium")
    text = shortened(text, face, room)
    width, height = face.getlength(text) + 2 * pad, size + pad + 2
    x, y = area.x + (area.width - pad - width if right else pad), area.y + pad
    draw.rounded_rectangle((x, y, x + width, y + height), size // 3, _PLATE)
    draw.text((x + pad, y + height / 2), text, _INK, face, anchor="lm")


def draw_legend(draw: ImageDraw.ImageDraw, legend: Legend, area: Rect, size: int) -> None:
    pad = size // 2
    swatch = min(round(size * 2.1), (area.width - 4 * pad) // len(legend.colors))
    if swatch < _SMALLEST or area.height < 7 * size:
        return
    face = font(max(min(size - 2, swatch // 2), _SMALLEST - 2))
    x, y = area.x + pad, area.y + area.height - pad - round(3.4 * size)
    draw.rounded_rectangle(
        (x, y, x + 2 * pad + swatch * len(legend.colors), y + 3.4 * size), size // 3, _PLATE
    )
    draw.text((x + pad, y + 0.75 * size), legend.title, _INK, font(size - 2, "Medium"), anchor="lm")
    for index, (color, label) in enumerate(zip(legend.colors, legend.labels, strict=True)):
        left = x + pad + index * swatch
        draw.rectangle((left, y + 1.4 * size, left + swatch - 1, y + 2.1 * size), color)
        draw.text((left + swatch / 2, y + 2.7 * size), label, _INK, face, anchor="mm")


def pane_labels(canvas: Canvas) -> list[str]:
    names = [cell.pane.label for cell in canvas.cells]
    levels = [levels_label(image.shot) for image in canvas.images]
    if layout_of(canvas.settings) != "difference":
        return [name + each for name, each in zip(names, levels, strict=True)]
    if levels[0] == levels[1]:
        return [_difference_label(canvas.settings, *names) + levels[0]]
    named = (name + each for name, each in zip(names, levels, strict=True))
    return [_difference_label(canvas.settings, *named)]


def labelled(
    picture: Image.Image,
    settings: Settings,
    cells: tuple[Cell, ...],
    names: list[str],
    size: int = 0,
) -> Image.Image:
    size = size or max(round(min(picture.height / 40, picture.width / 60)), 12)
    layer = Image.new("RGBA", picture.size)
    draw = ImageDraw.Draw(layer)
    layout = layout_of(settings)
    if layout == "difference":
        draw_label(draw, names[0], cells[0].shown, size)
    else:
        explained = set()
        for cell, name in zip(cells, names, strict=True):
            x, y, width, height = cell.shown
            if x:
                draw.line((x, y, x, y + height), _INK, max(size // 9, 1))
            if y:
                draw.line((x, y, x + width, y), _INK, max(size // 9, 1))
            draw_label(draw, name, cell.shown, size, right=layout == "wipe" and cell is cells[1])
            legend = legend_of(cell.pane.look)
            if legend and legend not in explained:
                explained.add(legend)
                draw_legend(draw, legend, cell.shown, size)
    return Image.alpha_composite(picture, layer)
