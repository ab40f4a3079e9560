"""What `bake` did, and what it could not do."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Change:
    """One repair. The figures are the check's own measure; `after` is None if it finds nothing to measure."""

    check: str
    texture: str
    change: str  # for people: "flipped green"
    before: float | None = None
    after: float | None = None


@dataclass(frozen=True)
class Unfixed:
    """A finding that is still true of the output."""

    check: str
    texture: str
    message: str  # the finding's own
    why: str


@dataclass(frozen=True)
class Baked:
    output: Path
    changes: tuple[Change, ...] = ()
    unfixed: tuple[Unfixed, ...] = ()
    summary: str = ""  # what the output holds, in one line
