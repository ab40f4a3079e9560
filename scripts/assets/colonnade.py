"""A vaulted hall along -z, with the sun and the shade ray-cast into its vertex colours."""

from dataclasses import replace

import numpy as np

from viewer.images.color import encode_srgb

from .mesh import Mesh, Part, join, lathe, placed, polygon, unit
from .rays import cone_of_directions, openness, sphere_of_directions
from .shapes import X, Y, box, mirrored, rounded, sheet, tinted, turned

BAY, BAYS = 3.0, 8
LENGTH = BAY * BAYS
NAVE, BACK, WALL = 2.7, 3.3, 5.4  # from the axis to the arcade's two faces, and to the outer wall
SPRING, CORNICE, ARCH = 3.2, 4.8, 1.2
SUN = np.array([-1.0, 0.56, 0.12])


def _along(per_bay: int) -> np.ndarray:
    return np.linspace(0, -LENGTH, BAYS * per_bay + 1)


def _both_sides(meshes: list[Mesh]) -> Mesh:
    return join([*meshes, *map(mirrored, meshes)])


def _each_bay(meshes: list[Mesh], count: int = BAYS) -> list[Mesh]:
    return [placed(mesh, (0, 0, -BAY * bay)) for bay in range(count) for mesh in meshes]


def _floor() -> Mesh:
    # Finest near the camera, where the shadows' edges are largest.
    z = np.concatenate([np.arange(0, -4, -1), np.arange(-4, -13, -0.2), np.arange(-13, -LENGTH - 0.1, -0.5)])
    x = np.linspace(-WALL, WALL, 46)
    return sheet(x, 0, z[:, None], x / 1.5 + 0.5, -z[:, None] / 1.5)


def _columns() -> list[Mesh]:
    """The shafts, their bases and capitals, and the slabs at their ends."""
    shaft = lathe([(0.276, 0.379), (0.27, 0.6), (0.258, 1.7), (0.236, 2.5), (0.231, 2.681)], 16, around=4)
    base = lathe([(0.33, 0.165), (0.38, 0.23), (0.31, 0.31), (0.275, 0.38)], 16)
    capital = lathe([(0.23, 2.68), (0.28, 2.74), (0.245, 2.82), (0.37, 3.045)], 16)
    plinth, abacus = box((-0.4, 0, -0.4), (0.4, 0.16, 0.4)), box((-0.38, 3.05, -0.38), (0.38, SPRING, 0.38))
    return [
        _both_sides(_each_bay([placed(mesh, (-3, 0, 0)) for mesh in meshes], BAYS + 1))
        for meshes in ([shaft], [base, capital], [*plinth[:5], *abacus])
    ]


def _arcade() -> tuple[Mesh, Mesh]:
    """The wall that the columns carry, and its arches' bands and undersides."""
    angle = np.linspace(0, np.pi, 15)
    y, z = SPRING + ARCH * np.sin(angle), ARCH * np.cos(angle) - BAY / 2
    edge_y, edge_z = np.r_[SPRING, y, SPRING], np.r_[0, z, -BAY]
    heights = np.array([edge_y, np.full_like(edge_y, CORNICE)])
    wall = sheet(-NAVE, heights, edge_z, -edge_z / BAY, heights / BAY)
    underside = sheet([[-BACK], [-NAVE + 0.03]], y, z, angle * 3 / np.pi * 2, [[0], [1]])
    radius = np.array([[ARCH], [ARCH + 0.2]])
    y, z = SPRING + radius * np.sin(angle), radius * np.cos(angle) - BAY / 2
    band = sheet(-NAVE + 0.03, y, z, angle * 6, [[0], [1]])
    return _both_sides(_each_bay([wall])), _both_sides(_each_bay([underside, band]))


def _vault() -> Mesh:
    angle, z = np.linspace(0, np.pi, 19), _along(1)[::-1, None]
    return sheet(-NAVE * np.cos(angle), CORNICE + NAVE * np.sin(angle), z, angle * 9 / np.pi, -z)


def _trim() -> Mesh:
    """A cornice, and a rib across the vault above each pair of columns."""
    angle, inner = np.linspace(0, np.pi, 19), NAVE - 0.16
    radius = np.array([[inner], [NAVE]])
    face = sheet(-radius * np.cos(angle), CORNICE + radius * np.sin(angle), 0.2, angle * 5, [[0], [0.2]])
    x, y = -inner * np.cos(angle), CORNICE + inner * np.sin(angle)
    underside = sheet(x, y, [[-0.2], [0.2]], angle * 5, [[0], [0.4]])
    z = _along(1)
    steps = [((0, -0.16), (0.2, 0)), ((0.2, 0), (0.2, 0.1))]
    cornice = [
        sheet([[a - NAVE], [c - NAVE]], [[b + CORNICE], [d + CORNICE]], z, -z, [[0], [0.2]])
        for (a, b), (c, d) in steps
    ]
    return join([*_each_bay([face, underside], BAYS + 1), _both_sides(cornice)])


