"""OpenGL contexts that need no window."""

import sys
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
    # moderngl.get_context() gives the last context made, and the caller's code may rely on it.
    store = moderngl._store  # type: ignore[attr-defined]
    default = store.default_context
    for attempt in attempts:
        try:
            return moderngl.create_context(REQUIRED_VERSION, standalone=True, **attempt)
        except Exception as error:  # moderngl raises nothing narrower
            faults.append(error)
        finally:
            store.default_context = default
    raise no_opengl(faults[0])
