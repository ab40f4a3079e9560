"""Marking in a child process, which can be ended when a filter hangs or crashes the driver."""

import json
import os
import threading
from contextlib import suppress
from typing import Any

from viewer.analysis.exercises.catalogue import exercise_named
from viewer.analysis.exercises.verdict import Mistake, Verdict, unfinished
from viewer.errors import InputError, OpenGLError
from viewer.loaders.processes import Child, end, start_python

SECONDS_PER_FILE = 10.0
_SECONDS_TO_START = 60.0


class CrashError(InputError):
    """The filter took the driver down with it."""


def _exchange(child: Child, request: bytes, seconds: float) -> dict[str, Any] | None:
    """None if the child has died. TimeoutError if it had to be ended."""
    assert child.stdin and child.stdout
    is_late = threading.Event()

    def give_up() -> None:
        is_late.set()
        child.kill()

    timer = threading.Timer(seconds, give_up)
    timer.start()
    try:
        with suppress(OSError, ValueError):
            child.stdin.write(request)
            child.stdin.flush()
            for line in child.stdout:
                if line.startswith(b"{"):
                    return json.loads(line)
    finally:
        timer.cancel()
    if is_late.is_set():
        raise TimeoutError
    return None


class Marker:
    """One child marks file after file, and is replaced if one of them ends it."""

    def __init__(self) -> None:
        self._child: Child | None = None

    def _started(self) -> Child:
        if self._child is None:
            self._child = child = start_python("-m", "viewer.analysis.exercises.marking")
            greeting = None
            with suppress(TimeoutError):
                greeting = _exchange(child, b"", _SECONDS_TO_START)
            if greeting != {}:
                self.close()
                raise OpenGLError(greeting["no_opengl"] if greeting else "OpenGL did not start for marking")
            return child
        return self._child

    def mark(self, path: str | os.PathLike[str], name: str | None) -> Verdict:
        """With no name, as the exercise that the file's header names."""
        file = os.fspath(path) if isinstance(path, os.PathLike) else path
        if not (isinstance(file, str) and file.lower().endswith(".glsl")):
            raise InputError(f"{file}: a filter to check is a file whose name ends in .glsl")
        if name is not None:
            exercise_named(name)
        try:
            answer = _exchange(self._started(), f"{json.dumps([file, name])}\n".encode(), SECONDS_PER_FILE)
        except TimeoutError:
            self.close()
            return unfinished(f"The filter had not compiled and run after {SECONDS_PER_FILE:g} seconds.")
        if answer is None:
            self.close()
            raise CrashError(f"{file}: the OpenGL driver crashed on this filter")
        if "error" in answer:
            raise InputError(answer["error"])
        return Verdict(
            answer["passed"], answer["psnr"], tuple(Mistake(**each) for each in answer["mistakes"])
        )

    def interrupt(self) -> None:
        """From another thread: makes a `mark` that is under way fail at once."""
        if child := self._child:
            child.kill()

    def close(self) -> None:
        child, self._child = self._child, None
        if child:
            end(child)
