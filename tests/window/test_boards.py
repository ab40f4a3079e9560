"""Boards, variants, questions and a teacher's course, in the window."""

import pytest

from viewer.tour.boards import aliasing_1d
from viewer.tour.course import read_course
from viewer.tour.marks import stretches
from viewer.window.gui.painter import Painter
from viewer.window.gui.recording import Recording

COURSE = r"""title = "Mine"
[[lesson]]
name = "alone"
title = "Alone"
text = 'Is $\frac{a}{b}$ 100%s ## safe?'
board = "aliasing-1d"
[[lesson.variant]]
label = "Slow"
values = { frequency = 0.25 }
[lesson.answer]
text = "Secret"
values = { frequency = 1.5 }

[[lesson]]
name = "beside"
title = "Beside"
text = "Words"
board = "aliasing-1d"
inspect = { at = [0.5, 0.75] }
settings = { source = "quad", filter = "nearest" }

[[lesson]]
name = "panes"
title = "Panes"
text = "Words"
captions = ["One", "Two"]
settings = { source = "quad", filter = "nearest:bias=1", versus = "bilinear", layout = "side" }
"""


@pytest.fixture
def file(tmp_path):
    (tmp_path / "mine").mkdir()
    (path := tmp_path / "mine" / "a.toml").write_text(COURSE)
    return path


@pytest.fixture
def window(headless_window, file):
    opened = headless_window(size="640x400", source="quad", filter="nearest", versus="none")
    opened.ui.guide.open(file.parent)
    opened.press("L", "Enter")
    return opened


@pytest.fixture
def easels(monkeypatch):
    drawn, draw = [], aliasing_1d.draw
    monkeypatch.setattr(aliasing_1d, "draw", lambda easel, box: (drawn.append(easel), draw(easel, box)))
    return drawn


def words_on_show(window):
    found = []
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Painter, "text", lambda _, face, x, y, text, *more, **named: found.append(text))
        patch.setattr(Recording, "text", lambda _, at, text, *more: found.append(text))
        window.ui.redraws.request()
        window.frame()
    return " ".join(found)


def test_a_handle_follows_the_pointer_and_only_a_change_redraws(window, easels):
    window.ui.redraws.request()
    window.settle(1)
    assert easels == []
    board, knob, before = window.ui.places["board"], window.ui.places["board/frequency"], window.pixels()
    assert (
        board.width / board.height == pytest.approx(1024 / 460) and board.bottom <= window.ui.places["tour"].y
    )
    # The plot runs from 0 at 56 to 2 at 568, of the board's 1024 units.
    window.drag((knob.x + 3, knob.y + 3), (board.x + board.width * 440 / 1024, 5))
    assert [each.values for each in easels] == [{"frequency": pytest.approx(1.5)}]
    assert (window.pixels() != before).any()


def test_nothing_acts_on_the_scene_behind_a_board(window):
    before = window.session.settings
    window.press("2", "N", "Space", "G", "I", "Tab", "]")
    window.drag((20, 20), (90, 60))
    window.events.scroll(3)
    window.settle()
    assert window.session.settings == before and not window.session.is_playing
    assert not (
        window.ui.inspector.is_open or window.ui.workspace.overlays or window.ui.workspace.walking.is_on
    )


def test_a_board_takes_the_inspector_s_place_and_its_probe(window, easels):
    ui = window.ui
    window.press("Right")
    window.settle(1)
    assert ui.places["board"].x >= window.session.picture.size[0] and "inspector" not in ui.places
    x, y = ui.inspector.pin.pixel
    assert easels[-1].probe.inspection.pixel == (x, y) and easels[-1].canvas is window.session.canvas
    window.press("Ctrl+Right")
    window.settle(1)
    assert easels[-1].probe.inspection.pixel == (x + 1, y)
    window.press("I")
    assert "inspector" in ui.places and "board" not in ui.places
    window.press("I", "Left")
    assert ui.guide.lesson.name == "alone"


