"""What `export` writes and refuses. test_export_pictures.py runs what it writes."""

import json
import re
import subprocess
from pathlib import Path

import pytest

import viewer
from tests.output.engines import need_programs
from viewer.errors import OpenGLError
from viewer.output.exporting import checking, compilers

AWKWARD = Path(__file__).with_name("awkward.glsl")
HEAD = "vec4 filter_texture(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy) {"


@pytest.fixture
def own(tmp_path):
    def write(body, above=""):
        (path := tmp_path / "mine.glsl").write_text(f"{above}\n{HEAD}\n{body}\n}}\n", encoding="utf-8")
        return path

    return write


def code_of(source):
    return re.sub(r"ts[0-9a-f]{4}_|//.*", "", source)


def test_the_command_prints_or_writes_what_the_function_returns(cli):
    source = viewer.export("aniso:max=4", "glsl")
    assert cli("export", "aniso:max=4", "--to", "glsl") == (0, source, "")
    assert cli("export", "aniso:max=4", "--to", "glsl", "-o", "out.glsl")[:2] == (0, "")
    assert Path("out.glsl").read_text() == source
    assert json.loads(cli("export", "aniso:max=4", "--to", "glsl", "--json")[1])["source"] == source
    assert source.startswith("// aniso:max=4,weights=box,wrap=repeat in GLSL 3.30")


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        ("hw-aniso", "sampler's state.*try aniso"),
        ("reference", "many whole renders"),
        ("exact", "reads no texture"),
        ("sat", "summed-area table"),
        ("ewa:ssaa=2", "ssaa belongs to the renderer"),
        ("footprint:shading=per-tap", "shading belongs to the renderer"),
        ("ewa:clamp-tile=16", "clamp-tile needs"),
        ("ewa:storage=bc1", "bake --storage"),
        ("stack:alpha=straight", "alpha premultiplied"),
        ("ewa:max=0", "max takes a whole number"),
        ("ewa --to metal", "unknown language 'metal'"),
        ("ewa --name a__b", "cannot name a function"),
        ("ewa --name texture", "cannot name a function"),
        ("ewa -o nowhere/out.glsl", "does not exist"),
    ],
)
def test_a_refusal_gives_its_reason_and_writes_nothing(cli, words, reason):
    status, printed, errors = cli("export", "--to", "glsl", "-o", "out.glsl", *words.split())
    assert (status, printed, errors.count("\n"), list(Path().iterdir())) == (2, "", 1, [])
    assert re.search(reason, errors)


def test_the_filters_own_file_is_not_overwritten(own):
    path = own("return tap(tex, uv, 0);")
    with pytest.raises(viewer.InputError, match="made from this file"):
        viewer.export(path, "glsl", path)
    assert HEAD in path.read_text()


def test_names_and_comments_stay_and_the_rest_goes():
    source = viewer.export(AWKWARD, "glsl")
    for kept in ("// Copyright notice", "// Probes on a turned axis.", "_PI = 3.14159;  // near enough"):
        assert kept in source
    assert not re.search(r"^\s*#|@int|never_called|texel_reads|trace|TRACING|uniform|`export`", source, re.M)


def test_a_branch_that_the_settings_rule_out_takes_its_helpers_along():
    box, bell = (viewer.export(f"footprint:pixel-filter={each}", "glsl") for each in ("box", "gaussian"))
    assert ("box_grid" in box, "gaussian_grid" in box, "BELL_LEAN" in box) == (True, False, False)
    assert ("box_grid" in bell, "gaussian_grid" in bell, "BOX_LEAN" in bell) == (False, True, False)


def test_the_comment_gives_the_bake_command_for_the_spec():
    assert "bake IMAGE --mip-kernel kaiser --wrap clamp -o" in viewer.export("footprint:wrap=border", "glsl")
    assert "--role data -o" in viewer.export("ewa:color-space=raw", "glsl")
    assert "bake IMAGE -f stack --wrap mirror -o" in viewer.export("stack:wrap=mirror", "glsl")


@pytest.mark.parametrize(("aim", "other"), [("BOX", "GAUSSIAN"), ("GAUSSIAN", "BOX")])
def test_a_stack_carries_only_the_tables_of_its_aim(aim, other):
    text = viewer.export(f"stack:pixel-filter={aim.lower()}", "glsl")
    for table in ("CELLS", "PAIRS"):
        assert f"{aim}_{table}" in text and f"{other}_{table}" not in text


