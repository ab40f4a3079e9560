"""Moving vertices into world space, by their nodes or by their skin's joints."""

import numpy as np

from viewer import limits
from viewer.loaders.geometry import cross, unit_rows
from viewer.loaders.gltf.accessors import Accessor, Accessors
from viewer.loaders.gltf.nodes import Hierarchy
from viewer.loaders.gltf.primitives import Primitive, Vertices
from viewer.loaders.gltf.records import Invalid, Record
from viewer.loaders.offsets import is_offset, may_be_far, sample

_SKIN_BLOCK = 1 << 13


def instanced(arrays: Vertices, triangles: np.ndarray, matrices: np.ndarray) -> tuple[Vertices, np.ndarray]:
    """One copy for each matrix."""
    if len(matrices) == 1 and (matrices[0] == np.eye(4)).all():
        return dict(arrays), triangles
    arrays, wide = _widened(arrays, matrices)
    moved, mirrored = _transformed({key: values[None] for key, values in arrays.items()}, matrices, wide)
    count = len(arrays["positions"])
    copies = triangles + (np.arange(len(matrices), dtype=np.uint32) * count)[:, None, None]
    if mirrored.any():
        copies[mirrored] = copies[mirrored][..., [0, 2, 1]]
    return moved, copies.reshape(-1, 3)


def joint_matrices(skin: Record, hierarchy: Hierarchy, accessors: Accessors) -> np.ndarray | None:
    """From the bind pose to the world, for each joint; None if the joints are not in the scene."""
    joints = skin.indices("joints", "nodes")
    if not joints or any(joint not in hierarchy.instance_of for joint in joints):
        return None
    matrices = hierarchy.matrices[[hierarchy.instance_of[joint] for joint in joints]]
    if "inverseBindMatrices" not in skin:
        return matrices
    inverses = accessors.get(skin, "inverseBindMatrices", "MAT4")
    if len(inverses) < len(joints):
        raise Invalid(f"{skin.where} has {len(joints)} joints, but {len(inverses)} inverse bind matrices")
    return matrices @ inverses.floats(np.arange(len(joints))).reshape(-1, 4, 4).swapaxes(1, 2)


def skinned(
    arrays: Vertices, triangles: np.ndarray, primitive: Primitive, rows: np.ndarray | None, pose: np.ndarray
) -> tuple[Vertices, np.ndarray]:
    """Each vertex under the weighted mean of its joints' matrices. `arrays` is changed in place."""
    sets: list[tuple[Accessor, Accessor]] = []
    while f"JOINTS_{(n := len(sets))}" in primitive.attributes:
        if 4 * n >= limits.JOINTS_PER_VERTEX:
            where = primitive.record.where
            raise Invalid(f"{where} is over the limit of {limits.JOINTS_PER_VERTEX} joints for a vertex")
        sets.append((primitive.attribute(f"JOINTS_{n}", "VEC4"), primitive.attribute(f"WEIGHTS_{n}", "VEC4")))

    rows = np.arange(len(arrays["positions"])) if rows is None else rows
    mirrored = np.empty(len(rows), bool)
    arrays, wide = _widened(arrays, pose)
    arrays["positions"] = arrays["positions"].astype(np.float64 if wide else np.float32, copy=False)
    for start in range(0, len(rows), _SKIN_BLOCK):
        block = slice(start, start + _SKIN_BLOCK)
        joints = np.hstack([each.integers(rows[block]) for each, _ in sets])
        weights = np.hstack([each.floats(rows[block], unit_range=True) for _, each in sets])
        joints[weights == 0] = 0
        if joints.max() >= len(pose):
            raise Invalid(f"{primitive.record.where} uses joint {joints.max()}, but its skin has {len(pose)}")
        weights[~weights.any(axis=1), 0] = 1
        weights /= weights.sum(axis=1, keepdims=True)
        blended = np.einsum("vj,vjab->vab", weights, pose[joints])
        batches = {key: values[block, None] for key, values in arrays.items()}
        moved, mirrored[block] = _transformed(batches, blended, wide)
        for key, values in moved.items():
            arrays[key][block] = values
    return arrays, np.where(mirrored[triangles[:, :1]], triangles[:, [0, 2, 1]], triangles)


def _widened(arrays: Vertices, matrices: np.ndarray) -> tuple[Vertices, bool]:
    """Positions far from zero become float64. Also tells whether those that are placed need to be."""
    if is_offset(arrays["positions"]):
        return arrays | {"positions": arrays["positions"].astype(np.float64)}, True
    some = sample(matrices, 15)
    placed = sample(arrays["positions"], 15) @ some[:, :3, :3].swapaxes(1, 2) + some[:, None, :3, 3]
    return arrays, may_be_far(placed.reshape(-1, 3))


def _transformed(arrays: Vertices, matrices: np.ndarray, wide: bool) -> tuple[Vertices, np.ndarray]:
    """Takes arrays of 1 or len(matrices) batches. Gives them flat, and tells which matrices mirror."""
    axes = matrices[:, :3, :3].swapaxes(1, 2)  # for row vectors
    # The cofactors are the inverse transpose times the determinant, and exist for a flattened node too.
    cofactors = cross(axes[:, [1, 2, 0]], axes[:, [2, 0, 1]])
    mirrored = (axes[:, 0] * cofactors[:, 0]).sum(axis=1) < 0
    signs = np.where(mirrored, -1, 1)[:, None, None]
    moved = {}
    for key, values in arrays.items():
        kind = np.float64 if wide and key == "positions" else np.float32
        result = np.empty((len(matrices), *values.shape[1:]), kind)
        flat = moved[key] = result.reshape(-1, values.shape[2])
        if key == "positions":
            np.matmul(values, axes.astype(values.dtype), out=result)
            result += matrices[:, None, :3, 3]
        elif key == "normals":
            np.matmul(values, _near_one(cofactors * signs), out=result)
        elif key == "tangents":
            result[..., :3] = values[..., :3] @ _near_one(axes)
            result[..., 3:] = values[..., 3:] * signs
            flat[:, :3] = unit_rows(flat[:, :3])
        else:
            result[...] = values
    return moved, mirrored


def _near_one(matrices: np.ndarray) -> np.ndarray:
    """Scaled so that directions neither overflow nor vanish in float32."""
    return (matrices / np.abs(matrices).max(axis=(1, 2), keepdims=True)).astype(np.float32)
