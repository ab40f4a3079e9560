"""Help, and the slips that a newcomer makes."""

import json
import re
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import viewer
from viewer.settings.options import apply_options
from viewer.settings.records import MAP_SETTINGS, MAP_SWITCHES, PANE_SETTINGS, PICTURE_SETTINGS, Settings

SMALL = ("--size", "48x27")


def test_both_helps_name_every_setting_and_the_short_one_is_short(cli):
    brief, full = (cli("render", flag)[1].replace("[no-]", "") for flag in ("-h", "--help"))
    for name, setting in (PANE_SETTINGS | PICTURE_SETTINGS).items():
        assert re.search(rf"--{name}\s", brief)
        assert re.sub(r"\s", "", setting.help) in re.sub(r"\s", "", full)
    assert brief.count("\n") < 70 < full.count("\n")


def test_the_first_help_starts_with_the_commands(cli):
    status, text, _ = cli("help")
    assert (status, text) == cli("--help")[:2]
    assert text.index("compare") < text.index("--filter")
    assert cli("help", "tour") == cli("tour", "--help")
    assert cli("--version")[:2] == (0, f"texelscope {viewer.__version__}\n")


@pytest.mark.parametrize(
    ("words", "says"),
    [
        ("crate -o a.png", "texelscope render SOURCE -o FILE"),
        ("crate render -o a.png", "the command comes first"),
        ("render crate a.png", "goes after -o"),
        ("render --eye 1 2 3 -o a.png", "no spaces"),
        ("render --colour-space raw", "did you mean '--color-space'?\n"),
        ("render --quality 3", "see texelscope render -h"),
        ("render -f aniso,max=4", "aniso:max=4"),
        ("render -f hardware -o a.png", "after --versus"),
        ("render -f aniso:normal-map=off -o a.png", "normal-mapping=off"),
        ("render -f aniso:fov=20 -o a.png", "option --fov"),
        ("render --height-map off", "--no-displacement"),
        ("render --background #ff000080", "has an alpha"),
        ("compare -f ewa,aniso", "its own -f"),
        ("compare crate -f ewa aniso", "its own -f"),
        ("compare --versus ewa", "another -f"),
        ("compare -o a.html", "--report"),
        ("inspect --pixel 1,1 -f ewa -f sat -f line", "one other"),
        ("list filter", "did you mean 'filters'"),
    ],
)
def test_a_slip_is_told_what_to_type(cli, words, says):
    status, output, errors = cli(*words.split())
    assert (status, output, errors.count("\n")) == (2, "", 1)
    assert says in errors


def test_the_suggested_switches_exist():
    assert MAP_SWITCHES.keys() <= {setting.name for setting in MAP_SETTINGS.values()}
    assert all(PANE_SETTINGS[name].parse("off") is False for name in MAP_SWITCHES.values())


def test_a_switch_also_takes_on_or_off(cli):
    def command(words):
        assert cli("render", *words.split(), *SMALL, "-o", "a.png")[0] == 0
        return Image.open("a.png").text["Command"]

    wanted = command("crate --wireframe --no-color-map")
    assert command("--wireframe on crate --color-map=off") == wanted
    assert command("crate --wireframe=on --color-map off") == wanted


def test_list_takes_one_kind(cli):
    assert list(json.loads(cli("list", "views", "--json")[1])) == ["views"]


@pytest.mark.parametrize("words", ["render", "render --animate 2", "inspect --pixel 9,9"])
def test_a_models_texture_is_not_written_over(cli, words):
    Image.new("RGB", (2, 2), "red").save("chair.png")
    Path("chair.mtl").write_text("newmtl a\nmap_Kd chair.png\n")
    Path("chair.obj").write_text(
        "mtllib chair.mtl\nusemtl a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n"
    )
    status, _, errors = cli(*words.split(), "chair.obj", *SMALL, "-o", "./chair.png")
    assert (status, Image.open("chair.png").size) == (2, (2, 2))
    assert "made from this file" in errors


@pytest.mark.parametrize(
    ("words", "says"),
    [
        ("-f nearest -f bilinear -f sat --layout side", "leaves out sat"),
        ("--versus nearest --error flip", "--layout difference"),
        ("--eye 0,0,50 --target 0,0,99", "empty"),
    ],
)
def test_a_picture_that_is_not_what_was_meant_comes_with_a_warning(cli, words, says):
    status, _, errors = cli("render", "crate", *words.split(), *SMALL, "-o", "a.png")
    assert (status, errors.count("warning")) == (0, 1)
    assert says in errors


def test_scores_without_a_texture_come_with_a_warning(cli):
    words = ("compare", "palette", "-f", "nearest", "--samples", 1, "--no-shimmer", *SMALL)
    assert "no colour texture" in cli(*words)[2]
    assert cli(*words, "--texture", "checker")[2] == ""


def test_two_filters_are_two_panes_whatever_versus_lacks():
    settings = apply_options(Settings(), {"filter": ["ewa", "sat"], "versus": "none"})
    assert (str(settings.versus), settings.more) == ("sat", ())


def test_python_takes_the_commands_spellings_or_says_why_not():
    found = viewer.compare(filter="nearest", size=(48, 27), samples=1, no_shimmer=True)
    assert found.filters[0].shimmer is None
    with pytest.raises(viewer.InputError, match="only for the command line"):
        viewer.render(output="a.png")
    with pytest.raises(viewer.InputError, match=r"not ndarray$"):
        viewer.render(texture=np.zeros((4, 4, 3)))
