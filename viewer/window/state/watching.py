"""Noticing that files have changed, and have then stopped changing."""

from collections.abc import Iterable
from pathlib import Path

SETTLE_SECONDS = 0.3
_Stamp = tuple[int, int, int] | None


def _stamp(path: Path) -> _Stamp:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino


class Watcher:
    """Polls files' times, sizes and inodes, so it needs no thread and no help from the platform."""

    def __init__(self, files: Iterable[Path] = ()) -> None:
        self._seen: dict[Path, _Stamp] = {}
        self._changed_at: float | None = None
        self.add(files)

    def add(self, files: Iterable[Path]) -> None:
        """Files already watched keep their stamps, so a change made during a reload still counts."""
        self._seen |= {path: _stamp(path) for path in files if path not in self._seen}

    def has_settled(self, now: float) -> bool:
        """True once for each burst of changes, when it is over."""
        stamps = {path: _stamp(path) for path in self._seen}
        if stamps != self._seen:
            self._seen, self._changed_at = stamps, now
        if self._changed_at is None or now - self._changed_at < SETTLE_SECONDS:
            return False
        self._changed_at = None
        return True
