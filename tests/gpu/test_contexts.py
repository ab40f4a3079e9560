import shutil
import subprocess
import sys

import pytest

SCRIPT = """
import moderngl, numpy as np, viewer

def render():
    return viewer.render("quad", filter="nearest", size="16x16")

expected = render() if {render_first} else None
own = moderngl.create_context(standalone=True, **{backend})
target = own.simple_framebuffer((5, 3))
target.use()
target.clear(0, 1, 0, 1)
load = own.mglo._context.load_opengl_function

def state():
    import ctypes
    get = ctypes.CFUNCTYPE(None, ctypes.c_uint, ctypes.c_void_p)(load("glGetIntegerv"))
    values = np.zeros((3, 4), np.int32)
    for row, name in zip(values, (0x8CA6, 0x0BA2, 0x8B8D)):  # framebuffer, viewport, program
        get(name, row.ctypes.data)
    return values.tolist()

before = state()
picture = render()
assert before[1] == [0, 0, 5, 3] and state() == before
assert target.read() == bytes([0, 255, 0] * 15)
assert moderngl.get_context() is own
assert np.ptp(picture) > 0.5
assert expected is None or np.array_equal(picture, expected)
"""


@pytest.mark.skipif(not shutil.which("xvfb-run"), reason="Xvfb is not installed")
@pytest.mark.parametrize("render_first", [True, False])
@pytest.mark.parametrize("backend", [{}, {"backend": "egl"}], ids=["glx", "egl"])
def test_the_callers_context_is_given_back_untouched(backend, render_first):
    script = SCRIPT.format(render_first=render_first, backend=backend)
    done = subprocess.run(["xvfb-run", "-a", sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
