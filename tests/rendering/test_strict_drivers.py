"""What Mesa forgives and the OpenGL specification does not."""

import re
import shutil
import subprocess
from dataclasses import replace
from typing import get_args

import pytest

import viewer
from viewer import paths
from viewer.glsl.assembly import assemble
from viewer.glsl.defines import DEFINES
from viewer.glsl.includes import builtin_glsl
from viewer.gpu import programs
from viewer.gpu.meshes import MeshBuffers
from viewer.loaders.log import LoadLog
from viewer.rendering.draws import Shot
from viewer.rendering.pane_images import render_shot
from viewer.rendering.panes import resolve_pane
from viewer.rendering.scenes import load_scene
from viewer.scene.material import Role
from viewer.scene.model import Model
from viewer.settings.cameras import camera_for
from viewer.settings.records import VIEWS, Settings, Spec

SAMPLER_TYPES = {"8b5e", "8b5f", "8dc1"}  # 2D, 3D and 2D array
needs_glslang = pytest.mark.skipif(not shutil.which("glslangValidator"), reason="glslang is not installed")


def shader_code():
    files = (path for path in paths.SHADERS.rglob("*") if path.is_file())
    return {line.code for path in files for line in builtin_glsl(path.relative_to(paths.SHADERS).as_posix())}


def strictly_active(source, tmp_path):
    """Each uniform that glslang keeps, and whether it is a sampler."""
    (tmp_path / "a.frag").write_text(source)
    done = subprocess.run(
        ["glslangValidator", "-l", "-q", tmp_path / "a.frag"], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout
    listed = done.stdout.partition("Uniform block")[0]
    return {name: kind in SAMPLER_TYPES for name, kind in re.findall(r"(\S+): offset \S+ type (\w+)", listed)}


@pytest.fixture
def draws(device, monkeypatch):
    """Fills with each program drawn with: its fragment source, and what it had been given by then."""
    sources, given, drawn = {}, {}, {}
    compile_program, set_uniforms = device.ctx.program, programs.Program.set
    draw, fill = MeshBuffers.draw, programs.Program.fill_viewport

    def compiling(**stages):
        made = compile_program(**stages)
        sources[made.glo] = stages["fragment_shader"]
        return made

    def setting(program, values):
        given.setdefault(program, {}).update(values)
        set_uniforms(program, values)

    def note(program):
        drawn[program] = sources[program.gl.glo], dict(given.get(program, {}))

    device.programs.cache.release()
    monkeypatch.setattr(device.ctx, "program", compiling)
    # As on a driver that keeps every uniform that is declared.
    monkeypatch.setattr(
        programs.Program, "uses", lambda program, name: declares(sources[program.gl.glo], name)
    )
    monkeypatch.setattr(programs.Program, "set", setting)
    monkeypatch.setattr(MeshBuffers, "draw", lambda mesh, p, *rest: (note(p), draw(mesh, p, *rest)))
    monkeypatch.setattr(programs.Program, "fill_viewport", lambda p: (note(p), fill(p)))
    return drawn


def declares(source, name):
    return name.partition(".")[0] in source and not (name.endswith(".image") and "READS_TEXELS 0" in source)


def with_every_map():
    settings = Settings(source="quad", texture="checker", environment="checker")
    scene = load_scene(settings, LoadLog())
    (mesh,) = scene.model.meshes
    slots = dict.fromkeys(set(get_args(Role)) - {"environment", "moments"}, mesh.material.slots["base"])
    material = replace(mesh.material, slots=slots, unlit=False, alpha_mode="blend")
    return replace(scene, model=Model((replace(mesh, material=material),))), settings


@needs_glslang
def test_every_sampler_that_a_strict_driver_keeps_has_its_own_unit_below_16(device, draws, tmp_path):
    scene, settings = with_every_map()
    for name in ("sat", "exact", "nearest"):
        pane = resolve_pane(Spec(name), replace(settings.look, view="shaded"))
        render_shot(device, Shot(scene, pane, camera_for(scene, settings, 1), (4, 4)))
    for source in ("quad", "carving"):
        for view in VIEWS:
            viewer.render(source, filter="nearest", view=view, size="4x4")
    viewer.render("quad", filter="nearest", color_map=False, size="4x4")
    viewer.inspect("floor", filter="sat", pixel=(4, 6), size="8x8")

    most = 0
    for source, given in draws.values():
        samplers = [name for name, is_sampler in strictly_active(source, tmp_path).items() if is_sampler]
        assert set(samplers) <= set(given)
        units = [given[name] for name in samplers]
        assert len(set(units)) == len(units)
        most = max([most, *units])
    assert 10 <= most < 16


def test_python_and_the_shaders_spell_uniforms_alike(draws):
    viewer.render("armor", environment="checker", filter="aniso:ssaa=2", size="4x4", wireframe=True)
    viewer.render("carving", filter="aniso", versus="exact:view=reads", layout="difference", size="4x4")
    viewer.inspect("floor", filter="hw-trilinear", pixel=(4, 6), size="8x8")
    code = "\n".join(shader_code())
    declared = set(re.findall(r"\w+", " ".join(re.findall(r"uniform ([^;]*);", code))))
    for program, (_, given) in draws.items():
        assert {name.partition(".")[0] for name in given if not name.startswith("param_")} <= declared
        assert set(program._uniforms) <= set(given)


def test_the_list_of_defines_is_what_the_shaders_use():
    code = "\n".join(shader_code())
    own = re.findall(r"#define (\w+)", code) + re.findall(r"\b([A-Z][A-Z0-9_]+)(?:\[\w*\])? =[^=]", code)
    assert set(re.findall(r"\b[A-Z][A-Z0-9_]{2,}\b", code)) - set(own) == set(DEFINES)


def test_a_misspelt_define_is_refused():
    with pytest.raises(KeyError, match="HAS_BAES"):
        assemble("passes/clear.frag", {"HAS_BAES": True})


@pytest.mark.parametrize("scene", ["floor", "carving"])
@pytest.mark.parametrize("tag", ["twin hw-anisio", "needs tabel"])
def test_a_misspelt_tag_is_named(cli, tmp_path, scene, tag):
    body = "vec4 filter_texture(Texture t, vec2 uv, vec2 dx, vec2 dy) { return tap(t, uv, 0.0); }"
    (tmp_path / "own.glsl").write_text(f"// @{tag}\n{body}")
    status, _, errors = cli("render", scene, "-f", "own.glsl", "--size", "4x4", "-o", "a.png")
    assert (status, errors.count("\n")) == (2, 1)
    assert "own.glsl" in errors
    assert tag.split()[1] in errors
