"""Parts of the window that take the mouse from the picture."""

from collections.abc import Callable
from typing import NamedTuple

from viewer.diagrams.sketch import Box, Point


class Hotspot(NamedTuple):
    """A box that takes the mouse for one frame. Positions and distances are in interface units."""

    box: Box
    on_click: Callable[[], None] | None = None
    on_drag: Callable[[float, float], None] | None = None  # how far right and down
    on_wheel: Callable[[Point, float], None] | None = None  # where, and how many notches up
    on_point: Callable[[Point], None] | None = None  # where it is pressed, and then dragged to
