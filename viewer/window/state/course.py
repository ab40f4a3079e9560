"""The lessons that the window steps through: the built-in ones, or a teacher's as last saved."""

from pathlib import Path

from viewer.errors import InputError
from viewer.tour.course import chapter_files, read_course
from viewer.tour.lesson import Lesson
from viewer.window.state.session import POLL_SECONDS, Session
from viewer.window.state.watching import Watcher

_TOPIC = "course"


class Course:
    def __init__(self, session: Session, path: Path | None = None) -> None:
        self.path = path
        self._session = session
        self._polled_at = session.clock()
        # A folder's own stamp changes when a file comes or goes.
        self._watcher = Watcher([path, *chapter_files(path)] if path else [])
        self._own = read_course(path) if path else None

    @property
    def lessons(self) -> tuple[Lesson, ...]:
        return self._own or read_course()

    def poll(self) -> bool:
        """Tells whether the lessons have changed. A mistake leaves the last good ones."""
        now, messages, before = self._session.clock(), self._session.messages, self._own
        if self.path is None or now - self._polled_at < POLL_SECONDS:
            return False
        self._polled_at = now
        if not self._watcher.has_settled(now):
            return False
        self._watcher.add(chapter_files(self.path))
        try:
            lessons = read_course(self.path)
        except InputError as error:
            messages.pin(_TOPIC, f"{error} (showing the last good version)")
            return False
        messages.unpin(_TOPIC)
        if lessons != before:
            self._own = lessons
        return lessons != before
