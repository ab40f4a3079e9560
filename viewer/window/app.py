"""The platform's window, and the loop that sleeps whenever nothing changes."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import glfw
from slimgui import imgui

from viewer.errors import NoDisplayError, one_line
from viewer.gpu.context import no_opengl
from viewer.gpu.device import Device
from viewer.settings.records import Settings
from viewer.tour.lesson import Lesson
from viewer.window.full_screen import FullScreen
from viewer.window.gui.interface import Interface
from viewer.window.input.keyboard import Keyboard
from viewer.window.signals import lost_exits
from viewer.window.state.density import Density
from viewer.window.state.heap import share_one_heap
from viewer.window.state.session import POLL_SECONDS, Session
from viewer.window.state.walking import WAYS
from viewer.window.state.workspace import Workspace

# A scene that loads this soon is there from the first frame, and a bad one never flashes a window.
_FIRST_LOAD_SECONDS = 0.5
_LOADING_FRAME_SECONDS = 0.03
_EDITING_KEYS = {
    glfw.KEY_LEFT: imgui.Key.KEY_LEFT_ARROW,
    glfw.KEY_RIGHT: imgui.Key.KEY_RIGHT_ARROW,
    glfw.KEY_KP_ENTER: imgui.Key.KEY_KEYPAD_ENTER,
    **{
        getattr(glfw, f"KEY_{name}"): imgui.Key[f"KEY_{name}"]
        for name in ("TAB", "HOME", "END", "DELETE", "BACKSPACE", "ENTER", "ESCAPE", *"ACVXYZ")
    },
}
# glfw names keys by their place on a US keyboard.
_WALKING_KEYS = {getattr(glfw, f"KEY_{name}"): name for name in WAYS}
_MODIFIERS = {
    imgui.Key.MOD_CTRL: (glfw.KEY_LEFT_CONTROL, glfw.KEY_RIGHT_CONTROL),
    imgui.Key.MOD_SHIFT: (glfw.KEY_LEFT_SHIFT, glfw.KEY_RIGHT_SHIFT),
    imgui.Key.MOD_SUPER: (glfw.KEY_LEFT_SUPER, glfw.KEY_RIGHT_SUPER),
}


def run_window(
    settings: Settings,
    *,
    watch: bool,
    warn: Callable[[str], None],
    is_size_exact: bool,
    lesson: Lesson | None = None,
    course: Path | None = None,
    ui_scale: float = 1.0,
    fullscreen: bool = False,
) -> None:
    """An exact size is in device pixels; any other grows with the screen's scaling."""
    faults: list[str] = []

    def remember(_: int, text: str | bytes) -> None:
        faults[:] = [_decoded(text)]

    share_one_heap()
    glfw.set_error_callback(remember)
    if not glfw.init():
        raise NoDisplayError("there is no display")
    with ExitStack() as stack:
        raise_lost_exit = stack.enter_context(lost_exits())
        stack.callback(glfw.terminate)
        window = _open_window(settings.size, faults)
        device = Device(window.ctx)
        stack.callback(device.release)
        session = Session(device, settings, watch=watch, warn=warn)
        stack.callback(session.release)
        handle = glfw.get_current_context()
        workspace = Workspace(session, lambda text: glfw.set_clipboard_string(handle, _encodable(text)))
        workspace.display.ui_scale, workspace.display.is_fullscreen = ui_scale, fullscreen
        interface = Interface(workspace)
        stack.callback(interface.release)
        if course:
            workspace.guide.open(course)
        if lesson:
            workspace.guide.go(lesson)
        _Loop(handle, interface).run(is_size_exact, raise_lost_exit)


def _decoded(text: str | bytes | None) -> str:
    return text.decode(errors="replace") if isinstance(text, bytes) else text or ""


def _encodable(text: str) -> str:
    return text.encode(errors="backslashreplace").decode()


