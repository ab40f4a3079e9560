"""Where texels are larger than pixels. There the truth is bilinear by definition, and judges by that."""

import numpy as np

from viewer.rendering.draws import Shot
from viewer.rendering.materials import shown_material
from viewer.rendering.readback.surfaces import Surfaces
from viewer.scene.material import Material, Slot
from viewer.settings.records import Look

# Above this share of the textured pixels, a score is mostly one of magnification.
MOSTLY = 0.5


def _linear_part(slot: Slot) -> np.ndarray:
    return np.reshape(slot.transform, (2, 3))[:, :2]


def _to_texels(material: Material, look: Look) -> list[np.ndarray]:
    """For each map that is read, the 2 x 5 matrix from a step in (u, v, x, y, z) to one in its texels."""
    base, shown = material.slots.get("base"), shown_material(material, look, None)[0]
    # The surfaces hold the base map's coordinates, and so say nothing of a map on another set.
    untransform = np.linalg.pinv(_linear_part(base)) if base else np.eye(2)
    matrices = []
    for slot in shown.slots.values():
        if slot.uv_set == (base.uv_set if base else 0):
            size = np.array(slot.image.size)
            while look.max_size and size.max() > look.max_size:
                size = np.maximum(size // 2, 1)
            matrices.append(np.pad(size[:, None] * _linear_part(slot) @ untransform, ((0, 0), (0, 3))))
    if solid := shown.solid:
        axes = np.eye(5)[2:] * min(solid.image.size) / solid.extent
        matrices += [axes[:2], axes[1:], axes[::2]]
    return matrices


def magnified_fraction(shot: Shot, surfaces: Surfaces, scored: np.ndarray) -> float:
    """Of the scored pixels that show a texture, the share in which even the finest map is magnified."""
    meshes, chosen = shot.scene.model.meshes, scored & surfaces.hit
    by_material = {each: _to_texels(each, shot.pane.look) for each in {mesh.material for mesh in meshes}}
    table = np.zeros((max(map(len, by_material.values())), len(meshes), 2, 5), np.float32)
    for number, mesh in enumerate(meshes):
        for place, matrix in enumerate(by_material[mesh.material]):
            table[place, number] = matrix
    numbers = surfaces.mesh[chosen]
    longest = np.zeros(len(numbers))
    for duv, dp in ((surfaces.duv_dx, surfaces.dp_dx), (surfaces.duv_dy, surfaces.dp_dy)):
        steps = np.column_stack([duv[chosen], dp[chosen]])
        for matrices in table:
            texels = np.einsum("nij,nj->ni", matrices[numbers], steps)
            longest = np.fmax(longest, np.hypot(*texels.T))
    # Just short of 1, so that rounding does not decide a view of one texel a pixel.
    return float((longest[longest > 0] < 0.999).mean()) if longest.any() else 0.0
