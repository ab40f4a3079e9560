"""A user's .glsl file."""

import re
from pathlib import Path

import numpy as np
import pytest

import viewer
from viewer.settings.records import VIEWS

DOCS = Path(__file__).parents[2] / "docs"
HEAD = "vec4 filter_texture(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy) {\n"


def test_the_manual_shows_the_example_as_it_is():
    shown = re.search(r"```glsl\n(.*?)```", (DOCS / "writing-a-filter.md").read_text(), re.DOTALL)[1]
    assert shown == (DOCS / "examples/streak.glsl").read_text()


def test_parameters_reach_the_shader(tmp_path):
    path = tmp_path / "mine.glsl"
    path.write_text(
        "// @int count 2 1..8\n// @float soft-ness 0.5 0..1 Help.\n// @choice tint red|pale-blue\n"
        f"{HEAD}return vec4(param_count, param_soft_ness, param_tint == tint_pale_blue, 1.0); }}"
    )
    options = {"view": "unlit", "size": "1x1"}
    assert viewer.render("quad", filter=path, **options)[0, 0].tolist() == [2, 0.5, 0, 1]
    spec = f"{path}:count=5,soft_ness=0.25,tint=pale-blue"
    assert viewer.render("quad", filter=spec, **options)[0, 0].tolist() == [5, 0.25, 1, 1]


@pytest.mark.parametrize("view", VIEWS)
def test_any_names_are_free(tmp_path, view):
    (tmp_path / "mine.glsl").write_text(
        "#define color vec4\nconst float TURN = 1.0;\n"
        "struct Ellipse { float major; };\nstruct Lookup { int n; };\n"
        "float ellipse(vec2 a, vec2 b) { return TURN; }\nvec3 decode_srgb(vec3 c) { return c; }\n"
        "color premultiply(color c) { return c; }\n"
        f"{HEAD}return premultiply(tap(tex, uv, 0.0)) * ellipse(uv, uv); }}"
    )
    mine, ours = (
        viewer.render("quad", filter=f, view=view, size="8x8") for f in (tmp_path / "mine.glsl", "bilinear")
    )
    assert mine == pytest.approx(ours, abs=1e-4)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_as_editors_save_them(tmp_path, encoding):
    text = "// Moiré ©\n" + (DOCS / "examples/streak.glsl").read_text()
    (tmp_path / "mine.glsl").write_text(text, encoding=encoding, newline="\r\n")
    pictures = (
        viewer.render(filter=f, size="16x16") for f in (tmp_path / "mine.glsl", DOCS / "examples/streak.glsl")
    )
    assert np.array_equal(*pictures)


@pytest.mark.parametrize(
    ("text", "says"),
    [
        (f'#include "lib/trilinear.glsl"\n/* two\nlines */\n{HEAD}return oops;\n}}', "mine.glsl:5: `oops'"),
        (f'#include "part.glsl"\n{HEAD}return vec4(1);\n}}', "part.glsl:2:"),
        (f"{HEAD}return vec4(1)\n}}", "mine.glsl:3: syntax error"),
        (f"{HEAD}return vec4(1);\n", "mine.glsl:3: at the end of the file"),
        (f'\n#include "gone.glsl"\n{HEAD}', "mine.glsl:2: cannot find"),
        (f"#version 330\n{HEAD}", "mine.glsl:1: leave out #version"),
        (f"\n// @int taps many\n{HEAD}", "mine.glsl:2: write a parameter as"),
        (f"// @int bias 1 0..2\n{HEAD}", "is a pane setting"),
        (f"// @sampler fast\n{HEAD}", "unknown @sampler"),
        ("void main() {}", "must define vec4 filter_texture"),
        ("vec4 filter_texture(Texture tex, vec2 uv) { return vec4(1); }", "must be declared as"),
    ],
)
def test_a_fault_names_the_users_file_and_line(cli, text, says):
    Path("mine.glsl").write_text(text)
    Path("part.glsl").write_text('#include "mine.glsl"\nfloat broken = nothing;\n')
    status, _, errors = cli("render", "-f", "mine.glsl", "--size", "8x8", "-o", "a.png")
    assert (status, errors.count("\n")) == (2, 1)
    assert says in errors