def _shell() -> Mesh:
    """The outer walls and the aisles' ceilings."""
    y, z = np.array([0, 0.5, 2, 4, CORNICE])[:, None], _along(3)
    x = np.array([[-WALL], [-4.2], [-NAVE]])
    return _both_sides([sheet(-WALL, y, z, -z / BAY, y / BAY), sheet(x, CORNICE - 0.2, z, -z / BAY, x / BAY)])


def _end_wall() -> Mesh:
    x, y = np.linspace(-WALL, WALL, 19), np.linspace(0, CORNICE + NAVE, 13)[:, None]
    return sheet(x, y, -LENGTH, x / BAY, y / BAY)


def _arched(half_width: float, low: float, spring: float) -> Mesh:
    angle = np.linspace(0, np.pi, 13)
    x = half_width * np.r_[-1, 1, np.cos(angle)]
    y = np.r_[low, low, spring + half_width * np.sin(angle)]
    return polygon(
        np.column_stack([x, y, 0 * x]), np.column_stack([x / half_width + 1, (y - low) / half_width])
    )


def _glass() -> Mesh:
    angle = np.linspace(0, 2 * np.pi, 40, endpoint=False)
    circle = np.column_stack([np.cos(angle), np.sin(angle), 0 * angle])
    rose = polygon(1.75 * circle + (0, 5.2, 0.03 - LENGTH), circle[:, :2] / 2 + 0.5)
    lancet = placed(turned(_arched(0.6, 1.0, 2.8), Y, 90), (0.03 - WALL, 0, -BAY / 2))
    return join([rose, _both_sides(_each_bay([replace(lancet, uvs=lancet.uvs / 2)]))])


def _banners() -> tuple[Mesh, Mesh]:
    """The cloths and their poles, at every other column."""
    u, v = np.linspace(0, 1, 7), np.linspace(0, 1, 5)[:, None]
    hem = 0.26 * np.abs(2 * u - 1) * (1 - v)
    folds = 0.06 * np.sin(7 * u + 2 * v) * (1 - v)
    cloth = sheet(0.9 * u - 2.45, 2.6 + 1.85 * v + hem, folds, u, v + hem / 1.85)
    pole = lathe([(0.022, 0), (0.022, 1.22), (0.055, 1.27), (0, 1.36)], 6)
    pole = placed(turned(pole, np.cross(X, Y), -90), (-NAVE, 4.46, 0))
    cloths, poles = (
        _both_sides([placed(mesh, (0, 0, -BAY * bay)) for bay in range(1, BAYS, 2)]) for mesh in (cloth, pole)
    )
    return cloths, poles


def _lit(mesh: Mesh, everything: Mesh, indoors: Mesh) -> Mesh:
    """The sun passes through the outer shell, as if that were all window."""
    points, normals = mesh.positions, mesh.normals
    sky = openness(
        points, normals, everything.positions[everything.triangles], sphere_of_directions(128), 1.8
    )
    sun = openness(
        points, normals, indoors.positions[indoors.triangles], cone_of_directions(SUN, 0.03, 24), 99
    )
    sun *= np.clip(2 * normals @ unit(SUN), 0, 1)
    # Upward faces get the most from the viewer's own lights, so they can afford the deepest shade.
    shade = (0.15 + 0.85 * sky) * (1 - 0.72 * normals[:, 1].clip(0))
    light = shade[:, None] * (1.0, 0.94, 0.92) + 0.9 * sun[:, None] * (1.0, 0.85, 0.56)
    return rounded(tinted(mesh, encode_srgb(light.clip(0, 1))))


def _glowing(mesh: Mesh, texture: str, glow: tuple[float, float, float]) -> Part:
    """Emission stands in for the light that the floor throws upwards."""
    return Part(mesh, texture, emission=glow, maps={"emission": texture})


def colonnade() -> list[Part]:
    (shafts, ends, slabs), (wall, arches), (cloths, poles) = _columns(), _arcade(), _banners()
    door = placed(_arched(0.9, 0, 2.0), (0, 0, 0.03 - LENGTH))
    parts = [
        Part(_floor(), "inlay", roughness=0.45),
        Part(shafts, "fluting", roughness=0.6),
        Part(slabs, color=(0.3, 0.07, 0.055), roughness=0.4, name="porphyry"),
        _glowing(join([arches, _trim()]), "fluting", (0.2, 0.15, 0.09)),
        Part(join([ends, poles]), color=(0.95, 0.62, 0.16), roughness=0.4, name="gilt"),
        _glowing(wall, "ashlar", (0.24, 0.19, 0.13)),
        Part(_end_wall(), "ashlar"),
        _glowing(_vault(), "coffer", (0.3, 0.27, 0.27)),
        Part(cloths, "banner", roughness=1),
        Part(replace(door, uvs=door.uvs[:, ::-1] / 2), "wood"),
    ]
    indoors = join([part.mesh for part in parts])
    parts.append(Part(_shell(), "ashlar"))
    everything = join([part.mesh for part in parts])
    glass = Part(
        rounded(_glass()),
        "rose-window",
        color=(0.3,) * 3,
        emission=(0.8,) * 3,
        maps={"emission": "rose-window"},
    )
    return [*(replace(part, mesh=_lit(part.mesh, everything, indoors)) for part in parts), glass]
