"""Texels that are decoded when they are first read."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np


@dataclass(eq=False)
class Deferred:
    """What an image's header says of its texels, and the way to get them. Any thread may ask."""

    shape: tuple[int, ...]
    dtype: np.dtype
    decode: Callable[[], np.ndarray]
    # The first rows alone, at a small part of the cost; None where the file does not allow it.
    top_rows: Callable[[], np.ndarray | None] = lambda: None
    # Whether texels that were decoded only to learn a fact may stay for their real use.
    may_linger: bool = True
    texels: np.ndarray | None = None
    _lock: threading.Lock = field(default_factory=threading.Lock)

    def get(self) -> np.ndarray:
        with self._lock:
            if (texels := self.texels) is None:
                self.texels = texels = self.decode()
            return texels
