"""Tiling stonework: rounded cobbles with matching maps, and a paved path with the moss that overgrows it."""

import itertools
from dataclasses import dataclass
from functools import cache

import numpy as np
from PIL import Image

from ..maps import grey_map, normal_map
from ..noise import generator, tiling
from ..paint import blur, centered, centers, mix, ramp, relief, smoothstep, to_image

SIZE = 1024
COBBLE_HEIGHT = 46 / SIZE  # of a height of 1, as a share of the texture's width
RIVER_STONES = {0.0: "#6c7785", 0.25: "#a3a49f", 0.5: "#d6c3a0", 0.75: "#c49262", 1.0: "#a35f47"}
SANDSTONES = {0.0: "#8e9096", 0.4: "#b9b1a2", 0.75: "#d2bd9b", 1.0: "#c29c7c"}


@dataclass(frozen=True)
class Stones:
    depth: np.ndarray  # texels in from the middle of the joint
    kind: np.ndarray  # 0 to 1, the same all over a stone
    size: np.ndarray  # 0 to 1, likewise


@cache
def lay(columns: int, rows: int, seed: int, rounding: float) -> Stones:
    """Voronoi cells of a jittered, staggered grid, with corners rounded by a soft minimum."""
    random = generator(seed)
    x, y = centers(SIZE)
    x, y = x + 2 * tiling(SIZE, seed + 1, 130, 3.5), y + 2 * tiling(SIZE, seed + 2, 130, 3.5)
    jitter_x, jitter_y, kind, size = random.uniform(0, 1, (4, rows, columns)).astype(np.float32)
    pitch_x, pitch_y = SIZE / columns, SIZE / rows
    offsets, numbers = [], []
    for across, down in itertools.product(range(-2, 3), repeat=2):
        column, row = (x // pitch_x).astype(int) + across, (y // pitch_y).astype(int) + down
        number = row % rows * columns + column % columns
        site_x = (column - 0.1 + row % 2 / 2 + 0.7 * jitter_x.take(number)) * pitch_x
        site_y = (row + 0.15 + 0.7 * jitter_y.take(number)) * pitch_y
        offsets.append((site_x - x + 1j * (site_y - y)).astype(np.complex64))
        numbers.append(number.astype(np.int16))
    nearest = np.abs(offsets).argmin(axis=0)
    own, stone = np.choose(nearest, offsets), np.choose(nearest, numbers)
    nearness = np.zeros((SIZE, SIZE))
    for index, other in enumerate(offsets):
        to_border = (np.abs(other) ** 2 - np.abs(own) ** 2) / (2 * np.abs(other - own) + 1e-6)
        nearness += np.where(nearest == index, 0, np.exp(-to_border / rounding))
    return Stones(-rounding * np.log(nearness), kind.take(stone), size.take(stone))


def cobbles() -> Stones:
    return lay(12, 16, 200, 7)


def cobble_heights() -> np.ndarray:
    stones = cobbles()
    rise = np.clip((stones.depth - 0.5) / 28, 0, 1)
    dome = np.sqrt(1 - (1 - rise) ** 2) * (0.55 + 0.4 * stones.size + 0.025 * tiling(SIZE, 204, 70, 2.6))
    return np.clip(blur(dome, 1.6), 0, 1)


def cobble_color() -> Image.Image:
    """No light is painted in, so whatever shape shows is the other maps' doing."""
    stones = cobbles()
    stone = ramp(stones.kind + 0.05 * tiling(SIZE, 205, 70, 1.6), RIVER_STONES)
    stone = stone * (1 + 0.035 * tiling(SIZE, 206, 22, 1.3))[..., None]
    stone = mix(stone, "#f0e8d8", 0.35 * smoothstep(1.8, 3, tiling(SIZE, 207, 6, 2.5)))
    mortar = ramp(tiling(SIZE, 208, 30, 1.2), {-3: "#3d362f", 3: "#62584b"})
    return to_image(mix(mortar, stone, smoothstep(0, 2.5, stones.depth)))


def cobble_normal() -> Image.Image:
    return normal_map(cobble_heights() * COBBLE_HEIGHT * SIZE + 0.25 * tiling(SIZE, 209, 18, 2.2), 2)


def cobble_height() -> Image.Image:
    return grey_map(cobble_heights(), 2)


def cobble_roughness() -> Image.Image:
    stones = cobbles()
    return grey_map(1 - smoothstep(0, 5, stones.depth) * (0.5 + 0.18 * stones.size), 4)


def flags() -> Stones:
    return lay(11, 12, 220, 2.5)


def paving() -> Image.Image:
    stones = flags()
    depth = stones.depth + 0.5 * tiling(SIZE, 224, 22, 1.8)
    layers = tiling(SIZE, 225, 90, 1.9) + 5 * stones.size
    cleft = np.floor(layers) + smoothstep(0.7, 1, layers % 1)
    height = 4 * smoothstep(0.5, 7, depth) + 0.45 * cleft * smoothstep(2, 8, depth)
    stone = ramp(stones.kind + 0.08 * tiling(SIZE, 226, 80, 1.5), SANDSTONES)
    shade = (1 + 0.38 * relief(height)) * (0.88 + 0.16 * stones.size + 0.025 * tiling(SIZE, 227, 20, 1.2))
    return to_image(mix("#463c31", stone, smoothstep(0.5, 2.5, depth)) * shade[..., None])


def moss() -> Image.Image:
    cushions, tufts = np.abs(tiling(SIZE, 230, 70, 2.6)), tiling(SIZE, 231, 7, 2.6)
    growth = 0.33 * tiling(SIZE, 232, 220, 1.7) + 0.6 * np.sqrt(cushions) + 0.24 * tufts
    green = ramp(growth, {-1.0: "#1d3516", 0.0: "#3c6320", 0.7: "#678f2b", 1.7: "#b0bf4c"})
    green = green * (1 + 0.22 * relief(5 * blur(cushions, 1.5)))[..., None]
    seeds = generator(233).uniform(size=(SIZE, SIZE)) < 0.0016 * smoothstep(0.4, 2, tiling(SIZE, 234, 250, 3))
    flowers = smoothstep(0.02, 0.04, blur(seeds.astype(float), 1.6))
    return to_image(mix(green, "#fbf3cf", flowers))


def moss_mask() -> Image.Image:
    """White at both sides of a winding trail, from which it creeps in along the joints."""
    x, y = centers(SIZE)
    astray = np.abs(centered(x / SIZE - 0.5 - 0.11 * np.sin(2 * np.pi * y / SIZE), 1))
    damp = 9 * (astray - 0.25) + 0.3 * tiling(SIZE, 240, 150, 1.7) + 0.07 * tiling(SIZE, 241, 8, 2)
    damp += 1.45 * np.exp(-np.maximum(flags().depth, 0) / 7) - 0.3
    verge = smoothstep(0.44, 0.49, np.abs(x / SIZE - 0.5))
    return grey_map(np.maximum(smoothstep(-0.14, 0.14, damp), verge))
