"""A rectangle of pixels."""

from typing import NamedTuple


class Rect(NamedTuple):
    """In pixels, from the top left."""

    x: int
    y: int
    width: int
    height: int

    def contains(self, x: float, y: float) -> bool:
        return self.x <= x < self.x + self.width and self.y <= y < self.y + self.height

    def covers(self, other: "Rect") -> bool:
        last = other.x + other.width - 1, other.y + other.height - 1
        return self.contains(other.x, other.y) and self.contains(*last)
