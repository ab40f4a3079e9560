"""An image, as its file stores it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from viewer.images.color import decode_srgb, encode_srgb
from viewer.images.resample import strips


@dataclass(frozen=True, eq=False)
class Image:
    """Texels as the file stores them: top row first, all finite."""

    name: str
    # height x width x channels (grey, grey + alpha, RGB or RGBA); uint8, uint16 or float32.
    pixels: np.ndarray
    # The file's own levels 1, 2, ..., in the same form.
    stored_levels: tuple[np.ndarray, ...] = ()
    # How the file keeps them, for people: "PNG", "KTX2, Basis ETC1S", "DDS, BC5".
    format: str = ""
    # What alpha has multiplied already: the stored numbers, or the light that they encode as sRGB.
    premultiplied: Literal["numbers", "light"] | None = None
    signed: bool = False  # floats from a format that runs from -1 to 1
    is_cube: bool = False  # of a cube map, though the texels may be only its first face
    alpha_is_data: bool = False  # the file says that its last channel is not opacity

    @property
    def size(self) -> tuple[int, int]:
        return self.pixels.shape[1], self.pixels.shape[0]

    @property
    def is_linear(self) -> bool:
        """Floats hold linear light; integers, when used as colour, hold sRGB."""
        return self.pixels.dtype.kind == "f"

    @property
    def top(self) -> int:
        """The stored number that stands for 1."""
        return 1 if self.is_linear else int(np.iinfo(self.pixels.dtype).max)

    @cached_property
    def has_alpha(self) -> bool:
        """Whether any texel is less than opaque."""
        if self.alpha_is_data or self.pixels.shape[2] not in (2, 4):
            return False
        return bool(self.pixels[..., -1].min() < self.top)

    def straight_pixels(self) -> np.ndarray:
        """With straight alpha, for what cannot hold premultiplied colour. Integers lose any glow."""
        if not (self.premultiplied and self.has_alpha):
            return self.pixels
        pixels = self.pixels.copy()
        is_encoded = self.premultiplied == "light" and not self.is_linear
        for rows in strips(*self.size):
            values = pixels[rows].astype(float) / self.top
            color, alpha = values[..., :-1], np.where(values[..., -1:] > 0, values[..., -1:].clip(max=1), 1)
            color = encode_srgb(decode_srgb(color) / alpha) if is_encoded else color / alpha
            pixels[rows, :, :-1] = (
                color.clip(-1e30, 1e30) if self.is_linear else np.rint(color.clip(0, 1) * self.top)
            )
        return pixels
