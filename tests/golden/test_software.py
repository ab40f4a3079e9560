"""The tests choose llvmpipe, whatever else the machine offers."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests import software

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="llvmpipe can be forced only on Linux")
ROOT = Path(__file__).parents[2]


def write_vendor(path, library):
    path.write_text(json.dumps({"file_format_version": "1.0.0", "ICD": {"library_path": library}}))
    return str(path)


def run(*words, **environment):
    outer = {name: value for name, value in os.environ.items() if name != software.VENDOR_FILES}
    command = [sys.executable, *words]
    return subprocess.run(command, env=outer | environment, cwd=ROOT, capture_output=True, text=True)


def test_another_vendor_and_another_driver_are_passed_over(tmp_path):
    write_vendor(tmp_path / "10_nvidia.json", "libEGL_stand_in.so.0")
    write_vendor(tmp_path / "50_mesa.json", "libEGL_mesa.so.0")
    machine = {
        software.VENDOR_FOLDERS: str(tmp_path),
        "GALLIUM_DRIVER": "softpipe",
        "GLCONTEXT_DEVICE_INDEX": "63",
        # The loader then logs each library that it looks for.
        "LD_DEBUG": "libs",
    }
    unforced = run("-c", "from tests import software; software.egl_devices()", **machine)
    assert "libEGL_stand_in" in unforced.stderr
    forced = run("-m", "pytest", "-qs", "tests/golden/test_golden.py::test_scene[triangle]", **machine)
    assert "1 passed" in forced.stdout
    assert "libEGL_mesa" in forced.stderr and "libEGL_stand_in" not in forced.stderr


def test_a_mesa_that_was_asked_for_is_kept(tmp_path):
    other, newer = (
        write_vendor(tmp_path / f"{name}.json", f"libEGL_{name}.so.0") for name in ("gpu", "mesa")
    )
    assert software.software_only({software.VENDOR_FILES: f"{other}:{newer}"})[software.VENDOR_FILES] == newer


def test_the_software_device_is_chosen_from_behind_a_gpu():
    (ours,) = (each for each in software.egl_devices() if "software" in each)
    assert software.software_device(["EGL_EXT_device_drm", ours]) == {"GLCONTEXT_DEVICE_INDEX": "1"}


def test_a_run_on_the_wrong_driver_is_refused():
    done = run("-m", "pytest", "--driver", "Mesa 1.0.", "tests/golden/test_golden.py")
    assert done.returncode == pytest.ExitCode.USAGE_ERROR
    assert "asks for 'Mesa 1.0.', but OpenGL is 3.3" in done.stderr
