"""One small program for each filter, view and kind of material, built on first use."""

from collections.abc import Mapping
from typing import Any

import moderngl
import numpy as np

from viewer.errors import InputError, OpenGLError
from viewer.glsl.assembly import assemble, explain, is_uniform
from viewer.glsl.filters import ConfiguredFilter
from viewer.glsl.includes import Line
from viewer.gpu.cache import Cache

_MOST_PROGRAMS = 64


class Program:
    """A linked program, whose uniforms are set by name."""

    def __init__(self, ctx: moderngl.Context, program: moderngl.Program) -> None:
        self.gl = program
        self._ctx = ctx
        self._uniforms = {
            name: member for name in program if isinstance(member := program[name], moderngl.Uniform)
        }
        self._sent: dict[str, Any] = {}
        self._screen: moderngl.VertexArray | None = None

    def uses(self, name: str) -> bool:
        return name in self._uniforms

    def set(self, values: Mapping[str, Any]) -> None:
        """Passes over uniforms that the compiler removed, or that have the value. Matrices come as rows."""
        for name, value in values.items():
            if uniform := self._uniforms.get(name):
                if isinstance(value, np.ndarray):
                    is_matrix = uniform.array_length == 1
                    value = np.asarray(value.T if is_matrix else value, np.float32).tobytes()
                if name in self._sent and self._sent[name] == value:
                    continue
                if isinstance(value, bytes):
                    uniform.write(value)
                else:
                    uniform.value = value
                # A list may be changed in place, and would then still equal itself.
                self._sent[name] = None if isinstance(value, list) else value

    def fill_viewport(self) -> None:
        self._screen = self._screen or self._ctx.vertex_array(self.gl, [])
        self._screen.render(moderngl.TRIANGLES, vertices=3)

    def release(self) -> None:
        if self._screen:
            self._screen.release()
        self.gl.release()


def _text(lines: list[Line]) -> str:
    return "\n".join(line.code for line in lines) + "\n"


class Programs:
    """Compiles each program once."""

    def __init__(self, ctx: moderngl.Context) -> None:
        self._ctx = ctx
        self.cache: Cache[Program] = Cache(_MOST_PROGRAMS)

    def get(
        self,
        fragment: str,
        defines: Mapping[str, Any] = {},
        pane: ConfiguredFilter | None = None,
        *,
        vertex: str = "passes/screen.vert",
        geometry: str | None = None,
    ) -> Program:
        """With a pane, its filter is compiled in, and a fault in a user's filter is an InputError."""
        chosen = pane.filter if pane else None
        constants = {k: v for k, v in pane.parameters if not is_uniform(pane.filter, k)} if pane else {}

        def build() -> Program:
            lines = assemble(fragment, defines, chosen, constants)
            try:
                program = self._ctx.program(
                    vertex_shader=_text(assemble(vertex, defines)),
                    geometry_shader=_text(assemble(geometry, defines)) if geometry else None,
                    fragment_shader=_text(lines),
                )
            except moderngl.Error as error:
                if chosen:
                    raise InputError(explain(str(error), lines, chosen)) from None
                raise OpenGLError(f"the driver refuses {fragment}: {' '.join(str(error).split())}") from None
            return Program(self._ctx, program)

        key = fragment, vertex, geometry, tuple(defines.items()), chosen, tuple(constants.items())
        return self.cache.get(key, build)
