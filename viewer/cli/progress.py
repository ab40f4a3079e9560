"""A progress bar on standard error: only on a terminal, and only once the work has proved slow."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from viewer.errors import one_line
from viewer.loaders.log import LoadLog

_PATIENCE_SECONDS = 0.5
_REFRESH_SECONDS = 0.1


@dataclass
class Progress:
    """How far a command is: by `log` while it loads, and then by what it reports."""

    title: str
    log: LoadLog = field(default_factory=LoadLog)
    fraction: float | None = None

    def report(self, fraction: float) -> None:
        self.fraction = fraction

    def state(self) -> tuple[str, float | None]:
        """What is being done, and how much of it if that is known."""
        if self.fraction is not None:
            return (self.title, self.fraction) if self.fraction < 1 else ("Finishing", None)
        activity, fraction = self.log.activity or "Loading", self.log.fraction
        return activity[0].upper() + activity[1:], fraction if 0 < fraction < 1 else None


def _draw(progress: Progress, ended: threading.Event) -> None:
    if ended.wait(_PATIENCE_SECONDS):
        return
    from rich import progress as bars
    from rich.console import Console

    bar = bars.Progress(
        bars.TextColumn("{task.description}", markup=False),
        bars.BarColumn(),
        bars.TaskProgressColumn(),
        bars.TimeRemainingColumn(),
        console=Console(stderr=True),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
    )
    with bar:
        stage = None
        while not ended.is_set():
            activity, fraction = progress.state()
            # Each stage is a task of its own, so that one's pace does not predict the next.
            if stage != (activity, fraction is None):
                stage = activity, fraction is None
                for finished in bar.task_ids:
                    bar.remove_task(finished)
                task = bar.add_task(one_line(activity), total=None if fraction is None else 1, visible=False)
            bar.update(task, completed=fraction or 0, visible=True, refresh=True)
            ended.wait(_REFRESH_SECONDS)


@contextmanager
def progress_bar(title: str) -> Iterator[Progress]:
    progress = Progress(title)
    if not sys.stderr.isatty():
        yield progress
        return
    # A thread, because decoding an image or making its mip levels reports nothing until it ends.
    ended = threading.Event()
    drawer = threading.Thread(target=_draw, args=(progress, ended), daemon=True)
    drawer.start()
    try:
        yield progress
    finally:
        ended.set()
        drawer.join()
