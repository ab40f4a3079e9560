"""The processor time of the real window, left alone on a display of its own."""

import os
import subprocess
import time
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path

from benchmarks.data import ROOT
from benchmarks.display import on_own_display, start
from benchmarks.processes import texelscope
from benchmarks.rows import Row

_WATCHED_SECONDS = 5
_MOST_SECONDS_TO_SETTLE = 30


def _share_of_a_core(process: subprocess.Popen[bytes], seconds: float) -> float:
    def used() -> float:
        if process.poll() is not None:
            raise ChildProcessError(f"the window closed with status {process.returncode}")
        user, system = Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()[11:13]
        return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")

    before = used()
    time.sleep(seconds)
    return (used() - before) / seconds


def measure(folder: Path) -> Iterator[Row]:
    with ExitStack() as stack:
        window = start(stack, [*on_own_display(stack), *texelscope()], cwd=ROOT)
        for _ in range(_MOST_SECONDS_TO_SETTLE):
            if _share_of_a_core(window, 1) < 0.1:
                break
        share = _share_of_a_core(window, _WATCHED_SECONDS)
    yield Row("The window at rest, share of a core", 100 * share, f"over {_WATCHED_SECONDS} s", "%")
