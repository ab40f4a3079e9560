"""The kinds of value that a setting can have. Each reads text or Python values, and writes text back."""

import math
import os
import re
from dataclasses import dataclass
from typing import Any, Protocol

from viewer import limits
from viewer.errors import InputError, unknown


class Kind(Protocol):
    """The values that a setting may take, and how they are read from text."""

    @property
    def metavar(self) -> str: ...

    def parse(self, name: str, value: Any) -> Any: ...

    def format(self, value: Any) -> str: ...


def format_number(value: float) -> str:
    """The shortest text that reads back as the same number."""
    return repr(float(value) + 0.0).removesuffix(".0")


def _numbers(value: Any, separator: str) -> list[float]:
    """The finite numbers in a text or a sequence; none if anything else is there."""
    try:
        numbers = [float(part) for part in (re.split(separator, value) if isinstance(value, str) else value)]
    except (TypeError, ValueError, OverflowError):
        return []
    return numbers if all(map(math.isfinite, numbers)) else []


@dataclass(frozen=True)
class Choice:
    values: tuple[str, ...]

    @property
    def metavar(self) -> str:
        return "|".join(self.values) if len(self.values) <= 4 else "NAME"

    def parse(self, name: str, value: Any) -> str:
        if value not in self.values:
            raise unknown(name, str(value), self.values)
        return str(value)

    def format(self, value: str) -> str:
        return value


@dataclass(frozen=True)
class Numbers:
    """One of a few whole numbers."""

    values: tuple[int, ...]

    @property
    def metavar(self) -> str:
        return "|".join(map(str, self.values))

    def parse(self, name: str, value: Any) -> int:
        return int(Choice(tuple(map(str, self.values))).parse(name, str(value)))

    def format(self, value: int) -> str:
        return str(value)


@dataclass(frozen=True)
class Number:
    low: float
    high: float
    whole: bool = False
    # The part of the range that a slider covers, where the whole of it would be unwieldy.
    handy: tuple[float, float] | None = None

    @property
    def metavar(self) -> str:
        return "N" if self.whole else "X"

    def parse(self, name: str, value: Any) -> float:
        numbers = _numbers([value], "")
        if not numbers or not self.low <= numbers[0] <= self.high or (self.whole and numbers[0] % 1):
            kind = "a whole number" if self.whole else "a number"
            raise InputError(f"{name} takes {kind} from {self.low:g} to {self.high:g}, not '{value}'")
        return int(numbers[0]) if self.whole else numbers[0]

    def format(self, value: float) -> str:
        return format_number(value)


@dataclass(frozen=True)
class Flag:
    metavar = "on|off"

    def parse(self, name: str, value: Any) -> bool:
        word = str(value).lower()
        if word not in ("on", "true", "yes", "1", "off", "false", "no", "0"):
            raise InputError(f"{name} takes on or off, not '{value}'")
        return word in ("on", "true", "yes", "1")

    def format(self, value: bool) -> str:
        return "on" if value else "off"


@dataclass(frozen=True)
class Vector:
    metavar = "X,Y,Z"

    def parse(self, name: str, value: Any) -> tuple[float, ...]:
        numbers = _numbers(value, ",")
        if len(numbers) != 3 or max(map(abs, numbers)) > limits.COORDINATE:
            raise InputError(f"{name} takes three numbers X,Y,Z within {limits.COORDINATE:g}, not '{value}'")
        return tuple(numbers)

    def format(self, value: tuple[float, ...]) -> str:
        return ",".join(map(format_number, value))


@dataclass(frozen=True)
class Size:
    metavar = "WxH"

    def parse(self, name: str, value: Any) -> tuple[int, int]:
        numbers = _numbers(value, "[xX\u00d7]")
        if len(numbers) != 2 or any(n % 1 or not 1 <= n <= limits.PICTURE_SIDE for n in numbers):
            raise InputError(f"{name} takes WxH, each from 1 to {limits.PICTURE_SIDE}, not '{value}'")
        if numbers[0] * numbers[1] > limits.PICTURE_PIXELS:
            raise InputError(f"{name} '{value}' is over the limit of {limits.PICTURE_PIXELS:,} pixels")
        return int(numbers[0]), int(numbers[1])

    def format(self, value: tuple[int, int]) -> str:
        return f"{value[0]}x{value[1]}"


@dataclass(frozen=True)
class Color:
    """Parsed to sRGB bytes and an alpha of 255, or to all zeros for `transparent`."""

    metavar = "COLOR|transparent"

    def parse(self, name: str, value: Any) -> tuple[int, ...]:
        if value == "transparent" or (isinstance(value, tuple) and value == (0, 0, 0, 0)):
            return (0, 0, 0, 0)
        numbers = _numbers(value, ",")
        if len(numbers) == 3 or numbers[3:] == [255]:
            scale = 255 if max(numbers) <= 1 else 1
            if all(0 <= n <= 255 for n in numbers):
                return (*(round(n * scale) for n in numbers[:3]), 255)
        from PIL import ImageColor

        text = str(value)
        try:
            channels = ImageColor.getrgb(f"#{text}" if re.fullmatch("[0-9a-fA-F]{6}", text) else text)
        except ValueError:
            raise InputError(f"{name} takes a colour name, #rrggbb or transparent, not '{value}'") from None
        if channels[3:] not in ((), (255,)):
            raise InputError(f"{name} is either opaque or 'transparent', and '{value}' has an alpha")
        return (*(min(channel, 255) for channel in channels[:3]), 255)

    def format(self, value: tuple[int, ...]) -> str:
        return "#{:02x}{:02x}{:02x}".format(*value) if value[3] else "transparent"


@dataclass(frozen=True)
class NameOrFile:
    metavar: str = "NAME|FILE"

    def parse(self, name: str, value: Any) -> str:
        if not isinstance(value, str | os.PathLike) or not os.fspath(value):
            given = f"'{value}'" if isinstance(value, str) else type(value).__name__
            raise InputError(f"{name} takes a name or a file, not {given}")
        return os.fspath(value)

    def format(self, value: str) -> str:
        return value
