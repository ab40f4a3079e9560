"""The warnings, files and progress of one load."""

import threading
from dataclasses import dataclass, field
from pathlib import Path

from viewer import limits
from viewer.errors import FatalInputError

_LOCK = threading.Lock()


@dataclass
class LoadLog:
    """What a load has to say beside its result. Another thread may read it while the load runs."""

    warnings: list[str] = field(default_factory=list)
    # How things were read, where nothing is amiss: for `info` and the panel.
    notes: list[str] = field(default_factory=list)
    # Every file that was read, or looked for in vain: a change to one is a reason to load again.
    files: set[Path] = field(default_factory=set)
    activity: str = ""
    fraction: float = 0.0
    texels: int = 0
    # Checksums of the images whose decoding was put off: damage in them adds to `warnings` after the load.
    deferred: set[int] = field(default_factory=set)
    # For a reload, the last load's `deferred`. Any other image may be half written, so it is decoded at once.
    trusted: set[int] | None = None

    def warn(self, message: str) -> None:
        with _LOCK:
            if message not in self.warnings:
                self.warnings.append(message)

    def note(self, message: str) -> None:
        if message not in self.notes:
            self.notes.append(message)

    def spend_texels(self, name: str, count: int) -> None:
        """Counts an image before it is decoded, on any thread, against the limit on them all."""
        with _LOCK:
            self.texels = total = self.texels + count
        if total > limits.MODEL_PIXELS:
            raise FatalInputError(
                f"{name}: with this image, the model's images are over the limit of "
                f"{limits.MODEL_PIXELS:,} pixels in all; use fewer or smaller ones"
            )

    def progress(self, activity: str, fraction: float) -> None:
        self.activity, self.fraction = activity, fraction
