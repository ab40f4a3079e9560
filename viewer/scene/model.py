"""Meshes: what loaders hand to the renderer.

Texture coordinates are the image's throughout: (0, 0) is its top left corner and v runs down, as in
glTF. Readers of formats whose v runs up store 1 - v. Records compare by identity, so they key caches.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from viewer.scene.material import BY_HEIGHT, Material, Slot, Vec3
from viewer.scene.strays import Strays, find_strays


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
    origin: Vec3 = (0.0, 0.0, 0.0)  # of `positions`, in the file's coordinates; one for the whole model

    def with_vertices(self, vertices: np.ndarray, triangles: np.ndarray) -> "Mesh":
        """These of its vertices, in this order, joined by other triangles."""
        return replace(
            self,
            positions=self.positions[vertices],
            normals=self.normals[vertices],
            uvs=tuple(uv[vertices] for uv in self.uvs),
            triangles=triangles.astype(np.uint32, copy=False),
            tangents=None if self.tangents is None else self.tangents[vertices],
            colors=None if self.colors is None else self.colors[vertices],
        )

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

    @property
    def origin(self) -> np.ndarray:
        """What to add to a position, a bound or a camera to get the file's coordinates. Usually zero."""
        return np.array(self.meshes[0].origin if self.meshes else (0, 0, 0), np.float64)

    @cached_property
    def whole_bounds(self) -> np.ndarray:
        """The lowest and the highest corner, 2 x 3."""
        return bounds_of([mesh.positions for mesh in self.meshes])

    @cached_property
    def strays(self) -> Strays | None:
        return find_strays([(mesh.positions, mesh.triangles) for mesh in self.meshes], self.whole_bounds)

    @cached_property
    def bounds(self) -> np.ndarray:
        """The same without the strays."""
        return bounds_of(self._main_positions()) if self.strays else self.whole_bounds

    @cached_property
    def outline(self) -> np.ndarray:
        """A few thousand of the vertices, with the furthest along each axis: enough to frame the model."""
        main = self._main_positions()
        step = sum(map(len, main)) // 4096 + 1
        parts = []
        for positions in main:
            extremes = [find(column) for column in positions.T for find in (np.argmin, np.argmax)]
            parts += [positions[::step], positions[extremes]]
        return np.concatenate(parts).astype(np.float64)

    def cropped_to(self, meshes: tuple[Mesh, ...]) -> "Model":
        """Parts of this model that keep its bounds, and so its depth planes and their rounding."""
        part = Model(meshes)
        vars(part).update(bounds=self.bounds, whole_bounds=self.whole_bounds)
        return part

    def _main_positions(self) -> list[np.ndarray]:
        if not self.strays:
            return [mesh.positions for mesh in self.meshes]
        masks = zip(self.meshes, self.strays.vertices, strict=True)
        return [mesh.positions[~astray] for mesh, astray in masks if not astray.all()]

    @property
    def triangle_count(self) -> int:
        return sum(len(mesh.triangles) for mesh in self.meshes)


def bounds_of(parts: list[np.ndarray]) -> np.ndarray:
    # Column by column, NumPy reduces several times faster than along axis 0.
    spans = np.array([[(c.min(), c.max()) for c in positions.T] for positions in parts], np.float64)
    return np.array([spans[..., 0].min(axis=0), spans[..., 1].max(axis=0)])
