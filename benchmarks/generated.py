"""Large or unusual inputs, written on first use."""

import math
from pathlib import Path

import numpy as np
from PIL import Image


def terrain_mesh(triangles: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Positions, texture coordinates and about this many triangles, of rolling ground."""
    side = round(math.sqrt(triangles / 2)) + 1
    u, v = (each.ravel() for each in np.meshgrid(*[np.linspace(0, 1, side)] * 2))
    first = np.arange(side * side).reshape(side, side)[:-1, :-1].ravel()
    faces = (first[:, None] + [0, side, 1, 1, side, side + 1]).reshape(-1, 3)
    return np.column_stack([u, 0.05 * np.sin(19 * u) * np.cos(13 * v), v]), np.column_stack([u, v]), faces


def terrain(folder: Path, triangles: int) -> str:
    """An OBJ of rolling ground, with texture coordinates and about this many triangles."""
    path = folder / f"terrain-{triangles}.obj"
    if not path.exists():
        positions, uvs, faces = terrain_mesh(triangles)
        with path.open("w") as file:
            for line, table in (
                ("v %.6f %.6f %.6f\n", positions),
                ("vt %.6f %.6f\n", uvs),
                ("f %d/%d %d/%d %d/%d\n", (faces + 1).repeat(2, axis=1)),
            ):
                for part in np.array_split(table, 64):
                    file.write(line * len(part) % tuple(part.ravel().tolist()))
    return str(path)


def square_texture(folder: Path, side: int) -> str:
    """An 8-bit RGBA PNG."""
    path = folder / f"texture-{side}.png"
    if not path.exists():
        tile = np.random.default_rng(0).integers(0, 256, (64, 64, 4), np.uint8)
        tile[..., 3] = 255
        repeats = side // 64 + 1
        Image.fromarray(np.tile(tile, (repeats, repeats, 1))[:side, :side]).save(path, compress_level=1)
    return str(path)


def stacked_floors(folder: Path, hidden: int) -> str:
    """A floor over this many hidden ones. The deepest comes first, which is the worst order."""
    path = folder / f"floors-{hidden}.obj"
    lines = ["vt -32 32", "vt 32 32", "vt -32 -32", "vt 32 -32"]
    for depth in range(hidden, -1, -1):
        lines += [f"v {x} {-0.05 * depth} {z}" for z in (-64, 64) for x in (-64, 64)]
        lines += ["f -4/1 -2/3 -3/2", "f -3/2 -2/3 -1/4"]
    path.write_text("\n".join(lines) + "\n")
    return str(path)
