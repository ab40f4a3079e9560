"""What a lecture hall needs: large type, the whole screen, and lessons that fit a projector."""

import ctypes
import signal
import sys

import glfw
import pytest

from tests.window.driver import wait_until
from viewer.tour.course import read_course, select
from viewer.window.gui.recording import Recording
from viewer.window.input.keyboard import key_name
from viewer.window.signals import lost_exits
from viewer.window.state.density import Density


@pytest.mark.parametrize(
    ("key", "printed", "mods", "name"),
    [
        (glfw.KEY_EQUAL, "=", 0, "Ctrl++"),
        (glfw.KEY_EQUAL, "=", glfw.MOD_SHIFT, "Ctrl++"),
        (glfw.KEY_RIGHT_BRACKET, "+", 0, "Ctrl++"),
        (glfw.KEY_SLASH, "-", 0, "Ctrl+-"),
        (glfw.KEY_KP_SUBTRACT, "", 0, "Ctrl+-"),
        (glfw.KEY_EQUAL, "=", glfw.MOD_ALT, None),
    ],
)
def test_plus_and_minus_go_by_what_is_printed(key, printed, mods, name):
    assert key_name(key, printed, mods | glfw.MOD_CONTROL) == name


def test_the_interface_grows_as_far_as_it_has_room(headless_window):
    window = headless_window(source="quad", size="960x540", versus="none")

    def scale_after(*keys):
        window.press(*keys)
        window.events.resize(Density((960, 540), (960, 540)))
        assert window.session.settings.size == (960, 540)
        return window.ui.areas.scale

    assert scale_after("Ctrl++", "Ctrl++") == 1.25
    assert scale_after(*["Ctrl++"] * 9) == 1.5
    assert scale_after("Ctrl+-") == 1.25
    assert scale_after("Ctrl+0") == 1
    assert scale_after(*["Ctrl+-"] * 9) == 0.5


@pytest.mark.parametrize("stop", [SystemExit, KeyboardInterrupt])
def test_an_exit_inside_a_callback_from_c_is_raised_again(stop):
    def callback():
        raise stop

    usual = sys.unraisablehook
    with lost_exits() as raise_again:
        raise_again()
        ctypes.CFUNCTYPE(None)(callback)()
        with pytest.raises(stop):
            raise_again()
    assert sys.unraisablehook is usual


def test_the_real_window_fills_the_screen_and_obeys_a_signal_among_events(real_window):
    window = real_window("quad", "--size", "320x200", "--fullscreen", "--versus", "none", "-f", "hw-nearest")
    wait_until(lambda: window.size() == (1280, 800), "full screen")
    window.xdotool("key", "F11")
    wait_until(lambda: window.size() == (320, 200), "the window's own size")
    # Woken with both waiting, the first Python that the window runs is the pointer's callback.
    window.xdotool("windowmove", window.id, 0, 0, "sleep", 1)
    window.process.send_signal(signal.SIGSTOP)
    window.xdotool("mousemove", 60, 60, "mousemove", 70, 70)
    window.process.terminate()
    window.process.send_signal(signal.SIGCONT)
    assert window.process.wait(10) == 128 + signal.SIGTERM


@pytest.fixture
def projected(headless_window, monkeypatch):
    """Gives the window on a lesson, and the size of each text in its diagrams."""

    def show(name, size="1280x720"):
        written, write = {}, Recording.text

        def note(sketch, at, text, color, style="body"):
            written[text] = sketch._face(style).size
            write(sketch, at, text, color, style)

        window = headless_window(source="quad", size=size, versus="none")
        monkeypatch.setattr(Recording, "text", note)
        window.ui.guide.go(select(read_course(), name)[0])
        window.notice_changes()
        return window, written

    return show


def test_every_step_of_one_lookup_fits_a_projector(projected):
    window, written = projected("one-lookup")
    assert "Result" in written
    box = window.ui.places["inspector/diagram"]
    window.events.move((box.x + 50, box.y + 50))
    window.events.scroll(-5)
    window.settle()
    assert window.ui.inspector.scroll == 0
    assert min(written.values()) == 15


@pytest.mark.parametrize(("size", "least"), [("1280x720", 15), ("1920x1080", 21)])
def test_bilinear_shows_its_texels_values_and_no_truth(projected, size, least):
    window, written = projected("bilinear", size)
    (reads,) = window.ui.inspector.live_probe.probe.reads
    assert {f"({x}, {y})" for x, y in zip(reads.x, reads.y, strict=True)} <= written.keys()
    assert not any("truth" in text for text in written)
    assert min(written.values()) >= least
