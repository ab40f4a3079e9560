import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the fuzzer caps its memory")


def fuzz(folder, *words):
    command = [sys.executable, Path(__file__).parents[1] / "scripts/fuzz.py", "-o", folder, *words]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def test_a_short_run_reaches_every_reader_and_finds_nothing(tmp_path):
    done = fuzz(tmp_path, "--cases", "330", "--timeout", "60")
    assert done.returncode == 0, done.stdout + done.stderr
    for suffix in (".obj", ".gltf", ".glb", ".ktx2", ".ktx", ".basis", ".astc", ".avif", ".zip"):
        assert f"{suffix} loaded" in done.stdout and f"{suffix} refused" in done.stdout


def test_a_case_that_runs_out_of_time_is_saved(tmp_path):
    assert fuzz(tmp_path, "--cases", "1", "--timeout", "0.0005").returncode == 1
    assert "OutOfTime" in (tmp_path / "0-0/finding.txt").read_text()
    assert list(tmp_path.glob("0-0/model.*"))