def test_variants_never_give_the_answer_away(window):
    for frequency in (0.25, 0.9, 0.25):
        window.press("B")
        assert window.ui.guide.values == {"frequency": frequency} and "Secret" not in words_on_show(window)
    window.click("tour/reveal")
    assert window.ui.guide.values == {"frequency": 1.5} and "Secret" in words_on_show(window)
    window.press("Enter")
    assert "Is a b 100%s ## safe?" in words_on_show(window) and "Secret" not in words_on_show(window)
    window.click("tour/variant/1")
    assert window.ui.guide.values == {"frequency": 0.25}


def test_panes_show_only_their_captions_until_changed(window):
    window.press("End")
    words = words_on_show(window)
    assert "One" in words and not any(raw in words for raw in ("nearest", "bilinear", " ms", "iB"))
    window.press("5")
    assert "trilinear" in words_on_show(window) and "One" not in words_on_show(window)


def test_esc_leaves_the_tour_and_never_the_program(window):
    window.press("Right", "Esc")
    assert window.ui.guide.lesson is None and "tour" not in window.ui.places
    window.press("Esc", "Esc")
    assert not window.ui.workspace.wants_to_quit and "hint/contents" in window.ui.places
    window.press("PageDown")
    assert window.ui.guide.lesson.name == "beside"


def test_a_saved_course_is_reloaded_and_a_mistake_keeps_the_last(window, file):
    guide = window.ui.guide
    window.press("End")
    file.write_text(COURSE.replace("captions", "captoins"))
    window.notice_changes()
    assert (
        "a.toml, lesson 3 (panes)" in window.session.messages.shown[0].text and guide.lesson.name == "panes"
    )
    file.write_text(COURSE.replace('"One"', '"Uno"'))
    file.with_name("0.toml").write_text(
        'title = "T"\n[[lesson]]\nname = "new"\ntitle = "T"\ntext = "T"\nsettings = {}'
    )
    window.notice_changes()
    assert (guide.lesson.name, guide.index) == ("panes", 3) and "Uno" in words_on_show(window)
    assert all(message.tone == "note" for message in window.session.messages.shown)


@pytest.mark.parametrize("keys", [("Right", "I"), ("End", "I")])
def test_a_saved_view_opens_as_it_was(window, file, keys):
    window.press(*keys)
    window.press("2", "Shift+Left")

    window.settle()
    settings, pin = window.session.settings, window.ui.inspector.pin
    window.press("Ctrl+S")
    assert read_course(file)[-1].name == "view-1"
    window.notice_changes()
    window.press("End")
    assert window.ui.guide.lesson.name == "view-1"
    assert (window.session.settings, window.ui.inspector.pin.pixel) == (settings, pin.pixel)


def test_the_contents_reach_every_lesson_of_a_long_course(window, file):
    entry = '[[lesson]]\nname = "n{}-{}"\ntitle = "T"\ntext = "T"\nboard = "aliasing-1d"\n'
    for chapter in range(2, 16):
        text = 'title = "T"\n' + "".join(entry.format(chapter, number) for number in range(20))
        file.with_name(f"b{chapter}.toml").write_text(text)
    window.notice_changes()
    window.press("L", *["Right"] * 14, *["Down"] * 19)
    assert all(box.bottom <= 400 for name, box in window.ui.places.items() if name.startswith("contents/"))
    window.click("contents/chapter/14")
    window.click("contents/n14-2")
    assert window.ui.guide.lesson.name == "n14-2"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("`Shift+F`, `nearest`", [("Shift+F", "key"), (", ", "plain"), ("nearest", "code")]),
        ("`a + t (b - a)`$x^{2}$", [("a + t (b - a)", "code"), ("x^{2}", "formula")]),
        ("From $5 to $7, `and", [("From $5 to $7, `and", "plain")]),
    ],
)
def test_marks(text, expected):
    assert stretches(text) == expected
