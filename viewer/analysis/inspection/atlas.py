"""Where a model's triangles lie in the inspected texture."""

from weakref import WeakKeyDictionary

import numpy as np

from viewer.analysis.inspection.results import Probe
from viewer.scene.model import Mesh

_corners: WeakKeyDictionary[Mesh, dict[tuple[str, tuple[int, int]], np.ndarray]] = WeakKeyDictionary()


def meshes_sharing(probe: Probe) -> list[int]:
    """The meshes that use the inspected image in the same way."""
    if probe.texels is None or probe.inspection.mesh is None:
        return []
    slots = [mesh.material.slots.get(probe.role) for mesh in probe.shot.scene.model.meshes]
    own = slots[probe.inspection.mesh]
    return [number for number, slot in enumerate(slots) if slot and own and slot.image is own.image]


def atlas_corners(probe: Probe, mesh_number: int) -> np.ndarray:
    """triangles x 3 x 2, in level-0 texels."""
    assert probe.texels
    mesh, size = probe.shot.scene.model.meshes[mesh_number], probe.texels.sizes[0]
    known = _corners.setdefault(mesh, {})
    if (probe.role, size) not in known:
        known[probe.role, size] = mesh.corner_uvs(mesh.material.slots[probe.role]) * np.array(
            size, np.float32
        )
    return known[probe.role, size]
