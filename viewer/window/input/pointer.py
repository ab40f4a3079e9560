"""The mouse over the picture, in device pixels."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from viewer.rendering.layouts import layout_of
from viewer.window.input.cameras import OrbitCamera
from viewer.window.state.areas import Areas
from viewer.window.state.session import Session

Point = tuple[float, float]
LEFT_BUTTON = 0
# In interface units.
_CLICK_SLOP = 3
_WIPE_REACH = 14


@dataclass
class _Drag:
    """A held button, and how things stood when it went down."""

    kind: Literal["wipe", "orbit", "pan"]
    button: int
    start: Point
    split: float
    camera: OrbitCamera
    has_moved: bool = False


class Pointer:
    """Turns drags, clicks and the wheel on the picture into moves of the camera and the wipe."""

    def __init__(self, session: Session, areas: Areas) -> None:
        self._session = session
        self._areas = areas
        self.position: Point | None = None
        # Each is called with the pixel where the left button went down and up without a drag.
        self.on_click: list[Callable[[int, int], None]] = []
        self._drag: _Drag | None = None
        self._has_news = False
        self._notches = 0.0

    @property
    def is_dragging(self) -> bool:
        return self._drag is not None

    @property
    def is_on_wipe(self) -> bool:
        if self._drag:
            return self._drag.kind == "wipe"
        settings = self._session.settings
        if self.position is None or layout_of(settings) != "wipe":
            return False
        return abs(self.position[0] - settings.split * settings.size[0]) <= _WIPE_REACH * self._areas.scale

    def _camera(self) -> OrbitCamera | None:
        session = self._session
        if session.scene is None:
            return None
        frame = session.canvas.cells[0].frame
        return OrbitCamera(session.scene, session.settings, (frame.width, frame.height))

    def press(self, button: int, shift: bool) -> None:
        self.apply()
        camera = self._camera()
        if self._drag or self.position is None or camera is None:
            return
        self._drag = _Drag(
            "pan" if shift or button != LEFT_BUTTON else "wipe" if self.is_on_wipe else "orbit",
            button,
            self.position,
            self._session.settings.split,
            camera,
        )

    def move(self, position: Point | None) -> None:
        if position is None and self._drag:
            return
        self.position, self._has_news = position, True
        if (
            self._drag
            and position
            and math.dist(position, self._drag.start) > _CLICK_SLOP * self._areas.scale
        ):
            self._drag.has_moved = True

    def release(self, button: int) -> None:
        drag = self._drag
        if drag is None or drag.button != button:
            return
        self.apply()
        self._drag = None
        if button == LEFT_BUTTON and not drag.has_moved:
            for listener in self.on_click:
                listener(int(drag.start[0]), int(drag.start[1]))

    def scroll(self, notches: float) -> None:
        if not self._drag:
            self._notches += notches

    def apply(self) -> None:
        """Once a frame, since a mouse may report a thousand times a second."""
        session, drag = self._session, self._drag
        notches, self._notches = self._notches, 0.0
        has_news, self._has_news = self._has_news, False
        if notches and (camera := self._camera()):
            session.change(**camera.zoom(notches))
        if not (has_news and drag and drag.has_moved and self.position):
            return
        right, down = self.position[0] - drag.start[0], self.position[1] - drag.start[1]
        if drag.kind == "wipe":
            session.change(split=round(min(max(drag.split + right / session.settings.size[0], 0), 1), 4))
        else:
            move = drag.camera.orbit if drag.kind == "orbit" else drag.camera.pan
            session.change(**move(right, down))