def _open_window(size: tuple[int, int], faults: list[str]) -> Any:
    from moderngl_window.context.glfw import Window

    glfw.window_hint_string(glfw.X11_CLASS_NAME, "Texelscope")
    try:
        return Window(
            title="Texelscope", gl_version=(3, 3), size=size, resizable=True, visible=False, samples=0
        )
    except Exception as error:  # moderngl raises nothing narrower
        raise no_opengl(faults[-1] if faults else error) from None


def _work_area() -> tuple[int, int] | None:
    monitor = glfw.get_primary_monitor()
    if not monitor:
        return None
    _, _, width, height = glfw.get_monitor_workarea(monitor)
    return width, height


class _Loop:
    """Joins a glfw window to the interface: events in; frames, title, cursor and clipboard out."""

    def __init__(self, handle: Any, interface: Interface) -> None:
        self._handle = handle
        self._interface = interface
        self._ui = ui = interface.ui
        self._events = events = interface.events
        self._measured: tuple[Density, float] | None = None
        self._keyboard = Keyboard(events.press)
        self._title = ""
        self._cursor = imgui.MouseCursor.ARROW
        self._cursors: dict[imgui.MouseCursor, Any] = {
            imgui.MouseCursor.RESIZE_EW: glfw.create_standard_cursor(glfw.HRESIZE_CURSOR),
            imgui.MouseCursor.TEXT_INPUT: glfw.create_standard_cursor(glfw.IBEAM_CURSOR),
        }
        self._field_clipboard = ""
        glfw.set_key_callback(handle, self._on_key)
        glfw.set_char_callback(handle, self._on_character)
        glfw.set_cursor_pos_callback(handle, lambda _, x, y: events.move((x, y)))
        glfw.set_cursor_enter_callback(handle, self._on_enter)
        glfw.set_mouse_button_callback(handle, self._on_button)
        glfw.set_scroll_callback(handle, self._on_scroll)
        glfw.set_drop_callback(handle, lambda *event: self._on_drop(event[-1]))
        glfw.set_window_refresh_callback(handle, lambda _: ui.redraws.request())
        # moderngl-window's own handlers would set the viewport behind the renderer's back.
        glfw.set_window_size_callback(handle, lambda *_: None)
        glfw.set_window_iconify_callback(handle, lambda *_: None)

    def _on_enter(self, _: Any, has_entered: int) -> None:
        self._events.move(glfw.get_cursor_pos(self._handle) if has_entered else None)

    def _is_held(self, *keys: int) -> bool:
        return any(glfw.get_key(self._handle, key) for key in keys)

    def _tell_modifiers(self) -> None:
        # Windows types with Ctrl+Alt as with AltGr, and a field would take that for Ctrl alone.
        is_altgr = self._is_held(glfw.KEY_LEFT_ALT, glfw.KEY_RIGHT_ALT)
        for modifier, keys in _MODIFIERS.items():
            is_held = self._is_held(*keys) and not (is_altgr and modifier == imgui.Key.MOD_CTRL)
            self._ui.io.add_key_event(modifier, is_held)

    def _on_key(self, _: Any, key: int, scancode: int, action: int, mods: int) -> None:
        ui, is_down = self._ui, action != glfw.RELEASE
        name = self._keyboard.key(key, glfw.get_key_name(key, scancode) or "", action, mods)
        self._walk(key, action, mods)
        if ui.is_typing:
            self._tell_modifiers()
            if name == "Ctrl+V":
                self._field_clipboard = _decoded(glfw.get_clipboard_string(self._handle))
                imgui.set_clipboard_text(self._field_clipboard)
        if key in _EDITING_KEYS:
            self._events.edit_key(_EDITING_KEYS[key], is_down)

    def _walk(self, key: int, action: int, mods: int) -> None:
        self._events.hurry(self._is_held(*_MODIFIERS[imgui.Key.MOD_SHIFT]))
        # Asked at each key, since the layout can change at any time.
        for each, name in _WALKING_KEYS.items():
            printed = glfw.get_key_name(each, 0) or name
            self._ui.workspace.walking.caps[name] = printed.upper() if printed.isascii() else name
        is_down = action != glfw.RELEASE
        is_shortcut = is_down and mods & (glfw.MOD_CONTROL | glfw.MOD_SUPER | glfw.MOD_ALT)
        if key in _WALKING_KEYS and not is_shortcut and self._events.walk_key(_WALKING_KEYS[key], is_down):
            self._keyboard.discard()

    def _on_character(self, _: Any, code: int) -> None:
        self._events.type(chr(code))
        self._keyboard.text(chr(code))

    def _on_scroll(self, _: Any, across: float, up: float) -> None:
        self._keyboard.flush()
        self._events.scroll(up)

    def _on_drop(self, names: Sequence[str]) -> None:
        self._keyboard.flush()
        self._events.drop(names)

    def _on_button(self, _: Any, button: int, action: int, mods: int) -> None:
        self._keyboard.flush()
        if button <= glfw.MOUSE_BUTTON_MIDDLE:
            self._tell_modifiers()
            self._events.button(button, action == glfw.PRESS, bool(mods & glfw.MOD_SHIFT))

    def _density(self) -> Density | None:
        """None while the window has no area."""
        units, pixels = glfw.get_window_size(self._handle), glfw.get_framebuffer_size(self._handle)
        if min(*units, *pixels) < 1:
            return None
        return Density(units, pixels, glfw.get_window_content_scale(self._handle)[0])

    def _set_size(self, pixels: tuple[int, int]) -> None:
        if (density := self._density()) and density.pixels != pixels:
            glfw.set_window_size(self._handle, *density.window_units_for(pixels))

    def _measure(self) -> bool:
        """Passes on any change of size or density; False while there is nothing to draw on."""
        density = self._density()
        if density is None or glfw.get_window_attrib(self._handle, glfw.ICONIFIED):
            return False
        if (measured := (density, self._ui.workspace.display.ui_scale)) != self._measured:
            self._measured = measured
            self._events.resize(density)
        return True

    def _follow_frame(self) -> None:
        ui = self._ui
        if ui.workspace.title != self._title:
            self._title = ui.workspace.title
            glfw.set_window_title(self._handle, one_line(self._title))
        if imgui.get_mouse_cursor() != self._cursor:
            self._cursor = imgui.get_mouse_cursor()
            shape: Any = self._cursors.get(self._cursor)  # None is the arrow
            glfw.set_cursor(self._handle, shape)
        # slimgui has no clipboard hooks, so what a text field copied is carried over here.
        if ui.is_typing and (copied := imgui.get_clipboard_text()) and copied != self._field_clipboard:
            self._field_clipboard = copied
            glfw.set_clipboard_string(self._handle, copied)
        if ui.areas.requested_size:
            # Resizing a full-screen window would change the monitor's resolution.
            if ui.workspace.display.is_fullscreen:
                ui.session.messages.say("The picture's size follows the screen: F11 leaves full screen")
            else:
                self._set_size(ui.areas.requested_size)
            ui.areas.requested_size = None

    def run(self, is_size_exact: bool, raise_lost_exit: Callable[[], None]) -> None:
        interface, session = self._interface, self._ui.session
        size, density = session.settings.size, self._density()
        self._set_size(density.pixels_for(size, _work_area()) if density and not is_size_exact else size)
        self._measure()
        session.wait_for_load(_FIRST_LOAD_SECONDS)
        session.tick()
        glfw.show_window(self._handle)
        full_screen = FullScreen(self._handle)
        while not (self._ui.workspace.wants_to_quit or glfw.window_should_close(self._handle)):
            full_screen.follow(self._ui.workspace.display.is_fullscreen)
            is_visible = self._measure()
            if is_visible and interface.frame(session.device.ctx.screen):
                glfw.swap_buffers(self._handle)
                self._follow_frame()
            if is_visible and interface.is_busy:
                glfw.poll_events()
            else:
                glfw.wait_events_timeout(_LOADING_FRAME_SECONDS if session.load else POLL_SECONDS)
            self._keyboard.flush()
            raise_lost_exit()
