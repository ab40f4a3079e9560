"""The card's row of buttons: a lesson's variants, and a question's answer."""

from functools import partial

from viewer.diagrams.palette import faded
from viewer.diagrams.sketch import Box
from viewer.tour.lesson import Lesson
from viewer.window.gui import theme
from viewer.window.gui.context import Gui
from viewer.window.gui.painter import Face, Painter


def _choose(ui: Gui, lesson: Lesson, number: int) -> None:
    with ui.session.messages.reporting():
        ui.guide.go(lesson, number)


def _key(paint: Painter, face: Face, x: float, row: Box, key: str) -> float:
    """A hint, if there is room for it. Gives where the next thing goes."""
    box = Box(x, row.y + 0.15 * row.height, face.width(key) + face.size, 0.7 * row.height)
    if box.right > row.right:
        return x
    paint.outline(box, faded(theme.MUTED, 0.5), 4)
    paint.text(face, x + face.size / 2, row.y + (row.height - face.size) / 2, key, theme.MUTED)
    return box.right + row.height


def draw(ui: Gui, paint: Painter, lesson: Lesson, row: Box) -> None:
    face = ui.faces.strong._replace(size=max(round(0.57 * row.height), 1))
    small, gap, chosen = face._replace(size=max(round(0.45 * row.height), 1)), row.height / 5, ui.guide.view
    labels = [view.label for view in lesson.views]
    if lesson.answer and chosen is not lesson.answer:
        labels[-1] = "Reveal the answer"
    widths = [face.width(label) + 4 * gap for label in labels]
    squeeze = min((row.width - gap * len(labels)) / sum(widths), 1)
    if squeeze <= 0:
        return
    has_keys, x = sum(widths) + gap * len(labels) + 5 * row.height < row.width, row.x
    for number, (view, label, width) in enumerate(zip(lesson.views, labels, widths, strict=True)):
        is_answer = view is lesson.answer
        box = Box(x, row.y, width * squeeze, row.height)
        ui.places["tour/reveal" if is_answer else f"tour/variant/{number}"] = box
        accent, rest = theme.WARNING if is_answer else theme.ACCENT, theme.WARNING if is_answer else theme.INK
        tint = accent if view is chosen else theme.HOVERED if ui.mouse.cursor_in(box) else theme.FIELD
        paint.fill(box, tint, gap)
        text = face.fitted(label, box.width - gap)
        at = box.x + (box.width - face.width(text)) / 2, row.y + (row.height - face.size) / 2
        paint.text(face, *at, text, theme.SURFACE if view is chosen else rest)
        ui.mouse.add_hotspot(box, partial(_choose, ui, lesson, number))
        x = box.right + gap
        if has_keys and (is_answer or 0 < number == len(lesson.variants)):
            x = _key(paint, small, x + gap, row, "Enter" if is_answer else "B")
