"""The chapters, and the lessons of one, to jump to."""

from collections.abc import Callable, Iterator
from functools import partial

from slimgui import imgui

from viewer.diagrams.palette import faded
from viewer.diagrams.sketch import Box
from viewer.tour.course import by_chapter
from viewer.tour.lesson import Lesson
from viewer.tour.marks import stretches
from viewer.window.gui import theme
from viewer.window.gui.context import Gui
from viewer.window.gui.painter import Face, Painter

# Before the card's growth.
_WIDTH, _PAD, _TITLE, _ROW, _NUMBER = 1120, 20, 44, 42, 50
_CHAPTERS_SHARE = 0.33
_LEAST_ROWS = 4
_HINT = "Arrows choose, Enter opens"


def _rows(
    ui: Gui, paint: Painter, box: Box, count: int, marked: int, pitch: float
) -> Iterator[tuple[int, Box]]:
    """Those that fit, about the marked one."""
    shown = min(max(int(box.height / pitch + 0.01), 1), count)
    first = min(max(marked - shown // 2, 0), count - shown)
    if shown < count:
        step = box.height / count
        paint.fill(Box(box.right + 4, box.y + first * step, 4, shown * step), theme.MUTED, 2)
    for number in range(first, first + shown):
        row = Box(box.x, box.y + (number - first) * pitch, box.width, pitch)
        if number == marked or ui.mouse.cursor_in(row):
            paint.fill(row, faded(theme.ACCENT, 0.2) if number == marked else theme.FIELD, 5)
        yield number, row


def _wheel(mark: Callable[[int], None]) -> Callable[[object, float], None]:
    return lambda _, notches: mark((notches < 0) - (notches > 0))


def _line(paint: Painter, face: Face, row: Box, left: float, y: float, text: str, ink: theme.Color) -> None:
    paint.text(face, row.x + left, y, face.fitted(text, row.width - left - 6), ink)


def _lesson(ui: Gui, paint: Painter, row: Box, lesson: Lesson, grown: float) -> None:
    face, small = (ui.faces.body._replace(size=round(size * grown)) for size in (19, 15))
    ink, left = theme.ACCENT if lesson == ui.guide.lesson else theme.INK, (_NUMBER + 12) * grown
    y = row.y + (row.height - face.size - small.size * bool(lesson.summary)) / 2
    paint.text(face, row.x + 10 * grown, y, lesson.number, theme.WARNING if lesson.answer else theme.MUTED)
    _line(paint, face, row, left, y, lesson.title, ink)
    summary = "".join(text for text, _ in stretches(lesson.summary))
    _line(paint, small, row, left, y + face.size, summary, theme.MUTED)
    ui.places[f"contents/{lesson.name}"] = row


def draw(ui: Gui) -> None:
    if "contents" not in ui.workspace.overlays:
        return
    whole, guide, paint = ui.areas.whole, ui.guide, Painter(imgui.get_background_draw_list())
    grown, chapters = ui.areas.card_growth(ui.areas.size), list(by_chapter(guide.lessons).values())
    pad, pitch, top = _PAD * grown, _ROW * grown, (_PAD + _TITLE) * grown
    needed = max(len(chapters), *map(len, chapters), _LEAST_ROWS) * pitch
    width = min(_WIDTH * grown, whole.width - 2 * theme.MARGIN)
    height = min(needed + top + pad, whole.height - 2 * theme.MARGIN)
    box = Box((whole.width - width) // 2, (whole.height - height) // 2, width, height)
    paint.fill(whole, theme.SHADOW)
    paint.plate(box, faded(theme.SURFACE, 1.0))
    ui.mouse.add_hotspot(whole, partial(ui.workspace.toggle, "contents"))
    ui.mouse.add_hotspot(box)
    title, face = (ui.faces.strong._replace(size=round(size * grown)) for size in (25, 19))
    paint.text(title, box.x + 1.5 * pad, box.y + pad, "Lessons")
    small = ui.faces.body._replace(size=round(15 * grown))
    if small.width(_HINT) < width / 2:
        paint.text(small, box.right - pad - small.width(_HINT), box.y + 1.3 * pad, _HINT, theme.MUTED)

    left = Box(box.x + pad, box.y + top, _CHAPTERS_SHARE * width - pad, height - top - pad)
    right = left._replace(x=left.right + pad, width=width - left.width - 3 * pad)
    marked = guide.lessons[guide.marked]
    chosen = next(number for number, own in enumerate(chapters) if own[0].chapter == marked.chapter)
    for number, row in _rows(ui, paint, left, len(chapters), chosen, pitch):
        chapter, y = chapters[number][0].chapter, row.y + (pitch - face.size) / 2
        paint.text(face, row.x + 10 * grown, y, str(chapter.number), theme.ACCENT)
        _line(paint, face, row, 42 * grown, y, chapter.title, theme.INK)
        ui.places[f"contents/chapter/{chapter.number}"] = row
        mark = partial(setattr, guide, "marked", guide.lessons.index(chapters[number][0]))
        ui.mouse.add_hotspot(row, mark, on_wheel=_wheel(guide.mark_chapter))
    own, first = chapters[chosen], guide.lessons.index(chapters[chosen][0])
    ui.mouse.add_hotspot(right, on_wheel=_wheel(guide.mark))
    for number, row in _rows(ui, paint, right, len(own), guide.marked - first, pitch):
        _lesson(ui, paint, row, own[number], grown)
        choose = partial(ui.workspace.choose_lesson, first + number)
        ui.mouse.add_hotspot(row, choose, on_wheel=_wheel(guide.mark))
