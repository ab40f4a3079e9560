"""Input in, frames out: everything about the window but the platform's part."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import moderngl
from slimgui import imgui

from viewer.errors import InputError
from viewer.output.fonts import font_file
from viewer.settings.options import window_command
from viewer.settings.panes import Rect
from viewer.window import edits, theme
from viewer.window.actions import action_for
from viewer.window.gui_renderer import GuiRenderer
from viewer.window.messages import Message
from viewer.window.overlays import OVERLAYS
from viewer.window.painter import Box, Face, Faces
from viewer.window.pointer import LEFT_BUTTON, Pointer
from viewer.window.session import Session

# ImGui takes a frame to see an event, and more to size a window that the event opened.
_SETTLING_FRAMES = 3
_TOOLTIP_SECONDS = 0.5


def _load_faces() -> Faces:
    atlas = imgui.get_io().fonts
    regular, medium = (
        atlas.add_font_from_memory_ttf(font_file(weight).read_bytes(), theme.TEXT_SIZE)
        for weight in ("Regular", "Medium")
    )
    return Faces(
        body=Face(regular, theme.TEXT_SIZE),
        strong=Face(medium, theme.TEXT_SIZE + 1),
        small=Face(regular, theme.SMALL_SIZE),
        heading=Face(medium, theme.SMALL_SIZE),
        title=Face(medium, theme.TITLE_SIZE),
    )


class Interface:
    """Events come in window units, the picture is in device pixels, and overlays are in interface units."""

    def __init__(self, session: Session, copy: Callable[[str], None]) -> None:
        self.session = session
        self.pointer = Pointer(session)
        self.open: set[str] = set()  # the overlays that are switched on
        self.wants_to_quit = False
        self.requested_size: tuple[int, int] | None = None  # for the platform to act on
        self.size = session.settings.size
        self.scale = 1.0  # device pixels to an interface unit
        self.drafts: dict[str, str] = {}  # the text in fields that are being edited
        self.flipped: set[str] = set()  # the panel's folds that are not as they began
        self.places: dict[str, Box] = {}  # where the last frame put each named control
        self.closes_popup = False
        self._copy = copy
        self._pixels_per_window_unit = 1.0, 1.0
        self._claims: list[tuple[Box, Callable[[], None] | None]] = []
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
        self.faces = _load_faces()
        self.renderer = GuiRenderer(session.device.ctx)

    # Geometry

    def resize(self, window: tuple[int, int], pixels: tuple[int, int], content_scale: float = 1.0) -> None:
        """Some platforms show their density in the two sizes, and others only in `content_scale`."""
        self._pixels_per_window_unit = pixels[0] / window[0], pixels[1] / window[1]
        self.size = pixels
        self.scale = self.pointer.scale = max(self._pixels_per_window_unit[0], content_scale)
        if pixels != self.session.settings.size:
            self.session.change(size=pixels)
        self.wake()

    def box_of(self, pixels: Rect) -> Box:
        return Box(*(value / self.scale for value in pixels))

    @property
    def whole(self) -> Box:
        return self.box_of(Rect(0, 0, *self.size))

    @property
    def panel_box(self) -> Box:
        width = min(330, self.whole.width - 2 * theme.MARGIN)
        return Box(
            self.whole.right - width - theme.MARGIN, theme.MARGIN, width, self.whole.height - 2 * theme.MARGIN
        )

    @property
    def free(self) -> Box:
        """What the panel leaves for labels and the like."""
        return self.whole._replace(width=self.panel_box.x) if "panel" in self.open else self.whole

    def claim(self, box: Box, on_click: Callable[[], None] | None = None) -> None:
        """Keeps the mouse from the picture under `box`, until the next frame."""
        self._claims.append((box, on_click))

    def _claim_under_pointer(self) -> tuple[Box, Callable[[], None] | None] | None:
        if self.pointer.position is None or self.pointer.is_dragging:
            return None
        x, y = (value / self.scale for value in self.pointer.position)
        return next((claim for claim in reversed(self._claims) if claim[0].contains(x, y)), None)

    @property
    def is_over_controls(self) -> bool:
        # ImGui's own answer is a frame late, so it is wrong when a move and a click come together.
        return self._has_popup or self._claim_under_pointer() is not None

    # What actions ask for

    def toggle(self, overlay: str) -> None:
        self.open ^= {overlay}

    def toggle_magnifier(self) -> None:
        self.toggle("magnifier")
        self.session.messages.say(f"Magnifier: {'on' if 'magnifier' in self.open else 'off'}")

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
        self.pointer.move(position and (position[0] * across, position[1] * down))
        if self.is_over_controls:
            self._tooltip_at = self.session.clock() + _TOOLTIP_SECONDS
        is_followed = self.pointer.is_dragging or "magnifier" in self.open or self.io.mouse_down[LEFT_BUTTON]
        if is_followed or self.is_over_controls or before != (False, self.pointer.is_on_wipe):
            self.wake()

    def _tell_position(self) -> None:
        # While the camera is dragged, the controls that the cursor crosses stay unlit.
        position = None if self.pointer.is_dragging else self.pointer.position
        x, y = (value / self.scale for value in position) if position else (-imgui.FLT_MAX, -imgui.FLT_MAX)
        self.io.add_mouse_pos_event(x, y)

    def button(self, button: int, is_down: bool, shift: bool = False) -> None:
        self._tell_position()
        self.io.add_mouse_button_event(button, is_down)
        claim = self._claim_under_pointer()
        if not is_down:
            self.pointer.release(button)
        elif not self.is_over_controls:
            self.pointer.press(button, shift)
        elif claim and claim[1] and button == LEFT_BUTTON:
            claim[1]()
        self.wake(2 if self._needs_settling else 1)

    def scroll(self, notches: float) -> None:
        if self.is_over_controls:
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
    def is_busy(self) -> bool:
        """Whether the next frame should follow at once."""
        return self._frames_owed > 0 or self.session.is_drawing

    def frame(self, screen: moderngl.Framebuffer) -> bool:
        """Draws if anything has changed, and tells whether it did."""
        session = self.session
        self.pointer.apply()
        has_changed = session.tick() or session.messages.shown != self._drawn_messages
        now = session.clock()
        if self._tooltip_at is not None and now >= self._tooltip_at:
            self._tooltip_at = None
            self.wake()
        if not (has_changed or self._frames_owed):
            return False
        self._frames_owed = max(self._frames_owed - 1, 0)
        self.io.display_size = self.whole.width, self.whole.height
        self.io.display_framebuffer_scale = self.scale, self.scale
        # ImGui insists that time moves on.
        self.io.delta_time = max(now - self._drawn_at, 1e-4)
        self._drawn_at, self._drawn_messages = now, session.messages.shown
        self._tell_position()

        imgui.new_frame()
        self._claims, self.places = [], {}
        if session.picture:
            picture = self.renderer.borrow(session.picture.color)
            corner = self.box_of(session.picture.whole)[2:]
            imgui.get_background_draw_list().add_image(picture, (0, 0), corner)
        for overlay in OVERLAYS:
            overlay(self)
        self._has_popup = "panel" in self.open and imgui.is_popup_open("", imgui.PopupFlags.ANY_POPUP)
        self.closes_popup = False
        imgui.render()
        self.renderer.render(imgui.get_draw_data(), screen, self.size)
        return True

    def release(self) -> None:
        self.renderer.release()
        imgui.destroy_context(self._context)
