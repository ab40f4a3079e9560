"""The last good version of each of the user's filters."""

from collections.abc import Callable

from viewer.errors import InputError
from viewer.glsl.filters import Filter, builtin_filters, load_filter
from viewer.window.state.watching import Watcher


class FilterCache:
    """A `FilterSource` that reads a user's file once, and again only when told to."""

    def __init__(self) -> None:
        self.own: dict[str, Filter] = {}
        self._watchers: dict[str, Watcher] = {}
        self._proven: set[str] = set()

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
        old, self.own[name] = self.own[name], load_filter(name)
        self._watchers[name].add(self.own[name].files)
        try:
            prove()
        except InputError:
            self.own[name] = old
            raise
