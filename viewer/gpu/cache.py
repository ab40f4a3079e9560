"""A cache of OpenGL objects, which nothing frees unless told to."""

from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterator
from typing import Generic, Protocol, TypeVar
from weakref import WeakKeyDictionary


class Releasable(Protocol):
    def release(self) -> None: ...


T = TypeVar("T", bound=Releasable)


class Cache(Generic[T]):
    """Nothing is released before `trim`, so whatever a frame asked for lasts through that frame."""

    def __init__(self, budget: int, weigh: Callable[[T], int] = lambda _: 1) -> None:
        self.budget, self._weigh = budget, weigh
        self._items: OrderedDict[Hashable, T] = OrderedDict()
        self._in_use: set[Hashable] = set()
        self.misses = 0
        # For each holder, the keys that `trim` spares.
        self.holds: WeakKeyDictionary[object, set[Hashable]] = WeakKeyDictionary()

    def __len__(self) -> int:
        return len(self._items)

    def __iter__(self) -> Iterator[T]:
        return iter(self._items.values())

    def __contains__(self, key: Hashable) -> bool:
        return key in self._items

    def put(self, key: Hashable, item: T) -> None:
        """What is already there stays, since a frame may be using it."""
        if self.get(key, lambda: item) is not item:
            item.release()

    def get(self, key: Hashable, make: Callable[[], T]) -> T:
        if key not in self._items:
            self._items[key] = make()
            self.misses += 1
        self._items.move_to_end(key)
        self._in_use.add(key)
        return self._items[key]

    def trim(self) -> None:
        """Releases the least recently used, down to the budget, sparing those used since the last trim."""
        weight = sum(map(self._weigh, self._items.values()))
        for key in list(self._items):
            if weight <= self.budget or key in self._in_use:
                break
            if any(key in held for held in self.holds.values()):
                continue
            weight -= self._weigh(self._items[key])
            self._items.pop(key).release()
        self._in_use.clear()

    def keep(self, wanted: Callable[[T], bool]) -> None:
        for key in [key for key, item in self._items.items() if not wanted(item)]:
            self._items.pop(key).release()

    def release(self) -> None:
        self.keep(lambda _: False)
