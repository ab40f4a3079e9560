"""Shapes and moves for putting buildings and machines together."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from .mesh import Mesh, grid, rectangle, unit
from .paint import Paint, rgb

X, Y, Z = np.eye(3)
# Each face's right and up: front, right, back, left, top, bottom.
FACES = ((X, Y), (-Z, Y), (-X, Y), (Z, Y), (X, -Z), (X, Z))


def box(low: ArrayLike, high: ArrayLike) -> list[Mesh]:
    """Six faces, in the order of FACES, whose uvs are in the scene's units."""
    middle, half = np.add(low, high) / 2, np.abs(np.subtract(high, low)) / 2
    faces = []
    for right, up in FACES:
        u, v = (0, 2 * np.abs(right) @ half), (0, 2 * np.abs(up) @ half)
        faces.append(rectangle(middle + np.cross(right, up) * half, right * half, up * half, u, v))
    return faces


def sheet(x: ArrayLike, y: ArrayLike, z: ArrayLike, u: ArrayLike, v: ArrayLike) -> Mesh:
    """A smooth grid, from coordinates that broadcast to rows x columns."""
    values = np.stack(np.broadcast_arrays(x, y, z, u, v), axis=-1).astype(float)
    points = values[..., :3]
    normals = np.cross(np.gradient(points, axis=1), np.gradient(points, axis=0))
    return grid(points, unit(normals), values[..., 3:])


def turned(mesh: Mesh, axis: np.ndarray, degrees: float) -> Mesh:
    """Anticlockwise, seen from the tip of the unit `axis`."""
    cosine, sine = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    matrix = cosine * np.eye(3) + sine * np.cross(axis, np.eye(3)) + (1 - cosine) * np.outer(axis, axis)
    return replace(mesh, positions=mesh.positions @ matrix, normals=mesh.normals @ matrix)


def mirrored(mesh: Mesh) -> Mesh:
    """Left for right."""
    flip = np.array([-1, 1, 1])
    positions, normals = mesh.positions * flip, mesh.normals * flip
    return replace(mesh, positions=positions, normals=normals, triangles=mesh.triangles[:, ::-1])


def tinted(mesh: Mesh, paint: Paint) -> Mesh:
    """With one sRGB colour, or one for each vertex."""
    return replace(mesh, colors=np.broadcast_to(rgb(paint), mesh.positions.shape).astype(float).round(2))


def rounded(mesh: Mesh) -> Mesh:
    """To three decimals, which keeps a large model's file small."""
    positions, normals, uvs = (values.round(3) for values in (mesh.positions, mesh.normals, mesh.uvs))
    return replace(mesh, positions=positions, normals=normals, uvs=uvs)
