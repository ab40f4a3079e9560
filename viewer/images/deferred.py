"""Texels that are decoded when they are first read."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np


@dataclass(eq=False)
class Deferred:
    """What is known of an image's texels, and the way to get them. Any thread may ask."""

    shape: tuple[int, ...]
    dtype: np.dtype
    # Given `uses`, which decide what stands in for texels that turn out to be damaged.
    # It may add an opaque fourth channel to 8-bit RGB.
    decode: Callable[[set[str]], np.ndarray]
    top_rows: np.ndarray | None = None
    # Whether texels that were decoded only to learn a fact may stay for their real use.
    may_linger: bool = True
    texels: np.ndarray | None = None
    uses: set[str] = field(default_factory=set)
    _lock: threading.Lock = field(default_factory=threading.Lock)

    def get(self) -> np.ndarray:
        with self._lock:
            if (texels := self.texels) is None:
                self.texels = texels = self.decode(self.uses)
            return texels
