import os
import subprocess
import sys

import pytest
from PIL import Image

from tests.window.driver import wait_until


def test_keys_and_mouse_drive_the_real_window(real_window, tmp_path):
    window = real_window("--size", "400x300")
    window.xdotool("key", "2", "shift+1", "n", "bracketright", "question", "Escape")
    window.wait_for_title("crate - bilinear vs nearest")
    window.xdotool("mousemove", 200, 150, "mousedown", 1, "mousemove", 100, 150, "mouseup", 1)
    window.xdotool("mousemove", 300, 100, "mousedown", 1, "mousemove", 340, 120, "mouseup", 1, "key", "s")
    path = tmp_path / "texelscope-001.png"
    wait_until(path.exists, "the screenshot")
    with Image.open(path) as picture:
        assert picture.size == (400, 300)
        for option in ("--split 0.25", "--eye", "--bias 0.25"):
            assert option in picture.info["Command"]
    window.xdotool("key", "q")
    assert window.process.wait(30) == 0


@pytest.mark.skipif(sys.platform != "linux", reason="other platforms always have a display")
def test_with_no_display_the_picture_is_saved(tmp_path):
    env = {name: value for name, value in os.environ.items() if "DISPLAY" not in name}
    command = [sys.executable, "-m", "viewer", "--size", "64x48"]
    result = subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True, check=True)
    assert "there is no display" in result.stderr
    assert (tmp_path / result.stdout.strip()).is_file()
