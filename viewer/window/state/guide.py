"""Which lesson the window is on, and setting the scene for it."""

from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from viewer.rendering.layouts import Cell, arrange
from viewer.rendering.scenes import replaced_maps
from viewer.settings.records import Settings
from viewer.tour.boards import values_for
from viewer.tour.course import by_chapter
from viewer.tour.insets import pixel_at
from viewer.tour.lesson import Lesson
from viewer.window.state.course import Course
from viewer.window.state.inspector import Inspector
from viewer.window.state.session import Session


def _but_for_bias(cell: Cell) -> object:
    """Several lessons ask for a change of bias, which leaves a pane what its caption says."""
    return cell.pane.spec.with_option("bias", None), replace(cell.pane.look, bias=0.0)


def _files(settings: Settings) -> object:
    return settings.source, replaced_maps(settings), settings.filter, settings.versus


class Guide:
    """Steps through the tour, giving the session and the inspector each lesson's settings."""

    def __init__(self, session: Session, inspector: Inspector) -> None:
        self._session = session
        self._inspector = inspector
        self.lesson: Lesson | None = None  # outside the tour
        self.course = Course(session)
        self.chosen = 0  # among the lesson's views
        self.values: dict[str, Any] = {}  # of the board, as dragged
        self._is_board_aside = False  # for the inspector
        self._last_name = ""  # of the lesson at which the tour was left
        self.is_folded = False
        self.marked = 0  # the lesson that the contents have picked out
        self.is_arriving = False  # its scene may still be loading
        self._height = 0  # of the picture that `ortho` was scaled for
        self._captions: list[tuple[Cell, str]] = []

    @property
    def lessons(self) -> tuple[Lesson, ...]:
        return self.course.lessons

    @property
    def index(self) -> int:
        return self.lessons.index(self.lesson) if self.lesson else -1

    @property
    def view(self) -> Lesson | None:
        """The lesson itself, or the variant or answer that is on show."""
        return self.lesson and self.lesson.views[self.chosen]

    @property
    def board(self) -> str | None:
        """The one on show."""
        view, wanted = self.view, self._session.wanted
        if not (view and view.board) or (self._is_board_aside and self._inspector.is_open):
            return None
        # A file dropped on a board that stands alone is there to be seen.
        return view.board if view.has_scene or _files(wanted) == _files(view.settings) else None

    @property
    def hides_scene(self) -> bool:
        return bool(self.view and not self.view.has_scene and self.board)

    @property
    def has_been_left(self) -> bool:
        return self.lesson is None and bool(self._last_name)

    def open(self, path: Path | None) -> None:
        """Takes a teacher's file or folder for the course."""
        self.course = Course(self._session, path)

    def go(self, lesson: Lesson, chosen: int = 0) -> None:
        """Whatever the user has changed gives way to the lesson's own settings."""
        session, view = self._session, lesson.views[chosen]
        settings = view.settings_at(session.settings.size)
        cells = arrange(settings)
        self.lesson, self.chosen, self.is_arriving, self._height = lesson, chosen, True, settings.size[1]
        self._captions = list(zip(cells, view.captions, strict=False))
        self.values = values_for(view.board, view.values) if view.board else {}
        self._is_board_aside = False
        session.is_playing, session.first_settings = False, settings
        session.change(**{f.name: getattr(settings, f.name) for f in fields(settings) if f.name != "size"})
        if view.inspect:
            self._inspector.show(tab=view.inspect.tab)
        else:
            self._inspector.close()

    def leave(self) -> None:
        """The scene stays, to be explored."""
        if self.lesson:
            self._last_name, self.lesson, self.chosen = self.lesson.name, None, 0
            self.is_arriving = False
            self._inspector.close()
            self._session.messages.say("Left the tour. PageDown goes back to it; Q quits")

    def step_variant(self, by: int) -> None:
        """Never to the answer, which must not show by accident."""
        if self.lesson and self.lesson.variants:
            count = len(self.lesson.variants) + 1
            self.go(self.lesson, (self.chosen + by) % count if self.chosen < count else 0)
        elif self._has_begun():
            self._session.messages.say("This lesson has no variants")

    def reveal(self) -> None:
        """Or hides the answer again."""
        if self.lesson and self.lesson.answer:
            self.go(self.lesson, 0 if self.view is self.lesson.answer else len(self.lesson.views) - 1)
        elif self._has_begun():
            self._session.messages.say("This lesson is not a question")

    def swap_board_and_inspector(self) -> None:
        """They share one place."""
        self._is_board_aside = self.board is not None
        if self._is_board_aside:
            self._inspector.show()
        elif self.view and not self.view.inspect:
            self._inspector.close()

    def _has_begun(self) -> bool:
        if self.lesson is None:
            self._session.messages.say("The tour has not begun: L lists its lessons")
        return self.lesson is not None

    def _named(self, name: str) -> Lesson | None:
        return next((each for each in self.lessons if each.name == name), None)

    def step(self, by: int) -> None:
        if self.has_been_left:
            self.go(self._named(self._last_name) or self.lessons[0])
            return
        if not self._has_begun():
            return
        index = min(max(self.index + by, 0), len(self.lessons) - 1)
        if index == self.index:
            self._session.messages.say(f"This is the {'last' if by > 0 else 'first'} lesson")
        else:
            self.go(self.lessons[index])

    def step_to_end(self, way: int) -> None:
        self.step(way * len(self.lessons))

    def mark(self, by: int) -> None:
        self.marked = min(max(self.marked + by, 0), len(self.lessons) - 1)

    def mark_chapter(self, by: int) -> None:
        chapters = by_chapter(self.lessons)
        number = list(chapters).index(self.lessons[self.marked].chapter) + by
        if 0 <= number < len(chapters):
            self.marked = self.lessons.index(list(chapters.values())[number][0])

    def fold(self) -> None:
        self.is_folded = self._has_begun() and not self.is_folded

    @property
    def is_on_stage(self) -> bool:
        """Whether the picture is of the lesson's scene."""
        view, source = self.view, self._session.settings.source
        return view is not None and not self.is_arriving and source == view.settings.source

    def caption(self, cell: Cell) -> str | None:
        """None once the user has made the pane into something else."""
        if not self.is_on_stage:
            return None
        alike = [
            (own.pane, text) for own, text in self._captions if _but_for_bias(own) == _but_for_bias(cell)
        ]
        if len(alike) > 1:
            alike = [(pane, text) for pane, text in alike if pane.look == cell.pane.look]
        return alike[0][1] if alike else None

    def follow_course(self) -> bool:
        """Takes in a teacher's edits, and tells whether there were any."""
        before = self.lessons if self.course.path else ()
        if not self.course.poll():
            return False
        self.marked = min(self.marked, len(self.lessons) - 1)
        if old := self.lesson:
            # A renamed lesson is still in its place.
            new = self._named(old.name) or self.lessons[min(before.index(old), len(self.lessons) - 1)]
            if new == old:
                self.lesson = new
            else:
                self.go(new, self.chosen if len(new.views) == len(old.views) else 0)
                self._session.messages.say(f"Reloaded {new.chapter.file.name}")
        return True

    def update(self) -> bool:
        """Does what must wait for the scene and the picture's size, and tells whether it did."""
        session, lesson = self._session, self.view
        if lesson is None or session.load or session.scene is None:
            return False
        if self.board and lesson.inspect and not self._inspector.is_open:
            self._inspector.show()  # the board needs its probe
        was_arriving, self.is_arriving = self.is_arriving, False
        size, ortho = session.settings.size, session.settings.ortho
        before, self._height = self._height, size[1]
        if lesson.keep_scale and ortho and before != size[1] and self.is_on_stage:
            session.first_settings = lesson.settings_at(size)
            session.change(ortho=ortho * size[1] / before)
            session.tick()
        if was_arriving:
            session.is_playing = lesson.play
            if inspect := lesson.inspect:
                self._inspector.show(pixel_at(lesson, inspect.at, session.canvas.cells[0].frame), inspect.tab)
                self._inspector.refit("texture" if inspect.shows_whole_texture else "footprint")
                self._inspector.is_marked = inspect.is_about_a_pixel
        return was_arriving
