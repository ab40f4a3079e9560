"""Setting the caller's own OpenGL context aside, whichever window system made it."""

import ctypes
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from ctypes import c_void_p

_EGL_DRAW, _EGL_READ = 0x3059, 0x305A
Restore = Callable[[], object]


def _handle(library: ctypes.CDLL, getter: str, *arguments: int) -> c_void_p:
    function = library[getter]
    function.restype = c_void_p
    return c_void_p(function(*arguments))


def _release_egl(egl: ctypes.CDLL) -> Restore | None:
    if not (context := _handle(egl, "eglGetCurrentContext")):
        return None
    display = _handle(egl, "eglGetCurrentDisplay")
    surfaces = [_handle(egl, "eglGetCurrentSurface", which) for which in (_EGL_DRAW, _EGL_READ)]
    egl.eglMakeCurrent(display, None, None, None)
    return lambda: egl.eglMakeCurrent(display, *surfaces, context)


def _release_glx(glx: ctypes.CDLL) -> Restore | None:
    if not (context := _handle(glx, "glXGetCurrentContext")):
        return None
    display = _handle(glx, "glXGetCurrentDisplay")
    surfaces = [_handle(glx, f"glXGetCurrent{which}Drawable") for which in ("", "Read")]
    glx.glXMakeContextCurrent(display, None, None, None)
    return lambda: glx.glXMakeContextCurrent(display, *surfaces, context)


def _release_wgl(wgl: ctypes.CDLL) -> Restore | None:
    if not (context := _handle(wgl, "wglGetCurrentContext")):
        return None
    surface = _handle(wgl, "wglGetCurrentDC")
    wgl.wglMakeCurrent(None, None)
    return lambda: wgl.wglMakeCurrent(surface, context)


def _release_cgl(cgl: ctypes.CDLL) -> Restore | None:
    if not (context := _handle(cgl, "CGLGetCurrentContext")):
        return None
    cgl.CGLSetCurrentContext(None)
    return lambda: cgl.CGLSetCurrentContext(context)


_SYSTEMS: dict[str, dict[str, Callable[[ctypes.CDLL], Restore | None]]] = {
    "win32": {"opengl32": _release_wgl},
    "darwin": {"/System/Library/Frameworks/OpenGL.framework/OpenGL": _release_cgl},
    "linux": {"libEGL.so.1": _release_egl, "libGLX.so.0": _release_glx, "libGL.so.1": _release_glx},
}


def _loaded(name: str) -> ctypes.CDLL | None:
    """A library that is not loaded has no current context, and loading it would take time."""
    try:
        if sys.platform == "win32":
            return ctypes.WinDLL(name)
        return ctypes.CDLL(name, os.RTLD_NOLOAD)
    except OSError:
        return None


@contextmanager
def setting_current_context_aside() -> Iterator[None]:
    """EGL cannot take over from GLX, nor GLX from EGL, and moderngl does not notice the refusal."""
    with ExitStack() as stack:
        for name, release in _SYSTEMS.get(sys.platform, _SYSTEMS["linux"]).items():
            if (library := _loaded(name)) and (restore := release(library)):
                stack.callback(restore)
        yield
