"""The processor time of the real window, left alone on a display of its own."""

import os
import shutil
import subprocess
import time
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from benchmarks.data import ROOT
from benchmarks.processes import texelscope
from benchmarks.rows import Row, Skipped

_WATCHED_SECONDS = 5
_MOST_SECONDS_TO_SETTLE = 30


def _start(stack: ExitStack, command: list[str], **options: Any) -> subprocess.Popen[bytes]:
    process = stack.enter_context(subprocess.Popen(command, **options))
    stack.callback(process.terminate)
    return process


def _display(stack: ExitStack) -> str:
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1280x800x24"]
    server = _start(stack, command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    number = server.stdout.readline().decode().strip() if server.stdout else ""
    if not number:
        raise ChildProcessError("Xvfb did not start")
    return f":{number}"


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
    if not (shutil.which("Xvfb") and Path("/proc/self/stat").exists()):
        raise Skipped("it needs Linux and Xvfb")
    with ExitStack() as stack:
        env = {key: value for key, value in os.environ.items() if key != "WAYLAND_DISPLAY"}
        env |= {"DISPLAY": _display(stack), "XDG_SESSION_TYPE": "x11"}
        window = _start(stack, texelscope(), cwd=ROOT, env=env)
        for _ in range(_MOST_SECONDS_TO_SETTLE):
            if _share_of_a_core(window, 1) < 0.1:
                break
        share = _share_of_a_core(window, _WATCHED_SECONDS)
    yield Row("The window at rest, share of a core", 100 * share, f"over {_WATCHED_SECONDS} s", "%")
