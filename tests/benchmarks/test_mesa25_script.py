"""`scripts/mesa25`, with stand-ins for apt and dpkg, so that nothing is fetched."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

SCRIPT = Path(__file__).parents[2] / "scripts" / "mesa25"
RELEASE = Path("/etc/os-release")
pytestmark = pytest.mark.skipif(
    sys.platform != "linux" or not RELEASE.exists() or "VERSION_CODENAME=bookworm" not in RELEASE.read_text(),
    reason="scripts/mesa25 needs Debian 12",
)
APT = '[ "$1" != indextargets ] || echo file:/mirror'


def unpacks(version):
    return f'mkdir -p "$3/usr/lib/any-linux-gnu"; touch "$3/usr/lib/any-linux-gnu/libgallium-{version}.so"'


def run(folder, apt, dpkg, *command):
    for name, body in {"apt-get": apt, "dpkg": dpkg}.items():
        (folder / name).write_text(f"#!/bin/sh\n{body}\n")
        (folder / name).chmod(0o755)
    env = {"PATH": f"{folder}:{os.environ['PATH']}", "XDG_CACHE_HOME": str(folder / "my cache")}
    return subprocess.run([SCRIPT, *command], env=env, capture_output=True, text=True)


def test_the_command_gets_the_libraries_and_keeps_its_status(tmp_path):
    first = run(tmp_path, APT, unpacks("25.0"), "sh", "-c", 'ls "$LD_LIBRARY_PATH"; exit 3')
    assert (first.returncode, first.stdout) == (3, "libgallium-25.0.so\n")
    assert run(tmp_path, "exit 100", "exit 1", "true").returncode == 0


@pytest.mark.parametrize(
    ("apt", "dpkg", "reason"),
    [
        ("true", unpacks("25.0"), "no mirror"),
        (
            f'{APT}; [ "$1" = indextargets ] || {{ echo E: offline; exit 100; }}',
            unpacks("25.0"),
            "E: offline",
        ),
        (APT, unpacks("25.0") + "; exit 2", "cannot unpack"),
        (APT, unpacks("26.0"), "another version"),
    ],
)
def test_a_failure_gives_one_line_and_leaves_nothing(tmp_path, apt, dpkg, reason):
    done = run(tmp_path, apt, dpkg, "echo", "ran")
    assert (done.returncode, done.stdout) == (77, "")
    assert reason in done.stderr and done.stderr.count("\n") == 1
    assert not list((tmp_path / "my cache" / "texelscope").iterdir())
