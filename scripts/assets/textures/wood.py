"""Sawn timber, and a floor of planks."""

import numpy as np
from PIL import Image

from ..noise import generator, lookup, tiling
from ..paint import centered, centers, mix, ramp, relief, smoothstep, to_image

SIZE = 1024
OAK = {0.0: "#3f2311", 0.3: "#74452a", 0.6: "#a8744a", 1.0: "#dbb385"}


class Timber:
    """Cuts boards whose grain repeats every SIZE texels along their length."""

    def __init__(self, seed: int) -> None:
        self._random = generator(seed)
        self._sweep = tiling(SIZE, seed + 1, (900, 260), 4)
        self._streaks = tiling(SIZE, seed + 2, (700, 22), 1.6)
        self._fibers = tiling(SIZE, seed + 3, (70, 2.5), 1.5)
        self._pores = tiling(SIZE, seed + 4, (22, 1.5), 2)

    def board(
        self, along: np.ndarray, across: np.ndarray, knot: tuple[float, float] | None = None
    ) -> np.ndarray:
        """The next board's lightness, about 0 to 1. `across` is measured from its middle."""
        shift_x, shift_y, phase = self._random.uniform(0, SIZE, 3)
        pith, spacing, tone = self._random.uniform((-70, 6, -0.1), (70, 10, 0.1))
        core = np.full(along.shape, np.inf)
        if knot:
            # The grain parts around a knot.
            dx, dy = centered(along - knot[0], SIZE), across - knot[1]
            core = np.hypot(dx / 1.5, dy)
            across = across - dy * np.exp(-(np.hypot(dx / 70, dy / 30) ** 1.5))

        def read(field: np.ndarray) -> np.ndarray:
            return lookup(field, along + shift_x, across + shift_y)

        # The saw's plane wanders through the tree's rings, which draws the arches.
        depth = 62 + 24 * np.sin(2 * np.pi * (along + phase) / SIZE) + 5 * read(self._sweep)
        fibers, streaks = read(self._fibers), read(self._streaks)
        years = np.hypot(across - pith, depth) / spacing + 0.07 * fibers + 0.09 * streaks
        season = (years + 0.3 * np.sin(years * 1.3)) % 1
        latewood = smoothstep(0.3, 0.88, season) * smoothstep(1, 0.88, season)
        pores = smoothstep(1, 2.4, read(self._pores))
        lightness = 0.68 + tone - 0.2 * latewood + 0.045 * streaks + 0.04 * fibers - 0.2 * pores
        rings = 0.1 * np.sin(np.minimum(core, 20) * 1.5)
        return lightness - 0.2 * np.exp(-core / 26) - smoothstep(15, 10, core) * (0.22 + rings)


def planks() -> Image.Image:
    width = 128
    x, y = centers(SIZE)
    timber, random = Timber(20), generator(29)
    lightness, edge, nail = np.zeros((3, SIZE, SIZE))
    joints = (130, 610, 330, 880, 60, 720, 440, 950)
    tones = (0.1, -0.12, 0.03, -0.14, 0.15, -0.04, -0.19, -0.02)
    for row, (joint, tone) in enumerate(zip(joints, tones, strict=True)):
        band = slice(row * width, (row + 1) * width)
        along, across = (x[band] - joint) % SIZE, y[band] % width - width / 2
        knot = (random.uniform(150, 870), random.uniform(-35, 35)) if row % 3 != 1 else None
        lightness[band] = timber.board(along, across, knot) + tone
        from_end = np.abs(centered(along, SIZE))
        edge[band] = np.minimum(width / 2 - np.abs(across), from_end)
        nail[band] = np.hypot(from_end - 17, np.abs(across) - 36)
    shade = (1 + 0.3 * relief(2 * smoothstep(0, 4, edge))) * (1 - 0.2 * np.exp(-edge / 6))
    picture = mix(ramp(lightness, OAK) * shade[..., None], "#21130a", smoothstep(2.2, 0.6, edge))
    picture = mix(picture, "#2b2019", 0.6 * np.exp(-nail / 5))
    return to_image(mix(picture, "#2a2624", smoothstep(4, 2.6, nail)))
