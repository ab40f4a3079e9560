"""What a board draws with: a sketch, its values, and the handles by which they are dragged."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from viewer.analysis.inspection.results import Probe
from viewer.diagrams.formulas import draw_formula
from viewer.diagrams.palette import ACCENT, FIELD, HOVERED, INK, SURFACE, faded
from viewer.diagrams.sketch import Box, Color, Point, Sketch
from viewer.rendering.canvas import Canvas

# A board's own units. Whoever shows it scales it to fit.
WHOLE, HALF = Box(0, 0, 1024, 460), Box(0, 0, 500, 460)
_REACH = 16


class Handle(NamedTuple):
    """A press in `box`, and the drag that follows, set the value `name` to `value_at` the pointer."""

    name: str
    box: Box
    value_at: Callable[[Point], Any]


@dataclass
class Easel:
    sketch: Sketch
    values: dict[str, Any]
    # For a board beside a scene: its finished picture, and the inspected pixel if the lesson has one.
    canvas: Canvas | None = None
    probe: Probe | None = None
    handles: list[Handle] = field(default_factory=list)  # later ones lie on top

    def label(
        self, at: Point, source: str, color: Color = INK, size: float = 17, anchor: float = 0.0
    ) -> float:
        """Words or a formula; see `draw_formula`."""
        return draw_formula(self.sketch, at, source, size, color, anchor)

    def area(self, name: str, box: Box, value_at: Callable[[Point], Any]) -> None:
        self.handles.append(Handle(name, box, value_at))

    def _knob(self, at: Point, color: Color) -> None:
        for radius, ink in ((13, faded(color, 0.3)), (8.5, SURFACE), (7, color)):
            self.sketch.dot(at, radius, ink)

    def knob(self, name: str, at: Point, value_at: Callable[[Point], Any], color: Color = ACCENT) -> None:
        self._knob(at, color)
        self.area(name, Box(at[0] - _REACH, at[1] - _REACH, 2 * _REACH, 2 * _REACH), value_at)

    def slider(
        self, name: str, box: Box, label: str, low: float, high: float, step: float = 0.0, log: bool = False
    ) -> None:
        """The label, which should give the value, lies above the track: the box needs a height of 44."""
        warp: Callable[[float], float] = math.log if log else float
        start, span = warp(low), warp(high) - warp(low)

        def value_at(point: Point) -> float:
            along = start + span * (point[0] - track.x) / track.width
            value = min(max(math.exp(min(along, 700)) if log else along, low), high)
            return round(value / step) * step if step else value

        track = Box(box.x + 10, box.bottom - 14, box.width - 20, 5)
        filled = track._replace(
            width=track.width * (warp(min(max(self.values[name], low), high)) - start) / span
        )
        self.label((box.x + 8, box.y + 9), label)
        self.sketch.fill(track, HOVERED, 2.5)
        self.sketch.fill(filled, ACCENT, 2.5)
        self._knob((filled.right, track.y + 2.5), ACCENT)
        self.area(name, box, value_at)

    def choice(self, name: str, box: Box, labels: Sequence[str]) -> None:
        """A row of buttons. The value is the number of the chosen one."""
        width = box.width / len(labels)
        for number, label in enumerate(labels):
            button = box._replace(x=box.x + number * width, width=width - 4)
            is_chosen = number == self.values[name]
            self.sketch.fill(button, faded(ACCENT, 0.3) if is_chosen else FIELD, 5)
            self.label((button.x + button.width / 2, box.y + box.height / 2), label, anchor=0.5, size=16)
        self.area(name, box, lambda point: min(max(int((point[0] - box.x) / width), 0), len(labels) - 1))
