"""Building meshes: y is up, fronts are anticlockwise and v runs up, as in OBJ."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike


@dataclass(frozen=True)
class Mesh:
    positions: np.ndarray  # n x 3
    normals: np.ndarray  # n x 3
    uvs: np.ndarray  # n x 2
    triangles: np.ndarray  # m x 3
    colors: np.ndarray | None = None  # n x 3


@dataclass(frozen=True)
class Part:
    """A mesh and its material. Colours are linear, and each factor multiplies its map."""

    mesh: Mesh
    texture: str | None = None
    roughness: float = 0.8
    color: tuple[float, float, float] = (1, 1, 1)
    metalness: float = 0
    emission: tuple[float, float, float] = (0, 0, 0)
    opacity: float = 1
    maps: Mapping[str, str] = field(default_factory=dict)  # textures by use; see obj.KEYWORDS
    height_scale: float = 0  # how far a height of 1 moves a vertex
    name: str | None = None  # the texture's, unless given


def polygon(corners: ArrayLike, uvs: ArrayLike) -> Mesh:
    """A flat, convex polygon."""
    positions = np.array(corners, float)
    normal = np.cross(positions[1] - positions[0], positions[2] - positions[0])
    normals = np.broadcast_to(normal / np.linalg.norm(normal), positions.shape)
    fan = [(0, i, i + 1) for i in range(1, len(positions) - 1)]
    return Mesh(positions, normals, np.array(uvs, float), np.array(fan))


def rectangle(
    center: ArrayLike,
    right: ArrayLike,
    up: ArrayLike,
    u: tuple[float, float] = (0, 1),
    v: tuple[float, float] = (0, 1),
) -> Mesh:
    """`right` and `up` reach from the centre to the edges, as seen from the front.

    The diagonal runs from the top left to the bottom right.
    """
    corners = np.array([(-1, 1), (-1, -1), (1, -1), (1, 1)]) @ np.array([right, up]) + center
    return polygon(corners, [(u[0], v[1]), (u[0], v[0]), (u[1], v[0]), (u[1], v[1])])


def grid(positions: np.ndarray, normals: np.ndarray, uvs: np.ndarray) -> Mesh:
    """A surface from rows x columns of vertices; from the front, columns run right and rows up.

    Triangles with no area, as at a sphere's poles, are left out.
    """
    rows, columns = positions.shape[:2]
    index = np.arange(rows * columns).reshape(rows, columns)
    a, b, c, d = index[:-1, :-1], index[:-1, 1:], index[1:, 1:], index[1:, :-1]
    triangles = np.stack([a, b, c, a, c, d], axis=-1).reshape(-1, 3)
    points = positions.reshape(-1, 3)
    first, second, third = points[triangles.T]
    has_area = np.linalg.norm(np.cross(second - first, third - first), axis=1) > 1e-12
    return Mesh(points, normals.reshape(-1, 3), uvs.reshape(-1, 2), triangles[has_area])


def lathe(profile: ArrayLike, columns: int, around: float = 1, v: ArrayLike | None = None) -> Mesh:
    """Rising (radius, y) points turned about the y axis, with the seam at the back.

    u runs to `around`; v is the distance along the profile unless given. A repeated point makes a crease.
    """
    radius, y = np.array(profile, float).T
    outward, upward = np.gradient(y), -np.gradient(radius)
    if v is None:
        v = np.cumsum(np.hypot(np.diff(radius, prepend=radius[0]), np.diff(y, prepend=y[0])))
    turns = np.linspace(0, 1, columns + 1)
    spokes = np.stack([-np.sin(2 * np.pi * turns), 0 * turns, -np.cos(2 * np.pi * turns)], axis=-1)
    positions = radius[:, None, None] * spokes + y[:, None, None] * np.eye(3)[1]
    normals = outward[:, None, None] * spokes + upward[:, None, None] * np.eye(3)[1]
    return grid(positions, unit(normals), np.stack(np.meshgrid(turns * around, np.asarray(v)), axis=-1))


def unit(vectors: np.ndarray) -> np.ndarray:
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def placed(mesh: Mesh, at: ArrayLike, scale: float = 1) -> Mesh:
    return replace(mesh, positions=mesh.positions * scale + at)


def join(meshes: Sequence[Mesh]) -> Mesh:
    colors = [np.ones_like(mesh.positions) if mesh.colors is None else mesh.colors for mesh in meshes]
    starts = np.cumsum([0] + [len(mesh.positions) for mesh in meshes[:-1]])
    return Mesh(
        np.concatenate([mesh.positions for mesh in meshes]),
        np.concatenate([mesh.normals for mesh in meshes]),
        np.concatenate([mesh.uvs for mesh in meshes]),
        np.concatenate([mesh.triangles + start for mesh, start in zip(meshes, starts, strict=True)]),
        np.concatenate(colors) if any(mesh.colors is not None for mesh in meshes) else None,
    )
