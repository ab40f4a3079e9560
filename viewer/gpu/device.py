"""An OpenGL context, with everything that has been uploaded to it or compiled for it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import moderngl

from viewer.gpu.cache import Cache
from viewer.gpu.meshes import MeshBuffers
from viewer.gpu.programs import Programs
from viewer.gpu.textures import Textures
from viewer.gpu.timers import Timer
from viewer.scene.model import Mesh, Model
from viewer.scene.scene import Scene

_ANISOTROPY = {"GL_EXT_texture_filter_anisotropic", "GL_ARB_texture_filter_anisotropic"}


@dataclass(frozen=True)
class Shape:
    """A displaced model, whose buffers go when it does."""

    device: "Device"
    model: Model

    def release(self) -> None:
        self.device.forget(mesh for mesh in self.model.meshes if mesh.is_displaced)


class Device:
    def __init__(self, ctx: moderngl.Context) -> None:
        self.ctx = ctx
        self.name: str = ctx.info["GL_RENDERER"]
        self.has_anisotropy = bool(_ANISOTROPY & ctx.extensions) and ctx.max_anisotropy > 1
        self.programs = Programs(ctx)
        self.timer = Timer(ctx)
        self.textures = Textures(ctx, self.warn)
        self._meshes: Cache[MeshBuffers] = Cache(0)
        self.shapes: Cache[Shape] = Cache(8)
        self._scene: Scene | None = None
        self._warnings: dict[str, bool] = {}

    @property
    def _caches(self) -> list[Cache[Any]]:
        textures = self.textures
        return [
            self.programs.cache,
            self.shapes,
            textures.cache,
            textures.tables,
            textures.volumes,
            textures.samplers,
        ]

    @property
    def builds(self) -> int:
        """Grows whenever something is compiled or uploaded."""
        return sum(cache.misses for cache in (*self._caches, self._meshes))

    def warn(self, message: str) -> None:
        self._warnings.setdefault(message, True)

    def take_warnings(self) -> list[str]:
        """Those not yet taken. Each is given once for a scene."""
        fresh = [message for message, is_fresh in self._warnings.items() if is_fresh]
        self._warnings = dict.fromkeys(self._warnings, False)
        return fresh

    def buffers(self, mesh: Mesh) -> MeshBuffers:
        # By array, since a mesh with another texture is another Mesh with the same geometry.
        return self._meshes.get((id(mesh.positions), id(mesh.triangles)), lambda: MeshBuffers(self.ctx, mesh))

    def forget(self, meshes: Iterable[Mesh]) -> None:
        arrays = {id(mesh.positions) for mesh in meshes}
        self._meshes.keep(lambda buffers: id(buffers.positions) not in arrays)

    def show(self, scene: Scene | None) -> None:
        """Releases what belongs to other scenes."""
        if scene is self._scene:
            return
        self._scene = scene
        self._warnings.clear()
        meshes = scene.model.meshes if scene else ()
        arrays = {id(mesh.positions) for mesh in meshes}
        self._meshes.keep(lambda buffers: id(buffers.positions) in arrays)
        self.shapes.release()
        self.textures.keep(scene.images if scene else ())

    def trim(self) -> None:
        """Only for when no unfinished picture still holds on to programs or textures."""
        for cache in self._caches:
            cache.trim()

    def release(self) -> None:
        for cache in (self._meshes, *self._caches):
            cache.release()
