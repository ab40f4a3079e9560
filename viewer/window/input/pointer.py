"""The mouse over the picture, in device pixels."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from viewer.rendering.layouts import layout_of
from viewer.window.input.cameras import OrbitCamera, camera_of, camera_under
from viewer.window.state.areas import Areas
from viewer.window.state.pins import pin_at
from viewer.window.state.session import Session
from viewer.window.state.walking import Walking

Point = tuple[float, float]
LEFT_BUTTON = 0
# In interface units.
_CLICK_SLOP = 3
_WIPE_REACH = 14
_DOUBLE_CLICK_SECONDS = 0.4


@dataclass
class _Drag:
    """A held button, and how things stood when it went down."""

    kind: Literal["wipe", "orbit", "pan", "look"]
    button: int
    start: Point
    split: float
    camera: OrbitCamera
    last: Point  # up to where a look has been applied
    has_moved: bool = False


class Pointer:
    """Turns drags, clicks, the wheel and a walk's steps into moves of the camera and the wipe."""

    def __init__(self, session: Session, areas: Areas, walking: Walking) -> None:
        self._walking = walking
        self._session = session
        self._areas = areas
        self.position: Point | None = None
        # Each is called with the pixel where the left button went down and up without a drag.
        self.on_click: list[Callable[[int, int], None]] = []
        self._drag: _Drag | None = None
        self._has_news = False
        self._notches = 0.0
        self._has_walked = False
        self._last_click: tuple[float, Point] | None = None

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

    def press(self, button: int, shift: bool) -> None:
        self.apply()
        camera = camera_of(self._session)
        if self._drag or self.position is None or camera is None:
            return
        drag = _Drag("orbit", button, self.position, self._session.settings.split, camera, self.position)
        is_plain = button == LEFT_BUTTON and not shift
        if is_plain and self.is_on_wipe:
            drag.kind = "wipe"
        elif self._walking.is_on:
            drag.kind = "look"
        elif not is_plain:
            drag.kind = "pan"
        self._drag = drag

    def move(self, position: Point | None) -> None:
        if position is None and self._drag:
            return
        if self._notches and position != self.position:
            self._zoom()  # towards where the wheel was turned
        self.position, self._has_news = position, True
        if self._drag and position and math.dist(position, self._drag.start) > self._slop:
            self._drag.has_moved = True

    def release(self, button: int) -> None:
        drag = self._drag
        if drag is None or drag.button != button:
            return
        self.apply()
        self._drag = None
        last, self._last_click = self._last_click, None
        if button != LEFT_BUTTON or drag.has_moved:
            return
        now, is_near = self._session.clock(), last and math.dist(last[1], drag.start) <= self._slop
        if last and is_near and now - last[0] <= _DOUBLE_CLICK_SECONDS:
            self._focus(drag.start)
        else:
            self._last_click = now, drag.start
            self._click(drag.start)

    def discount(self, seconds: float) -> None:
        """Time spent on a frame does not count between two clicks: the second may have been waiting."""
        if self._last_click:
            self._last_click = self._last_click[0] + seconds, self._last_click[1]

    @property
    def _slop(self) -> float:
        return _CLICK_SLOP * self._areas.scale

    def _click(self, position: Point) -> None:
        for listener in self.on_click:
            listener(int(position[0]), int(position[1]))

    def _focus(self, position: Point) -> None:
        session = self._session
        pin, under = pin_at(session.canvas, *position), camera_under(session, position)
        fields = under and under[0].focus(under[1])
        if not (pin and fields):
            session.messages.say("No surface there to focus on")
        elif session.change(**fields):
            # The first click may have pinned the surface, which is now in the middle of its pane.
            frame = session.canvas.cells[pin.pane].frame
            self._click((frame.x + frame.width / 2, frame.y + frame.height / 2))

    def scroll(self, notches: float) -> None:
        if self._walking.is_on:
            self._walking.change_pace(notches)
        elif not self._drag:
            self._notches += notches

    def _zoom(self) -> None:
        notches, self._notches = self._notches, 0.0
        if notches and (under := camera_under(self._session, self.position)):
            self._session.change(**under[0].zoom(notches, under[1]))

    def _walk(self) -> None:
        session = self._session
        if (step := self._walking.take_step()) is not None and (camera := camera_of(session)):
            self._has_walked |= session.change(**camera.walk(step))
        if self._has_walked and not self._walking.is_on:
            self._has_walked = False
            # The next orbit turns about what is ahead, not about a point in the air or behind a wall.
            if session.settings.eye and (under := camera_under(session, None)):
                session.change(**under[0].focus() or {})

    def apply(self) -> None:
        """Once a frame, since a mouse may report a thousand times a second."""
        session, drag = self._session, self._drag
        has_news, self._has_news = self._has_news, False
        self._zoom()
        self._walk()
        if not (has_news and drag and drag.has_moved and self.position):
            return
        right, down = self.position[0] - drag.start[0], self.position[1] - drag.start[1]
        if drag.kind == "wipe":
            session.change(split=round(min(max(drag.split + right / session.settings.size[0], 0), 1), 4))
        elif drag.kind == "look":
            # From the present camera, which the keys may be moving too.
            last, drag.last = drag.last, self.position
            if camera := camera_of(session):
                session.change(**camera.look(self.position[0] - last[0], self.position[1] - last[1]))
        else:
            move = drag.camera.orbit if drag.kind == "orbit" else drag.camera.pan
            session.change(**move(right, down))
