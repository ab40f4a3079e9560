"""The last good version of each of the user's filters."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from viewer.errors import InputError
from viewer.glsl.filters import Filter, builtin_filters, load_filter
from viewer.glsl.includes import builtin_glsl
from viewer.settings.kinds import Choice, Number
from viewer.settings.records import PANE_SETTINGS, Setting, Spec
from viewer.window.state.watching import Watcher


def _guessed_parameters(spec: Spec) -> dict[str, Setting]:
    """Whatever the SPEC sets, for a filter whose header cannot be read."""
    parameters = {}
    for key, value in spec.options:
        if key not in PANE_SETTINGS:
            parameters[key] = Setting(key, Choice((value,)), value, "")
            with suppress(ValueError):
                parameters[key] = Setting(key, Number(-1e9, 1e9), float(value), "")
    return parameters


class FilterCache:
    """A `FilterSource` that reads a user's file once, and again only when told to."""

    def __init__(self) -> None:
        self.own: dict[str, Filter] = {}
        self._watchers: dict[str, Watcher] = {}
        self._proven: set[str] = set()
        self.waiting: set[str] = set()  # those that have had no good version yet

    def __call__(self, name: str) -> Filter:
        if name in builtin_filters():
            return builtin_filters()[name]
        if name not in self.own:
            self.own[name] = load_filter(name)
            self._watchers[name] = Watcher(self.own[name].files)
        return self.own[name]

    @property
    def names(self) -> list[str]:
        return [*builtin_filters(), *self.own]

    def is_to_blame(self, name: str, error: InputError) -> bool:
        """Whether the error lies in this filter's own text."""
        files = self.own[name].files if name in self.own and name not in self.waiting else ()
        return str(error).startswith(tuple(f"{file}:" for file in files))

    def stand_in(self, spec: Spec, error: InputError | None = None) -> None:
        """Shows stripes for a file that cannot be drawn, and watches it for the fix."""
        name, path = spec.name, Path(spec.name)
        known = self.own.get(name) or Filter(name, path, (), _guessed_parameters(spec), {})
        tags = {tag: value for tag, value in known.tags.items() if tag in ("summary", "twin")}
        self.own[name] = replace(known, lines=builtin_glsl("passes/waiting.glsl"), tags=tags)
        self._watchers.setdefault(name, Watcher([path]))
        self._watch_culprit(name, error)
        self._proven.add(name)
        self.waiting.add(name)

    def _watch_culprit(self, name: str, error: InputError | None) -> None:
        """The fault may be in an included file, which a filter that fails to load does not list."""
        if place := re.match(r"(.+?):\d+: ", str(error)):
            self._watchers[name].add([Path(place[1])])

    def read(self, name: str) -> Filter:
        """The file as it is now. From here on, all that it includes is watched."""
        try:
            fresh = load_filter(name)
        except InputError as error:
            self._watch_culprit(name, error)
            raise
        self._watchers[name].add(fresh.files)
        return fresh

    def accept(self) -> None:
        self._proven = set(self.own)

    def reject(self) -> None:
        """Forgets the files read since `accept`, which may not compile."""
        for name in set(self.own) - self._proven:
            del self.own[name], self._watchers[name]

    def has_changed(self, name: str, now: float) -> bool:
        return name in self.own and self._watchers[name].has_settled(now)

    def reload(self, name: str, prove: Callable[[], None]) -> None:
        """Keeps the old version if reading the file, or `prove`, raises InputError."""
        old, self.own[name] = self.own[name], self.read(name)
        try:
            prove()
        except InputError:
            self.own[name] = old
            raise
        self.waiting.discard(name)
