"""What a diagram draws on. Lengths are in interface units, from the top left; colours are sRGB in 0..1."""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from typing import Literal, NamedTuple, Protocol

import numpy as np

Color = tuple[float, float, float, float]
Point = tuple[float, float]
# 15, 16 medium, 13 and 13 medium units high; or regular, and this many.
Style = Literal["body", "strong", "small", "heading"] | float


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.x + self.width

    @property
    def bottom(self) -> float:
        return self.y + self.height

    def contains(self, x: float, y: float) -> bool:
        return self.x <= x < self.right and self.y <= y < self.bottom


class Sketch(Protocol):
    scale: float  # device pixels to a unit

    def clipped(self, box: Box) -> AbstractContextManager[None]: ...

    def fill(self, box: Box, color: Color, rounding: float = 0.0) -> None: ...

    def polygon(self, points: Sequence[Point], color: Color) -> None:
        """Filled, and convex."""

    def line(
        self, points: Sequence[Point], color: Color, thickness: float = 1.0, closed: bool = False
    ) -> None: ...

    def dot(self, centre: Point, radius: float, color: Color) -> None: ...

    def image(self, box: Box, pixels: np.ndarray) -> None:
        """uint8 RGBA with straight alpha, stretched without smoothing."""

    def text(self, at: Point, text: str, color: Color, style: Style = "body") -> None:
        """One line, by its top left corner."""

    def text_width(self, text: str, style: Style = "body") -> float: ...
