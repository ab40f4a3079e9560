"""Giving freed memory back to the system, which glibc is slow to do. Elsewhere this does nothing."""

import ctypes
import sys

_M_ARENA_MAX = -8
_LIBC = ctypes.CDLL(None) if sys.platform == "linux" else None


def share_one_heap() -> None:
    """Call before any thread starts. A loading thread's own heap would keep up to 64 MiB past a trim."""
    if mallopt := getattr(_LIBC, "mallopt", None):
        mallopt(_M_ARENA_MAX, 1)


def trim_heap() -> None:
    """Takes a few milliseconds."""
    if malloc_trim := getattr(_LIBC, "malloc_trim", None):
        malloc_trim(ctypes.c_size_t(0))
