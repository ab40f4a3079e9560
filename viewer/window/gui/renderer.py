"""Draws ImGui's triangles with moderngl."""

import ctypes

import moderngl
from slimgui import imgui

from viewer.window.gui import theme

_VERTEX = """#version 330 core
uniform vec2 display;
in vec2 position;
in vec2 coordinate;
in vec4 tint;
out vec2 uv;
out vec4 color;
void main() {
    uv = coordinate;
    color = tint;
    gl_Position = vec4(vec2(2.0, -2.0) * position / display + vec2(-1.0, 1.0), 0.0, 1.0);
}
"""
_FRAGMENT = """#version 330 core
uniform sampler2D image;
in vec2 uv;
in vec4 color;
out vec4 result;
void main() {
    result = color * textureLod(image, uv, 0.0);
}
"""


def _upload(buffer: moderngl.Buffer, address: int, length: int) -> None:
    buffer.orphan(max(length, 4))
    buffer.write(ctypes.string_at(address, length))


class GuiRenderer:
    """ImGui's back end. It owns the glyph atlases, and borrows any other texture for a frame."""

    def __init__(self, ctx: moderngl.Context) -> None:
        self._ctx = ctx
        self._program = ctx.program(vertex_shader=_VERTEX, fragment_shader=_FRAGMENT)
        self._vertices = ctx.buffer(reserve=1024, dynamic=True)
        self._indices = ctx.buffer(reserve=1024, dynamic=True)
        layout = [(self._vertices, "2f 2f 4f1", "position", "coordinate", "tint")]
        self._array = ctx.vertex_array(self._program, layout, self._indices, imgui.INDEX_SIZE)
        self._atlases: dict[int, moderngl.Texture] = {}  # of glyphs, the newest last
        self._borrowed: dict[int, moderngl.Texture] = {}
        imgui.get_io().backend_flags |= (
            imgui.BackendFlags.RENDERER_HAS_TEXTURES | imgui.BackendFlags.RENDERER_HAS_VTX_OFFSET
        )

    def borrow(self, texture: moderngl.Texture) -> int:
        """The id by which this frame's draw lists may show a texture, through its own filter."""
        self._borrowed[texture.glo] = texture
        return texture.glo

    def _serve(self, request: imgui.TextureData) -> None:
        if request.status == imgui.TextureStatus.WANT_CREATE:
            texture = self._ctx.texture((request.width, request.height), 4)
            self._atlases[texture.glo] = texture
            request.set_tex_id(texture.glo)
        if request.status in (imgui.TextureStatus.WANT_CREATE, imgui.TextureStatus.WANT_UPDATES):
            self._atlases[request.get_tex_id()].write(request.get_pixels().tobytes())
            request.set_status(imgui.TextureStatus.OK)
        elif request.status == imgui.TextureStatus.WANT_DESTROY and request.unused_frames > 0:
            request.set_tex_id(0)
            request.set_status(imgui.TextureStatus.DESTROYED)

    def render(self, data: imgui.DrawData, screen: moderngl.Framebuffer, size: tuple[int, int]) -> None:
        for request in imgui.get_platform_io().textures:
            self._serve(request)
        ctx, whole = self._ctx, (0, 0, *size)
        screen.use()
        screen.viewport = screen.scissor = whole
        screen.clear(*theme.BACKDROP)
        ctx.enable_only(moderngl.BLEND)
        ctx.blend_func = moderngl.SRC_ALPHA, moderngl.ONE_MINUS_SRC_ALPHA
        # A pane's sampler, left on the unit, would override the textures' own filters.
        ctx.clear_samplers(0, 1)
        self._program["display"] = imgui.get_io().display_size
        textures = self._atlases | self._borrowed
        data.scale_clip_rects(data.framebuffer_scale)
        for draws in data.commands_lists:
            _upload(self._indices, draws.idx_buffer_data, draws.idx_buffer_size * imgui.INDEX_SIZE)
            first = None
            for command in draws.commands:
                left, top, right, bottom = map(round, command.clip_rect)
                if command.elem_count and right > left and bottom > top:
                    # Indices have 16 bits and moderngl has no base vertex, so a long list goes up in parts.
                    if command.vtx_offset != first:
                        first = command.vtx_offset
                        count = min(draws.vtx_buffer_size - first, 256**imgui.INDEX_SIZE)
                        address = draws.vtx_buffer_data + first * imgui.VERTEX_SIZE
                        _upload(self._vertices, address, count * imgui.VERTEX_SIZE)
                    screen.scissor = left, size[1] - bottom, right - left, bottom - top
                    textures[command.tex_ref.get_tex_id()].use(0)
                    self._array.render(moderngl.TRIANGLES, command.elem_count, first=command.idx_offset)
        screen.scissor = whole
        ctx.enable_only(moderngl.NOTHING)
        self._borrowed.clear()
        self._release_outgrown_atlases()

    def _release_outgrown_atlases(self) -> None:
        """ImGui asks for this only in its next frame, which a window at rest never draws."""
        for name in list(self._atlases)[:-1]:
            self._atlases.pop(name).release()

    def release(self) -> None:
        self._array.release()
        self._program.release()
        for resource in (self._vertices, self._indices):
            resource.release()
        for atlas in self._atlases.values():
            atlas.release()
