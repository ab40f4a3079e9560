import os
import shutil
import subprocess
import sys

import pytest

import viewer
from tests.samples import FILTERS
from viewer.gpu import programs
from viewer.settings.records import VIEWS


def run(*words, **environment):
    command = [sys.executable, "-m", "viewer", "render", "--size", "32x32", *map(str, words)]
    return subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)


def test_the_suite_runs_on_opengl_3_3_core(device):
    assert device.ctx.version_code == 330
    assert "Core" in device.ctx.info["GL_VERSION"]


def test_opengl_2_1_gets_a_plain_message(tmp_path):
    done = run("-o", tmp_path / "a.png", MESA_GL_VERSION_OVERRIDE="2.1")
    assert (done.returncode, done.stderr.count("\n")) == (3, 1)
    assert "OpenGL 3.3" in done.stderr
    assert not list(tmp_path.iterdir())


def test_without_anisotropy_only_hw_aniso_is_unavailable(tmp_path):
    lacking = {
        "MESA_EXTENSION_OVERRIDE": "-GL_EXT_texture_filter_anisotropic -GL_ARB_texture_filter_anisotropic"
    }
    done = run("-f", "hw-aniso", "-o", tmp_path / "a.png", **lacking)
    assert done.returncode == 2
    assert "hw-aniso is unavailable" in done.stderr
    assert run("--versus", "hw-trilinear", "-o", tmp_path / "a.png", **lacking).returncode == 0


@pytest.mark.skipif(not shutil.which("glslangValidator"), reason="glslangValidator is not installed")
def test_a_stricter_compiler_accepts_every_shader(device, tmp_path, monkeypatch):
    assemble = programs.assemble

    def recording(name, *arguments):
        lines = assemble(name, *arguments)
        stage = "vert" if name.endswith(".vert") else "frag"
        text = "\n".join(line.code for line in lines)
        (tmp_path / f"{abs(hash(text))}.{stage}").write_text(text)
        return lines

    monkeypatch.setattr(programs, "assemble", recording)
    device.programs.cache.release()
    for spec in [*FILTERS, *(f"aniso:view={view}" for view in VIEWS)]:
        viewer.render("quad", texture="checker", filter=spec, size="4x4", wireframe=True)
    # The backdrop, displacement and averaging have shaders of their own.
    viewer.render("quad", environment="checker", height_map="checker", filter="nearest:ssaa=2", size="4x4")
    files = sorted(tmp_path.iterdir())
    assert len(files) > len(FILTERS)
    done = subprocess.run(["glslangValidator", *files], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
