"""Where a model's triangles lie in the inspected texture."""

from weakref import WeakKeyDictionary

import numpy as np

from viewer.analysis.inspection.results import Probe
from viewer.scene.data import Mesh

_corners: WeakKeyDictionary[Mesh, dict[tuple[int, int], np.ndarray]] = WeakKeyDictionary()


def meshes_sharing(probe: Probe) -> list[int]:
    """The meshes whose base colour is the inspected image."""
    if probe.texels is None or probe.facts.mesh is None:
        return []
    slots = [mesh.material.slots.get("base") for mesh in probe.shot.scene.model.meshes]
    own = slots[probe.facts.mesh]
    return [number for number, slot in enumerate(slots) if slot and own and slot.image is own.image]


def _uv_corners(mesh: Mesh) -> np.ndarray:
    slot = mesh.material.slots["base"]
    if mesh.material.mapping == "cylinder":
        x, y, z = mesh.positions[mesh.triangles].transpose(2, 0, 1)
        turns = np.arctan2(y, x) / (2 * np.pi)
        uv = np.stack([turns - np.rint(turns - turns[:, :1]), z], axis=-1)
    else:
        uv = mesh.uvs[min(slot.uv_set, len(mesh.uvs) - 1)][mesh.triangles]
    transform = np.reshape(slot.transform, (2, 3)).astype(np.float32)
    return uv @ transform[:, :2].T + transform[:, 2]


def atlas_corners(probe: Probe, mesh_number: int) -> np.ndarray:
    """triangles x 3 x 2, in level-0 texels."""
    assert probe.texels
    mesh, size = probe.shot.scene.model.meshes[mesh_number], probe.texels.sizes[0]
    known = _corners.setdefault(mesh, {})
    if size not in known:
        known[size] = _uv_corners(mesh) * np.array(size, np.float32)
    return known[size]
