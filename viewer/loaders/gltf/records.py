"""Typed access to the JSON, so that every fault is reported with its place in the file."""

import json
from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

T = TypeVar("T")
_LARGEST = 3.4e38  # of float32


class Invalid(Exception):
    """What is wrong with the file; the caller adds its name."""


def brief(value: object) -> str:
    """A value as it can be quoted in a message of one line."""
    if isinstance(value, dict | list):
        return "an object" if isinstance(value, dict) else f"a list of {len(value)}"
    text = json.dumps(value, ensure_ascii=False).encode(errors="replace").decode()
    return text if len(text) <= 80 else f"{text[:77]}..."


class Record:
    """A JSON object. A null counts as absent, and a default of None means that the key is required."""

    __slots__ = ("fields", "root", "where")

    def __init__(self, fields: object, where: str, root: "Record | None" = None) -> None:
        if not isinstance(fields, dict):
            raise Invalid(f"{where or 'the top level'} should be an object, not {brief(fields)}")
        self.fields: dict[str, Any] = fields
        self.where = where
        self.root: Record = root or self

    def __contains__(self, key: str) -> bool:
        return self.fields.get(key) is not None

    def place(self, key: str) -> str:
        return f"{self.where}.{key}" if self.where else key

    def child(self, key: str) -> "Record":
        return Record(self._get(key, {}), self.place(key), self.root)

    def extension(self, name: str) -> "Record | None":
        extensions = self.child("extensions")
        return extensions.child(name) if name in extensions else None

    def items(self, key: str) -> list[Any]:
        value = self._get(key, [])
        if not isinstance(value, list):
            raise self._wrong(key, "a list", value)
        return value

    def item(self, key: str, index: int) -> "Record":
        return Record(self.items(key)[index], f"{self.place(key)}[{index}]", self.root)

    def records(self, key: str) -> list["Record"]:
        return [self.item(key, index) for index in range(len(self.items(key)))]

    def index(self, key: str, table: str) -> int:
        """An index into one of the file's top-level lists."""
        return self._index(key, self._get(key, None), table)

    def indices(self, key: str, table: str) -> list[int]:
        return [self._index(key, value, table) for value in self.items(key)]

    def follow(self, key: str, table: str) -> "Record":
        return self.root.item(table, self.index(key, table))

    def integer(self, key: str, default: int | None = None, *, least: int = 0) -> int:
        return self._integer(key, self._get(key, default), least)

    def number(self, key: str, default: float) -> float:
        return self._number(key, self._get(key, default))

    def numbers(self, key: str, default: Sequence[float]) -> list[float]:
        """As many numbers as the default has."""
        if key not in self:
            return list(default)
        values = self.items(key)
        if len(values) != len(default):
            raise self._wrong(key, f"{len(default)} numbers", values)
        return [self._number(key, value) for value in values]

    def text(self, key: str, default: str | None = None) -> str:
        value = self._get(key, default)
        if not isinstance(value, str):
            raise self._wrong(key, "a string", value)
        return value

    def flag(self, key: str) -> bool:
        value = self._get(key, False)
        if not isinstance(value, bool):
            raise self._wrong(key, "true or false", value)
        return value

    def choice(self, key: str, options: Mapping[Any, T], default: int | str | None = None) -> T:
        value = self._get(key, default)
        if isinstance(value, dict | list | bool) or value not in options:
            raise self._wrong(key, f"one of {', '.join(map(str, options))}", value)
        return options[value]

    def _get(self, key: str, default: object) -> Any:
        value = self.fields.get(key)
        if value is None and default is None:
            raise Invalid(f"{self.place(key)} is missing")
        return default if value is None else value

    def _integer(self, key: str, value: Any, least: int) -> int:
        # JSON has one kind of number, so 3.0 is an integer too.
        if type(value) not in (int, float) or not least <= value < 2**53 or value != int(value):
            raise self._wrong(key, f"a whole number from {least} up", value)
        return int(value)

    def _number(self, key: str, value: Any) -> float:
        if type(value) not in (int, float) or not abs(value) <= _LARGEST:
            raise self._wrong(key, "a finite number", value)
        return float(value)

    def _index(self, key: str, value: object, table: str) -> int:
        index, count = self._integer(key, value, 0), len(self.root.items(table))
        if index >= count:
            raise Invalid(f"{self.place(key)} refers to {table}[{index}], but the file has {count} of those")
        return index

    def _wrong(self, key: str, expected: str, value: object) -> Invalid:
        return Invalid(f"{self.place(key)} should be {expected}, not {brief(value)}")
