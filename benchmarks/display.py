"""A display of its own, for the sections that open the real window."""

import shutil
import subprocess
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from benchmarks.rows import Skipped


def start(stack: ExitStack, command: list[str], **options: Any) -> subprocess.Popen[bytes]:
    process = stack.enter_context(subprocess.Popen(command, **options))
    stack.callback(process.terminate)
    return process


def on_own_display(stack: ExitStack) -> list[str]:
    """What to put before a command."""
    if not (shutil.which("Xvfb") and Path("/proc/self/stat").exists()):
        raise Skipped("it needs Linux and Xvfb")
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1280x800x24"]
    server = start(stack, command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    number = server.stdout.readline().decode().strip() if server.stdout else ""
    if not number:
        raise ChildProcessError("Xvfb did not start")
    return ["env", "-u", "WAYLAND_DISPLAY", f"DISPLAY=:{number}", "XDG_SESSION_TYPE=x11"]
