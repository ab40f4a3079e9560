import json
import os
import subprocess
import sys

import numpy as np
import pytest

import viewer

pytestmark = pytest.mark.driver


def info(*words, stdout=subprocess.PIPE, **environment):
    command = [sys.executable, "-m", "viewer", "info", *words]
    return subprocess.run(
        command, env=os.environ | environment, stdout=stdout, stderr=subprocess.PIPE, text=True
    )


def test_json_on_opengl_3_3(cli, device):
    status, output, errors = cli("info", "--json")
    found = json.loads(output)
    assert (status, errors) == (0, "")
    assert found["renderer"] == device.name
    assert found["version"].startswith("3.3")
    assert found["limits"]["texture_size"] == device.ctx.info["GL_MAX_TEXTURE_SIZE"]
    assert found["srgb"]["decoded"] == "before"
    assert max(abs(row["worst"]) for row in found["level_error"]) < 1
    assert found["anisotropy"]["on_screen"][0]["ratio"] > found["anisotropy"]["asked"] / 2


def test_pictures_are_the_same_afterwards(cli):
    before = viewer.render("crate", size="32x32")
    assert cli("info")[0] == 0
    np.testing.assert_array_equal(viewer.render("crate", size="32x32"), before)


def test_text_fits_a_narrow_ascii_terminal():
    done = info(PYTHONIOENCODING="ascii", LC_ALL="C")
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.isascii()
    assert max(map(len, done.stdout.splitlines())) <= 80
    assert "decoded before filtering" in done.stdout
    assert "Turned on the screen" in done.stdout


def test_mesas_own_shortcuts_are_noticed():
    found = json.loads(info("--json", GALLIVM_PERF="brilinear,rho_approx").stdout)
    assert found["blend"]["by_footprint"]["shape"] == "narrowed"
    errors = {row["angle"]: row["mean"] for row in found["level_error"]}
    assert (errors[0], errors[45]) == pytest.approx((0, -0.5), abs=0.05)


def test_a_driver_without_anisotropy(cli, device, monkeypatch):
    monkeypatch.setattr(device, "has_anisotropy", False)
    found = json.loads(cli("info", "--json")[1])
    assert (found["anisotropy"], found["limits"]["anisotropy"]) == (None, None)
    done = info(
        MESA_EXTENSION_OVERRIDE="-GL_EXT_texture_filter_anisotropic -GL_ARB_texture_filter_anisotropic"
    )
    assert done.returncode == 0
    assert "no anisotropic filtering" in done.stdout


def test_without_opengl_it_says_what_to_install():
    done = info("--json", MESA_GL_VERSION_OVERRIDE="2.1")
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (3, "", 1)
    assert "apt-get install" in done.stderr


def test_a_closed_pipe_is_quiet():
    reader, writer = os.pipe()
    os.close(reader)
    done = info(stdout=writer)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, "")
