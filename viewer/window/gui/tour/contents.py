"""Every lesson by chapter, to jump to."""

from functools import partial

from slimgui import imgui

from viewer.diagrams.palette import faded
from viewer.diagrams.sketch import Box
from viewer.tour.course import by_chapter
from viewer.tour.lesson import Lesson
from viewer.window.gui import theme
from viewer.window.gui.context import Gui
from viewer.window.gui.painter import Painter

_COLUMN, _ROW, _PAD, _TITLE, _NUMBER = 290, 21, 20, 34, 42
_HEADING_ROWS = 1.5


def _rows(chapters: list[list[Lesson]]) -> float:
    return sum(len(own) + _HEADING_ROWS for own in chapters)


def _columns(chapters: list[list[Lesson]], count: int) -> list[list[list[Lesson]]]:
    """Whole chapters in order, in at most `count` columns that are as short as can be."""
    most = _rows(chapters) / count
    while True:
        columns = [chapters[:1]]
        for own in chapters[1:]:
            if _rows([*columns[-1], own]) > most:
                columns.append([])
            columns[-1].append(own)
        if len(columns) <= count:
            return columns
        most += 0.5


def _choose(ui: Gui, lesson: Lesson) -> None:
    ui.workspace.overlays.discard("contents")
    with ui.session.messages.reporting():
        ui.guide.go(lesson)


def draw(ui: Gui) -> None:
    if "contents" not in ui.workspace.overlays:
        return
    whole, guide, paint = ui.areas.whole, ui.guide, Painter(imgui.get_background_draw_list())
    room = whole.width - 2 * (theme.MARGIN + _PAD)
    columns = _columns(list(by_chapter(guide.lessons).values()), min(max(int(room / _COLUMN), 1), 4))
    step, needed = min(room / len(columns), 1.3 * _COLUMN), max(map(_rows, columns)) * _ROW
    width = step * len(columns) + 2 * _PAD
    height = min(needed + _TITLE + 2 * _PAD, whole.height - 2 * theme.MARGIN)
    box = Box((whole.width - width) // 2, (whole.height - height) // 2, width, height)
    page = Box(box.x + _PAD, box.y + _PAD + _TITLE, width - 2 * _PAD, height - 2 * _PAD - _TITLE)
    guide.scroll = max(min(guide.scroll, needed - page.height), 0)

    def wheel(_: object, notches: float) -> None:
        guide.scroll -= 3 * _ROW * notches

    paint.fill(whole, theme.SHADOW)
    paint.plate(box, faded(theme.SURFACE, 1.0))
    paint.text(ui.faces.title, page.x + 6, box.y + _PAD, "Lessons")
    ui.mouse.add_hotspot(whole, partial(ui.workspace.toggle, "contents"))
    ui.mouse.add_hotspot(box, on_wheel=wheel)
    if (share := page.height / needed) < 1:
        paint.fill(Box(box.right - 10, page.y + guide.scroll * share, 5, page.height * share), theme.MUTED, 2)
    for index, column in enumerate(columns):
        row = Box(page.x + index * step, page.y - guide.scroll, step - 8, _ROW)
        for own in column:
            for lesson in (None, *own):
                if page.y <= row.y and row.bottom <= page.bottom + 1:
                    _entry(ui, paint, row, lesson or own[0], is_heading=lesson is None)
                    ui.mouse.add_hotspot(row, partial(_choose, ui, lesson or own[0]), on_wheel=wheel)
                row = row._replace(y=row.bottom)
            row = row._replace(y=row.y + (_HEADING_ROWS - 1) * _ROW)


def _entry(ui: Gui, paint: Painter, row: Box, lesson: Lesson, is_heading: bool) -> None:
    is_current = lesson == ui.guide.lesson and not is_heading
    if is_current or ui.mouse.cursor_in(row):
        paint.fill(row, faded(theme.ACCENT, 0.2) if is_current else theme.HOVERED, 4)
    if is_heading:
        face, number, title = ui.faces.strong, str(lesson.chapter.number), lesson.chapter.title
    else:
        face, number, title = ui.faces.body, lesson.number, lesson.title
        ui.places[f"contents/{lesson.name}"] = row
    y, left = row.y + (row.height - face.size) / 2, row.x + 6 + _NUMBER
    paint.text(face, row.x + 6, y, number, theme.ACCENT if is_heading else theme.MUTED)
    paint.text(face, left, y, face.fitted(title, row.right - left), theme.ACCENT if is_heading else theme.INK)
