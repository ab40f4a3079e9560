"""Meshes as buffers on the GPU."""

from functools import cached_property

import moderngl
import numpy as np

from viewer.errors import InputError
from viewer.gpu.cache import Cache
from viewer.gpu.programs import Program
from viewer.scene.model import Mesh
from viewer.scene.ordering import planes_of


class MeshBuffers:
    """Each attribute is uploaded when a program first needs it."""

    def __init__(self, ctx: moderngl.Context, mesh: Mesh) -> None:
        self._ctx, self._mesh = ctx, mesh
        self.positions, self._triangles = mesh.positions, mesh.triangles
        self._attributes = {
            "in_position": mesh.positions,
            "in_normal": mesh.normals,
            "in_uv0": mesh.uvs[0],
            "in_uv1": mesh.uvs[-1],
            "in_color": mesh.colors,
            "in_tangent": mesh.tangents,
        }
        self._buffers: dict[str, moderngl.Buffer] = {}
        self._arrays: Cache[moderngl.VertexArray] = Cache(8)
        self._order: np.ndarray | None = None

    def _buffer(self, name: str, data: np.ndarray) -> moderngl.Buffer:
        if name not in self._buffers:
            buffer = self._ctx.buffer(np.ascontiguousarray(data))
            # Otherwise the mesh would silently not be drawn.
            if self._ctx.error == "GL_OUT_OF_MEMORY":
                buffer.release()
                raise InputError(f"the GPU has no room for a mesh of {len(self._triangles):,} triangles")
            self._buffers[name] = buffer
        return self._buffers[name]

    @cached_property
    def corners(self) -> np.ndarray:
        """Triangles x 3 x 3."""
        return self.positions[self._triangles]

    @cached_property
    def planes(self) -> np.ndarray:
        return planes_of(self.positions[self._triangles])

    @cached_property
    def unshared(self) -> "MeshBuffers":
        """The same triangles with three vertices each, so that a vertex knows which corner it is."""
        mesh, corners = self._mesh, self._triangles.ravel()
        in_order = np.arange(len(corners), dtype=np.uint32).reshape(-1, 3)
        uvs = tuple(uv[corners] for uv in mesh.uvs)
        return MeshBuffers(
            self._ctx, Mesh(mesh.positions[corners], mesh.normals[corners], uvs, in_order, mesh.material)
        )

    def upload(self, program: Program) -> None:
        """What `draw` will need, so that running out of memory is found before anything is drawn over."""
        self._buffer("in order", self._triangles)
        self._content(program)

    def _content(self, program: Program) -> list[tuple[moderngl.Buffer, str, str]]:
        return [
            (self._buffer(name, data), f"{data.shape[1]}f", name)
            for name, data in self._attributes.items()
            if data is not None and program.gl.get(name, None) is not None
        ]

    def draw(
        self, program: Program, order: np.ndarray | None = None, first: int = 0, count: int = -1
    ) -> None:
        """All the triangles; or `count` of those that `order` lists, from its `first`."""
        name = "in order" if order is None else "sorted"
        indices = self._buffer(name, self._triangles)
        if order is not None and order is not self._order:
            indices.write(self._triangles.take(order, axis=0))
            self._order = order

        def bind() -> moderngl.VertexArray:
            return self._ctx.vertex_array(program.gl, self._content(program), indices, index_element_size=4)

        self._arrays.get((program, name), bind).render(moderngl.TRIANGLES, max(3 * count, -1), 3 * first)
        self._arrays.trim()

    def release(self) -> None:
        if "unshared" in vars(self):
            self.unshared.release()
        self._arrays.release()
        for buffer in self._buffers.values():
            buffer.release()
