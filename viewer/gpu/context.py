"""OpenGL contexts that need no window."""

import ctypes
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import moderngl

from viewer.errors import OpenGLError

REQUIRED_VERSION = 330


def no_opengl(cause: object) -> OpenGLError:
    advice = "Update the graphics driver."
    if sys.platform == "linux":
        advice = (
            "Install your GPU's driver or Mesa; on Debian and Ubuntu: "
            "sudo apt-get install libgl1 libegl1 libegl-mesa0 libgl1-mesa-dri"
        )
    return OpenGLError(f"OpenGL 3.3 is not available ({' '.join(str(cause).split())}). {advice}")


def standalone_context() -> moderngl.Context:
    # EGL needs no display; the default backend is the only one elsewhere.
    attempts: list[dict[str, Any]] = [{"backend": "egl"}, {}] if sys.platform == "linux" else [{}]
    faults = []
    for attempt in attempts:
        try:
            return moderngl.create_context(REQUIRED_VERSION, standalone=True, **attempt)
        except Exception as error:  # moderngl raises nothing narrower
            faults.append(error)
    raise no_opengl(faults[0])


@contextmanager
def restoring_current_context() -> Iterator[None]:
    """Gives the caller's own EGL context back afterwards, which moderngl does not."""
    try:
        egl = ctypes.CDLL("libEGL.so.1")
    except OSError:
        yield
        return
    for getter in (egl.eglGetCurrentDisplay, egl.eglGetCurrentSurface, egl.eglGetCurrentContext):
        getter.restype = ctypes.c_void_p
    draw, read = egl.eglGetCurrentSurface(0x3059), egl.eglGetCurrentSurface(0x305A)
    before = egl.eglGetCurrentDisplay(), draw, read, egl.eglGetCurrentContext()
    try:
        yield
    finally:
        if before[-1]:
            egl.eglMakeCurrent(*map(ctypes.c_void_p, before))
