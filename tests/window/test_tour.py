import os
import re
import subprocess
import sys
from dataclasses import replace

import pytest
from slimgui import imgui

from tests.lessons import install
from viewer.tour.course import read_course
from viewer.window.gui.recording import Recording
from viewer.window.gui.tour import card


@pytest.fixture
def lessons(tmp_path, monkeypatch):
    return install(tmp_path / "course", monkeypatch)


@pytest.fixture
def window(lessons, headless_window):
    opened = headless_window(size="800x480", filter="nearest")
    opened.press("L")
    opened.click("contents/zoomed")
    return opened


def test_stepping_restores_each_lesson_s_settings(window, lessons):
    session, ui = window.session, window.ui
    assert set(ui.places) >= {"caption/0", "caption/1", "inset/0", "inset/1"}
    window.press("2", "W")
    assert session.settings.filter.name == "bilinear" and "caption/0" not in ui.places
    window.press("End", "PageDown")
    assert ui.guide.lesson is lessons["scaled"] and session.settings.source == "quad"
    window.press("PageUp", "End", "Home")
    assert session.settings == replace(lessons["zoomed"].settings, size=session.settings.size)
    assert window.warnings == []


def test_the_card_takes_its_room_from_the_picture(window):
    ui = window.ui
    tall = ui.places["tour"].height
    assert ui.places["tour"].y == window.session.picture.size[1] == 480 - tall
    window.click("tour/fold")
    assert ui.places["tour"].y == window.session.picture.size[1] > 480 - tall / 2
    window.press("Tab")
    assert ui.areas.panel.bottom < ui.places["tour"].y
    assert all(box.right <= ui.areas.panel.x for name, box in ui.places.items() if name.startswith("inset/"))


def test_a_lesson_opens_the_inspector_on_its_point_and_the_next_plays(window):
    ui = window.ui
    window.click("tour/next")
    width, height = window.session.settings.size
    # The exported pane is 512 x 540, and the point a quarter of its width left of centre.
    assert ui.inspector.pin.pixel == (int(width / 2 - 128 * height / 540), int(0.75 * height))
    assert ui.inspector.tab == "weights" and ui.places["inspector"].bottom == ui.places["tour"].y
    window.events.press("PageDown")
    window.frame()
    assert window.session.is_playing and not ui.inspector.is_open


def test_a_scale_that_is_kept_follows_the_picture_s_height(window):
    for key in ("End", "K", "R"):
        window.press(key)
        settings = window.session.settings
        assert settings.ortho / settings.size[1] == pytest.approx(2 / 540)


def test_every_lesson_s_words_fit_the_card_in_large_type(headless_window, monkeypatch):
    window = headless_window(size="1280x720", source="quad", filter="nearest", versus="none")
    ui, sizes, small = window.ui, [], {}
    monkeypatch.setattr(Recording, "text", lambda _, at, text, ink, size: sizes.append(size))
    for lesson in read_course():
        for chosen, view in enumerate(lesson.views):
            ui.guide.lesson, ui.guide.chosen = lesson, chosen
            ui.areas.divide()
            imgui.new_frame()
            card.draw(ui)
            imgui.end_frame()
            # Subscripts are smaller than the rest, and not whole sizes.
            if (least := min(size for size in sizes if isinstance(size, int))) < 14:
                small[lesson.name, view.label] = least
            sizes.clear()
    assert small == {}


def test_page_keys_step_the_real_window(real_window):
    first, second = (re.escape(lesson.number) + " .* - Texelscope" for lesson in read_course()[:2])
    window = real_window("tour", read_course()[1].name, "--size", "480x360")
    window.wait_for_title(second)
    for key, title in (("Home", first), ("Next", second), ("Prior", first)):
        window.xdotool("key", key)
        window.wait_for_title(title)
    window.xdotool("key", "q")
    assert window.process.wait(30) == 0


@pytest.mark.skipif(sys.platform != "linux", reason="other platforms always have a display")
def test_with_no_display_the_lesson_s_picture_is_saved(tmp_path):
    env = {name: value for name, value in os.environ.items() if "DISPLAY" not in name}
    command = [sys.executable, "-m", "viewer", "tour", "--size", "64x48"]
    result = subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True, check=True)
    assert (tmp_path / result.stdout.strip()).is_file()


def test_captions_outlast_a_change_of_bias(window):
    window.press("]", "]")
    assert window.session.settings.look.bias == 0.5
    assert [window.ui.guide.caption(cell) for cell in window.session.canvas.cells] == ["A", "B"]


def test_a_spectrum_lesson_marks_no_pixel_until_one_is_clicked(headless_window):
    window = headless_window(size="640x400", filter="nearest")
    window.ui.guide.go(next(each for each in read_course() if each.name == "zone-plate"))
    window.settle()
    window.settle()
    assert "inspector" in window.ui.places and "inspector/pin" not in window.ui.places
    window.drag((100, 100), (100, 100))
    assert window.ui.places["inspector/pin"][:2] == (100, 100)
