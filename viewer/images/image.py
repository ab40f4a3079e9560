"""An image, as its file stores it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np


@dataclass(frozen=True, eq=False)
class Image:
    """Texels as the file stores them: top row first, straight alpha, all finite."""

    name: str
    # height x width x channels (grey, grey + alpha, RGB or RGBA); uint8, uint16 or float32.
    pixels: np.ndarray
    # The file's own levels 1, 2, ..., in the same form.
    stored_levels: tuple[np.ndarray, ...] = ()
    # How the file keeps them, for people: "PNG", "KTX2, Basis ETC1S", "DDS, BC5".
    format: str = ""

    @property
    def size(self) -> tuple[int, int]:
        return self.pixels.shape[1], self.pixels.shape[0]

    @property
    def is_linear(self) -> bool:
        """Floats hold linear light; integers, when used as colour, hold sRGB."""
        return self.pixels.dtype.kind == "f"

    @cached_property
    def has_alpha(self) -> bool:
        """Whether any texel is less than opaque."""
        if self.pixels.shape[2] not in (2, 4):
            return False
        return bool(self.pixels[..., -1].min() < (1 if self.is_linear else np.iinfo(self.pixels.dtype).max))
