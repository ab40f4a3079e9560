import platform
import subprocess
import sys
from pathlib import Path

import pytest

# The blocks are too small to be mapped one by one, and those kept stop the heap from just shrinking.
SCRIPT = """
import os, threading
from viewer.window.state.heap import share_one_heap, trim_heap

def resident():
    return int(open("/proc/self/statm").read().split()[1]) * os.sysconf("SC_PAGE_SIZE") >> 20

share_one_heap()
blocks = []
worker = threading.Thread(target=lambda: blocks.extend(b"x" * (1 << 16) for _ in range(1024)))
worker.start()
worker.join()
blocks = blocks[31::32]
before = resident()
trim_heap()
print(before - resident())
"""


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="only glibc's heap is trimmed")
def test_a_trim_gives_back_what_a_loading_thread_left():
    printed = subprocess.check_output([sys.executable, "-c", SCRIPT], cwd=Path(__file__).parents[2])
    assert int(printed) > 48


def test_the_heap_is_trimmed_once_for_a_new_scene_and_not_for_a_new_view(headless_window, monkeypatch):
    window = headless_window(source="quad", filter="trilinear")
    trims = []
    monkeypatch.setattr(
        "viewer.window.state.drawing.trim_heap", lambda: trims.append(window.session.scene.name)
    )
    for change in ({"source": "crate"}, {"wireframe": True}):
        assert window.session.change(**change)
        window.settle()
    assert trims == ["crate"]
