"""The marks in a lesson's words: keys and names between backticks, and formulas between dollar signs."""

import re
from typing import Literal

Kind = Literal["plain", "key", "code", "formula"]
# A formula has no space just inside its signs, so prices stay text.
_MARKED = re.compile(r"`([^`]+)`|\$([^$\s](?:[^$]*[^$\s])?)\$")
_KEY = re.compile(
    r"((Shift|Ctrl|Alt)\+)*"
    r"([A-Z0-9\[\]?=+,.-]|F\d\d?|Shift|Ctrl|Space|Tab|Esc|Enter|Home|End|Up|Down|Left|Right|Page(Up|Down))"
)


def stretches(text: str) -> list[tuple[str, Kind]]:
    """Without their marks."""
    found: list[tuple[str, Kind]] = []
    end = 0
    for match in _MARKED.finditer(text):
        name, formula = match.groups()
        kind: Kind = "formula" if formula else "key" if _KEY.fullmatch(name) else "code"
        found += [(text[end : match.start()], "plain"), (name or formula, kind)]
        end = match.end()
    found.append((text[end:], "plain"))
    return [each for each in found if each[0]]
