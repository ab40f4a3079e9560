"""Marking the exercises on show, each time that they are saved."""

from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from pathlib import Path

from viewer.analysis.exercises.marker import Marker
from viewer.analysis.exercises.verdict import ENDLESS, Verdict
from viewer.errors import TexelscopeError
from viewer.window.state.messages import Messages

_MOST_MISTAKES = 2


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
                yield name, True
            else:
                self._show(name, exercise, verdict)
                yield name, all(mistake.id != ENDLESS for mistake in verdict.mistakes)

    def _show(self, name: str, exercise: str, verdict: Verdict) -> None:
        if verdict.passed:
            self._messages.pin(_topics(name)[0], f"Passed: {Path(name).name} is {exercise}", "note")
        heading = f"Not {exercise} yet"
        for topic, mistake in zip(_topics(name), verdict.mistakes, strict=False):
            kind = "" if mistake.id == "other" else f" ({mistake.id})"
            self._messages.pin(topic, f"{heading}{kind}. {mistake.message}", "warning")
            heading = "Also"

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
    return [f"verdict {index} on {name}" for index in range(_MOST_MISTAKES)]
