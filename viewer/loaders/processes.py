"""Child processes for native decoders, which damaged data can crash or hang."""

import contextlib
import os
import subprocess
import sys
from collections.abc import Mapping

Child = subprocess.Popen[bytes]


def start_python(*arguments: str, environment: Mapping[str, str] | None = None) -> Child:
    """With pipes in and out. It finds the packages that we find, and needs no threads for algebra."""
    paths = os.pathsep.join(str(path) or "." for path in sys.path)
    return subprocess.Popen(
        [sys.executable, "-P", *arguments],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env={**os.environ, **(environment or {}), "PYTHONPATH": paths, "OPENBLAS_NUM_THREADS": "1"},
    )


def end(child: Child) -> None:
    child.kill()
    with contextlib.suppress(OSError), child:  # closes the pipes, and waits
        pass
