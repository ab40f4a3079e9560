"""The real command, cut short."""

import os
import signal
import subprocess
import sys

import pytest

COMMAND = [sys.executable, "-m", "viewer"]


@pytest.mark.skipif(os.name == "nt", reason="signals")
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_leaves_no_file_and_no_traceback(tmp_path, stop):
    # The warning about its coordinates tells that the command is at work.
    (tmp_path / "bare.obj").write_text("v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")
    words = ["render", "bare.obj", "-f", "reference:samples=65536", "-o", "out.png"]
    with subprocess.Popen([*COMMAND, *words], cwd=tmp_path, stderr=subprocess.PIPE, text=True) as process:
        assert "warning" in process.stderr.readline()
        process.send_signal(stop)
        assert (process.stderr.read(), process.wait()) == ("", 128 + stop)
    assert [path.name for path in tmp_path.iterdir()] == ["bare.obj"]


@pytest.mark.parametrize("words", ["list --json", "inspect --size 8x8 --pixel 4,6 --json", "--help"])
def test_a_closed_pipe_is_quiet(words):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*COMMAND, *words.split()], stdout=writer, stderr=subprocess.PIPE, check=False)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")
