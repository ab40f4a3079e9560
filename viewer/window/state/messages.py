"""What the window has to tell the user."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Literal

from viewer.errors import InputError

Tone = Literal["note", "warning", "error"]
_SECONDS: dict[Tone, float] = {"note": 2.0, "warning": 7.0, "error": 9.0}
_MOST_SHOWN = 4


@dataclass(frozen=True)
class Message:
    text: str
    tone: Tone
    until: float = float("inf")


class Messages:
    """Notes replace each other, faults fade more slowly, and pinned ones stay until they are fixed."""

    def __init__(self, warn: Callable[[str], None], clock: Callable[[], float] = time.monotonic) -> None:
        self._warn = warn
        self._clock = clock
        self._passing: list[Message] = []
        self._pinned: dict[str, Message] = {}

    @property
    def shown(self) -> list[Message]:
        now = self._clock()
        return [*self._pinned.values(), *(message for message in self._passing if message.until > now)]

    def say(self, text: str, tone: Tone = "note") -> None:
        now = self._clock()
        live = [message for message in self._passing if message.until > now]
        # A slider held on a bad value would otherwise flood the terminal.
        if tone != "note" and all(message.text != text for message in live):
            self._warn(text)
        kept = [message for message in live if message.text != text and message.tone != "note"]
        self._passing = [*kept, Message(text, tone, now + _SECONDS[tone])][-_MOST_SHOWN:]

    @contextmanager
    def reporting(self) -> Iterator[None]:
        """Turns a refusal into a message."""
        try:
            yield
        except InputError as error:
            self.say(str(error), "error")

    def pin(self, topic: str, text: str, tone: Tone = "error") -> None:
        message = Message(text, tone)
        if tone == "error" and self._pinned.get(topic) != message:
            self._warn(text)
        self._pinned[topic] = message

    def unpin(self, topic: str) -> None:
        self._pinned.pop(topic, None)
