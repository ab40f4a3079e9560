"""The lesson's words and the tour's buttons, below the picture."""

from collections.abc import Callable
from functools import partial

from slimgui import imgui

from viewer.diagrams.palette import faded
from viewer.diagrams.sketch import Box
from viewer.tour.course import by_chapter
from viewer.tour.lesson import Lesson
from viewer.window.gui import theme
from viewer.window.gui.context import Gui
from viewer.window.gui.painter import Painter
from viewer.window.gui.tour import choices
from viewer.window.gui.tour.prose import draw_prose
from viewer.window.state.areas import CARD_CHOICES, CARD_HEADER

# Before the card's growth.
_PAD, _TEXT = 20, 20
_TEXT_INK = (0.84, 0.86, 0.9, 1.0)


def draw(ui: Gui) -> None:
    lesson, view = ui.guide.lesson, ui.guide.view
    if not (lesson and view):
        return
    whole, paint = ui.areas.whole, Painter(imgui.get_background_draw_list())
    box = ui.places["tour"] = Box(0, ui.areas.stage.bottom, whole.width, whole.height - ui.areas.stage.bottom)
    grown = ui.areas.card_growth(ui.areas.size)
    pad, header = _PAD * grown, CARD_HEADER * grown
    ui.mouse.add_hotspot(box)
    paint.fill(box, theme.SURFACE)
    _progress(ui, paint, box._replace(height=round(5 * grown)))
    _header(ui, paint, lesson, Box(pad, box.y + 14 * grown, box.width - 2 * pad, 30 * grown), grown)
    if len(lesson.views) > 1:
        choices.draw(ui, paint, lesson, Box(pad, box.y + header - 2 * grown, box.width - 2 * pad, 30 * grown))
        header += CARD_CHOICES * grown
    body = Box(pad, box.y + header, box.width - 2 * pad, box.height - header - pad / 2)
    if not ui.guide.is_folded and min(body.width, body.height) > 2 * pad:
        _body(ui, paint, lesson, view, body, grown)


def _progress(ui: Gui, paint: Painter, track: Box) -> None:
    """A stretch for each chapter."""
    lessons, reached = ui.guide.lessons, ui.guide.index + 1
    step = track.width / len(lessons)
    for own in by_chapter(lessons).values():
        first = lessons.index(own[0])
        stretch = track._replace(x=round(first * step), width=round(len(own) * step) - 3)
        paint.fill(stretch, theme.HOVERED)
        if reached > first:
            paint.fill(stretch._replace(width=min((reached - first) * step, stretch.width)), theme.ACCENT)


def _header(ui: Gui, paint: Painter, lesson: Lesson, row: Box, grown: float) -> None:
    guide, gap = ui.guide, 6 * grown
    small = ui.faces.heading._replace(size=round(15 * grown))
    buttons: list[tuple[str, str, Callable[[], None], bool]] = [
        ("next", "Next \u203a", partial(guide.step, 1), lesson != guide.lessons[-1]),
        ("back", "\u2039 Back", partial(guide.step, -1), lesson != guide.lessons[0]),
        ("contents", "Lessons", partial(ui.press, "L"), True),
        ("fold", "Unfold" if guide.is_folded else "Fold", guide.fold, True),
    ]
    right, text_y = row.right, row.y + (row.height - small.size) / 2
    for name, label, do, is_live in buttons:
        box = ui.places[f"tour/{name}"] = Box(right - 72 * grown, row.y, 72 * grown, row.height)
        is_main, is_lit = is_live and name == "next", is_live and ui.mouse.cursor_in(box)
        tint = faded(theme.ACCENT, 0.35 if is_lit else 0.2)
        paint.fill(box, tint if is_main else theme.HOVERED if is_lit else theme.FIELD, 5 * grown)
        ink = theme.ACCENT if is_main else theme.INK if is_live else faded(theme.MUTED, 0.5)
        paint.text(small, box.x + (box.width - small.width(label)) / 2, text_y, label, ink)
        ui.mouse.add_hotspot(box, do)
        right = box.x - gap

    large = ui.faces.title._replace(size=round(25 * grown))
    left, title_y = row.x + large.width(lesson.number) + 2 * gap, row.y + (row.height - large.size) / 2
    if right - left > large.size:
        paint.text(large, row.x, title_y, lesson.number, theme.ACCENT)
        paint.text(large, left, title_y, large.fitted(lesson.title, right - left))
    count = f"{guide.index + 1} of {len(guide.lessons)}"
    for where in (f"{lesson.chapter.title}  \u00b7  {count}", count):
        if (x := right - gap - small.width(where)) > left + large.width(lesson.title) + 3 * gap:
            paint.text(small, x, text_y, where, theme.MUTED)
            break


def _aside(lesson: Lesson, view: Lesson) -> tuple[str, str]:
    """Its heading and words. An answer has its question beside it, unless it has a task of its own."""
    if view is lesson.answer and view.exercise == lesson.exercise:
        return "QUESTION", lesson.text
    return "TRY", view.exercise


def _body(ui: Gui, paint: Painter, lesson: Lesson, view: Lesson, body: Box, grown: float) -> None:
    pad, size, (title, words) = 12 * grown, round(_TEXT * grown), _aside(lesson, view)
    text = body._replace(y=body.y + 2, width=0.7 * body.width - 2 * pad if words else body.width)
    ui.places["tour/text"] = draw_prose(ui, text, view.text, size, _TEXT_INK)
    if not words:
        return
    aside = Box(text.right + 2 * pad, body.y + 2, 0.3 * body.width, body.height - 4)
    paint.fill(aside, faded(theme.ACCENT, 0.08), 6 * grown)
    paint.fill(aside._replace(width=3 * grown), theme.ACCENT)
    heading = ui.faces.heading._replace(size=round(13 * grown))
    paint.text(heading, aside.x + 1.3 * pad, aside.y + 0.7 * pad, title, theme.ACCENT)
    inner = Box(aside.x + 1.3 * pad, aside.y + 2.1 * pad, aside.width - 2.1 * pad, aside.height - 2.5 * pad)
    ui.places["tour/try"] = draw_prose(ui, inner, words, size - 1, theme.INK)