@pytest.mark.parametrize(
    ("written", "exported"),
    [
        ("float x = 1 / 2;", "float x = float(1 / 2);"),
        ("float x = 1 / 2.0 - 010;", "float x = 1.0 / 2.0 - float(010);"),
        ("float x = max(1, 2);", "float x = float(max(1, 2));"),
        ("vec2 x = uv.x > 0 ? ivec2(1) : uv;", "vec2 x = uv.x > 0.0 ? vec2(ivec2(1)) : uv;"),
        ("vec2 x = ivec2(2) * mat2(1) * 3u;", "vec2 x = vec2(ivec2(2)) * mat2(1) * float(3u);"),
        ("int tap = 1; float x = tap;", "int tap = 1; float x = float(tap);"),
        ("if (uv.x > 0.5) if (GAUSSIAN_PIXELS) uv.x = 1.0; uv.y = 1.0;", "if (uv.x > 0.5) {} uv.y = 1.0;"),
        (
            "if (GAUSSIAN_PIXELS) uv.x = 1.0; else if (uv.x > 0.5) uv.y = 1.0;",
            "{\nif (uv.x > 0.5) uv.y = 1.0;",
        ),
    ],
)
def test_conversions_are_spelled_out_and_mean_the_same(own, written, exported):
    assert exported in code_of(viewer.export(own(f"{written}\nreturn vec4(uv, 0, 1);"), "glsl-es"))


def test_a_users_names_and_macros_do_not_reach_the_code_round_them(own, tmp_path):
    need_programs("glslangValidator")
    above = (
        "#define color vec4\n#define dx 1\nfloat size = 2;\nfloat texelscope_sample(float x) { return x; }"
    )
    path = own(
        "return color(texelscope_sample(size * dx)) * texel(tex, tex.size, 0); // caf\u00e9 \\ ", above
    )
    main = "uniform sampler2D t; out vec4 c; void main() { c = texelscope_sample(t, c.xy, c.xy, c.xy); }"
    (tmp_path / "a.frag").write_text(f"#version 300 es\n{viewer.export(path, 'glsl-es')}{main}", "utf-8")
    done = subprocess.run(["glslangValidator", tmp_path / "a.frag"], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
    assert "// caf\u00e9\n" in viewer.export(path, "glsl")


@pytest.mark.parametrize(
    ("above", "body", "language", "message"),
    [
        ("", "int i = 0.5;\nreturn vec4(i);", "glsl", r"mine.glsl:3: .*float.*int"),
        ("", "\nreturn vec4(tex.channel);", "glsl", r"mine.glsl:4: .*'channel' outside the viewer"),
        ("uniform float gain;", "return vec4(gain);", "glsl", r"mine.glsl:1: 'uniform' .*@float"),
        ("", "return gl_FragCoord;", "hlsl", r"mine.glsl:3: .*use pixel_position"),
        ("", "float a[1], b[1];\nreturn vec4((uv.x > 0 ? a : b)[0]);", "glsl-es", r"mine.glsl:4: WebGL"),
    ],
)
def test_a_fault_is_given_with_its_file_and_line(own, above, body, language, message):
    with pytest.raises(viewer.InputError, match=message):
        viewer.export(own(body, above), language)


def test_with_no_opengl_the_parser_and_the_compiler_give_the_line(own, monkeypatch):
    def no_device():
        raise OpenGLError("none")

    monkeypatch.setattr(checking, "headless_device", no_device)
    with pytest.raises(viewer.InputError, match=r"mine.glsl:4: there is no function tap\(sampler2D, vec2\)"):
        viewer.export(own("\nreturn tap(tex, uv);"), "glsl")
    need_programs("glslangValidator", "spirv-cross")
    with pytest.raises(viewer.InputError, match=r"mine.glsl:5: .*cannot convert"):
        viewer.export(own("// A comment.\n\nint i = uv.x;\nreturn vec4(i);"), "hlsl")


def test_a_missing_compiler_is_named_with_how_to_get_it(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("VULKAN_SDK", raising=False)
    monkeypatch.setattr(compilers, "_slang_library", lambda: None)
    with pytest.raises(viewer.InputError, match=r"apt install glslang-tools spirv-cross.*extra 'wgsl'"):
        viewer.export("ewa", "wgsl")
    assert "texelscope_sample" in viewer.export("ewa", "glsl-es")
