"""A garden shrine with one atlas, in which every surface has texels of its own."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np
from PIL import Image

from .mesh import Mesh, Part, join, lathe, placed
from .noise import tiling
from .packing import pack, padded, under_texels
from .paint import centered, mix, smoothstep, to_image
from .rays import openness, sphere_of_directions
from .shapes import Y, box, rounded, sheet, turned

# Paints a chart from x and y about its middle, and its half width and height, in the scene's units.
Painter = Callable[[np.ndarray, np.ndarray, np.ndarray], np.ndarray]
GOLD, RED, PLASTER = "#f2c24e", "#dc4a2c", "#fbf3e2"


def _line(distance: np.ndarray, width: float) -> np.ndarray:
    return smoothstep(width / 2 + 0.006, width / 2 - 0.006, np.abs(distance))


def _margin(x: np.ndarray, y: np.ndarray, half: np.ndarray) -> np.ndarray:
    return np.minimum(half[0] - np.abs(x), half[1] - np.abs(y))


def _paving(x: np.ndarray, y: np.ndarray, half: np.ndarray) -> np.ndarray:
    picture = mix("#e6dcc6", "#d8ccb2", (x // 0.4 + y // 0.4) % 2)
    picture = mix(picture, "#b0a38a", _line(np.minimum(*np.abs(centered([x, y], 0.4))), 0.014))
    return mix(picture, "#8fae86", _line(_margin(x, y, half), 0.24))


def _stone(x: np.ndarray, y: np.ndarray, half: np.ndarray) -> np.ndarray:
    return mix("#e3e6e8", "#b4bcc6", _line(_margin(x, y, half) - 0.05, 0.014))


def _lacquer(x: np.ndarray, y: np.ndarray, half: np.ndarray) -> np.ndarray:
    return mix(RED, GOLD, _line(np.abs(half[1] - np.abs(y) - 0.17) - 0.04, 0.035))


def _beam(x: np.ndarray, y: np.ndarray, half: np.ndarray) -> np.ndarray:
    picture = mix("#3070b0", PLASTER, _line(np.abs(centered(x, 0.2)) + np.abs(y), 0.1))
    return mix(picture, GOLD, _line(_margin(x, y, half), 0.045))


def _screen(x: np.ndarray, y: np.ndarray, half: np.ndarray) -> np.ndarray:
    radius = np.hypot(x, y)
    rays = _line(centered(np.arctan2(y, x), np.pi / 12) * radius, 0.03) * _line(radius - 0.37, 0.18)
    picture = mix(PLASTER, GOLD, np.maximum(rays, _line(radius, 0.46)))
    return mix(picture, RED, _line(_margin(x, y, half) - 0.1, 0.025) * (half[0] > 0.3))


def _roofing(x: np.ndarray, y: np.ndarray, half: np.ndarray) -> np.ndarray:
    picture = mix("#1f8580", "#58c4b0", np.cos(x * np.pi / 0.13) ** 2)
    picture = mix(
        picture, "#17605f", 0.6 * _line(centered(y + 0.03 * np.cos(x * np.pi / 0.065), 0.17), 0.018)
    )
    return mix(picture, GOLD, _line(y + half[1], 0.1))


def _rafters(x: np.ndarray, y: np.ndarray, half: np.ndarray) -> np.ndarray:
    return mix(PLASTER, RED, _line(centered(x, 0.2), 0.07))


def _bronze(x: np.ndarray, y: np.ndarray, half: np.ndarray) -> np.ndarray:
    return mix(GOLD, "#c08a2a", _line(centered(y, 0.16), 0.025))


def _turning(profile: list[tuple[float, float]], at: tuple[float, float, float]) -> Mesh:
    return placed(lathe(profile, 16, around=2 * np.pi * max(radius for radius, _ in profile)), at)


def _roof(eaves: float, top: float, low: float, rise: float) -> list[tuple[Mesh, Painter]]:
    """Four curved slopes with lifted corners, and their undersides."""
    across, up = np.linspace(-1, 1, 9), np.linspace(0, 1, 6)[:, None]
    reach = eaves + (top - eaves) * up
    y = low + rise * (0.4 * up + 0.6 * up**2) + 0.13 * eaves * np.abs(across) ** 3 * (1 - up) ** 2
    slope = sheet(across * reach, y, reach, across * reach, up * np.hypot(eaves - top, rise))
    inward = reach[::-1]
    below = sheet(across * inward, y[::-1] - 0.05, inward, across * inward, inward)
    edge = sheet(across * eaves, y[0] + np.array([[-0.05], [0]]), eaves, across * eaves, [[0], [0.05]])
    # The underside is seldom seen, so it gets fewer texels.
    sides = [(slope, _roofing), (replace(below, uvs=below.uvs / 2), _rafters), (edge, _rafters)]
    return [(turned(mesh, Y, 90 * side), painter) for side in range(4) for mesh, painter in sides]


@cache
def _charts() -> list[tuple[Mesh, Painter]]:
    charts: list[tuple[Mesh, Painter]] = []

    def block(
        painter: Painter, x: float, z: float, width: float, depth: float, low: float, high: float
    ) -> None:
        faces = box((x - width / 2, low, z - depth / 2), (x + width / 2, high, z + depth / 2))
        charts.extend((face, painter) for face in faces[: 6 if painter is _beam else 5])

    block(_paving, 0, 0.25, 3.8, 4.1, -0.14, 0)
    block(_stone, 0, 0, 2.9, 2.9, 0, 0.22)
    block(_stone, 0, 0, 2.4, 2.4, 0.22, 0.44)
    block(_stone, 0, 1.6, 1.1, 0.3, 0, 0.11)
    block(_stone, 0, 1.3, 1.1, 0.2, 0.22, 0.33)
    block(_screen, 0, -0.85, 1.6, 0.08, 0.44, 1.9)
    block(_stone, 0, 0, 0.7, 0.7, 0.44, 0.68)
    urn = [
        (0.2, 0),
        (0.1, 0.08),
        (0.24, 0.2),
        (0.3, 0.36),
        (0.24, 0.5),
        (0.13, 0.57),
        (0.18, 0.64),
        (0, 0.74),
    ]
    charts.append((_turning(urn, (0, 0.68, 0)), _bronze))
    for x, z in ((-0.85, -0.85), (-0.85, 0.85), (0.85, -0.85), (0.85, 0.85)):
        block(_stone, x, z, 0.34, 0.34, 0.44, 0.54)
        charts.append((_turning([(0.11, 0), (0.11, 0.7), (0.095, 1.36)], (x, 0.54, z)), _lacquer))
    block(_beam, 0, 0, 2.0, 2.0, 1.9, 2.2)
    charts += _roof(1.45, 0.5, 2.14, 0.56)
    block(_beam, 0, 0, 1.04, 1.04, 2.62, 2.92)
    charts += _roof(0.85, 0.04, 2.88, 0.63)
    finial = [(0.13, 0), (0.05, 0.1), (0.11, 0.18), (0.11, 0.24), (0.04, 0.32), (0, 0.52)]
    charts.append((_turning(finial, (0, 3.42, 0)), _bronze))
    for x in (-1.3, 1.3):
        charts.append(
            (
                _turning([(0.22, 0), (0.2, 0.08), (0.08, 0.16), (0.08, 0.4), (0.15, 0.48)], (x, 0, 1.85)),
                _stone,
            )
        )
        block(_beam, x, 1.85, 0.26, 0.26, 0.48, 0.7)
        cap = [(0, 0), (0.28, 0), (0.28, 0), (0.1, 0.1), (0.04, 0.17), (0, 0.25)]
        charts.append((_turning(cap, (x, 0.7, 1.85)), _bronze))
    return charts


@cache
def _packed() -> list[Mesh]:
    return pack([mesh for mesh, _ in _charts()])


def shrine() -> list[Part]:
    mesh = join(_packed())
    mesh = replace(rounded(mesh), uvs=mesh.uvs)
    return [Part(mesh, "shrine-atlas", maps={"occlusion": "shrine-occlusion"})]


def color() -> Image.Image:
    size = 1024
    picture, covered = np.zeros((size, size, 3)), np.zeros((size, size), bool)
    for (flat, painter), chart in zip(_charts(), _packed(), strict=True):
        half = np.ptp(flat.uvs, axis=0) / 2
        # With its own flat coordinates for positions, a chart says where each texel lies in it.
        local = np.pad(flat.uvs - flat.uvs.min(axis=0) - half, ((0, 0), (0, 1)))
        mine, points, _ = under_texels(replace(chart, positions=local), size)
        picture[mine] = painter(points[:, 0], points[:, 1], half)
        covered |= mine
    return to_image(padded(picture * (1 + 0.012 * tiling(size, 80, 60, 1.6)[..., None]), covered, 0.13))


def occlusion() -> Image.Image:
    size, mesh = 512, join(_packed())
    covered, points, normals = under_texels(mesh, size)
    picture = np.zeros((size, size, 1))
    picture[covered, 0] = openness(
        points, normals, mesh.positions[mesh.triangles], sphere_of_directions(256), 3
    )
    # Texels buried in another part are black, and would draw a ragged line where the two meet.
    picture = padded(picture, picture[..., 0] > 0, 0)
    return to_image(padded(picture, covered, 1)[..., 0])
