import json
from dataclasses import replace

import numpy as np
import pytest

from tests.lessons import install, lesson
from viewer.errors import InputError
from viewer.tour.course import _check, read_course, select
from viewer.tour.export import scaled
from viewer.tour.lesson import Animate
from viewer.tour.pictures import lesson_pictures


@pytest.mark.parametrize(
    ("word", "names"),
    [
        ("probed", ["probed"]),
        ("2.1", ["moving"]),
        ("Stills", ["zoomed", "probed"]),
        ("02", ["moving", "scaled"]),
    ],
)
def test_lessons_are_found_by_name_chapter_or_number(word, names, tmp_path, monkeypatch):
    install(tmp_path / "course", monkeypatch)
    assert [each.name for each in select(read_course(), word)] == names


@pytest.mark.parametrize(
    ("word", "message"),
    [("probbed", "did you mean 'probed'"), ("9", "from 1.1 to 2.2"), ("", "texelscope list")],
)
def test_an_unknown_lesson_is_refused(word, message, cli, tmp_path, monkeypatch):
    install(tmp_path / "course", monkeypatch)
    status, _, errors = cli("tour", word)
    assert status == 2 and message in errors


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (lesson("a", more="captoins = []"), r"01-x.toml, lesson 1 \(a\): .*did you mean 'captions'"),
        (lesson("a") + lesson("b", "fov = 900"), r"01-x.toml, lesson 2 \(b\): settings: fov"),
        (lesson("a", more="zoom = { at = [2, 0] }"), r"lesson 1 \(a\): zoom: at"),
        (lesson("a", more="animate = {}"), "needs 'frames'"),
        (lesson("../a"), "a name is"),
        (lesson("a") + lesson("a"), "two lessons are called 'a'"),
        ("[[lesson", "01-x.toml: "),
    ],
    ids=["key", "setting", "point", "missing", "name", "twice", "syntax"],
)
def test_a_faulty_lesson_is_named(text, message, tmp_path, monkeypatch):
    with pytest.raises(InputError, match=message):
        install(tmp_path / "course", monkeypatch, {"01-x": text})


def test_list_names_every_lesson(cli):
    listed = json.loads(cli("list", "--json")[1])["lessons"]
    assert [each["name"] for each in listed] == [each.name for each in read_course()] != []


@pytest.mark.parametrize("chosen", read_course(), ids=lambda each: each.name)
def test_every_lesson_renders(chosen):
    for view in chosen.views:
        _check(view)
        brief = replace(view, animate=view.animate and Animate(2, view.animate.duration))
        settings, warnings = scaled(brief, (128, 68)), []
        pictures = lesson_pictures(brief, settings, warnings.append)
        assert warnings == []
        assert bool(pictures.diagram) == bool(view.has_scene and (view.inspect or view.board))
        # Below the labels, there is more than background.
        assert np.ptp(np.asarray(pictures.frames[-1])[settings.size[1] // 2 :, :, :3]) > 0
