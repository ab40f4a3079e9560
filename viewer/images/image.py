"""An image, as its file stores it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Literal

import numpy as np

from viewer.images.color import decode_srgb, encode_srgb
from viewer.images.deferred import Deferred
from viewer.images.resample import strips


class _Pixels:
    """A field that is given an array or a `Deferred`, and always reads as an array."""

    def __get__(self, image: "Image | None", owner: type) -> np.ndarray:
        if image is None:
            raise AttributeError  # tells the dataclass that there is no default
        held = image._held
        return held.get()[..., : held.shape[2]] if isinstance(held, Deferred) else held

    def __set__(self, image: "Image", value: np.ndarray | Deferred) -> None:
        vars(image)["_pixels"] = value


@dataclass(frozen=True, eq=False, repr=False)
class Image:
    """Texels as the file stores them: top row first, all finite. They may be decoded on first use."""

    name: str
    # height x width x channels (grey, grey + alpha, RGB or RGBA); uint8, uint16 or float32.
    pixels: _Pixels = _Pixels()
    # The file's own levels 1, 2, ..., in the same form.
    stored_levels: tuple[np.ndarray, ...] = ()
    # How the file keeps them, for people: "PNG", "KTX2, Basis ETC1S", "DDS, BC5".
    format: str = ""
    # What alpha has multiplied already: the stored numbers, or the light that they encode as sRGB.
    premultiplied: Literal["numbers", "light"] | None = None
    signed: bool = False  # floats from a format that runs from -1 to 1
    is_cube: bool = False  # of a cube map, though the texels may be only its first face
    alpha_is_data: bool = False  # the file says that its last channel is not opacity
    # How a GPU container's format says that its 8-bit numbers are encoded. Other files do not say.
    declared: Literal["srgb", "linear"] | None = None

    def __repr__(self) -> str:
        return f"Image({self.name!r}, {self.size[0]} x {self.size[1]})"

    @property
    def _held(self) -> np.ndarray | Deferred:
        return vars(self)["_pixels"]

    @property
    def size(self) -> tuple[int, int]:
        return self._held.shape[1], self._held.shape[0]

    @property
    def channels(self) -> int:
        return self._held.shape[2]

    @property
    def dtype(self) -> np.dtype:
        return self._held.dtype

    @property
    def is_decoded(self) -> bool:
        return not isinstance(self._held, Deferred) or self._held.texels is not None

    @property
    def padded(self) -> np.ndarray | None:
        """Opaque 8-bit RGBA, if an RGB image's decoder left it so: `pixels` is a view of it."""
        if (
            isinstance(self._held, Deferred)
            and self.channels == 3
            and (texels := self._held.get()).shape[2] == 4
        ):
            return texels
        return None

    def forget(self) -> None:
        """Frees the texels, if they can be decoded again."""
        if isinstance(self._held, Deferred):
            self._held.texels = None

    @property
    def top_rows(self) -> np.ndarray | None:
        """The first few rows of a deferred image, if they were read with its header."""
        return self._held.top_rows if isinstance(self._held, Deferred) else None

    def note_use(self, role: str) -> None:
        """So that the right thing stands in for it, should it turn out to be damaged."""
        if isinstance(self._held, Deferred):
            self._held.uses.add(role)

    @contextmanager
    def glance(self) -> Iterator[None]:
        """For learning a fact from the texels: a large model's do not pile up in memory for that."""
        was_decoded = self.is_decoded
        yield
        if isinstance(self._held, Deferred) and not (was_decoded or self._held.may_linger):
            self.forget()

    @property
    def is_linear(self) -> bool:
        """Floats hold linear light; integers, when used as colour, hold sRGB."""
        return self.dtype.kind == "f"

    @property
    def top(self) -> int:
        """The stored number that stands for 1."""
        return 1 if self.is_linear else int(np.iinfo(self.dtype).max)

    @property
    def has_alpha(self) -> bool:
        """Whether any texel is less than opaque."""
        if self.alpha_is_data or self.channels not in (2, 4):
            return False
        if self.top_rows is not None and self.top_rows[..., -1].min() < self.top:
            return True
        # Not a cached_property, which before Python 3.12 has one lock for all images.
        if "_has_alpha" not in vars(self):
            with self.glance():
                vars(self)["_has_alpha"] = bool(self.pixels[..., -1].min() < self.top)
        return vars(self)["_has_alpha"]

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
