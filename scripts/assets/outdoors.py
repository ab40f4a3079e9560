"""Scenes that recede under a sky, where the smallest mip levels go wrong."""

import numpy as np

from .mesh import Mesh, Part, join, lathe, placed, rectangle, unit
from .noise import generator, tiling
from .paint import mix, ramp
from .shapes import FACES, Y, Z, rounded, sheet, tinted, turned
from .textures.atlas import place


def _sky(distance: float, stops: dict[float, str]) -> Part:
    y = distance * np.array(list(stops))[:, None]
    mesh = sheet([-2 * distance, 2 * distance], y, -distance, 0, 0)
    return Part(tinted(mesh, ramp(mesh.positions[:, 1] / distance, stops)), roughness=1, name="sky")


def _tree() -> tuple[Mesh, Mesh]:
    """The leaf cards and the wood."""
    random = generator(42)
    heart = np.array([0, 2.9, 0])
    cards, wood = [], [lathe([(0.2, 0), (0.12, 0.3), (0.09, 1.8), (0.01, 3.9)], 6)]
    for index in range(8):
        bough = turned(lathe([(0.05, 0), (0.008, 1.55)], 3), Z, 62 - 5 * index)
        wood.append(placed(turned(bough, Y, 137.5 * index), (0, 1.5 + 0.13 * index, 0)))
    for index in range(64):
        # Every card leans to the front, so that none is seen edge on along the avenue.
        spread = np.sqrt((index + 0.5) / 64)
        out = np.array([np.cos(2.4 * index), np.sin(2.4 * index), 0])
        depth = random.uniform(-1.2, 1.2) * np.sqrt(1.1 - spread**2)
        up = unit(out + 0.3 * Y + random.normal(0, 0.25, 3))
        right = unit(np.cross(up, Z + random.normal(0, 0.25, 3)))
        card = rectangle(heart + spread * out * (1.05, 1.15, 1) + depth * Z, 0.6 * right, 0.6 * up)
        light = np.clip(0.85 + 0.14 * (card.positions - heart) @ (-0.4, 0.7, 0.8), 0, 1)
        cards.append(tinted(card, light[:, None]))
    return join(cards), tinted(join(wood), "#7a5c44")


def foliage() -> list[Part]:
    """Every tree is the same tree, so any difference between near and far is the filter's."""
    cards, wood = _tree()
    places = np.array([(side * 2.5, 0, -5.5 * row) for row in range(10) for side in (-1, 1)])
    x = np.array([-200, -7, -4.6, -3.5, -2.5, -1.7, -1.05, -1, 1, 1.05, 1.7, 2.5, 3.5, 4.6, 7, 200])
    ground = sheet(x, 0, np.r_[np.arange(11, -55, -1.375), -100][:, None], 0, 0)
    nearest = np.linalg.norm(ground.positions[:, None] - places, axis=-1).min(axis=1)
    colors = mix("#62904a", "#d8c49a", np.abs(ground.positions[:, 0]) < 1.02)
    colors *= 1 - 0.4 * np.exp(-((nearest[:, None] / 1.7) ** 2))
    return [
        Part(rounded(join([placed(cards, at) for at in places])), "leaves", roughness=1),
        Part(rounded(join([placed(wood, at) for at in places])), name="bark"),
        Part(tinted(ground, colors), roughness=1, name="ground"),
        _sky(100, {0: "#f0a878", 0.05: "#8f7cae", 0.18: "#34508f", 0.6: "#162652", 1.5: "#101a3a"}),
    ]


def blocks() -> list[Part]:
    """A river valley. No block is red: all red on the screen has bled from a neighbour in the atlas."""
    across, deep = 56, 56
    x, z = np.meshgrid(np.arange(across) - across // 2, -np.arange(deep), indexing="ij")
    from_river = np.abs(x - 2.5 * np.sin(z / 5))
    heights = np.clip(0.22 * from_river - 0.6 + 0.7 * tiling(across, 43, 24, 2.6), 0, 6).astype(int)
    heights[from_river < 3] = 0
    cubes = {}
    for (i, j), height in np.ndenumerate(heights):
        if abs(x[i, j]) < 9 - 0.7 * z[i, j]:
            for y in range(height + 1):
                cubes[x[i, j], y, z[i, j]] = "water" if from_river[i, j] < 1.8 else "grass"
    for i, j in ((21, 14), (36, 17), (24, 24), (33, 29), (15, 23), (21, 37), (41, 25)):
        top = heights[i, j] + 3
        cubes |= {(x[i, j], top - y, z[i, j]): "bark" for y in range(3)}
        cubes |= {(x[i, j] + a - 1, top, z[i, j] + b - 1): "leaves" for a, b in np.ndindex(3, 3)}
        cubes |= {(x[i, j] + a, top + 1, z[i, j] + b): "leaves" for a, b in ((0, 0), (1, 0), (-1, 0), (0, 1))}
        cubes[x[i, j], top + 2, z[i, j]] = "leaves"
    faces = [
        rectangle(
            at + np.cross(right, up) / 2,
            right / 2,
            up / 2,
            *place("earth" if name == "grass" and up[1] else name),
        )
        for at, name in cubes.items()
        for right, up in FACES
        if tuple(beside := at + np.cross(right, up)) not in cubes and beside[1] >= 0
    ]
    sky = _sky(deep, {-0.1: "#e8f4ff", 0.05: "#cfe8ff", 0.3: "#6fb0f5", 1.5: "#3c78d8"})
    return [Part(join(faces), "atlas", roughness=1), sky]
