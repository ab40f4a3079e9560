"""glfw's keys, by the names that the table of actions uses."""

import glfw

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


def _letter(key: int, scancode: int) -> str | None:
    """The one printed on the key; on a layout with no Latin letters, the one at that place on a US one."""
    printed = glfw.get_key_name(key, scancode) or ""
    if printed.isascii() and printed:
        return printed.upper() if printed.isalpha() else None
    return chr(key) if glfw.KEY_A <= key <= glfw.KEY_Z else None


def key_name(key: int, scancode: int, mods: int) -> str | None:
    """Such as `Shift+F`. Command counts as Ctrl; punctuation arrives as typed text instead."""
    name = _NAMES.get(key) or _letter(key, scancode)
    if name is None or mods & glfw.MOD_ALT:
        return None
    control = "Ctrl+" if mods & (glfw.MOD_CONTROL | glfw.MOD_SUPER) else ""
    return control + ("Shift+" if mods & glfw.MOD_SHIFT else "") + name
