"""Input in, frames out: everything about the window but the platform's part."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import moderngl
from slimgui import imgui

from viewer.diagrams.sketch import Box, Point
from viewer.errors import InputError
from viewer.settings.options import window_command
from viewer.window import edits, theme
from viewer.window.actions import action_for
from viewer.window.areas import Areas
from viewer.window.claims import Claim
from viewer.window.gui_renderer import GuiRenderer
from viewer.window.inspector.dock import Dock
from viewer.window.inspector.state import Inspector
from viewer.window.messages import Message
from viewer.window.overlays import OVERLAYS
from viewer.window.painter import load_faces
from viewer.window.pointer import LEFT_BUTTON, Pointer
from viewer.window.session import Session
from viewer.window.tour.guide import Guide

# ImGui takes a frame to see an event, and more to size a window that the event opened.
_SETTLING_FRAMES = 3
_TOOLTIP_SECONDS = 0.5


class Interface:
    """Events come in window units, the picture is in device pixels, and overlays are in interface units."""

    def __init__(self, session: Session, copy: Callable[[str], None]) -> None:
        self.session = session
        self.pointer = Pointer(session)
        self.inspector = Inspector(session)
        self.dock = Dock(self)
        self.guide = Guide(session, self.inspector)
        self.pointer.on_click.append(self.inspector.click)
        self.open: set[str] = set()  # the overlays that are switched on
        self.areas = Areas(session.settings.size, self.inspector, self.guide, self.open)
        self.wants_to_quit = False
        self.drafts: dict[str, str] = {}  # the text in fields that are being edited
        self.flipped: set[str] = set()  # the panel's folds that are not as they began
        self.places: dict[str, Box] = {}  # where the last frame put each named control
        self.closes_popup = False
        self._copy = copy
        self._pixels_per_window_unit = 1.0, 1.0
        self._claims: list[Claim] = []
        self._held: Claim | None = None  # the one that is being dragged
        self._has_popup = False
        self._frames_owed = 1
        self._tooltip_at: float | None = None
        self._drawn_at = session.clock()
        self._drawn_messages: list[Message] = []

        self._context = imgui.create_context()
        self.io = imgui.get_io()
        self.io.ini_filename = None
        self.io.config_input_text_cursor_blink = False  # it would keep the window from resting
        theme.apply_theme()
        self.faces = load_faces()
        self.renderer = GuiRenderer(session.device.ctx)

    # Geometry

    def resize(self, window: tuple[int, int], pixels: tuple[int, int], content_scale: float = 1.0) -> None:
        """Some platforms show their density in the two sizes, and others only in `content_scale`."""
        self._pixels_per_window_unit = pixels[0] / window[0], pixels[1] / window[1]
        self.areas.size = pixels
        self.areas.scale = self.pointer.scale = max(self._pixels_per_window_unit[0], content_scale)
        self._fit_picture()
        self.wake()

    def _fit_picture(self) -> None:
        if self.areas.divide():
            self.session.change(size=self.areas.picture_size)
            self.wake()

    def claim(
        self,
        box: Box,
        on_click: Callable[[], None] | None = None,
        *,
        on_drag: Callable[[float, float], None] | None = None,
        on_wheel: Callable[[Point, float], None] | None = None,
    ) -> None:
        """Keeps the mouse from the picture under `box`, until the next frame."""
        self._claims.append(Claim(box, on_click, on_drag, on_wheel))

    @property
    def _cursor(self) -> Point | None:
        """None while it drags the camera, so that the controls which it crosses stay unlit."""
        position = None if self.pointer.is_dragging else self.pointer.position
        return position and (position[0] / self.areas.scale, position[1] / self.areas.scale)

    def cursor_in(self, box: Box) -> Point | None:
        cursor = None if self._held or "help" in self.open else self._cursor
        return cursor if cursor and box.contains(*cursor) else None

    def _claim_under_pointer(self) -> Claim | None:
        cursor = self._cursor
        return cursor and next(
            (claim for claim in reversed(self._claims) if claim.box.contains(*cursor)), None
        )

    @property
    def is_over_controls(self) -> bool:
        # ImGui's own answer is a frame late, so it is wrong when a move and a click come together.
        return self._has_popup or (self._held or self._claim_under_pointer()) is not None

    # What actions ask for

    def toggle(self, overlay: str) -> None:
        self.open ^= {overlay}
        # The panel is ImGui's own window, and would lie over the list of lessons.
        if {"panel", "contents"} <= self.open:
            self.open -= {"panel", "contents"} - {overlay}

    def toggle_magnifier(self) -> None:
        self.toggle("magnifier")
        self.session.messages.say(f"Magnifier: {'on' if 'magnifier' in self.open else 'off'}")

    def toggle_inspector(self) -> None:
        if self.inspector.is_open:
            self.inspector.close()
        else:
            self.inspector.show()

    def copy_command(self, command: str | None = None) -> None:
        command = command or window_command(self.session.settings)
        self._copy(command)
        self.session.messages.say(f"Copied: {command}")

    def quit(self) -> None:
        self.wants_to_quit = True

    def back(self) -> None:
        if self._has_popup:
            self.closes_popup = True
        elif "help" in self.open:
            self.toggle("help")
        elif "contents" in self.open:
            self.toggle("contents")
        elif self.inspector.is_open:
            self.inspector.close()
        else:
            self.quit()

    @contextmanager
    def reporting(self) -> Iterator[None]:
        """Turns a refusal into a message."""
        try:
            yield
        except InputError as error:
            self.session.messages.say(str(error), "error")

    # Events

    def wake(self, more: int = 0) -> None:
        self._frames_owed = max(self._frames_owed + more, _SETTLING_FRAMES if self._needs_settling else 1)

    @property
    def _needs_settling(self) -> bool:
        return bool(self.open - {"magnifier"})

    @property
    def is_typing(self) -> bool:
        return self.io.want_text_input

    def press(self, key: str, is_repeat: bool = False) -> None:
        """`key` as the table of actions spells it."""
        action = action_for(key)
        if action and not self.is_typing and (action.repeats or not is_repeat):
            with self.reporting():
                action.keys[key](self)
            self.wake()

    def edit_key(self, key: imgui.Key, is_down: bool) -> None:
        """Only a text field gets keys, so that Tab and Space never move or press the panel's controls."""
        if self.is_typing or not is_down:
            self.io.add_key_event(key, is_down)
        if self.is_typing:
            self.wake(1)

    def type(self, character: str) -> None:
        if self.is_typing:
            self.io.add_input_character(ord(character))
            self.wake()
        elif not character.isalnum():
            # Punctuation goes by what is typed, since each keyboard layout puts it elsewhere.
            self.press(character)

    def move(self, position: tuple[float, float] | None) -> None:
        """None when the cursor has left the window."""
        before = self.is_over_controls, self.pointer.is_on_wipe
        across, down = self._pixels_per_window_unit
        start = self._cursor
        self.pointer.move(position and (position[0] * across, position[1] * down))
        if self._held and self._held.on_drag and start and (end := self._cursor):
            self._held.on_drag(end[0] - start[0], end[1] - start[1])
        if self._held or self.pointer.is_dragging:
            self.inspector.findings.stir()
        if self.is_over_controls:
            self._tooltip_at = self.session.clock() + _TOOLTIP_SECONDS
        is_followed = self.pointer.is_dragging or "magnifier" in self.open or self.io.mouse_down[LEFT_BUTTON]
        is_followed |= self.inspector.is_open and self.inspector.tab == "texture"
        if is_followed or self.is_over_controls or before != (False, self.pointer.is_on_wipe):
            self.wake()

    def _tell_position(self) -> None:
        self.io.add_mouse_pos_event(*(self._cursor or (-imgui.FLT_MAX, -imgui.FLT_MAX)))

    def button(self, button: int, is_down: bool, shift: bool = False) -> None:
        self._tell_position()
        self.io.add_mouse_button_event(button, is_down)
        claim = self._claim_under_pointer()
        if not is_down:
            self._held = None
            self.pointer.release(button)
        elif not self.is_over_controls:
            self.pointer.press(button, shift)
        elif claim and claim.on_drag:
            self._held = claim
        elif claim and claim.on_click and button == LEFT_BUTTON:
            claim.on_click()
        self.wake(2 if self._needs_settling else 1)

    def scroll(self, notches: float) -> None:
        claim, cursor = self._claim_under_pointer(), self._cursor
        if claim and claim.on_wheel and cursor:
            claim.on_wheel(cursor, notches)
            self.inspector.findings.stir()
        elif self.is_over_controls:
            self._tell_position()
            self.io.add_mouse_wheel_event(0, notches)
        else:
            self.pointer.scroll(notches)
        self.wake()

    def drop(self, names: Sequence[str]) -> None:
        edits.open_files(self.session, names)
        self.wake()

    # Frames

    @property
    def title(self) -> str:
        probe = self.inspector.findings.probe
        lesson = f"{self.guide.lesson.number} {self.guide.lesson.title} - " if self.guide.lesson else ""
        if probe is None:
            return lesson + self.session.title
        return lesson + "{} - pixel {}, {} - Texelscope".format(self.session.subject, *probe.inspection.pixel)

    @property
    def is_busy(self) -> bool:
        """Whether the next frame should follow at once."""
        return self._frames_owed > 0 or self.session.is_drawing

    def frame(self, screen: moderngl.Framebuffer) -> bool:
        """Draws if anything has changed, and tells whether it did."""
        session = self.session
        self._fit_picture()
        self.pointer.apply()
        has_changed = session.tick() or session.messages.shown != self._drawn_messages
        with self.reporting():
            has_changed |= self.guide.update()
            has_changed |= self.inspector.update()
        now = session.clock()
        if self._tooltip_at is not None and now >= self._tooltip_at:
            self._tooltip_at = None
            self.wake()
        if not (has_changed or self._frames_owed):
            return False
        self._frames_owed = max(self._frames_owed - 1, 0)
        self.io.display_size = self.areas.whole.width, self.areas.whole.height
        self.io.display_framebuffer_scale = self.areas.scale, self.areas.scale
        # ImGui insists that time moves on.
        self.io.delta_time = max(now - self._drawn_at, 1e-4)
        self._drawn_at, self._drawn_messages = now, session.messages.shown
        self._tell_position()

        imgui.new_frame()
        self._claims, self.places = [], {}
        if session.picture:
            picture = self.renderer.borrow(session.picture.color)
            corner = self.areas.box_of(session.picture.whole)[2:]
            imgui.get_background_draw_list().add_image(picture, (0, 0), corner)
        for overlay in OVERLAYS:
            overlay(self)
        self._has_popup = "panel" in self.open and imgui.is_popup_open("", imgui.PopupFlags.ANY_POPUP)
        self.closes_popup = False
        imgui.render()
        self.renderer.render(imgui.get_draw_data(), screen, self.areas.size)
        return True

    def release(self) -> None:
        self.dock.release()
        self.renderer.release()
        imgui.destroy_context(self._context)
