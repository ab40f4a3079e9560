"""One keystroke is one shortcut, on any layout."""

import glfw
import pytest
from PIL import Image

from tests.window.driver import wait_until, x_server
from viewer.window.input.keyboard import Keyboard

SHIFT, ALT, CTRL = glfw.MOD_SHIFT, glfw.MOD_ALT, glfw.MOD_CONTROL
ALTGR = 1 << 16  # held as a key, and missing from the modifiers, as on X11 and Wayland


@pytest.fixture(scope="module")
def display():
    with x_server("640x480", "setxkbmap", "de") as name:
        yield name


def test_altgr_types_brackets_and_fires_nothing_else_on_a_german_keyboard(real_window, tmp_path):
    window = real_window("quad", "-f", "nearest", "--versus", "nearest", "--size", "160x120")
    # By X keycode: Shift+2; then with AltGr (108) held, 8 8 9 7 Q, which type [ [ ] { @.
    window.xdotool("key", "50+11", "keydown", 108, "key", 17, 17, 18, 16, 24, "keyup", 108, "key", "s")
    path = tmp_path / "texelscope-001.png"
    wait_until(path.exists, "the screenshot")
    with Image.open(path) as picture:
        assert "-f nearest --versus bilinear --bias -0.25" in picture.info["Command"]
    window.xdotool("key", "5")
    window.wait_for_title("trilinear vs bilinear")


def shortcuts(key, printed, mods, typed, action=glfw.PRESS):
    pressed = []
    keyboard = Keyboard(lambda *press: pressed.append(press))
    if mods & ALTGR:
        keyboard.key(glfw.KEY_RIGHT_ALT, "", glfw.PRESS, 0)
    keyboard.key(key, printed, action, mods & ~ALTGR)
    for character in typed:
        keyboard.text(character)
    keyboard.flush()
    return pressed


@pytest.mark.parametrize(
    ("key", "printed", "mods", "typed", "expected"),
    [
        pytest.param(glfw.KEY_8, "8", 0, "8", ["8"], id="a digit"),
        pytest.param(glfw.KEY_8, "8", SHIFT, "(", ["Shift+8"], id="a shifted digit"),
        pytest.param(glfw.KEY_SPACE, "", 0, " ", ["Space"], id="the space bar"),
        pytest.param(glfw.KEY_C, "c", CTRL, "", ["Ctrl+C"], id="a key that types nothing"),
        pytest.param(glfw.KEY_8, "8", ALTGR, "[", ["["], id="German, X11"),
        pytest.param(glfw.KEY_8, "8", CTRL | ALT, "[", ["["], id="German, Windows"),
        pytest.param(glfw.KEY_5, "5", ALT, "[", ["["], id="German, macOS"),
        pytest.param(glfw.KEY_Q, "q", 0, "@", [], id="German, with the third level on another key"),
        pytest.param(glfw.KEY_S, "s", ALTGR, "ś", [], id="Polish, X11"),
        pytest.param(glfw.KEY_C, "c", CTRL | ALT, "ć", [], id="Polish, Windows"),
        pytest.param(glfw.KEY_2, "+", ALTGR, "", [], id="a dead key under AltGr"),
        pytest.param(glfw.KEY_1, "&", 0, "&", ["1"], id="French digits"),
        pytest.param(glfw.KEY_7, "7", SHIFT, "?", ["?"], id="Russian ?"),
        pytest.param(glfw.KEY_F, "ж", 0, "ж", ["F"], id="Cyrillic letters"),
        pytest.param(glfw.KEY_2, "[", 0, "[", ["["], id="Programmer Dvorak"),
    ],
)
def test_the_shortcut_of_a_keystroke(key, printed, mods, typed, expected):
    assert [name for name, _ in shortcuts(key, printed, mods, typed)] == expected


def test_held_punctuation_counts_as_a_repeat_so_that_help_does_not_flicker():
    assert shortcuts(glfw.KEY_SLASH, "/", SHIFT, "?", glfw.REPEAT) == [("?", True)]
