"""In the tour, each pane's caption takes the place of its label."""

from viewer.diagrams.sketch import Box
from viewer.output.labels import pane_labels
from viewer.rendering.layouts import layout_of
from viewer.rendering.pane_images import PaneImage
from viewer.tour.lesson import Lesson
from viewer.window.gui import theme
from viewer.window.gui.context import Gui
from viewer.window.gui.overlays.labels import costs, draw_progress, scores, unfinished, visible_part
from viewer.window.gui.painter import Face, Painter

_PAD, _LEAST_ROOM, _SMALLEST = 11, 60, 14


def _figures(ui: Gui, lesson: Lesson, images: list[PaneImage]) -> str:
    if any(image in ui.session.canvas.interim for image in images):
        return ""
    found = (scores(ui, images) if lesson.scores else []) + (costs(images) if lesson.timing else [])
    return " \u00b7 ".join(unfinished(images) + found)


def _face(ui: Gui, texts: list[str], room: float) -> Face:
    """One for all panes: the largest in which no caption is broken."""
    face = ui.faces.strong._replace(size=round(20 * ui.areas.card_growth(ui.areas.size)))
    widest = max(map(face.width, texts))
    return face._replace(size=max(min(face.size, int(face.size * (room - 4) / widest)), _SMALLEST))


def draw(ui: Gui, paint: Painter, lesson: Lesson) -> None:
    canvas = ui.session.canvas
    layout = layout_of(canvas.settings)
    is_difference = layout == "difference"
    cells = canvas.cells[:1] if is_difference else canvas.cells
    is_apt = is_difference == (layout_of(lesson.settings) == "difference")
    captions = [ui.guide.caption(cell) if is_apt else None for cell in cells]
    # A pane that the user has changed goes by its own name.
    names = pane_labels(canvas) if is_difference else [cell.pane.label for cell in cells]
    texts = [caption or name for caption, name in zip(captions, names, strict=True)]
    areas = [visible_part(ui, cell.shown) for cell in cells]
    face = _face(ui, texts, max(area.width for area in areas) - 2 * _PAD)
    for index, (area, text) in enumerate(zip(areas, texts, strict=True)):
        if area.width < _LEAST_ROOM:
            continue
        images, room = list(canvas.images) if is_difference else [canvas.images[index]], area.width - 2 * _PAD
        figures = face.fitted(_figures(ui, lesson, images), room)
        width, height = face.measure(text, room)
        at = width + _PAD, 0.0
        if figures and at[0] + face.width(figures) > room:
            at, height = (0, height + 3), height + 3 + face.size
        if figures:
            width = max(width, at[0] + face.width(figures))
        x = area.right - width - 2 * _PAD if layout == "wipe" and index == 1 else area.x
        box = Box(x, area.y, width + 2 * _PAD, height + 14)
        ui.places[f"{'caption' if captions[index] else 'label'}/{index}"] = box
        paint.plate(box)
        paint.text(face, x + _PAD, box.y + 7, text, wrap=room)
        paint.text(face, x + _PAD + at[0], box.y + 7 + at[1], figures, theme.ACCENT)
        draw_progress(ui, paint, box, _PAD, images)
