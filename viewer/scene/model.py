"""Meshes: what loaders hand to the renderer.

Texture coordinates are the image's throughout: (0, 0) is its top left corner and v runs down, as in
glTF. Readers of formats whose v runs up store 1 - v. Records compare by identity, so they key caches.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from viewer.scene.material import BY_HEIGHT, Material, Slot


@dataclass(frozen=True, eq=False)
class Mesh:
    """Indexed triangles in the model's coordinates, anticlockwise from the front. Arrays are float32."""

    positions: np.ndarray  # n x 3
    normals: np.ndarray  # n x 3, unit length
    uvs: tuple[np.ndarray, ...]  # one or two sets, each n x 2
    triangles: np.ndarray  # m x 3, uint32
    material: Material
    tangents: np.ndarray | None = None  # n x 4, as in glTF
    colors: np.ndarray | None = None  # n x 4, linear, straight alpha
    is_displaced: bool = False
    projected: float = 0.0  # the share of triangles that came without UVs, and were box-projected

    def _coordinates(self, slot: Slot) -> np.ndarray:
        if slot.uv_set == BY_HEIGHT:
            return self.positions[:, 1:2] * np.array([1, 0], np.float32)
        if self.material.mapping == "cylinder":
            x, y, z = self.positions.T
            return np.stack([np.arctan2(y, x) / np.float32(2 * np.pi), z], axis=1)
        return self.uvs[min(slot.uv_set, len(self.uvs) - 1)]

    def vertex_uvs(self, slot: Slot) -> np.ndarray:
        """n x 2, as the slot reads them."""
        return slot.transformed(self._coordinates(slot))

    def corner_uvs(self, slot: Slot) -> np.ndarray:
        """m x 3 x 2. No triangle is stretched round a cylinder's seam."""
        uv = self._coordinates(slot)[self.triangles]
        if self.material.mapping == "cylinder" and slot.uv_set != BY_HEIGHT:
            uv[..., 0] -= np.rint(uv[..., 0] - uv[:, :1, 0])
        return slot.transformed(uv)


@dataclass(frozen=True, eq=False)
class Model:
    """The meshes of one file: at least one, none of them empty."""

    meshes: tuple[Mesh, ...]

    @cached_property
    def bounds(self) -> np.ndarray:
        """The lowest and the highest corner, 2 x 3."""
        # Column by column, NumPy reduces several times faster than along axis 0.
        spans = np.array([[(c.min(), c.max()) for c in mesh.positions.T] for mesh in self.meshes], np.float64)
        return np.array([spans[..., 0].min(axis=0), spans[..., 1].max(axis=0)])

    @cached_property
    def outline(self) -> np.ndarray:
        """A few thousand of the vertices, with the furthest along each axis: enough to frame the model."""
        step = sum(len(mesh.positions) for mesh in self.meshes) // 4096 + 1
        parts = []
        for mesh in self.meshes:
            extremes = [find(column) for column in mesh.positions.T for find in (np.argmin, np.argmax)]
            parts += [mesh.positions[::step], mesh.positions[extremes]]
        return np.concatenate(parts).astype(np.float64)

    @property
    def triangle_count(self) -> int:
        return sum(len(mesh.triangles) for mesh in self.meshes)
