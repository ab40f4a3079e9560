"""Marking the exercises on show, each time that they are saved."""

from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from pathlib import Path

from viewer.analysis.exercises.marker import CrashError, Marker
from viewer.analysis.exercises.verdict import ENDLESS, Verdict
from viewer.errors import TexelscopeError
from viewer.window.state.messages import Messages

_MOST_LINES = 3


class Verdicts:
    """Marks in the background, and pins each verdict until the next one."""

    def __init__(self, messages: Messages) -> None:
        self._messages = messages
        self._marker = Marker()
        self._thread = ThreadPoolExecutor(1)
        self._pending: dict[str, tuple[str, Future[Verdict]]] = {}
        self.marked: set[str] = set()  # the filters that need no new verdict until they change

    @property
    def is_busy(self) -> bool:
        return bool(self._pending)

    def request(self, name: str, exercise: str) -> None:
        self.marked.add(name)
        self._pending[name] = exercise, self._thread.submit(self._marker.mark, name, None)

    def wait(self) -> None:
        wait([future for _, future in self._pending.values()])

    def arrivals(self) -> Iterator[tuple[str, bool]]:
        """Shows the verdicts that have come. Gives each one's filter, and whether it is safe to draw."""
        for name, (exercise, future) in list(self._pending.items()):
            if not future.done():
                continue
            self.withhold(name)
            try:
                verdict = future.result()
            except TexelscopeError as error:
                self._messages.pin(_topics(name)[0], str(error), "warning")
                yield name, not isinstance(error, CrashError)
            else:
                self._show(name, exercise, verdict)
                yield name, all(mistake.id != ENDLESS for mistake in verdict.mistakes)

    def _show(self, name: str, exercise: str, verdict: Verdict) -> None:
        lines = [f"Passed: {Path(name).name} is {exercise}"] if verdict.passed else []
        for mistake in verdict.mistakes:
            observation, *lookup = mistake.message.split("\n")
            kind = "" if mistake.id == "other" else f" ({mistake.id})"
            if lines:
                lines.append(f"Also{kind}: {observation}")
            else:
                lines = [f"Not {exercise} yet{kind}: {observation}", *([" ".join(lookup)] if lookup else [])]
        for topic, line in zip(_topics(name), lines, strict=False):
            self._messages.pin(topic, line, "note" if verdict.passed else "warning")

    def forget(self, name: str) -> None:
        self.withhold(name)
        self.marked.discard(name)

    def withhold(self, name: str) -> None:
        """Takes the verdict down, and wants no other until one is requested."""
        self.marked.add(name)
        self._pending.pop(name, None)
        for topic in _topics(name):
            self._messages.unpin(topic)

    def release(self) -> None:
        self._thread.shutdown(wait=False, cancel_futures=True)
        self._marker.interrupt()
        self._thread.shutdown()
        self._marker.close()


def _topics(name: str) -> list[str]:
    return [f"verdict {index} on {name}" for index in range(_MOST_LINES)]
