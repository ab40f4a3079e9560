"""Right answers pass however they are written, and wrong ones have their mistakes named."""

import re

import pytest

from tests.solutions import ALL, HEAD, LERPS, RIGHT, WRONG, glsl, spoiled
from viewer import paths
from viewer.analysis.exercises.catalogue import EXERCISES, starter
from viewer.analysis.exercises.marking import mark
from viewer.gpu.headless import headless_device


@pytest.fixture
def marked(tmp_path):
    def run(text, name):
        (tmp_path / "mine.glsl").write_text(text)
        with headless_device() as device:
            return mark(device, str(tmp_path / "mine.glsl"), name)

    return run


def ids(verdict):
    assert verdict.passed == (not verdict.mistakes)
    return [mistake.id for mistake in verdict.mistakes]


@pytest.mark.parametrize(
    ("name", "style"), [(name, n) for name in EXERCISES for n in range(len(RIGHT[name]))]
)
def test_a_right_answer_passes(marked, name, style):
    verdict = marked(RIGHT[name][style], name)
    assert verdict.mistakes == ()
    assert verdict.passed and verdict.psnr > 70


def _wrong_answers():
    """Each mistake on every exercise, and each further way of making it on one."""
    covered = set()
    for row, (expected, names, *pairs) in enumerate(WRONG):
        fresh = [name for name in names if (expected, name) not in covered]
        covered |= {(expected, name) for name in names}
        for name in fresh or names[-1:]:
            yield pytest.param(name, expected.split(), pairs, id=f"{name}-{expected}-{row}")


@pytest.mark.parametrize(("name", "expected", "pairs"), list(_wrong_answers()))
def test_a_mistake_is_named_and_shown(marked, name, expected, pairs):
    verdict = marked(spoiled(name, *pairs), name)
    assert ids(verdict) == expected
    for mistake in verdict.mistakes:
        shown = re.search(r"at uv .*\nexpected (.+), actual (.+)$", mistake.message)
        assert shown[1] != shown[2]


@pytest.mark.parametrize(
    ("answer", "name"), [("bilinear", "bicubic"), ("trilinear", "bilinear-mip"), ("trilinear", "aniso")]
)
def test_the_answer_to_another_exercise_fails(marked, answer, name):
    assert not marked(RIGHT[answer][0], name).passed


@pytest.mark.parametrize("name", ALL)
def test_a_starter_compiles_names_its_exercise_and_fails(marked, name):
    (mistake,) = marked(starter(EXERCISES[name]), None).mistakes
    assert "does not depend on the texture" in mistake.message


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("bilinear", glsl("#define GLUE(a, b) a##b", "return GLUE(t, ap)(tex, uv, 0.0);")),
        ("bilinear", glsl("#define S tex.image", "return textureLod(S, uv, 0.0);")),
        ("bilinear", glsl('#define bilinear mine\n#include "lib/bilinear.glsl"', "return mine(tex, uv, 0);")),
        (
            "bilinear",
            glsl(f'#include "{paths.SHADERS}/filters/../lib/bilinear.glsl"', "return bilinear(tex, uv, 0);"),
        ),
        ("nearest", glsl('#include "lib/nearest.glsl"', "return nearest(tex, uv, 0);")),
        ("bicubic", '// @choice kernel catmull-rom|mitchell|b-spline\n#include "filters/bicubic.glsl"'),
        ("aniso", (paths.SHADERS / "filters/aniso.glsl").read_text()),
    ],
    ids=["tap", "sampler", "renamed", "roundabout", "nearest", "built-in", "probes"],
)
def test_borrowed_work_is_not_hand_written(marked, name, text):
    assert ids(marked(text, name)) == ["not-hand-written"]


def test_own_includes_and_unused_library_code_are_allowed(marked, tmp_path):
    (tmp_path / "bilinear.glsl").write_text(LERPS)
    unused = '#include "lib/hardware.glsl"\nvec4 peek(Texture t) { return tap(t, vec2(0), 0.0); }'
    assert marked(
        glsl(f'#include "bilinear.glsl"\n{unused}', "return bilinear(tex, uv, 0);"), "bilinear"
    ).passed


@pytest.mark.parametrize(
    "loop",
    [
        "while (uv.x < 0.0) uv.x -= 1.0;",
        "do {} while (true);",
        "for (int i = 0, n = 4; i < n;) uv += texel(tex, ivec2(uv), 0).xy;",
    ],
)
def test_an_endless_loop_is_named(marked, loop):
    text = spoiled("bilinear", HEAD + " {", f"{HEAD} {{ {loop}")
    assert ids(marked(text, "bilinear")) == ["endless-loop"]


def test_a_loop_written_in_macros_passes(marked):
    text = glsl(
        f"#define TWICE int i = 0; i < 2; i++\n{LERPS}",
        "vec4 c; for (TWICE) c = bilinear(tex, uv, 0); uv = c.xy; return c;",
    )
    assert marked(text, "bilinear").passed
