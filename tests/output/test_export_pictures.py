"""Each language's export, run outside the viewer on what `bake` writes, draws the viewer's picture."""

import importlib.util
import re
from functools import cache
from itertools import cycle
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import viewer
from tests.oracle import psnr
from tests.output import engines
from viewer.cli.main import run
from viewer.glsl.filters import builtin_filters

LANGUAGES = ("glsl", "glsl-es", "hlsl", "wgsl")
AWKWARD = Path(__file__).with_name("awkward.glsl")
NAMES = [name for name in builtin_filters() if not re.match("hw-|(sat|exact|reference)$", name)]
# Settings are spread over the filters. Those that `tap` have each wrap mode between them.
SETTINGS = {
    "bicubic": "kernel=mitchell,wrap=mirror,level=1",
    "aniso": "max=8,weights=gaussian,bias=-0.75,wrap=repeat",
    "ewa": "wrap=border",
    "line": "level=1.25,wrap=clamp",
    "rgss": "sharpen=0.5,wrap=border",
    "pixel-art": "wrap=clamp",
    "stochastic": "frames=1,wrap=repeat",
    "footprint": "wrap=repeat",
    "stack": "pixel-filter=gaussian,wrap=repeat",
}
WRAPS = cycle(f"wrap={mode}" for mode in ("mirror", "repeat", "border", "clamp"))
SPECS = [f"{name}:{SETTINGS.get(name) or next(WRAPS)}" for name in NAMES]
SPECS += ["footprint:quality=2,pixel-filter=gaussian,wrap=mirror", "stack:wrap=border"]
SPECS += [f"{AWKWARD}:n=4,turn=0.4,mode=far-out,wrap=mirror"]
EYE, TARGET, FOV = np.array([0.13, 0.41, 1.07]), np.array([0.31, 0.0, 0.52]), 62


def to_uv():
    """The camera's rays, met with the floor y = 0, on which (u, v) is (x, z)."""
    ahead = (TARGET - EYE) / np.linalg.norm(TARGET - EYE)
    right = np.cross(ahead, [0, 1, 0])
    right /= np.linalg.norm(right)
    down, step = np.cross(ahead, right), 2 * np.tan(np.radians(FOV / 2)) / engines.HEIGHT
    corner = ahead - step * (right * engines.WIDTH + down * engines.HEIGHT) / 2
    x, y, z = np.column_stack([right * step, down * step, corner])
    return np.array([EYE[0] * y - EYE[1] * x, EYE[2] * y - EYE[1] * z, y])


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """A floor that is magnified near the camera and long in the distance, with odd sides and alpha."""
    made = tmp_path_factory.mktemp("floor")
    texels = np.random.default_rng(1).integers(0, 256, (22, 37, 4), np.uint8)
    texels[..., 3] |= 128
    texels[:9, :20, :3] //= 3
    Image.fromarray(texels).save(made / "noise.png")
    corners = [(-12, -12), (-12, 12), (12, 12), (12, -12)]
    lines = [f"v {x} 0 {z}\nvt {x} {1 - z}" for x, z in corners]
    (made / "floor.obj").write_text("\n".join([*lines, "f 1/1 2/2 3/3 4/4"]))
    return made


@cache
def viewers_picture(folder, spec):
    camera = {"eye": tuple(EYE), "target": tuple(TARGET), "up": (0, 1, 0), "fov": FOV}
    look = {"view": "unlit", "derivatives": "screen", "alpha_mode": "blend", "background": "transparent"}
    size, image = (engines.WIDTH, engines.HEIGHT), folder / "noise.png"
    return viewer.render(folder / "floor.obj", filter=spec, texture=image, size=size, **camera, **look)


@cache
def baked(folder, options):
    words = ["bake", str(folder / "noise.png"), *options.split(), "--role", "color", "--storage", "float"]
    assert run([*words, "-o", str(folder / "baked.ktx2")]) == 0
    levels = engines.read_ktx2(folder / "baked.ktx2")
    if "stack" in options:
        return levels
    return [np.concatenate([each[..., :3] * each[..., 3:], each[..., 3:]], -1) for each in levels]


def job_for(source, folder):
    """Does what the opening comment asks. Where that leaves the wrap mode free, the sampler's is wrong."""
    comment = " ".join(re.findall(r"^// *(.*)", source.split("\n\n")[0], re.MULTILINE))
    levels = baked(folder, re.search(r"texelscope bake IMAGE (.*?) -o", comment)[1])
    asked = re.search(r"wrap mode (repeat|mirror|clamp)", comment)
    wrap = asked[1] if asked else "clamp" if "wrap=repeat" in comment else "repeat"
    return engines.Job(source, levels, wrap, to_uv())


@pytest.fixture
def draw(language, request, tmp_path):
    if language == "glsl":
        return engines.opengl
    if language == "glsl-es":
        engines.need_programs("chromium", "chromedriver")
        return lambda job: engines.webgl(job, request.getfixturevalue("browser"))
    engines.need_programs("glslangValidator", "spirv-cross")
    if language == "hlsl":
        return lambda job: engines.direct3d(job, tmp_path)
    for package in ("slangpy", "wgpu"):
        engines.need(importlib.util.find_spec(package), package)
    return engines.webgpu


def agreement(found, wanted):
    """In dB: the worse of colour and alpha."""
    alpha = -10 * np.log10(max(np.mean((found - wanted)[..., 3] ** 2), 1e-20))
    return min(psnr(found, wanted), alpha)


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("spec", SPECS, ids=lambda spec: Path(spec).name)
def test_an_export_draws_the_viewers_picture(spec, language, draw, folder, record_property):
    wanted = viewers_picture(folder, spec)
    assert wanted[..., :3].std() > 0.03
    score = agreement(draw(job_for(viewer.export(spec, language), folder)), wanted)
    record_property("dB", float(round(score, 1)))
    assert score >= 50


@pytest.mark.parametrize("language", ["hlsl", "wgsl"])
def test_tables_keep_their_names_and_values(language, draw, folder):
    colors = ", ".join(
        f"vec3({r:.3f}, {g:.3f}, -{b:.3f})" for r, g, b in np.random.default_rng(2).random((81, 3))
    )
    (path := folder / "tables.glsl").write_text(f"""
        const vec3 COLORS[81] = vec3[]({colors});
        struct Step {{ int by; float gain; }};
        const Step STEPS[2] = Step[](Step(1, 0.5), Step(40, 1.0));
        vec4 filter_texture(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy) {{
            ivec2 at = pixel_position();
            return vec4(abs(COLORS[(at.x + STEPS[at.y & 1].by) % 81]) * STEPS[at.x & 1].gain, 1.0);
        }}""")
    source = viewer.export(path, language)
    assert re.search(r"fn \w+_COLORS\(" if language == "wgsl" else r"_COLORS\[81\]", source)
    assert agreement(draw(job_for(source, folder)), viewers_picture(folder, str(path))) >= 50


@pytest.mark.parametrize("language", LANGUAGES)
def test_two_exports_share_a_shader_with_the_engines_own_names(language, draw, folder):
    spec = "trilinear:wrap=mirror"
    job = job_for(viewer.export(spec, language), folder)
    job.source += viewer.export("trilinear:bias=2", language, name="blurred")
    form = "const {}: f32 = 1.0;\n" if language == "wgsl" else "const float {} = 1.0;\n"
    names = ("texel", "bilinear", "level_size", "filter_texture", "size", "spvTextureSize")
    job.source += "".join(map(form.format, names))
    assert agreement(draw(job), viewers_picture(folder, spec)) >= 50
