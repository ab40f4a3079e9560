"""Displacement mapping (Cook 1984). The pane's own filter reads each vertex's height."""

from dataclasses import replace

import numpy as np

from viewer.gpu.device import Device, Shape
from viewer.rendering.panes import Pane
from viewer.rendering.replay import Replay
from viewer.rendering.slots import bind_slot
from viewer.scene.model import Mesh, Model
from viewer.scene.relief import is_displaceable, moved, vertex_spacing
from viewer.scene.scene import Scene
from viewer.settings.records import Look

_SETTINGS = ("wrap", "mip_kernel", "bias", "level", "pixel_filter", "derivatives", "relief")


def displaces(look: Look) -> bool:
    return look.displacement and look.view != "untextured"


def _heights(device: Device, pane: Pane, mesh: Mesh) -> np.ndarray:
    slot, step = mesh.material.slots["height"], vertex_spacing(mesh)
    rows = np.zeros((len(mesh.positions), 4, 4), np.float32)
    rows[:, 0, :2] = mesh.vertex_uvs(slot)
    # A vertex stands for the ground around it, as a pixel does.
    rows[:, 1:3] = step, 0, 0, step
    replay = Replay(device, pane, bind_slot(device.textures, pane, mesh.material, "height"))
    heights = np.nan_to_num(replay.values(rows)[:, slot.channel]).clip(-1e4, 1e4)
    return heights * (mesh.material.height_scale or 0) * pane.look.relief


def displaced(device: Device, scene: Scene, pane: Pane) -> Scene:
    """The scene as this pane shapes it: itself, if nothing moves."""
    look, meshes = pane.look, scene.model.meshes
    if not displaces(look) or not any(map(is_displaceable, meshes)):
        return scene
    pane = replace(pane, look=Look(**{name: getattr(look, name) for name in _SETTINGS}))

    def make() -> Shape:
        raised = moved({mesh: _heights(device, pane, mesh) for mesh in meshes if is_displaceable(mesh)})
        return Shape(device, Model(tuple(raised.get(mesh, mesh) for mesh in meshes)))

    shape = device.shapes.get((scene.model, pane.filter, pane.parameters, pane.look), make)
    return replace(scene, model=shape.model)
