"""The process's one windowless device, shared so that its programs are compiled once."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

from viewer.gpu.context import standalone_context
from viewer.gpu.current import setting_current_context_aside
from viewer.gpu.device import Device

_LOCK = threading.RLock()
_entered = 0


@cache
def _device() -> Device:
    return Device(standalone_context())


@contextmanager
def headless_device() -> Iterator[Device]:
    """Current inside the block, for one thread at a time. Scenes are let go when the outermost ends."""
    global _entered
    with _LOCK:
        if _entered:
            yield _device()
            return
        with setting_current_context_aside(), _device().ctx:
            _entered += 1
            try:
                yield _device()
            finally:
                _entered -= 1
                _device().show(None)
