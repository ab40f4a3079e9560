"""A measurement beside its target, and the table of them."""

import operator
from dataclasses import asdict, dataclass
from typing import Any, Literal

_TESTS = {"at most": operator.le, "at least": operator.ge, "under": operator.lt, "over": operator.gt}


class Skipped(Exception):
    """The section, or the rest of it, cannot run here."""


@dataclass(frozen=True)
class Row:
    measure: str
    value: float
    bound: Literal["at most", "at least", "under", "over"]
    target: float
    detail: str = ""
    unit: str = ""

    @property
    def is_met(self) -> bool:
        return bool(_TESTS[self.bound](self.value, self.target))

    def as_json(self) -> dict[str, Any]:
        return {**asdict(self), "met": self.is_met}

    def cells(self) -> list[str]:
        value = str(self.value) if isinstance(self.value, int) else f"{self.value:.2f}"
        target = f"{self.bound} {self.target:g}{self.unit}"
        return [self.measure, value + self.unit, target, "met" if self.is_met else "**missed**", self.detail]


def time_ratio(measure: str, ours: float, theirs: float, target: float) -> Row:
    """Of seconds."""
    return Row(measure, ours / theirs, "at most", target, f"{ours * 1000:.1f} ms / {theirs * 1000:.1f} ms")


def memory_ratio(measure: str, ours: float, theirs: float, target: float) -> Row:
    """Of bytes."""
    return Row(
        measure, ours / theirs, "at most", target, f"{ours / 2**20:.0f} MiB / {theirs / 2**20:.0f} MiB"
    )


def markdown(sections: dict[str, list[Row]]) -> str:
    lines = [["Section", "Measure", "Result", "Target", "Verdict", "From"], ["---"] * 6]
    lines += [[name, *row.cells()] for name, rows in sections.items() for row in rows]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)
