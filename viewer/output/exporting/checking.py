"""The driver's verdict on a user's filter, so that `export` reports an error as the window does."""

from contextlib import suppress
from typing import Any

import moderngl

from viewer import paths
from viewer.errors import InputError, OpenGLError
from viewer.glsl.assembly import assemble, explain, is_uniform
from viewer.glsl.includes import Line
from viewer.gpu.headless import headless_device
from viewer.rendering.panes import Pane


def _text(lines: list[Line]) -> str:
    return "".join(f"{line.code}\n" for line in lines)


def check_compiles(pane: Pane, defines: dict[str, Any]) -> None:
    """Where there is no OpenGL, as on a build server, the parser's own checks have to do."""
    chosen = pane.filter
    if chosen.path.is_relative_to(paths.SHADERS):
        return
    constants = {name: value for name, value in pane.parameters if not is_uniform(chosen, name)}
    lines = assemble("export/check.frag", defines, chosen, constants)
    vertex = _text(assemble("passes/screen.vert", {}))
    with suppress(OpenGLError), headless_device() as device:
        try:
            device.ctx.program(vertex_shader=vertex, fragment_shader=_text(lines)).release()
        except moderngl.Error as error:
            raise InputError(explain(str(error), lines, chosen)) from None
