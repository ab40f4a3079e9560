"""The scenes that each show one use of textures in a material."""

from dataclasses import replace

import numpy as np

from .mesh import Mesh, Part, grid, join, lathe, placed, rectangle, unit
from .noise import fractal
from .paint import smoothstep
from .shapes import turned
from .textures.stones import COBBLE_HEIGHT

X, Y, Z = np.eye(3)


def brief(mesh: Mesh) -> Mesh:
    """Rounded, to keep the file small."""
    return replace(
        mesh, positions=mesh.positions.round(4), normals=mesh.normals.round(3), uvs=mesh.uvs.round(4)
    )


def arc(
    radius: float, y: float, size: float, start: float, end: float, steps: int
) -> list[tuple[float, float]]:
    """Part of a profile: a circle about (radius, y), in degrees anticlockwise from outward."""
    angles = np.radians(np.linspace(start, end, steps + 1))
    return list(zip(radius + size * np.cos(angles), y + size * np.sin(angles), strict=True))


def ball(columns: int) -> Mesh:
    rows = columns // 2
    return lathe(arc(0, 0, 1, -90, 90, rows), columns, v=np.linspace(0, 1, rows + 1))


def box(center: tuple[float, float, float], half: tuple[float, float, float]) -> Mesh:
    axes = [(X, Y), (-Z, Y), (-X, Y), (Z, Y), (X, -Z), (X, Z)]
    return join([rectangle(center + np.cross(a, b) * half, a * half, b * half) for a, b in axes])


def landscape(x: np.ndarray, y: np.ndarray, z: np.ndarray, uvs: np.ndarray) -> Mesh:
    positions = np.stack([x, y, z], axis=-1)
    return grid(
        positions, unit(np.cross(np.gradient(positions, axis=1), np.gradient(positions, axis=0))), uvs
    )


def relief() -> list[Part]:
    """The shaft's ends lie inside the base and the capital, which hide its displaced edges."""
    radius = 0.6
    girth, heights = 2 * np.pi * radius, np.linspace(-1, 1, 17)
    shaft = lathe([(radius, y) for y in heights], 32, v=heights / girth)
    maps = {"normal": "cobble-normal", "roughness": "cobble-roughness", "height": "cobble-height"}
    molding = [(0.5, 0.96), *arc(0.77, 1.02, 0.06, -90, 90, 6), (0.5, 1.08)]
    rings = [lathe(molding, 48), placed(lathe(molding, 48), -2.04 * Y)]
    slabs = [box((0, y, 0), (0.84, 0.06, 0.84)) for y in (-1.14, 1.14)]
    return [
        Part(brief(shaft), "cobble", roughness=1, maps=maps, height_scale=round(COBBLE_HEIGHT * girth, 4)),
        Part(brief(join(rings + slabs)), color=(0.42, 0.36, 0.28), roughness=0.7, name="limestone"),
    ]


def wall() -> list[Part]:
    face = rectangle(6 * X, 10 * X, 6 * Y, (0, 10), (0, 6))
    return [Part(face, "brick", roughness=0.45, maps={"normal": "brick-normal"})]


def armor() -> list[Part]:
    """A domed shield with a boss, alike on both sides so that the camera can circle it."""
    dome = [(r, 0.2 * (1 - r * r)) for r in np.linspace(0.86, 0.2, 5)]
    rim = [(1, 0), (0.985, 0.045), (0.935, 0.075), (0.88, 0.066)]
    face = lathe([*rim, *dome, *arc(0, 0.145, 0.205, 18, 90, 5)], 64)
    uvs = 0.5 + face.positions[:, ::2] * (-0.5, 0.5)
    turns = [np.array([side * X, -side * Z, Y]) for side in (1, -1)]
    sides = [Mesh(face.positions @ turn, face.normals @ turn, uvs, face.triangles) for turn in turns]
    maps = {use: f"shield-{use}" for use in ("roughness", "metalness", "emission", "normal")}
    return [Part(brief(join(sides)), "shield", roughness=1, metalness=1, emission=(1.5, 1.5, 1.5), maps=maps)]


