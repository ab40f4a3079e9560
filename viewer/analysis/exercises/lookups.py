"""The textures and lookups on which a filter is marked. They are the same on every run."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from functools import cache
from typing import get_args

import numpy as np

from viewer.analysis.exercises.catalogue import Levels
from viewer.scene.material import Wrap

Size = tuple[int, int]
Paint = Callable[[np.ndarray, np.ndarray, int], Sequence[np.ndarray | float]]  # RGBA from u, v and level

WRAPS = get_args(Wrap)
REPEAT, MIRROR, CLAMP, BORDER = (WRAPS.index(name) for name in ("repeat", "mirror", "clamp", "border"))
# No side is a power of two: llvmpipe would compile the filter a second time. Widths must differ.
SIZES = ((24, 24), (48, 12), (37, 23), (3, 45))
_WRAP_PAIRS = ((REPEAT, REPEAT), (MIRROR, MIRROR), (CLAMP, CLAMP), (BORDER, BORDER), (MIRROR, REPEAT))
_EACH = 48
# The coloured pyramid: red counts levels, and the other channels never change.
RED_PER_LEVEL, FLAT = 0.05, (0.2, 0.1, 0.8)


def level_sizes(size: Size) -> list[Size]:
    return [(max(size[0] >> n, 1), max(size[1] >> n, 1)) for n in range(max(size).bit_length())]


def painted(size: Size, paint: Paint) -> list[np.ndarray]:
    levels = []
    for level, (width, height) in enumerate(level_sizes(size)):
        u, v = np.meshgrid((np.arange(width) + 0.5) / width, (np.arange(height) + 0.5) / height)
        levels.append(np.stack(np.broadcast_arrays(u, *paint(u, v, level))[1:], -1).astype(np.float32))
    return levels


def coloured(size: Size) -> list[np.ndarray]:
    return painted(size, lambda u, v, level: (RED_PER_LEVEL * level, *FLAT))


@cache
def noise(size: Size) -> list[np.ndarray]:
    """No level follows from another. Even a cubic's overshoot is a valid premultiplied colour."""
    random = np.random.default_rng(size)
    low, high = (0.15, 0.15, 0.15, 0.7), (0.5, 0.5, 0.5, 0.9)
    return [random.uniform(low, high, (h, w, 4)).astype(np.float32) for w, h in level_sizes(size)]


@dataclass(frozen=True)
class Lookups:
    """Each array is lookups x 2. The steps are in texels of level 0."""

    size: np.ndarray
    wrap: np.ndarray
    uv: np.ndarray
    step_x: np.ndarray
    step_y: np.ndarray

    def __getitem__(self, rows: np.ndarray) -> "Lookups":
        return Lookups(*(getattr(self, field.name)[rows] for field in fields(self)))

    def __len__(self) -> int:
        return len(self.uv)

    @property
    def last_level(self) -> np.ndarray:
        return np.floor(np.log2(self.size.max(1))).astype(int)

    @property
    def lengths(self) -> np.ndarray:
        """Of the shorter steps, and of the longer."""
        return np.sort([np.hypot(*self.step_x.T), np.hypot(*self.step_y.T)], axis=0)

    @property
    def is_on_centre(self) -> np.ndarray:
        return (np.abs(self.uv * self.size % 1 - 0.5) < 1e-3).any(1)

    def describe(self, row: int, texture: str, with_steps: bool = True) -> str:
        def pair(values: np.ndarray) -> str:
            return "({:.4g}, {:.4g})".format(*(np.round(values, 9) + 0.0))

        size, wrap = self.size[row], "/".join(dict.fromkeys(WRAPS[mode] for mode in self.wrap[row]))
        steps = f", duv_dx {pair(self.step_x[row] / size)}, duv_dy {pair(self.step_y[row] / size)}"
        return f"On {size[0]} x {size[1]} {texture} ({wrap}), at uv {pair(self.uv[row])}{steps * with_steps}:"


def crossed_steps(
    long: np.ndarray, short: np.ndarray, angle: np.ndarray, random: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Steps at right angles, with either as the long one."""
    along = np.round(np.stack([np.cos(angle), np.sin(angle)], -1), 12)
    across = along[:, ::-1] * (-1, 1) * random.choice((-1, 1), (len(long), 1))
    first, second = along * long[:, None], across * short[:, None]
    swap = random.random((len(long), 1)) < 0.5
    return np.where(swap, second, first), np.where(swap, first, second)


def _steps(count: int, levels: Levels, random: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    is_turned = random.random(count) < 0.25
    angle = np.where(is_turned, random.uniform(0, 4, count), random.integers(0, 4, count)) * np.pi / 2
    if levels == "probes":
        # Just under a power of two, all ways of counting probes nearly agree.
        short = 2 ** (random.integers(-1, 4, count) + random.choice((0, 0, 0.2, 0.8), count))
        long = short * random.choice((1, 1.99, 3.99, 7.98, 7.98, 7.98, 63.9), count)
    else:
        # On one thin step along an axis, all level formulas agree.
        long = 2 ** random.uniform(-1.5, 6, count)
        short = long * random.choice((0.004, 0.004, 0.004, 0.5, 1), count)
    kind = random.random(count)
    scale = np.select([kind < 0.03, kind < 0.33, kind < 0.35], [0, 1e-4 / long, 1e4 / long], 1)
    step_x, step_y = crossed_steps(long * scale, short * scale * (kind < 0.97), angle, random)
    if levels != "probes":
        step_y += step_x * (is_turned * random.choice((0, 0.6), count))[:, None]
    return step_x, step_y


@cache
def lookups_for(levels: Levels) -> Lookups:
    random = np.random.default_rng(13)
    size = np.repeat(SIZES, len(_WRAP_PAIRS) * _EACH, axis=0)
    wrap = np.tile(np.repeat(_WRAP_PAIRS, _EACH, axis=0), (len(SIZES), 1))
    count = len(size)
    reach = random.choice((0, 0, 0.1, 1.5), (count, 1))
    texel = np.floor(random.uniform(-reach, 1 + reach, (count, 2)) * size)
    # Clear of texels' edges, where either answer is right. A few are on centres, where weights hit 0 and 1.
    within = random.uniform(0.04, 0.46, (count, 2)) + random.choice((0, 0.5), (count, 2))
    within[random.random(count) < 0.06] = 0.5
    return Lookups(size, wrap, (texel + within) / size, *_steps(count, levels, random))
