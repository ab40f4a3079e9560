"""Sixteen block faces packed edge to edge, with the quiet ones between loud neighbours."""

from collections.abc import Sequence

import numpy as np
from PIL import Image

from ..noise import generator, tiling
from ..paint import centers, mix, to_image

TILE = 16
LAYOUT = (
    ("stone", "lava", "leaves", "ruby"),
    ("ruby", "grass", "lava", "bark"),
    ("gold", "ruby", "water", "lava"),
    ("planks", "earth", "lava", "ice"),
)
COLORS = {
    "stone": ("#7b808a", "#aab0b8"),
    "lava": ("#ff1010", "#ff4818"),
    "leaves": ("#1f6b3c", "#4aa653"),
    "ruby": ("#e8083c", "#ff2858"),
    "grass": ("#2f8a44", "#4aa84e"),
    "bark": ("#55381f", "#8a6238"),
    "gold": ("#d9960f", "#ffe066"),
    "ice": ("#6fbde8", "#aee2f8"),
    "earth": ("#6a5238", "#937650"),
    "planks": ("#a8763c", "#dcb06c"),
    "snow": ("#eef3f8", "#ffffff"),
    "water": ("#1f62d0", "#3f96ee"),
}


def _face(name: str, seed: int) -> np.ndarray:
    x, y = centers(TILE)
    grain = {"bark": (1, 12), "planks": (12, 1), "water": (8, 2)}.get(name, (4, 4))
    tone = np.round(2 + tiling(TILE, seed, grain) + generator(seed).uniform(-0.3, 0.3, x.shape)) / 4
    picture = mix(*COLORS[name], tone.clip(0, 1))
    if name in ("stone", "planks"):
        joints = (y % 4 > 3) | ((x + y // 4 * 4) % (16 if name == "planks" else 8) < 1)
        picture = mix(picture, "#3a3530", 0.6 * joints)
    if name in ("ruby", "gold"):
        picture = mix(picture, "#ffffff", 0.45 * (np.abs(x - 8) + np.abs(y - 8) == 5))
    return picture


def unpadded(layout: Sequence[Sequence[str]] = LAYOUT) -> Image.Image:
    rows = [[_face(name, 60 + 4 * j + i) for i, name in enumerate(row)] for j, row in enumerate(layout)]
    return to_image(np.vstack([np.hstack(row) for row in rows]))


def snowy() -> Image.Image:
    """White neighbours in place of red ones, which need red-green vision to be seen on grass."""
    return unpadded([["snow" if name in ("lava", "ruby") else name for name in row] for row in LAYOUT])


def place(name: str) -> tuple[tuple[float, float], tuple[float, float]]:
    """The ranges of u and v that a face covers."""
    j, i = np.argwhere(np.array(LAYOUT) == name)[0]
    return (i / 4, (i + 1) / 4), (1 - (j + 1) / 4, 1 - j / 4)
