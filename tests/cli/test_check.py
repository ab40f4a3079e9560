"""`exercise` and `check`, as commands and from Python."""

import json
from contextlib import closing
from dataclasses import asdict
from pathlib import Path

import pytest

import viewer
from tests.solutions import RIGHT, spoiled
from viewer.analysis.exercises import marker
from viewer.cli.main import run


@pytest.fixture(autouse=True)
def homework(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("right.glsl").write_text(RIGHT["bilinear"][0])
    Path("wrong.glsl").write_text(spoiled("bilinear", " - 0.5", ""))
    Path("broken.glsl").write_text(spoiled("bilinear", "fract", "frac"))


def test_a_starter_is_written_once(capsys):
    assert run(["exercise", "aniso", "-o", "new.glsl"]) == 0
    assert Path("new.glsl").read_text().startswith("// @exercise aniso\n")
    assert run(["exercise", "aniso", "-o", "right.glsl"]) == 2
    assert Path("right.glsl").read_text() == RIGHT["bilinear"][0]
    assert "right.glsl: already exists" in capsys.readouterr().err
    assert run(["exercise"]) == 0
    assert [line.split()[0] for line in capsys.readouterr().out.splitlines()] == list(RIGHT)


def test_one_file_gives_one_object_and_python_agrees(capsys):
    assert run(["check", "wrong.glsl", "--as", "bilinear", "--json"]) == 1
    found = json.loads(capsys.readouterr().out)
    assert list(found) == ["passed", "psnr", "mistakes"]
    assert [mistake["id"] for mistake in found["mistakes"]] == ["half-texel"]
    assert json.loads(json.dumps(asdict(viewer.check("wrong.glsl", "bilinear")))) == found


def test_a_filter_that_needs_a_stack_is_refused_for_that(capsys):
    Path("stacked.glsl").write_text('// @needs stack\n#include "filters/stack.glsl"\n')
    assert run(["check", "stacked.glsl", "--as", "bilinear"]) == 2
    assert "stacked.glsl: exercises are marked on a mip chain" in capsys.readouterr().err


def test_a_broken_file_does_not_stop_the_rest(capsys):
    files = ["broken.glsl", "gone.glsl", "notes.txt", "wrong.glsl", "right.glsl"]
    assert run(["check", *files, "--as", "bilinear", "--json"]) == 2
    rows = json.loads(capsys.readouterr().out)
    assert [row["file"] for row in rows] == files
    assert [row["passed"] for row in rows] == [False] * 4 + [True]
    assert [row.get("error", "").split(":")[0] for row in rows] == [*files[:3], "", ""]
    assert rows[0]["error"].startswith("broken.glsl:5: ")


def test_a_file_that_runs_out_of_time_costs_only_its_own_mark(monkeypatch):
    with closing(marker.Marker()) as one:
        with monkeypatch.context() as patch:
            patch.setattr(marker, "SECONDS_PER_FILE", 0.0)
            assert one.mark("right.glsl", "bilinear").mistakes[0].id == "endless-loop"
        assert one.mark("right.glsl", "bilinear").passed
