"""The last step of every model reader: raw arrays become meshes that are safe to draw."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from viewer import limits
from viewer.errors import InputError
from viewer.loaders.log import LoadLog
from viewer.loaders.offsets import may_be_far, near_uvs, origin_for
from viewer.scene.camera import as_vec3
from viewer.scene.material import Material
from viewer.scene.model import Mesh, Model, bounds_of
from viewer.scene.strays import Strays, find_strays

# Triangles a step: the temporaries stay in the processor's cache.
_BLOCK = 1 << 14
# A stray can lie more box widths away than a float32 can count.
_FURTHEST_UV = 1e30
# For each side of a box (+x, -x, +y, -y, +z, -z), the axis and the sign of u, then of v.
_BOX_FRAMES = (
    ((2, -1), (1, -1)),
    ((2, 1), (1, -1)),
    ((0, 1), (2, 1)),
    ((0, 1), (2, -1)),
    ((0, 1), (1, -1)),
    ((0, -1), (1, -1)),
)


def finish_mesh(
    source: Path,
    log: LoadLog,
    material: Material,
    positions: np.ndarray,
    triangles: np.ndarray,
    *,
    normals: np.ndarray | None = None,
    uvs: Sequence[np.ndarray] = (),
    tangents: np.ndarray | None = None,
    colors: np.ndarray | None = None,
    smooth: bool = False,
) -> Mesh | None:
    """Drop what cannot be drawn and make what is missing. None if no triangle is left.

    Positions and UVs may be float64. Distant positions stay so until `finish_model` has chosen the origin.
    """
    positions, triangles = (
        _wide_if(may_be_far(np.asarray(positions)), positions),
        np.asarray(triangles).reshape(-1, 3),
    )
    if len(triangles) and not (triangles.min() >= 0 and triangles.max() < len(positions)):
        raise InputError(f"{source}: a triangle's index is outside the {len(positions)} vertices")
    facing = face_normals(positions, triangles)
    drawn = nonzero_rows(facing)
    if not drawn.all():
        log.warn(f"{source}: dropped triangles that have no area or have NaN or infinite corners")
        triangles, facing = triangles[drawn], facing[drawn]
    if not len(triangles):
        return None

    arrays = {"positions": positions}
    arrays["normals"] = (
        np.zeros(positions.shape, np.float32) if normals is None else unit_rows(as_float32(normals))
    )
    for i, uv in enumerate(uvs):
        arrays[f"uv{i}"] = _finite(source, log, "texture coordinates", uv, 0.0, wide=True)
    if tangents is not None:
        arrays["tangents"] = _finite(source, log, "tangents", tangents, 0.0)
    if colors is not None:
        rgb = _finite(source, log, "vertex colours", colors, 1.0)
        arrays["colors"] = np.pad(rgb, ((0, 0), (0, 4 - rgb.shape[1])), constant_values=1)

    arrays, triangles = _without_unused(arrays, triangles)
    near, material = near_uvs([arrays.pop(f"uv{i}") for i in range(len(uvs))], triangles, material)
    arrays |= {f"uv{i}": as_float32(near.pop(0)) for i in range(len(uvs))}
    arrays, triangles = _with_normals(arrays, triangles, facing, smooth)
    if not len(uvs):
        vertices, uv, triangles = project_box(arrays["positions"], triangles, facing)
        arrays = _select(arrays, vertices) | {"uv0": uv}
    return Mesh(
        positions=arrays["positions"],
        normals=arrays["normals"],
        uvs=tuple(arrays[f"uv{i}"] for i in range(max(len(uvs), 1))),
        triangles=np.ascontiguousarray(triangles, np.uint32),
        material=material,
        tangents=arrays.get("tangents"),
        colors=arrays.get("colors"),
        projected=0.0 if len(uvs) else 1.0,
    )


def finish_model(source: Path, meshes: Iterable[Mesh | None], log: LoadLog | None = None) -> Model:
    """Moves a distant model to an origin of its own, and warns of strays."""
    kept = tuple(mesh for mesh in meshes if mesh is not None)
    if not kept:
        raise InputError(f"{source}: has no triangles to show")
    model = Model(kept)
    if log and model.strays:
        log.warn(f"{source}: {_describe_strays(model, model.strays)}")
    origin = origin_for(model.bounds)
    if not origin.any() and all(mesh.positions.dtype == np.float32 for mesh in kept):
        return model
    return Model(
        tuple(
            replace(mesh, positions=as_float32(mesh.positions - origin), origin=as_vec3(origin))
            for mesh in kept
        )
    )


def _describe_strays(model: Model, strays: Strays) -> str:
    parts = [(mesh, mask) for mesh, mask in zip(model.meshes, strays.vertices, strict=True) if mask.any()]
    names = list(dict.fromkeys(repr(mesh.material.name[:40]) for mesh, _ in parts))
    named = f"material{'s' * (len(names) > 1)} {', '.join(names[:3])}{' and others' * (len(names) > 3)}"
    mesh, mask = parts[0]
    place = ",".join(f"{x:.10g}" for x in mesh.positions[mask.argmax()].tolist())
    count = sum(map(len, strays.triangles))
    what = "a stray triangle" if count == 1 else f"{count:,} stray triangles"
    return f"the framing leaves out {what} of {named}, far from the rest, at {place}"


def check_triangles(source: Path, count: int | np.integer) -> None:
    if count > limits.TRIANGLES:
        raise InputError(f"{source}: over the limit of {limits.TRIANGLES:,} triangles")


def as_float32(values: np.ndarray) -> np.ndarray:
    """What is too large becomes infinite, and is then dealt with as such."""
    with np.errstate(over="ignore", invalid="ignore"):
        return np.ascontiguousarray(values, np.float32)


def nonzero_rows(vectors: np.ndarray) -> np.ndarray:
    return (vectors[:, 0] != 0) | (vectors[:, 1] != 0) | (vectors[:, 2] != 0)


def unit_rows(vectors: np.ndarray) -> np.ndarray:
    """The vectors at length 1, as float32; zero where one has no direction."""
    with np.errstate(all="ignore"):
        length = np.sqrt(np.einsum("ij,ij->i", vectors, vectors, dtype=np.float64))
        unit = np.divide(vectors, length[:, None], out=np.empty(vectors.shape, np.float32))
    unit[~(np.isfinite(length) & (length > 0))] = 0
    return unit


def cross(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """As np.cross, whose checks take longer than the products of a small mesh."""
    result = np.empty_like(a)
    for i, j, k in ((0, 1, 2), (1, 2, 0), (2, 0, 1)):
        np.subtract(a[..., j] * b[..., k], a[..., k] * b[..., j], out=result[..., i])
    return result


def face_normals(positions: np.ndarray, triangles: np.ndarray) -> np.ndarray:
    """Unit normals; zero for a triangle that has no area or is not finite."""
    facing = np.empty((len(triangles), 3), np.float32)
    for start in range(0, len(triangles), _BLOCK):
        # In float64, so that the area of a very small or very large triangle stays in range.
        a, b, c = positions.take(triangles[start : start + _BLOCK].T, axis=0).astype(np.float64)
        with np.errstate(invalid="ignore"):
            facing[start : start + _BLOCK] = unit_rows(cross(b - a, c - a))
    return facing


def smooth_normals(facing: np.ndarray, triangles: np.ndarray, count: int) -> np.ndarray:
    """For each of `count` vertices, the mean direction of the triangles around it; zero if they cancel."""
    total = np.zeros((3, count))
    for corner in range(3):
        vertices = triangles[:, corner].astype(np.intp)
        for axis in range(3):
            total[axis] += np.bincount(vertices, facing[:, axis], count)
    return unit_rows(total.T)


def project_box(
    positions: np.ndarray, triangles: np.ndarray, facing: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Map each triangle to the side of the bounding cube that it faces most, upright from outside.

    Vertices are split between sides: gives each new one's original, its UV, and the new triangles.
    """
    major = np.abs(facing).argmax(axis=1)
    faced = 2 * major + (facing[np.arange(len(facing)), major] < 0)
    used, triangles = renumber(triangles.astype(np.int64) * 6 + faced[:, None], 6 * len(positions))
    vertices, sides = np.divmod(used, 6)
    points = positions.take(vertices, axis=0)
    low, high = bounds = bounds_of([points])
    if strays := find_strays([(points, triangles)], bounds):
        low, high = bounds_of([points[~strays.vertices[0]]])
    centre, size = (low + high) / 2, (high - low).max()
    uv = np.empty((len(points), 2), np.float32)
    for side, frame in enumerate(_BOX_FRAMES):
        chosen = np.flatnonzero(sides == side)
        for column, (axis, sign) in enumerate(frame):
            along = 0.5 + sign * (points[chosen, axis] - centre[axis]) / size
            uv[chosen, column] = along.clip(-_FURTHEST_UV, _FURTHEST_UV)
    return vertices, uv, triangles


