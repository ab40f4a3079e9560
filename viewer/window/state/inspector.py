"""The inspector as the user, or a program, has set it."""

from dataclasses import replace
from typing import Literal

from viewer.analysis.inspection.maps import parse_map
from viewer.analysis.inspection.probing import triangle_at
from viewer.analysis.inspection.results import Probe
from viewer.diagrams import TABS
from viewer.diagrams.sketch import Box, Point
from viewer.diagrams.texture_space import TextureView, view_of_footprint, view_of_texture
from viewer.errors import unknown
from viewer.scene.material import Role
from viewer.window.state.live_probe import LiveProbe
from viewer.window.state.pins import Pin, Pixel, first_pin, frame_size, pin_at, refitted
from viewer.window.state.session import Session

Fit = Literal["footprint", "texture"]
Triangle = tuple[int, int]  # the mesh's number, and its own
_ZOOM_PER_NOTCH = 1.3


class Inspector:
    """The pinned pixel, the tab and the view of texture space. The dock draws it."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self.is_open = False
        self.tab = TABS[0]
        self.map: Role | None = None  # a surface that lacks it shows its first
        self.pin: Pin | None = None
        self.is_marked = True  # in the picture; a lesson may hide the pin until the user turns to it
        self.live_probe = LiveProbe(session)
        self.fit: Fit = "footprint"
        self.level: int | None = None  # of texture space; None follows the weights and the zoom
        self.spectrum_level = 0
        self.scroll = 0.0  # of the steps
        self.hovered_triangle: Triangle | None = None  # in the picture or in texture space
        self._view: TextureView | None = None  # once it has been panned or zoomed
        self._request: tuple[int, Pixel] | None = None
        self._is_chosen = False  # whether the pin is the user's, and so stays when the scene changes
        self._was_asked = False  # a program's call comes with no event to wake the window
        self._scene: object = None
        self._texture: object = None
        self._last_pick: tuple[object, Triangle | None] = None, None

    def show(self, pixel: Pixel | None = None, tab: str | None = None, pane: int = 0) -> None:
        """Opens on this pixel of the pane, as it is once the dock has taken its room."""
        if tab:
            self.choose_tab(tab)
        if pixel:
            self._request, self.map = (pane, pixel), None
        self.is_open = self._was_asked = True

    def close(self) -> None:
        # A probe would keep its scene in memory.
        self.is_open, self.live_probe, self.hovered_triangle = False, LiveProbe(self._session), None
        self._scene, self._last_pick, self.is_marked = None, (None, None), True

    def choose_tab(self, tab: str) -> None:
        if tab not in TABS:
            raise unknown("inspector tab", tab, TABS)
        self.is_marked |= tab != self.tab
        self.tab = tab

    def choose_map(self, role: str) -> None:
        self.map, self._was_asked = parse_map(role), True

    def step_map(self, step: int) -> None:
        probe = self.live_probe.probe
        maps = probe.inspection.maps if probe else []
        if not self.is_open:
            self._session.messages.say("O chooses the inspector's map: I opens it")
        elif probe and len(maps) > (probe.role in maps):
            # The probe may lag behind the choice.
            shown = self.map if self.map and self.map in maps else probe.role
            self.choose_map(maps[(maps.index(shown) + step) % len(maps) if shown in maps else 0])
        else:
            self._session.messages.say("This pixel has no other map to inspect")

    def click(self, x: int, y: int) -> None:
        if self.is_open and (pin := pin_at(self._session.canvas, x, y)):
            self.pin, self._is_chosen, self._view = pin, True, None
            self.is_marked = True

    def nudge(self, right: int, down: int) -> None:
        if self.is_open and self.pin:
            self.pin, self._is_chosen = self.pin.moved(right, down), True
            self.is_marked = True
        elif not self.is_open:
            self._session.messages.say("The arrows move the inspector's pixel: I opens it")

    def update(self) -> bool:
        """Follows the picture, and tells whether there is anything new to show."""
        canvas, scene, before = self._session.canvas, self._session.scene, self.pin
        if not (self.is_open and scene):
            return False
        if self._request:
            self.pin = Pin(*self._request, frame_size(canvas)).moved(0, 0)
            self._request, self._is_chosen, self._view = None, True, None
        if self.pin is None or (scene is not self._scene and not self._is_chosen):
            self.pin = first_pin(canvas)
        self._scene, self.pin = scene, refitted(self.pin, canvas)
        has_news = self.live_probe.update(self.pin, self.tab == "spectrum", self.map)
        inspection = self.live_probe.probe.inspection if self.live_probe.probe else None
        if (
            inspection
            and inspection.texture_size
            and (inspection.texture, inspection.texture_size) != self._texture
        ):
            self._texture = inspection.texture, inspection.texture_size
            self._view, self.level, self.spectrum_level = None, None, 0
        was_asked, self._was_asked = self._was_asked, False
        return has_news or was_asked or self.pin != before

    def triangle_in_picture(self, position: Point) -> Triangle | None:
        canvas = self._session.canvas
        pin = pin_at(canvas, *position)
        shot = pin and canvas.images[pin.pane].shot
        if not (pin and shot):
            return None
        if self._last_pick[0] != (shot, pin):
            self._last_pick = (shot, pin), triangle_at(self._session.device, shot, pin.pixel)
        return self._last_pick[1]

    # Texture space

    @property
    def is_fitted(self) -> bool:
        return self._view is None

    def view(self, probe: Probe, box: Box) -> TextureView:
        view = self._view or (view_of_footprint if self.fit == "footprint" else view_of_texture)(probe, box)
        return replace(view, level=self.level)

    def refit(self, fit: Fit) -> None:
        self.fit, self._view, self.level = fit, None, None

    def pan(self, probe: Probe, box: Box, right: float, down: float) -> None:
        self._view = self.view(probe, box).panned(right, down)

    def zoom(self, probe: Probe, box: Box, about: Point, notches: float) -> None:
        self._view = self.view(probe, box).zoomed(box, about, _ZOOM_PER_NOTCH**notches)
