import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from tests.samples import noise, save
from viewer.errors import InputError
from viewer.settings.options import apply_options
from viewer.settings.records import Settings
from viewer.tour.course import read_course
from viewer.tour.lesson import Inspect
from viewer.tour.saving import save_lesson

EXAMPLES = Path(__file__).parents[2] / "docs/examples"
HEAD = 'title = "T"\n[[lesson]]\nname = "one"\ntitle = "One"\ntext = "Look."\n'
SCENE = HEAD + 'settings = { source = "quad" }\n'


def course(folder, text, name="own.toml", encoding="utf-8"):
    (folder / name).write_text(text, encoding=encoding)
    return read_course(folder / name)


def test_the_manuals_example_is_the_file_and_finds_its_filter_from_any_folder(tmp_path, monkeypatch):
    assert (EXAMPLES / "chapter.toml").read_text() in (EXAMPLES.parent / "lessons.md").read_text()
    monkeypatch.chdir(tmp_path)
    streaks, question = read_course(EXAMPLES / "chapter.toml")
    (sixteen,) = streaks.variants
    assert (streaks.label, sixteen.label, sixteen.captions) == ("4 probes", "16 probes", streaks.captions)
    assert str(sixteen.settings.versus) == f"{EXAMPLES / 'streak.glsl'}:probes=16"
    assert sixteen.settings.filter.name == "trilinear"
    assert (question.has_scene, question.answer.values) == (False, (("frequency", 0.75),))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_any_editors_encoding_is_read(tmp_path, encoding):
    text = SCENE.replace("Look.", "Moiré").replace("\n", "\r\n")
    assert course(tmp_path, text, encoding=encoding)[0].text == "Moiré"


def test_a_folder_is_read_in_natural_order(tmp_path):
    for name in ("part10", "part9"):
        course(tmp_path, SCENE.replace("one", name), f"{name}.toml")
    assert [(each.number, each.name) for each in read_course(tmp_path)] == [
        ("1.1", "part9"),
        ("2.1", "part10"),
    ]


def test_a_variant_drops_a_key_with_false(tmp_path):
    text = SCENE + 'zoom = { at = [0.5, 0.5] }\nvariant = [{ label = "Bare", zoom = false }]'
    (lesson,) = course(tmp_path, text)
    assert [bool(view.zoom) for view in lesson.views] == [True, False]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("version = 2\nfuture = 1\n" + SCENE, "version: this release reads version 1 .*not 2"),
        (HEAD, r"lesson 1 \(one\): needs 'settings' or 'board'"),
        (HEAD + 'settings = { source = "gone.obj" }', r"\(one\): settings: source: .*gone.obj: no such file"),
        (HEAD + 'settings = { texture = "chequer" }', r"\(one\): settings: texture: .*'checker'"),
        (HEAD + 'settings = { filter = "trilinar" }', r"\(one\): settings: .*'trilinear'"),
        (SCENE + 'captions = ["a", "b"]', r"\(one\): captions: there are 2, for 1"),
        (SCENE + "play = 7", r"\(one\): play"),
        (SCENE + "try = 3", r"\(one\): try: must be some text"),
        (SCENE + "variant = [{ play = true }]", r"\(one\): variant 1: needs 'label'"),
        (SCENE + 'answer = { text = "A", settings = { filter = "x" } }', r"\(one\), 'Answer': settings: "),
        (HEAD + 'board = "aliasing-1d"\nvalues = { frequency = 9 }', r"\(one\): values: frequency"),
        (HEAD + 'board = "../easel"', r"\(one\): .*board"),
        (SCENE.replace("[[lesson]]", "[lesson]"), r"lesson: .*\[\[lesson\]\]"),
        ("a = " + "[" * 5000, "not valid TOML"),
    ],
    ids=range(14),
)
def test_a_mistake_names_its_file_lesson_and_key(tmp_path, text, message):
    with pytest.raises(InputError, match=r"own\.toml.*" + message):
        course(tmp_path, text)


def test_a_saved_view_comes_back_after_its_folder_has_moved(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("old/lessons").mkdir(parents=True)
    texture = Path(save(Path("old"), noise(2, 2), "it's ü.png"))
    options = {"filter": ["aniso:max=4", "ewa", "sat"], "eye": "0.1,2,3.25", "bias": -0.5, "emission": False}
    settings = apply_options(Settings(), {"source": "crate", "texture": str(texture), **options})
    inspect, file = Inspect((0.25, 0.5), "weights", True), Path("old/lessons/own.toml")
    course(file.parent, "# Mine.\n" + SCENE)
    assert [save_lesson(file, settings, inspect)[1] for _ in range(2)] == ["view-1", "view-2"]
    assert file.read_text(encoding="utf-8").startswith("# Mine.\n" + SCENE)

    shutil.move("old", "new")
    saved = read_course(Path("new/lessons"))[1]
    assert Path(saved.settings.texture).samefile(Path("new") / texture.name)
    assert saved.settings == replace(settings, texture=saved.settings.texture, size=(1024, 540))
    assert saved.inspect == inspect


def test_saving_starts_a_file_and_leaves_a_foreign_one_alone(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    file, name = save_lesson(None, Settings())
    assert [each.name for each in read_course(file)] == [name]
    file.write_text("[tool]")
    with pytest.raises(InputError, match=r"my-lessons\.toml"):
        save_lesson(None, Settings())
    assert file.read_text() == "[tool]"


@pytest.mark.parametrize(
    ("words", "exported"),
    [
        (["mine"], {"one", "two"}),
        (["mine/2-b.toml"], {"two"}),
        (["mine", "one"], {"one"}),
        (["nearest"], {"nearest"}),
    ],
)
def test_the_command_takes_a_file_or_folder_and_a_lesson_in_it(cli, tmp_path, words, exported):
    for folder in ("mine", "nearest"):
        (tmp_path / folder).mkdir()
        course(tmp_path / folder, SCENE, "1-a.toml")
        course(tmp_path / folder, SCENE.replace("one", "two"), "2-b.toml")
    assert cli("tour", *words, "--export", "out", "--size", "64x36")[0] == 0
    page = (tmp_path / "out/index.html").read_text(encoding="utf-8")
    assert {name for name in ("one", "two", "nearest") if f'id="{name}"' in page} == exported
