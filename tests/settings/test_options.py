import shlex

import pytest
from hypothesis import given
from hypothesis import strategies as st

from viewer import InputError
from viewer.cli import render
from viewer.cli.options import settings_from
from viewer.rendering.layouts import arrange, right_spec
from viewer.settings.kinds import Choice, Flag, Number, Vector
from viewer.settings.options import apply_options, parse_spec, render_command
from viewer.settings.records import PANE_SETTINGS, PICTURE_SETTINGS, Settings, Spec


def values(kind):
    if isinstance(kind, Choice):
        return st.sampled_from(kind.values)
    if isinstance(kind, Number):
        return st.integers(int(kind.low), int(kind.high)) if kind.whole else st.floats(kind.low, kind.high)
    return st.booleans() if isinstance(kind, Flag) else st.tuples(*[st.floats(-1e6, 1e6)] * 3)


OPTIONS = {
    name: values(setting.kind)
    for name, setting in (PANE_SETTINGS | PICTURE_SETTINGS).items()
    if isinstance(setting.kind, Choice | Number | Flag | Vector)
} | {
    "source": st.sampled_from(["crate", "my model's $HOME; `x`.obj"]),
    "filter": st.lists(
        st.sampled_from(["nearest", "aniso:max=4,wrap=clamp", "a b.glsl"]), min_size=1, max_size=4
    ),
    "versus": st.just("hardware:bias=-1"),
    "background": st.sampled_from(["transparent", "teal", "#102030", (0.5, 0, 1)]),
}


@given(st.fixed_dictionaries({}, optional=OPTIONS))
def test_a_command_gives_back_its_settings(options):
    settings = apply_options(Settings(), options)
    parsed = render.command.make_context("render", shlex.split(render_command(settings, "x.png"))[2:]).params
    shared = {k: v for k, v in parsed.items() if k.replace("_", "-") in {*OPTIONS, *PANE_SETTINGS}}
    assert settings_from(Settings(), shared) == settings


def test_a_drive_letter_is_part_of_the_name():
    assert parse_spec(r"C:\my\f.glsl:mip_kernel=point") == Spec(r"C:\my\f.glsl", (("mip-kernel", "point"),))


def test_a_spec_overrides_its_own_pane_only():
    left, right = arrange(
        apply_options(Settings(), {"filter": "nearest:wrap=clamp", "versus": "aniso", "wrap": "mirror"})
    )
    assert (left.pane.look.wrap, right.pane.look.wrap) == ("clamp", "mirror")


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("aniso:max=4,bias=1", "hw-aniso:max=4,bias=1"),
        ("aniso:max=64", "hw-aniso"),
        ("bicubic:kernel=mitchell", "hw-bilinear"),
        ("hw-nearest", "hw-nearest"),
    ],
)
def test_hardware_follows_the_left_pane(left, right):
    assert str(right_spec(apply_options(Settings(), {"filter": left, "versus": "hardware"}))) == right


def test_an_unknown_keyword_suggests_one():
    with pytest.raises(InputError, match="did you mean 'color_space'"):
        apply_options(Settings(), {"colour_space": "raw"})
