"""Preparing meshes for height maps: enough vertices to move, and a height that suits the texture."""

from dataclasses import replace

import numpy as np

from viewer.scene.data import Material, Mesh, Model
from viewer.scene.dressing import with_materials

_TRIANGLES = 140_000
# Of the length that one repeat of the texture covers. Bumps are for finer things than displacement.
_HEIGHT, _BUMP = 0.04, 0.008


def is_displaceable(mesh: Mesh) -> bool:
    return "height" in mesh.material.slots and mesh.material.height_scale != 0 and not mesh.is_displaced


def _mean_side(corners: np.ndarray) -> float:
    """Of a square with twice the area of the mean triangle."""
    a, b = (corners[:, 1:] - corners[:, :1]).astype(float).transpose(1, 0, 2)
    squared = (a * a).sum(axis=1) * (b * b).sum(axis=1) - (a * b).sum(axis=1) ** 2
    return float(np.sqrt(np.sqrt(squared.clip(0)).mean()))


def vertex_spacing(mesh: Mesh) -> float:
    """In the height map's coordinates."""
    return _mean_side(mesh.corner_uvs(mesh.material.slots["height"]))


def _subdivided(mesh: Mesh) -> Mesh:
    """Each triangle as four."""
    ends = np.sort(np.stack([mesh.triangles, np.roll(mesh.triangles, -1, axis=1)], axis=-1).astype(np.int64))
    edges, which = np.unique((ends[..., 0] << 32 | ends[..., 1]).ravel(), return_inverse=True)

    def halved(values: np.ndarray) -> np.ndarray:
        return np.concatenate([values, (values[edges >> 32] + values[edges & 0xFFFFFFFF]) / 2])

    corners = np.hstack([mesh.triangles, len(mesh.positions) + which.reshape(-1, 3)])
    normals = halved(mesh.normals)
    lengths = np.linalg.norm(normals, axis=1, keepdims=True)
    return replace(
        mesh,
        positions=halved(mesh.positions),
        normals=np.where(lengths > 1e-6, normals / lengths.clip(1e-6), mesh.normals[0]),
        uvs=tuple(map(halved, mesh.uvs)),
        triangles=corners[:, [0, 3, 5, 1, 4, 3, 2, 5, 4, 3, 4, 5]].reshape(-1, 3).astype(np.uint32),
        tangents=None if mesh.tangents is None else halved(mesh.tangents),
        colors=None if mesh.colors is None else halved(mesh.colors),
    )


def with_relief(model: Model) -> Model:
    mapped = {mesh.material: mesh for mesh in model.meshes if "height" in mesh.material.slots}
    if not mapped:
        return model
    size = float((model.bounds[1] - model.bounds[0]).max())

    def scaled(material: Material) -> Material:
        if (mesh := mapped.get(material)) is None:
            return material
        repeat = min(_mean_side(mesh.positions[mesh.triangles]) / max(vertex_spacing(mesh), 1e-12), size)
        height = _HEIGHT * repeat if material.height_scale is None else material.height_scale
        return replace(material, height_scale=height, bump_scale=height or _BUMP * repeat)

    meshes = with_materials(model, scaled).meshes
    # All alike, so that no crack opens between neighbours.
    while 0 < 4 * sum(len(mesh.triangles) for mesh in meshes if is_displaceable(mesh)) <= _TRIANGLES:
        meshes = tuple(_subdivided(mesh) if is_displaceable(mesh) else mesh for mesh in meshes)
    return Model(meshes)


def moved(mesh: Mesh, heights: np.ndarray) -> Mesh:
    """Each vertex raised along its normal. Those at one point move together, so seams stay shut."""
    offsets = mesh.normals * heights[:, None]
    point = np.unique(np.ascontiguousarray(mesh.positions + 0).view("V12").ravel(), return_inverse=True)[1]
    shared = (
        np.stack([np.bincount(point, column) for column in offsets.T], axis=1) / np.bincount(point)[:, None]
    )
    return replace(mesh, positions=(mesh.positions + shared[point]).astype(np.float32), is_displaced=True)
