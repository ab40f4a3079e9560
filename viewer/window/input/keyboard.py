"""glfw's keys and typed text, as shortcuts in the spelling of the table of actions, on any layout."""

from collections.abc import Callable
from typing import NamedTuple

import glfw

from viewer.window.input.actions import action_for

_NAMES = {
    glfw.KEY_SPACE: "Space",
    glfw.KEY_TAB: "Tab",
    glfw.KEY_ESCAPE: "Esc",
    glfw.KEY_ENTER: "Enter",
    glfw.KEY_PAGE_UP: "PageUp",
    glfw.KEY_PAGE_DOWN: "PageDown",
    glfw.KEY_HOME: "Home",
    glfw.KEY_END: "End",
    glfw.KEY_LEFT: "Left",
    glfw.KEY_RIGHT: "Right",
    glfw.KEY_UP: "Up",
    glfw.KEY_DOWN: "Down",
    **{glfw.KEY_F1 + n: f"F{n + 1}" for n in range(12)},
    **{first + n: str(n) for first in (glfw.KEY_0, glfw.KEY_KP_0) for n in range(10)},
}
# With Ctrl, a key types nothing. Plus shares its key with equals on most layouts.
_SIGNS = {"+": "+", "=": "+", "-": "-"}
_KEYPAD_SIGNS = {glfw.KEY_KP_ADD: "+", glfw.KEY_KP_SUBTRACT: "-"}
_SHIFTED_DIGITS = {f"Shift+{n}" for n in range(10)}


def _letter(key: int, printed: str) -> str | None:
    """The one printed on the key; on a layout with no Latin letters, the one at that place on a US one."""
    if printed.isascii() and printed:
        return printed.upper() if printed.isalpha() else None
    return chr(key) if glfw.KEY_A <= key <= glfw.KEY_Z else None


def key_name(key: int, printed: str, mods: int) -> str | None:
    """Such as `Shift+F`. Command counts as Ctrl; punctuation arrives as typed text instead."""
    # Alt is also macOS's Option, and with Ctrl, Windows's AltGr.
    if mods & glfw.MOD_ALT:
        return None
    control = "Ctrl+" if mods & (glfw.MOD_CONTROL | glfw.MOD_SUPER) else ""
    if control and (sign := _KEYPAD_SIGNS.get(key) or _SIGNS.get(printed)):
        return control + sign
    name = _NAMES.get(key) or _letter(key, printed)
    if name is None:
        return None
    return control + ("Shift+" if mods & glfw.MOD_SHIFT else "") + name


class _Stroke(NamedTuple):
    """A key that has gone down, and whose text may be still to come."""

    name: str | None
    printed: str = ""  # what it types with no modifier
    is_repeat: bool = False
    is_discarded: bool = False

    def shortcut(self, typed: str) -> str | None:
        if self.is_discarded:
            return None
        if typed.isalnum() or typed.isspace():
            return self.name
        # Punctuation goes by what is typed, since each layout puts it elsewhere, even on a digit's key.
        if action_for(typed):
            return typed
        # Any other sign is the work of a modifier that glfw does not report, unless Shift explains it.
        return self.name if typed == self.printed or self.name in _SHIFTED_DIGITS else None


class Keyboard:
    """Makes at most one shortcut of each keystroke.

    glfw reports a key and then, apart, the text that it typed. So a key waits for its text, or for `flush`.
    """

    def __init__(self, press: Callable[[str, bool], None]) -> None:
        self._press = press
        self._stroke: _Stroke | None = None
        self._is_altgr_down = False  # X11 and Wayland leave it out of the modifiers

    def key(self, key: int, printed: str, action: int, mods: int) -> str | None:
        """Gives the name of a key that went down, if it has one."""
        self.flush()
        if key == glfw.KEY_RIGHT_ALT:
            self._is_altgr_down = action != glfw.RELEASE
        if action == glfw.RELEASE:
            return None
        name = None if self._is_altgr_down else key_name(key, printed, mods)
        self._stroke = _Stroke(name, printed, action == glfw.REPEAT)
        return name

    def discard(self) -> None:
        """The key that has just gone down is no shortcut, whatever it types."""
        self._stroke = _Stroke(None, is_discarded=True)

    def text(self, character: str) -> None:
        stroke, self._stroke = self._stroke or _Stroke(None), None
        if shortcut := stroke.shortcut(character):
            self._press(shortcut, stroke.is_repeat)

    def flush(self) -> None:
        """Call before any other event and after the last: the waiting key has typed nothing."""
        stroke, self._stroke = self._stroke, None
        if stroke and stroke.name:
            self._press(stroke.name, stroke.is_repeat)
