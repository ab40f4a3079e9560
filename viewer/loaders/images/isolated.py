"""Running a native decoder in a child process, where a crash or a hang costs only that image.

A child that answered is kept for the next image, as starting one takes longer than most decoding.
"""

import atexit
import contextlib
import os
import pickle
import sys
import threading
from collections.abc import Callable
from typing import Any, TypeVar

from viewer.loaders.images.texels import Unreadable
from viewer.loaders.processes import Child, end, start_python

_Result = TypeVar("_Result")
_SECONDS, _SECONDS_PER_TEXEL = 10.0, 3e-7  # far more than any sound file takes
_idle: list[Child] = []


def call(function: Callable[..., _Result], *arguments: Any, texels: int) -> _Result:
    """The function's result, or its Unreadable or MemoryError. It must be importable by name."""
    child = _take_child()
    assert child.stdin and child.stdout
    watchdog = threading.Timer(_SECONDS + texels * _SECONDS_PER_TEXEL, child.kill)
    watchdog.daemon = True
    failed = True
    try:
        watchdog.start()
        pickle.dump((function, arguments), child.stdin, protocol=5)
        child.stdin.flush()
        result = pickle.load(child.stdout)
        failed = isinstance(result, Exception)
    except (OSError, EOFError, pickle.UnpicklingError):
        raise Unreadable("its decoder gave up: the data is damaged, or too large for the memory") from None
    finally:
        watchdog.cancel()
        if failed:  # bad data may have spoilt its memory
            end(child)
    if failed:
        raise result
    _idle.append(child)
    return result


def _take_child() -> Child:
    with contextlib.suppress(IndexError):
        while (child := _idle.pop()).poll() is not None:
            end(child)
        return child
    try:
        return start_python("-c", f"from {__name__} import _serve; _serve()")
    except OSError as error:
        raise Unreadable(f"its decoder could not be started: {error.strerror}") from None


@atexit.register
def _end_idle() -> None:
    while _idle:
        end(_idle.pop())


def _serve() -> None:
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what a decoder prints must not pass for an answer
    while True:  # until the parent's end of the pipe closes, and loading raises
        pickle.dump(_answer(*pickle.load(sys.stdin.buffer)), answers, protocol=5)
        answers.flush()


def _answer(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    try:
        return function(*arguments)
    except (Unreadable, MemoryError) as error:
        return error
    except ImportError as error:
        return Unreadable(f"its decoder is not installed ({error})")


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_idle.clear)  # two processes cannot share a pipe
