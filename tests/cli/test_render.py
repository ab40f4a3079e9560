import json
import shlex
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import viewer
from tests import oracle
from viewer.output.files import whole_file

SMALL = ("--size", "96x54")


def test_every_format_holds_the_same_picture(cli):
    for suffix in ("png", "jpg", "webp", "npy"):
        assert cli("render", "crate", *SMALL, "--background", "black", "-o", f"a.{suffix}") == (0, "", "")
    linear = np.load("a.npy")
    assert (linear.dtype, linear.shape) == (np.float32, (54, 96, 4))
    assert np.array_equal(linear, viewer.render("crate", size="96x54"))
    for suffix, tolerance in (("png", 0.3), ("webp", 0.3), ("jpg", 3)):
        assert (
            np.abs(np.asarray(Image.open(f"a.{suffix}")) - oracle.to_srgb(linear[..., :3]) * 255).mean()
            < tolerance
        )


def test_a_transparent_background(cli):
    cli("render", "crate", *SMALL, "--background", "transparent", "-o", "a.png")
    assert np.asarray(Image.open("a.png"))[[0, 27], [0, 48], 3].tolist() == [0, 255]


def test_a_png_carries_the_command_that_remakes_it(cli):
    cli(
        "render",
        "crate",
        *SMALL,
        "--eye",
        "-2,1.5,-3",
        "--versus",
        "hardware",
        "--bias",
        "-0.5",
        "-o",
        "it's.png",
    )
    before, command = Path("it's.png").read_bytes(), Image.open("it's.png").text["Command"]
    Path("it's.png").unlink()
    assert cli(*shlex.split(command)[1:])[0] == 0
    assert Path("it's.png").read_bytes() == before


def test_only_several_panes_are_labelled(cli):
    def corner(*words):
        cli("render", "crate", "--size", "320x180", "--background", "black", *words, "-o", "a.png")
        return np.asarray(Image.open("a.png"))[:30, :60].max()

    assert corner() == corner("--versus", "nearest", "--no-labels") == 0
    assert min(corner("--versus", "nearest"), corner("--labels")) > 200


def test_expect(cli):
    cli("render", *SMALL, "-o", "good.png")
    assert cli("render", *SMALL, "--expect", "good.png")[0] == 0
    assert cli("render", *SMALL, "-f", "nearest", "--expect", "good.png", "--tolerance", "255")[0] == 0
    assert not Path("good.diff.png").exists()
    status, _, errors = cli("render", *SMALL, "-f", "nearest", "--expect", "good.png")
    assert status == 1
    assert "good.diff.png" in errors
    assert Image.open("good.diff.png").size == (96, 54)
    assert cli("render", "--size", "50x60", "--expect", "good.png", "-o", "new.png")[0] == 1
    assert Path("new.diff.png").exists()


@pytest.mark.parametrize(
    ("words", "says"),
    [
        ("render flor", "did you mean 'floor'"),
        ("rendr floor", "did you mean 'render'"),
        ("render gone.obj", "gone.obj: no such file"),
        ("render -f trilinaer", "did you mean 'trilinear'"),
        ("render -f aniso:mx=4", "did you mean 'max'"),
        ("render -f aniso:max=0", "from 1 to 64"),
        ("render -f aniso:max", "key=value"),
        ("render --layout single --versus nope", "unknown filter"),
        ("render --view unlt", "did you mean 'unlit'"),
        ("render --texture bricks", "did you mean 'brick'"),
        ("render --sise 4x4", "--size"),
        ("render --size 0x4", "WxH"),
        ("render --eye 1,2", "three numbers"),
        ("render --eye 1,2,3 --target 1,2,3", "same point"),
        ("render --up 0,0,0", "direction"),
        ("render --fov nan", "fov takes a number"),
        ("render --background blurple", "colour"),
        ("render -o a.bmp", ".png"),
        ("render -o nowhere/a.png", "does not exist"),
        ("render --background transparent -o a.jpg", "transparent"),
    ],
)
def test_bad_input_gets_one_line(cli, tmp_path, words, says):
    status, output, errors = cli(*words.split(), *([] if "-o" in words.split() else ["-o", "a.png"]))
    assert (status, output, errors.count("\n")) == (2, "", 1)
    assert says in errors
    assert not list(tmp_path.iterdir())


def test_an_interrupted_write_leaves_the_old_file(tmp_path):
    (tmp_path / "a.png").write_bytes(b"old")
    with pytest.raises(KeyboardInterrupt), whole_file(tmp_path / "a.png") as file:
        file.write(b"new")
        raise KeyboardInterrupt
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]


def test_list(cli):
    listed = json.loads(cli("list", "--json")[1])
    assert list(listed) == ["filters", "views", "scenes", "textures", "lessons"]
    text = cli("list")[1]
    assert all(entry["summary"] and entry["name"] in text for entries in listed.values() for entry in entries)
    assert {"aniso", "hw-aniso"} <= {entry["name"] for entry in listed["filters"]}
