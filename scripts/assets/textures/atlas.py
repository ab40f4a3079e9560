"""Sixteen block faces packed edge to edge, with the quiet ones between loud neighbours."""

import numpy as np
from PIL import Image

from ..noise import generator, tiling
from ..paint import centers, mix, to_image

TILE = 32
LAYOUT = (
    ("stone", "lava", "leaves", "ruby"),
    ("ruby", "snow", "lava", "bark"),
    ("gold", "ruby", "ice", "lava"),
    ("planks", "water", "lava", "brick"),
)
COLORS = {
    "stone": ("#7b808a", "#aab0b8"),
    "lava": ("#e01e10", "#ff6a14"),
    "leaves": ("#1f6b3c", "#4aa653"),
    "ruby": ("#c4104c", "#f5306e"),
    "snow": ("#dde8f3", "#ffffff"),
    "bark": ("#55381f", "#8a6238"),
    "gold": ("#d9960f", "#ffe066"),
    "ice": ("#6fbde8", "#aee2f8"),
    "planks": ("#a8763c", "#dcb06c"),
    "water": ("#1546b8", "#3480e8"),
    "brick": ("#a8452f", "#cf7048"),
}


def _face(name: str, seed: int) -> np.ndarray:
    x, y = centers(TILE // 2)
    grain = {"bark": (1, 12), "planks": (12, 1), "water": (8, 2)}.get(name, (4, 4))
    tone = np.round(2 + tiling(TILE // 2, seed, grain) + generator(seed).uniform(-0.3, 0.3, x.shape)) / 4
    picture = mix(*COLORS[name], tone.clip(0, 1))
    if name in ("brick", "stone", "planks"):
        joints = (y % 4 > 3) | ((x + y // 4 * 4) % (16 if name == "planks" else 8) < 1)
        picture = mix(picture, "#e4d6c0" if name == "brick" else "#3a3530", 0.6 * joints)
    if name in ("ruby", "gold"):
        picture = mix(picture, "#ffffff", 0.45 * (np.abs(x - 8) + np.abs(y - 8) == 5))
    return picture.repeat(2, axis=0).repeat(2, axis=1)


def unpadded() -> Image.Image:
    rows = [[_face(name, 60 + 4 * j + i) for i, name in enumerate(row)] for j, row in enumerate(LAYOUT)]
    return to_image(np.vstack([np.hstack(row) for row in rows]))


def place(name: str) -> tuple[tuple[float, float], tuple[float, float]]:
    """The ranges of u and v that a face covers."""
    j, i = np.argwhere(np.array(LAYOUT) == name)[0]
    return (i / 4, (i + 1) / 4), (1 - (j + 1) / 4, 1 - j / 4)
