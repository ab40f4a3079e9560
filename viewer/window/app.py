"""The platform's window, and the loop that sleeps whenever nothing changes."""

from collections.abc import Callable
from contextlib import ExitStack
from typing import Any

import glfw
from slimgui import imgui

from viewer.errors import NoDisplayError, one_line
from viewer.gpu.context import no_opengl
from viewer.gpu.device import Device
from viewer.settings.records import Settings
from viewer.tour.course import Lesson
from viewer.window.gui.interface import Interface
from viewer.window.input.keyboard import key_name
from viewer.window.state.heap import share_one_heap
from viewer.window.state.session import POLL_SECONDS, Session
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
_MODIFIERS = {
    imgui.Key.MOD_CTRL: (glfw.KEY_LEFT_CONTROL, glfw.KEY_RIGHT_CONTROL),
    imgui.Key.MOD_SHIFT: (glfw.KEY_LEFT_SHIFT, glfw.KEY_RIGHT_SHIFT),
    imgui.Key.MOD_SUPER: (glfw.KEY_LEFT_SUPER, glfw.KEY_RIGHT_SUPER),
}


def run_window(
    settings: Settings, *, watch: bool, warn: Callable[[str], None], lesson: Lesson | None = None
) -> None:
    faults: list[str] = []

    def remember(_: int, text: str | bytes) -> None:
        faults[:] = [_decoded(text)]

    share_one_heap()
    glfw.set_error_callback(remember)
    if not glfw.init():
        raise NoDisplayError("there is no display")
    with ExitStack() as stack:
        stack.callback(glfw.terminate)
        window = _open_window(settings.size, faults)
        device = Device(window.ctx)
        stack.callback(device.release)
        session = Session(device, settings, watch=watch, warn=warn)
        stack.callback(session.release)
        handle = glfw.get_current_context()
        workspace = Workspace(session, lambda text: glfw.set_clipboard_string(handle, _encodable(text)))
        interface = Interface(workspace)
        stack.callback(interface.release)
        if lesson:
            workspace.guide.go(lesson)
        _Loop(handle, interface).run()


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


class _Loop:
    """Joins a glfw window to the interface: events in; frames, title, cursor and clipboard out."""

    def __init__(self, handle: Any, interface: Interface) -> None:
        self._handle = handle
        self._interface = interface
        self._ui = ui = interface.ui
        self._events = events = interface.events
        self._measures: object = None
        self._title = ""
        self._cursor = imgui.MouseCursor.ARROW
        self._cursors: dict[imgui.MouseCursor, Any] = {
            imgui.MouseCursor.RESIZE_EW: glfw.create_standard_cursor(glfw.HRESIZE_CURSOR),
            imgui.MouseCursor.TEXT_INPUT: glfw.create_standard_cursor(glfw.IBEAM_CURSOR),
        }
        self._field_clipboard = ""
        glfw.set_key_callback(handle, self._on_key)
        glfw.set_char_callback(handle, lambda _, code: events.type(chr(code)))
        glfw.set_cursor_pos_callback(handle, lambda _, x, y: events.move((x, y)))
        glfw.set_cursor_enter_callback(handle, self._on_enter)
        glfw.set_mouse_button_callback(handle, self._on_button)
        glfw.set_scroll_callback(handle, lambda _, across, up: events.scroll(up))
        glfw.set_drop_callback(handle, lambda *event: events.drop(event[-1]))
        glfw.set_window_refresh_callback(handle, lambda _: ui.redraws.request())
        # moderngl-window's own handlers would set the viewport behind the renderer's back.
        glfw.set_window_size_callback(handle, lambda *_: None)
        glfw.set_window_iconify_callback(handle, lambda *_: None)

    def _on_enter(self, _: Any, has_entered: int) -> None:
        self._events.move(glfw.get_cursor_pos(self._handle) if has_entered else None)

    def _tell_modifiers(self) -> None:
        for modifier, keys in _MODIFIERS.items():
            self._ui.io.add_key_event(modifier, any(glfw.get_key(self._handle, key) for key in keys))

    def _on_key(self, _: Any, key: int, scancode: int, action: int, mods: int) -> None:
        ui, is_down = self._ui, action != glfw.RELEASE
        name = key_name(key, scancode, mods) if is_down else None
        if ui.is_typing:
            self._tell_modifiers()
            if name == "Ctrl+V":
                self._field_clipboard = _decoded(glfw.get_clipboard_string(self._handle))
                imgui.set_clipboard_text(self._field_clipboard)
        if key in _EDITING_KEYS:
            self._events.edit_key(_EDITING_KEYS[key], is_down)
        if name:
            self._events.press(name, action == glfw.REPEAT)

    def _on_button(self, _: Any, button: int, action: int, mods: int) -> None:
        if button <= glfw.MOUSE_BUTTON_MIDDLE:
            self._tell_modifiers()
            self._events.button(button, action == glfw.PRESS, bool(mods & glfw.MOD_SHIFT))

    def _set_size(self, pixels: tuple[int, int]) -> None:
        units, actual = glfw.get_window_size(self._handle), glfw.get_framebuffer_size(self._handle)
        if tuple(actual) != pixels and min(actual) > 0:
            wanted = (max(round(p * u / a), 1) for p, u, a in zip(pixels, units, actual, strict=True))
            glfw.set_window_size(self._handle, *wanted)

    def _measure(self) -> bool:
        """Passes on any change of size or density; False while there is nothing to draw on."""
        units, pixels = glfw.get_window_size(self._handle), glfw.get_framebuffer_size(self._handle)
        if min(*units, *pixels) < 1 or glfw.get_window_attrib(self._handle, glfw.ICONIFIED):
            return False
        measures = units, pixels, glfw.get_window_content_scale(self._handle)[0]
        if measures != self._measures:
            self._measures = measures
            self._events.resize(*measures)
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
            self._set_size(ui.areas.requested_size)
            ui.areas.requested_size = None

    def run(self) -> None:
        interface, session = self._interface, self._ui.session
        self._set_size(session.settings.size)
        session.wait_for_load(_FIRST_LOAD_SECONDS)
        session.tick()
        glfw.show_window(self._handle)
        while not (self._ui.workspace.wants_to_quit or glfw.window_should_close(self._handle)):
            is_visible = self._measure()
            if is_visible and interface.frame(session.device.ctx.screen):
                glfw.swap_buffers(self._handle)
                self._follow_frame()
            if is_visible and interface.is_busy:
                glfw.poll_events()
            else:
                glfw.wait_events_timeout(_LOADING_FRAME_SECONDS if session.load else POLL_SECONDS)
