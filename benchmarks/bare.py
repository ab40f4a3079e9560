"""The least that plain moderngl needs to draw a shot: the yardstick for our overhead."""

from contextlib import ExitStack

import moderngl
import numpy as np

from viewer.images.mips import as_rgba
from viewer.rendering.draws import Shot

_SRGB8_ALPHA8 = 0x8C43
_VERTEX = """#version 330 core
uniform mat4 to_clip;
in vec3 position;
in vec2 coordinate;
out vec2 uv;
void main() { uv = coordinate; gl_Position = to_clip * vec4(position, 1.0); }
"""
_FRAGMENT = """#version 330 core
uniform sampler2D image;
in vec2 uv;
out vec4 color;
void main() { color = texture(image, uv); }
"""


class Bare:
    """The first mesh with a mipmapped sRGB8 texture, into RGBA8 with depth."""

    def __init__(self, stack: ExitStack, ctx: moderngl.Context, shot: Shot, minify: int) -> None:
        mesh = shot.scene.model.meshes[0]
        image = mesh.material.slots["base"].image
        texels = np.ascontiguousarray(as_rgba(image.pixels, False))
        self._ctx = ctx
        self._texture = ctx.texture(image.size, 4, texels, internal_format=_SRGB8_ALPHA8)
        self._texture.build_mipmaps()
        self._texture.filter = minify, moderngl.LINEAR
        program = ctx.program(vertex_shader=_VERTEX, fragment_shader=_FRAGMENT)
        program["to_clip"] = tuple(shot.to_clip().T.ravel())
        vertices = ctx.buffer(np.hstack([mesh.positions, mesh.uvs[0]])[mesh.triangles].tobytes())
        self._array = ctx.vertex_array(program, [(vertices, "3f 2f", "position", "coordinate")])
        color, depth = ctx.renderbuffer(shot.size), ctx.depth_renderbuffer(shot.size)
        self.framebuffer = ctx.framebuffer(color, depth)
        for part in (self._texture, program, vertices, self._array, color, depth, self.framebuffer):
            stack.callback(part.release)
        stack.callback(self._unbind)

    def _unbind(self) -> None:
        # moderngl goes on rebinding the last framebuffer used, even once it is gone.
        self._ctx.extra = self._ctx.extra or self._ctx.simple_framebuffer((1, 1))
        self._ctx.extra.use()

    def draw(self, times: int = 1) -> None:
        self.framebuffer.use()
        self._ctx.enable_only(moderngl.DEPTH_TEST)
        self._ctx.clear_samplers(0, 1)
        self._texture.use(0)
        for _ in range(times):
            self.framebuffer.clear()
            self._array.render()
            self._ctx.finish()
