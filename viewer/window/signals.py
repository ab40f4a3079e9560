"""Ctrl+C and SIGTERM, when they land where Python cannot raise them."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def lost_exits() -> Iterator[Callable[[], None]]:
    """Gives a function that raises again any exit that was lost.

    A signal's handler runs in the next Python code, which is often one of glfw's callbacks. No exception
    can cross the C code above that, so ctypes reports it as unraisable and goes on.
    """
    lost: list[BaseException] = []
    usual = sys.unraisablehook

    def keep(report: "sys.UnraisableHookArgs") -> None:
        if isinstance(report.exc_value, SystemExit | KeyboardInterrupt):
            lost.append(report.exc_value)
        else:
            usual(report)

    def raise_again() -> None:
        if lost:
            raise lost.pop()

    sys.unraisablehook = keep
    try:
        yield raise_again
    finally:
        sys.unraisablehook = usual
