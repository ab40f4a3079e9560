"""The scenes' geometry. Their cameras and motions are in models/scenes.toml."""

import itertools
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from . import colonnade, outdoors, showpieces, shrine, wheel
from .mesh import Part, grid, join, polygon, rectangle

X, Y, Z = np.eye(3)
ORIGIN = np.zeros(3)


def floor() -> list[Part]:
    reach, repeat = 200, 2
    # Square to the camera in scenes.toml, so that the horizon is level; the tiles still follow the axes.
    ahead = np.array([0.9, 0, -3.9]) * reach / np.hypot(0.9, 3.9)
    plane = rectangle(ORIGIN, np.cross(ahead, Y), ahead)
    return [Part(replace(plane, uvs=plane.positions[:, ::2] * (1, -1) / repeat), "tiles")]


def crate() -> list[Part]:
    """Each face's diagonal crosses the painted brace, so affine mapping breaks the brace in two."""
    axes = [(X, Y), (-Z, Y), (-X, Y), (Z, Y), (X, -Z), (X, Z)]
    return [Part(join([rectangle(np.cross(right, up), right, up) for right, up in axes]), "crate")]


def corridor() -> list[Part]:
    """Each bay ends twice as far away as it begins, so affine mapping kinks all alike."""
    half_width, repeat, ends = 1.5, 1.5, (0, 1.5, 4.5, 10.5, 22.5)
    # From the axis out to each side, and from that side's middle to its edge.
    sides = [(-Y, half_width * X), (half_width * X, Y), (Y, -half_width * X), (-half_width * X, -Y)]
    faces = [
        rectangle(out - (near + far) / 2 * Z, right, (near - far) / 2 * Z, v=(near / repeat, far / repeat))
        for near, far in itertools.pairwise(ends)
        for out, right in sides
    ]
    return [Part(join([*faces, rectangle(-ends[-1] * Z, half_width * X, Y)]), "stripes")]


def tunnel() -> list[Part]:
    # The same mapping as `cylinder` in scenes.toml, whose v is the image's and so runs the other way.
    around, per_unit = 4, 0.625
    turns, z = np.meshgrid(np.linspace(0, 1, 193), [4.0, 0.0, -4.0, -12.0, -32.0, -120.0])
    outward = np.stack([np.cos(2 * np.pi * turns), np.sin(2 * np.pi * turns), np.zeros_like(z)], axis=-1)
    uvs = np.stack([turns * around, 1 - z * per_unit], axis=-1)
    return [Part(grid(outward + z[..., None] * Z, -outward, uvs), "brick", roughness=0.9)]


def globe() -> list[Part]:
    """Longitude 0 faces +z."""
    columns, rows = 96, 48
    u, v = np.meshgrid(np.linspace(0, 1, columns + 1), np.linspace(0, 1, rows + 1))
    longitude, latitude = (u - 0.5) * 2 * np.pi, (v - 0.5) * np.pi
    ring = np.cos(latitude)
    points = np.stack([ring * np.sin(longitude), np.sin(latitude), ring * np.cos(longitude)], axis=-1)
    # Each pole triangle has its own tip, midway along its base, so the map does not swirl there.
    u[0] += 0.5 / columns
    u[-1] -= 0.5 / columns
    return [Part(grid(points, points, np.stack([u, v], axis=-1)), "planet", roughness=0.6)]


def mercator() -> list[Part]:
    """The map ends short of the poles, so its first and last rows are stretched over them."""
    sphere = globe()[0].mesh
    u, v = sphere.uvs.T
    stretched = 0.5 + np.arcsinh(np.tan((v - 0.5) * np.pi)) / (2 * np.pi)
    uvs = np.column_stack([u, stretched.clip(0.002, 0.998)])
    return [Part(replace(sphere, uvs=uvs), "planet-mercator", roughness=0.6)]


def palette() -> list[Part]:
    corners = [(-1, -(3**-0.5), 0), (1, -(3**-0.5), 0), (0, 2 * 3**-0.5, 0)]
    mesh = polygon(corners, [(0, 0), (1, 0), (0.5, 1)])
    return [Part(replace(mesh, colors=np.eye(3)), roughness=1)]


def triangle() -> list[Part]:
    uvs = np.array([(0, 0), (1, 0), (0.5, 1)])
    # At right angles and equally long, so the cells stay square.
    right, up = np.array([0.96, 0, -0.28]), np.array([-0.1344, 0.8773, -0.4608])
    return [Part(polygon((2 * uvs - 1) @ np.array([right, up]), uvs), "uv-grid")]


def quad() -> list[Part]:
    return [Part(rectangle(ORIGIN, X, Y), "uv-grid")]


SCENES: dict[str, Callable[[], list[Part]]] = {
    "floor": floor,
    "crate": crate,
    "corridor": corridor,
    "tunnel": tunnel,
    "globe": globe,
    "triangle": triangle,
    "quad": quad,
    "palette": palette,
    "mercator": mercator,
    "colonnade": colonnade.colonnade,
    "shrine": shrine.shrine,
    "wheel": wheel.wheel,
    "foliage": outdoors.foliage,
    "blocks": outdoors.blocks,
    "relief": showpieces.relief,
    "wall": showpieces.wall,
    "armor": showpieces.armor,
    "path": showpieces.path,
    "chrome": showpieces.chrome,
    "terrain": showpieces.terrain,
    "carving": showpieces.carving,
    "sparkle": showpieces.sparkle,
    "grooves": showpieces.grooves,
}
