"""One rasterisation of a scene through a pane's filter."""

from dataclasses import dataclass
from typing import Any

import moderngl
import numpy as np

from viewer.rendering.device import Device
from viewer.rendering.materials import PaneMaterial, use_slots
from viewer.rendering.meshes import MeshBuffers
from viewer.rendering.programs import Program
from viewer.rendering.targets import Target
from viewer.scene.camera import Camera, unit
from viewer.scene.scene import Scene
from viewer.settings.panes import Pane

# Targets keep the top row first, so clip space is turned upside down.
_FLIP = np.diag([1.0, -1.0, 1.0, 1.0])
# With fewer pixels a triangle than this, a depth pass costs more than the shading that it spares.
_PIXELS_PER_TRIANGLE = 4
_WHOLE_VIEW = np.eye(4)
_CORNER_VIEWS = ("barycentric", "wireframe")


@dataclass(frozen=True)
class Shot:
    """Everything that one pane's picture depends on."""

    scene: Scene
    pane: Pane
    camera: Camera
    size: tuple[int, int]
    wireframe: bool = False
    # A view with a legend gives its quantity in the red channel, in place of a colour.
    numeric: bool = False

    def to_clip(self, recessed: bool = False) -> np.ndarray:
        return _FLIP @ self.camera.matrix(self.size[0] / self.size[1], self.scene.model.bounds, recessed)


@dataclass(frozen=True)
class _Item:
    buffers: MeshBuffers
    material: PaneMaterial
    double_sided: bool
    number: int


def _lighting(camera: Camera) -> dict[str, Any]:
    right, _, back = camera.axes()
    up = unit(np.array(camera.up, float))
    return {
        "rig": np.column_stack([right, up, np.cross(right, up)]),
        "viewpoint": (*back, 0.0) if camera.ortho else (*camera.eye, 1.0),
    }


class Draws:
    """Making one uploads and compiles what the shot needs, so that `run` only draws."""

    def __init__(self, device: Device, shot: Shot) -> None:
        self._device, self._shot = device, shot
        model = shot.scene.model
        items = [
            _Item(
                device.buffers(mesh),
                PaneMaterial(device.textures, shot.pane, mesh, shot.numeric),
                mesh.material.double_sided,
                number,
            )
            for number, mesh in enumerate(model.meshes)
        ]
        self._back = shot.camera.axes()[2]
        self._solid = [item for item in items if not item.material.blends]
        self._translucent = [item for item in items if item.material.blends]
        self._translucent.sort(key=lambda item: item.buffers.centre @ self._back)
        self._is_flat = bool((model.bounds[0] == model.bounds[1]).any())
        is_light = model.triangle_count * _PIXELS_PER_TRIANGLE < shot.size[0] * shot.size[1]
        self._depth_first = is_light and not self._is_flat
        self._programs: dict[tuple[int, str], Program] = {}
        self.uniforms = _lighting(shot.camera)
        self._to_clip = shot.to_clip(), shot.to_clip(recessed=True)
        for item in items:
            self._program(item, item.material.view)

    def _program(self, item: _Item, view: str) -> Program:
        if (id(item), view) not in self._programs:
            is_filtered = view not in (*_CORNER_VIEWS, "depth")
            self._programs[id(item), view] = self._device.programs.get(
                f"views/{view}.glsl",
                item.material.defines if is_filtered else item.material.vertex_defines,
                self._shot.pane if is_filtered else None,
                vertex="passes/mesh.vert",
            )
        return self._programs[id(item), view]

    def _draw(self, item: _Item, view: str, window: np.ndarray, back: np.ndarray | None = None) -> None:
        ctx, program = self._device.ctx, self._program(item, view)
        program.set({**self.uniforms, **item.material.uniforms, "mesh_number": item.number})
        use_slots(self._device.textures, program, item.material.slots)
        buffers = item.buffers.unshared if view in _CORNER_VIEWS else item.buffers
        if not item.double_sided:
            # Files hide things behind such back faces on purpose, counting on their being culled.
            ctx.enable(moderngl.CULL_FACE)
            ctx.cull_face = "front"
            program.set({"to_clip": window @ self._to_clip[1]})
            buffers.draw(program, back)
            ctx.cull_face = "back"
        program.set({"to_clip": window @ self._to_clip[0]})
        buffers.draw(program, back)
        ctx.disable(moderngl.CULL_FACE)

    def _begin(self, target: Target, color: bool, depth: bool, blend: bool = False) -> None:
        ctx = self._device.ctx
        ctx.enable_only(moderngl.DEPTH_TEST | (moderngl.BLEND if blend else 0))
        ctx.depth_func = "<="
        ctx.blend_func = moderngl.ONE, moderngl.ONE_MINUS_SRC_ALPHA
        # Turning the picture upside down also reverses the winding.
        ctx.front_face = "cw"
        target.framebuffer.color_mask = (color,) * 4
        target.framebuffer.depth_mask = depth
        # moderngl applies the masks only when a framebuffer is bound.
        target.framebuffer.use()

    def run(self, target: Target, window: np.ndarray = _WHOLE_VIEW) -> None:
        """Draws into `target`, which is in use and cleared. `window` moves or enlarges clip space."""
        if self._depth_first:
            self._begin(target, color=False, depth=True)
            for item in self._solid:
                if not item.material.cuts:
                    self._draw(item, "depth", window)
        self._begin(target, color=True, depth=True)
        for item in self._solid:
            self._draw(item, item.material.view, window)
        if self._translucent:
            # Sorting cannot order triangles that cross, so the parts that are opaque use depth.
            self._begin(target, color=False, depth=True)
            for item in [] if self._is_flat else self._translucent:
                self._draw(item, "solid-depth", window)
            self._begin(target, color=True, depth=False, blend=True)
            for item in self._translucent:
                self._draw(item, item.material.view, window, None if self._is_flat else self._back)
        self._begin(target, color=True, depth=True)

    def outline(self, target: Target) -> None:
        """Draws the visible edges over what `target` holds."""
        items = self._solid + self._translucent
        self._begin(target, color=False, depth=True)
        target.framebuffer.clear()
        for item in items:
            self._draw(item, "depth", _WHOLE_VIEW)
        self._begin(target, color=True, depth=False, blend=True)
        for item in items:
            self._draw(item, "wireframe", _WHOLE_VIEW)
        self._begin(target, color=True, depth=True)