def renumber(keys: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
    """The distinct keys, all below `count`, and each key's place among them; without sorting if it pays."""
    if count > 8 * keys.size:
        distinct, places = np.unique(keys, return_inverse=True)
        return distinct, places.astype(np.int32).reshape(keys.shape)
    used = np.zeros(count, bool)
    used[keys] = True
    if used.all():
        return np.arange(count), keys
    return np.flatnonzero(used), (np.cumsum(used, dtype=np.int32) - 1)[keys]


_Arrays = dict[str, np.ndarray]


def _wide_if(wanted: bool, values: np.ndarray) -> np.ndarray:
    """As float32, unless float64 is wanted and they have it. The range is that of float32 either way."""
    values, narrow = np.asarray(values), as_float32(values)
    if not wanted or values.dtype != np.float64:
        return narrow
    finite = np.isfinite(narrow)
    return np.ascontiguousarray(values if finite.all() else np.where(finite, values, narrow))


def _finite(
    source: Path, log: LoadLog, what: str, values: np.ndarray, fill: float, wide: bool = False
) -> np.ndarray:
    values = _wide_if(wide, values)
    if np.isfinite(values).all():
        return values
    log.warn(f"{source}: replaced NaN or infinite {what}")
    return np.nan_to_num(values, nan=fill, posinf=fill, neginf=fill)


def _select(arrays: _Arrays, vertices: np.ndarray) -> _Arrays:
    return {name: values.take(vertices, axis=0) for name, values in arrays.items()}


def _without_unused(arrays: _Arrays, triangles: np.ndarray) -> tuple[_Arrays, np.ndarray]:
    count = len(arrays["positions"])
    used, triangles = renumber(triangles, count)
    return (arrays if len(used) == count else _select(arrays, used)), triangles


def _with_normals(
    arrays: _Arrays, triangles: np.ndarray, facing: np.ndarray, smooth: bool
) -> tuple[_Arrays, np.ndarray]:
    lacking = ~nonzero_rows(arrays["normals"])
    if smooth and lacking.any():
        # Vertices that were split along a UV seam share a normal, or the seam would show.
        points = arrays["positions"] + np.float32(0)  # adding 0 makes -0 equal 0
        distinct, point = np.unique(points.view(f"V{3 * points.itemsize}").ravel(), return_inverse=True)
        arrays["normals"][lacking] = smooth_normals(facing, point[triangles], len(distinct))[point[lacking]]
        lacking = ~nonzero_rows(arrays["normals"])
    if not lacking.any():
        return arrays, triangles
    # Each corner that still has none becomes a vertex of its own, with its triangle's normal.
    flat, kept = lacking[triangles], np.flatnonzero(~lacking).astype(np.uint32)
    arrays = _select(arrays, np.concatenate([kept, triangles[flat].astype(np.uint32)]))
    arrays["normals"][len(kept) :] = np.repeat(facing, flat.sum(axis=1), axis=0)
    triangles = (np.cumsum(~lacking, dtype=np.int32) - 1)[triangles]
    triangles[flat] = np.arange(len(kept), len(arrays["normals"]), dtype=np.int32)
    return arrays, triangles
