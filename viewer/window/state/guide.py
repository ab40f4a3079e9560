"""Which lesson the window is on, and setting the scene for it."""

from dataclasses import fields, replace

from viewer.rendering.layouts import Cell, arrange
from viewer.tour.course import read_course
from viewer.tour.insets import pixel_at
from viewer.tour.lesson import Lesson
from viewer.window.state.inspector import Inspector
from viewer.window.state.session import Session


def _but_for_bias(cell: Cell) -> object:
    """Several lessons ask for a change of bias, which leaves a pane what its caption says."""
    return cell.pane.spec.with_option("bias", None), replace(cell.pane.look, bias=0.0)


class Guide:
    """Steps through the tour, giving the session and the inspector each lesson's settings."""

    def __init__(self, session: Session, inspector: Inspector) -> None:
        self._session = session
        self._inspector = inspector
        self.lesson: Lesson | None = None  # outside the tour
        self.is_folded = False
        self.scroll = 0.0  # of the contents
        self._is_arriving = False  # its scene may still be loading
        self._height = 0  # of the picture that `ortho` was scaled for
        self._captions: list[tuple[Cell, str]] = []

    @property
    def lessons(self) -> tuple[Lesson, ...]:
        return read_course()

    @property
    def index(self) -> int:
        return self.lessons.index(self.lesson) if self.lesson else -1

    def go(self, lesson: Lesson) -> None:
        """Whatever the user has changed gives way to the lesson's own settings."""
        session = self._session
        settings = lesson.settings_at(session.settings.size)
        self.lesson, self._is_arriving, self._height = lesson, True, settings.size[1]
        cells = arrange(settings)
        self._captions = list(zip(cells, lesson.captions, strict=False))
        session.is_playing, session.first_settings = False, settings
        session.change(**{f.name: getattr(settings, f.name) for f in fields(settings) if f.name != "size"})
        if lesson.inspect:
            self._inspector.show(tab=lesson.inspect.tab)
        else:
            self._inspector.close()

    def _has_begun(self) -> bool:
        if self.lesson is None:
            self._session.messages.say("The tour has not begun: L lists its lessons")
        return self.lesson is not None

    def step(self, by: int) -> None:
        if not self._has_begun():
            return
        index = min(max(self.index + by, 0), len(self.lessons) - 1)
        if index == self.index:
            self._session.messages.say(f"This is the {'last' if by > 0 else 'first'} lesson")
        else:
            self.go(self.lessons[index])

    def step_to_end(self, way: int) -> None:
        self.step(way * len(self.lessons))

    def fold(self) -> None:
        self.is_folded = self._has_begun() and not self.is_folded

    @property
    def is_on_stage(self) -> bool:
        """Whether the picture is of the lesson's scene."""
        source = self._session.settings.source
        return self.lesson is not None and not self._is_arriving and source == self.lesson.settings.source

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

    def update(self) -> bool:
        """Does what must wait for the scene and the picture's size, and tells whether it did."""
        session, lesson = self._session, self.lesson
        if lesson is None or session.load or session.scene is None:
            return False
        was_arriving, self._is_arriving = self._is_arriving, False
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
