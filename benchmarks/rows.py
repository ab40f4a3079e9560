"""What a section yields, and the table of its rows."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass


class Skipped(Exception):
    """The section, the rest of it, or a driver cannot run here."""


@dataclass(frozen=True)
class Row:
    """One figure, with the measurements that it comes from."""

    measure: str
    value: float
    detail: str = ""
    unit: str = ""

    def cell(self) -> str:
        value = str(self.value) if isinstance(self.value, int) else f"{self.value:.2f}"
        return value + self.unit + (f" ({self.detail})" if self.detail else "")


@dataclass(frozen=True)
class Point:
    """One SPEC's quality and cost on one scene, against one truth."""

    scene: str
    truth: str
    spec: str
    psnr: float
    reads: float | None  # a hardware filter's cannot be counted

    @property
    def filter(self) -> str:
        return self.spec.partition(":")[0]


def time_ratio(measure: str, ours: float, theirs: float) -> Row:
    """Of seconds."""
    return Row(measure, ours / theirs, f"{ours * 1000:.1f} / {theirs * 1000:.1f} ms")


def memory_ratio(measure: str, ours: float, theirs: float) -> Row:
    """Of bytes."""
    return Row(measure, ours / theirs, f"{ours / 2**20:.0f} / {theirs / 2**20:.0f} MiB")


def table(heads: Sequence[str], lines: Iterable[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(cells)} |" for cells in (heads, ["---"] * len(heads), *lines))


def row_table(by_driver: Mapping[str, Sequence[Row]]) -> str:
    """With a column for each driver."""
    columns = [{row.measure: row.cell() for row in rows} for rows in by_driver.values()]
    measures = dict.fromkeys(measure for column in columns for measure in column)
    lines = ([measure, *(column.get(measure, "") for column in columns)] for measure in measures)
    return table(["Measure", *by_driver], lines)
