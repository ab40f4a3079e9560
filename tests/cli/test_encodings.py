"""Output redirected to a file, which on Windows has the system's code page."""

import io
import json
import sys
from pathlib import Path

import PIL.Image
import pytest

from viewer.cli.main import run

ESCAPED = r"\u0141ód\u017a"


@pytest.fixture
def redirected(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    PIL.Image.effect_noise((8, 8), 50).save("Łódź.png")
    Path("Łódź.glsl").write_bytes((Path(__file__).parents[2] / "shaders/filters/nearest.glsl").read_bytes())

    def redirected(command, encoding="cp1252"):
        streams = [io.TextIOWrapper(io.BytesIO(), encoding, write_through=True) for _ in range(2)]
        with monkeypatch.context() as patch:
            patch.setattr(sys, "stdout", streams[0])
            patch.setattr(sys, "stderr", streams[1])
            status = run(command.split())
        return status, *(stream.buffer.getvalue().decode(encoding) for stream in streams)

    return redirected


@pytest.mark.parametrize(
    "command",
    [
        "inspect Łódź.png --pixel 9,20 --size 48x27",
        "compare -f Łódź.glsl --samples 1 --no-shimmer --size 48x27",
    ],
)
def test_letters_outside_the_code_page_are_escaped(redirected, command):
    status, output, errors = redirected(command)
    assert (status, errors) == (0, "")
    assert ESCAPED in output


def test_json_keeps_the_name(redirected):
    status, output, _ = redirected("inspect Łódź.png --pixel 9,20 --size 48x27 --json")
    assert (status, json.loads(output)["texture"]) == (0, "Łódź.png")


def test_an_error_names_the_file(redirected):
    status, _, errors = redirected("render Łódź.obj -o a.png")
    assert status == 2
    assert f"{ESCAPED}.obj" in errors


def test_letters_within_the_code_page_stay(redirected):
    assert "Łódź.png" in redirected("inspect Łódź.png --pixel 9,20 --size 48x27", "cp1250")[1]


@pytest.mark.parametrize("command", ["list", "--help", "render --help"])
def test_our_own_text_prints_in_any_code_page(redirected, command):
    status, output, _ = redirected(command, "cp437")
    assert status == 0
    assert "\\u" not in output and "\\x" not in output
