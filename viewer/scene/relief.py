"""Preparing meshes for height maps: enough vertices to move, and a height that suits the texture."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from viewer.scene.material import Material
from viewer.scene.model import Mesh, Model
from viewer.scene.retexturing import with_materials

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


def _repeat_length(meshes: list[Mesh]) -> float:
    """How much of the meshes one repeat of their height map covers."""
    area = sum(len(mesh.triangles) * _mean_side(mesh.positions[mesh.triangles]) ** 2 for mesh in meshes)
    repeats = sum(len(mesh.triangles) * vertex_spacing(mesh) ** 2 for mesh in meshes)
    return float(np.sqrt(area / max(repeats, 1e-24)))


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
    mapped: dict[Material, list[Mesh]] = {}
    for mesh in model.meshes:
        if "height" in mesh.material.slots:
            mapped.setdefault(mesh.material, []).append(mesh)
    if not mapped:
        return model
    size = float((model.bounds[1] - model.bounds[0]).max())

    def scaled(material: Material) -> Material:
        if material not in mapped:
            return material
        repeat = min(_repeat_length(mapped[material]), size)
        height = _HEIGHT * repeat if material.height_scale is None else material.height_scale
        # A height map that only shades stands in for a normal map, and takes its strength.
        bump = height or _BUMP * repeat * material.normal_scale
        return replace(material, height_scale=height, bump_scale=bump)

    meshes = with_materials(model, scaled).meshes
    # All alike, so that no crack opens between neighbours.
    while 0 < 4 * sum(len(mesh.triangles) for mesh in meshes if is_displaceable(mesh)) <= _TRIANGLES:
        meshes = tuple(_subdivided(mesh) if is_displaceable(mesh) else mesh for mesh in meshes)
    return Model(meshes)


def moved(heights: Mapping[Mesh, np.ndarray]) -> dict[Mesh, Mesh]:
    """Each vertex raised along its normal. Those at one point move together, so seams stay shut."""
    offsets = np.concatenate([mesh.normals * each[:, None] for mesh, each in heights.items()])
    # Adding 0 makes -0 the same bytes as 0.
    positions = np.ascontiguousarray(np.concatenate([mesh.positions for mesh in heights]) + 0)
    point = np.unique(positions.view("V12").ravel(), return_inverse=True)[1]
    shared = (
        np.stack([np.bincount(point, column) for column in offsets.T], axis=1) / np.bincount(point)[:, None]
    )
    ends = np.cumsum([len(mesh.positions) for mesh in heights])
    parts = np.split((positions + shared[point]).astype(np.float32), ends[:-1])
    return {
        mesh: replace(mesh, positions=part, is_displaced=True)
        for mesh, part in zip(heights, parts, strict=True)
    }
