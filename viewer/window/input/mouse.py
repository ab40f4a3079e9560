"""Sending the mouse to a control if it is over one, and else to the picture."""

from collections.abc import Callable

from viewer.diagrams.sketch import Box, Point
from viewer.window.input.hotspots import Hotspot
from viewer.window.input.pointer import LEFT_BUTTON, Pointer
from viewer.window.state.workspace import Workspace


class Mouse:
    """Knows where the last frame put the controls. Moves come in device pixels; the rest is in units."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self.pointer = Pointer(workspace.session, workspace.areas, workspace.walking)
        self.pointer.on_click.append(workspace.inspector.click)
        self._hotspots: list[Hotspot] = []
        self._held: Hotspot | None = None  # the one that is being dragged

    def clear_hotspots(self) -> None:
        self._hotspots = []

    def add_hotspot(
        self,
        box: Box,
        on_click: Callable[[], None] | None = None,
        *,
        on_drag: Callable[[float, float], None] | None = None,
        on_wheel: Callable[[Point, float], None] | None = None,
        on_point: Callable[[Point], None] | None = None,
    ) -> None:
        """Keeps the mouse from the picture and earlier hotspots under `box`, until the next frame."""
        self._hotspots.append(Hotspot(box, on_click, on_drag, on_wheel, on_point))

    @property
    def cursor(self) -> Point | None:
        """None while it drags the camera, so that the controls which it crosses stay unlit."""
        position = None if self.pointer.is_dragging else self.pointer.position
        scale = self._workspace.areas.scale
        return position and (position[0] / scale, position[1] / scale)

    def cursor_in(self, box: Box) -> Point | None:
        cursor = None if self._held or "help" in self._workspace.overlays else self.cursor
        return cursor if cursor and box.contains(*cursor) else None

    def _hotspot_under_cursor(self) -> Hotspot | None:
        cursor = self.cursor
        return cursor and next(
            (spot for spot in reversed(self._hotspots) if spot.box.contains(*cursor)), None
        )

    @property
    def is_over_controls(self) -> bool:
        # ImGui's own answer is a frame late, so it is wrong when a move and a click come together.
        return self._workspace.has_popup or (self._held or self._hotspot_under_cursor()) is not None

    def move(self, position: Point | None) -> None:
        start = self.cursor
        self.pointer.move(position)
        if self._held and self._held.on_drag and start and (end := self.cursor):
            self._held.on_drag(end[0] - start[0], end[1] - start[1])
        self._point()
        if self._held or self.pointer.is_dragging:
            self._workspace.inspector.live_probe.postpone()

    def _point(self) -> None:
        if self._held and self._held.on_point and (cursor := self.cursor):
            self._held.on_point(cursor)

    def button(self, button: int, is_down: bool, shift: bool) -> None:
        spot = self._hotspot_under_cursor()
        if not is_down:
            self._held = None
            self.pointer.release(button)
        elif not self.is_over_controls:
            self.pointer.press(button, shift)
        elif spot and (spot.on_drag or (spot.on_point and button == LEFT_BUTTON)):
            self._held = spot
            self._point()
        elif spot and spot.on_click and button == LEFT_BUTTON:
            spot.on_click()

    def scroll(self, notches: float) -> bool:
        """False over a control that has no use of its own for the wheel."""
        spot, cursor = self._hotspot_under_cursor(), self.cursor
        if spot and spot.on_wheel and cursor:
            spot.on_wheel(cursor, notches)
            self._workspace.inspector.live_probe.postpone()
        elif self.is_over_controls:
            return False
        else:
            self.pointer.scroll(notches)
        return True
