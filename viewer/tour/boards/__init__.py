"""Live diagrams, one module each, named as lessons name them but with underscores.

A board has `ALT`, which says what it shows; `VALUES`, a `Value` for each thing that can be dragged; and
`draw(easel, box)`, which depends on nothing but the easel. Modules that begin with `_` are shared parts.
"""

import importlib
import pkgutil
from collections.abc import Mapping
from functools import cache
from types import ModuleType
from typing import Any, NamedTuple

from viewer.errors import InputError, unknown
from viewer.settings.kinds import Number


class Value(NamedTuple):
    """A number, or a tuple of them such as a point, and the range of each."""

    start: Any
    low: float
    high: float
    whole: bool = False

    def parse(self, name: str, given: Any) -> Any:
        kind = Number(self.low, self.high, whole=self.whole)
        if not isinstance(self.start, tuple):
            return kind.parse(name, given)
        if not (isinstance(given, list) and len(given) == len(self.start)):
            raise InputError(f"{name} must be a list of {len(self.start)} numbers")
        return tuple(kind.parse(name, each) for each in given)


@cache
def board_names() -> tuple[str, ...]:
    return tuple(
        each.name.replace("_", "-") for each in pkgutil.iter_modules(__path__) if each.name[0] != "_"
    )


def board(name: str) -> ModuleType:
    return importlib.import_module(f"{__name__}.{name.replace('-', '_')}")


def start_values(name: str | None, given: Mapping[str, Any]) -> tuple[tuple[str, Any], ...]:
    """Those of a lesson, checked. The board is not imported unless there are some."""
    if given and name is None:
        raise InputError("there is no board to take them")
    declared = board(name).VALUES if given and name else {}
    for key in given:
        if key not in declared:
            raise unknown("value", key, declared)
    return tuple((key, declared[key].parse(key, value)) for key, value in given.items())


def values_for(name: str, chosen: tuple[tuple[str, Any], ...]) -> dict[str, Any]:
    return {key: value.start for key, value in board(name).VALUES.items()} | dict(chosen)
