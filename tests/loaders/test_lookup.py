import os
import subprocess
import sys
import unicodedata

import PIL.Image
import pytest

from viewer.loaders.log import LoadLog
from viewer.loaders.lookup import Companions, placeholder


def put(path):
    path.parent.mkdir(parents=True, exist_ok=True)
    PIL.Image.new("RGB", (3, 2)).save(path, "PNG")
    return path


@pytest.fixture
def log():
    return LoadLog()


@pytest.fixture
def companions(tmp_path, log):
    (tmp_path / "model").mkdir()
    return Companions(tmp_path / "model" / "chair.obj", log)


@pytest.mark.parametrize(
    ("name", "on_disk"),
    [
        ("Tex\\My Wood.PNG", "tex/my wood.png"),
        (' "./a b.png" ', "a b.png"),
        ("..\\Shared\\a.png", "../shared/a.png"),
        ("CAFÉ.png", unicodedata.normalize("NFD", "café.png")),
        ("C:\\Users\\ann\\Desktop\\a.png", "a.png"),
        ("C:\\Users\\ann\\chair\\Wood\\a.png", "wood/a.png"),
        ("/Users/ann/a.png", "Textures/A.png"),
        ("file:///C:/art/a.png", "a.png"),
        ("\\\\studio\\share\\a.png", "a.png"),
        ("a.png", "../textures/a.png"),
        ("a.png", "chair/a.png"),
    ],
)
def test_names_from_other_machines(tmp_path, companions, log, name, on_disk):
    path = put(tmp_path / "model" / on_disk)
    found = companions.require(name)
    assert found.samefile(path)
    assert found in log.files
    assert not log.warnings


def test_accents_are_found_under_an_ascii_locale(tmp_path):
    put(tmp_path / "é.png")
    code = (
        "import sys, pathlib; from viewer.loaders.lookup import Companions, LoadLog;"
        "sys.exit(not Companions(pathlib.Path(sys.argv[1]), LoadLog()).image('\\xe9.png'))"
    )
    ascii_only = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    subprocess.run([sys.executable, "-c", code, tmp_path / "a.obj"], env=ascii_only, check=True)


def test_the_most_literal_reading_wins(tmp_path, companions):
    put(tmp_path / "model/a.png")
    nested, other = put(tmp_path / "model/sub/a.png"), put(tmp_path / "other/a.png")
    assert companions.find("SUB/a.png").samefile(nested)
    assert companions.find(str(other)) == other
    assert companions.find("a.png", beside=other.parent) == other


def test_a_missing_file_is_named_with_the_places_tried(tmp_path, companions, log):
    assert companions.find("art/gone.png") is None
    assert not log.warnings
    assert companions.image("art/gone.png") is None
    (warning,) = log.warnings
    assert "art/gone.png" in warning and f"looked in {tmp_path / 'model'}" in warning
    assert tmp_path / "model/art/gone.png" in log.files


@pytest.mark.parametrize("name", ["", ".", "..", "a\0b", "x" * 3000, "\ud800", "a/" * 9000, os.devnull])
def test_impossible_names_find_nothing(companions, name):
    assert companions.require(name) is None


def test_urls_and_shares_are_not_followed(tmp_path, companions, log):
    elsewhere = put(tmp_path / "elsewhere/a.png")
    assert companions.require("https://example.invalid/a.png") is None
    assert companions.require("/" + elsewhere.as_posix()) is None
    assert "not a local file" in log.warnings[0]


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_is_not_a_file(tmp_path, companions):
    os.mkfifo(tmp_path / "model/a.png")
    assert companions.find("a.png") is None


def test_images_are_read_once_and_bad_ones_warn(tmp_path, companions, log):
    put(tmp_path / "model/a.png")
    (tmp_path / "model/bad.png").write_text("hello")
    assert companions.image("a.png") is companions.image("./A.PNG")
    assert companions.image("bad.png") is None
    assert "bad.png: not a recognised image" in log.warnings[0]


def test_the_placeholder_is_one_opaque_pattern():
    assert placeholder() is placeholder()
    assert not placeholder().has_alpha
    assert (placeholder().pixels[0, 0] != placeholder().pixels[0, 8]).any()
