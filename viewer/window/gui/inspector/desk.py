"""The dock's own units, which grow with the window so that its type reads from the back of a room."""

from collections.abc import Callable

from viewer.diagrams.sketch import Box, Color, Point, Style
from viewer.window.gui import theme
from viewer.window.gui.context import Gui
from viewer.window.gui.recording import ZoomedRecording

_SMALL_TYPE = 15  # in a window of 1280 x 720
_LEAST_SIZE = 440, 400  # in own units, below which the diagrams would lose more than the type gains


def dock_zoom(dock: Box, growth: float) -> float:
    """Such that small type has a whole size."""
    room = min(dock.width / _LEAST_SIZE[0], dock.height / _LEAST_SIZE[1])
    size = min(round(_SMALL_TYPE * growth), int(theme.SMALL_SIZE * room))
    return max(size / theme.SMALL_SIZE, 1)


class Desk:
    """One frame's drawing and mouse, with every box and point in the dock's own units."""

    def __init__(self, ui: Gui, zoom: float) -> None:
        self.ui, self.zoom = ui, zoom
        self.sketch = self.new_sketch()

    def new_sketch(self) -> ZoomedRecording:
        return ZoomedRecording(
            self.ui.session.device.ctx, self.ui.faces, self.ui.areas.scale, (0, 0), self.zoom
        )

    def label(self, x: float, row: Box, text: str, color: Color, style: Style = "small") -> None:
        """Small type, half way down the row."""
        self.sketch.text((x, row.y + (row.height - theme.SMALL_SIZE) / 2), text, color, style)

    def name(self, name: str, box: Box) -> None:
        self.ui.places[f"inspector/{name}"] = self.sketch.placed(box)

    def cursor_in(self, box: Box) -> Point | None:
        cursor = self.ui.mouse.cursor_in(self.sketch.placed(box))
        return cursor and self.sketch.own_point(cursor)

    def on_click(self, box: Box, do: Callable[[], None]) -> None:
        self.ui.mouse.add_hotspot(self.sketch.placed(box), do)

    def on_drag_and_wheel(
        self, box: Box, drag: Callable[[float, float], None], wheel: Callable[[Point, float], None]
    ) -> None:
        self.ui.mouse.add_hotspot(
            self.sketch.placed(box),
            on_drag=lambda right, down: drag(right / self.zoom, down / self.zoom),
            on_wheel=lambda at, notches: wheel(self.sketch.own_point(at), notches),
        )