def path() -> list[Part]:
    """The banks are moss through and through, so only the paved strip between them changes with the mask."""
    repeat = 4

    def strip(across: np.ndarray) -> Mesh:
        x, z = np.meshgrid(across, np.linspace(8, -72, 61))
        # The banks repeat every second texture, which is how far the camera glides.
        swell = 1 + 0.2 * np.sin(np.pi * z / repeat + x)
        y = 2.4 * smoothstep(2, 8, np.abs(x)) * swell
        return brief(landscape(x, y, z, np.stack([x / repeat + 0.5, -z / repeat], axis=-1)))

    bank = np.array([2, 2.2, 3, 4, 5, 6.5, 8, 12])
    return [
        Part(strip(np.array([-2.0, 2.0])), "paving", roughness=0.9),
        Part(join([strip(bank), strip(-bank[::-1])]), "moss", roughness=0.9),
    ]


def chrome() -> list[Part]:
    """Roughness rises in reading order, as seen from -x."""
    places = {0.05: Y - Z, 0.2: Y + Z, 0.36: -Y - Z, 0.6: -Y + Z}
    return [
        Part(brief(placed(ball(40), at, 0.93)), None, rough, (0.92, 0.92, 0.92), metalness=1, name="chrome")
        for rough, at in places.items()
    ]


def terrain() -> list[Part]:
    """A mountainous island in a round, flat sea."""
    x, z = np.meshgrid(np.linspace(-1, 1, 77), np.linspace(1, -1, 77))
    x, z = x * np.sqrt(1 - z * z / 2), z * np.sqrt(1 - x * x / 2)
    points = np.stack([x, 0 * x, z])
    inland = smoothstep(1.15, 0.1, np.hypot(x, z) * (1 + 0.5 * fractal(2.2 * points, 361, 2)))
    crests = fractal(2.3 * points, 364, 3, 0.36, ridged=True)
    y = inland * (0.12 + (0.5 + 0.55 * crests) ** 2) * smoothstep(1, 0.82, np.hypot(x, z))
    land = landscape(x, 0.52 * y / y.max(), z, np.stack([x, -z], axis=-1) / 2 + 0.5)
    small = replace(
        land, positions=land.positions.round(3), normals=land.normals.round(2), uvs=land.uvs.round(3)
    )
    return [Part(small, roughness=0.9, name="land")]


def carving() -> list[Part]:
    """A turned pawn on a square plinth, whose flat faces show end grain and side grain."""
    pawn = [
        *arc(0.47, 0.09, 0.09, -90, 70, 5),
        *arc(0.39, 0.25, 0.06, -30, 80, 4),
        *[(0.32, 0.35), (0.24, 0.46), (0.185, 0.6), (0.155, 0.75), (0.15, 0.86)],
        *arc(0.27, 0.94, 0.045, -90, 90, 5),
        *[(r / 1.2, y) for r, y in arc(0, 1.26, 0.32, -58, 90, 14)],
    ]
    pieces = [
        box((0, -0.79, 0), (0.75, 0.21, 0.75)),
        placed(lathe(np.multiply(pawn, (1.2, 1)), 48), -0.58 * Y),
    ]
    return [Part(brief(join(pieces)), roughness=0.38, name="solid")]


def sparkle() -> list[Part]:
    """The map lies askew, so that its repeats do not line up towards the horizon."""
    plane = rectangle(0 * X, 200 * X, -200 * Z)
    floor = replace(plane, uvs=plane.positions[:, ::2] @ np.array([(12, 5), (5, -12)]) / 13)
    maps = {"normal": "hammered-normal"}
    return [Part(floor, None, 0.1, (0.1, 0.16, 0.3), metalness=1, maps=maps, name="hammered")]


def grooves() -> list[Part]:
    """A steel dish and two balls, turned on a lathe: the grooves run round each one's axis."""
    profile = [*arc(2.0, 0.02, 0.08, -90, 150, 6), (1.82, 0.0), (1.7, 0.0), (1.0, 0.0), (0.0, 0.0)]
    dish = lathe(profile, 64, v=np.array([6 * radius for radius, _ in profile]))
    sphere = ball(36)
    sphere = replace(sphere, uvs=sphere.uvs * (1, 10))
    maps = {"normal": "grooved-normal"}
    pieces = {
        "steel": (dish, (0.62, 0.65, 0.7)),
        "brass": (placed(sphere, (-0.85, 0.6, -0.5), 0.6), (0.92, 0.7, 0.32)),
        "copper": (placed(turned(sphere, Z, 70), (0.95, 0.42, -0.25), 0.42), (0.93, 0.55, 0.42)),
    }
    return [
        Part(brief(mesh), None, 0.18, color, metalness=1, maps=maps, name=name)
        for name, (mesh, color) in pieces.items()
    ]
