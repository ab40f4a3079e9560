"""The exercises' answers in NumPy, done rightly or with the slips that students make."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from viewer.analysis.exercises.catalogue import Kernel
from viewer.analysis.exercises.lookups import BORDER, MIRROR, REPEAT, SIZES, Lookups, noise

_CUBIC_B = {"catmull-rom": 0.0, "mitchell": 1 / 3, "b-spline": 1.0}


@dataclass(frozen=True)
class Method:
    """How one level is read. The defaults are right."""

    shift: tuple[float, float] = (0.0, 0.0)  # in texels of the level
    centring: str = "own"  # whose half texel is taken off: "own" or "finest"
    swapped: str = ""  # "weights", "uv", "texels" or "size"
    rounding: str = "floor"  # or towards zero: the "index" alone, or "both" it and the fraction; or "abs"
    reverse: tuple[bool, bool] = (False, False)
    size: str = "own"  # or "finest", "finer", "coarser", "next", "previous" or "unrounded"


@cache
def _texels() -> tuple[np.ndarray, np.ndarray]:
    """All the noise in one array, and where each level starts, by the texture's width."""
    starts = np.zeros((max(SIZES)[0] + 1, 8), int)
    parts: list[np.ndarray] = []
    for size in SIZES:
        for number, level in enumerate(noise(size)):
            starts[size[0], number] = sum(map(len, parts))
            parts.append(level.reshape(-1, 4))
    return np.concatenate(parts), starts


def _size(lookups: Lookups, level: np.ndarray) -> np.ndarray:
    return np.maximum(lookups.size >> np.clip(level, 0, lookups.last_level)[:, None], 1)


def _fetch(lookups: Lookups, at: np.ndarray, level: np.ndarray) -> np.ndarray:
    """`at` is lookups x reads x 2."""
    size, wrap = _size(lookups, level)[:, None], lookups.wrap[:, None]
    folded = np.minimum(at % (2 * size), (-1 - at) % (2 * size))
    inside = np.where(wrap == REPEAT, at % size, np.where(wrap == MIRROR, folded, np.clip(at, 0, size - 1)))
    texels, starts = _texels()
    index = starts[lookups.size[:, 0], level][:, None] + inside[..., 1] * size[..., 0] + inside[..., 0]
    return texels[index] * ~((wrap == BORDER) & (inside != at)).any(-1, keepdims=True)


def _weights(kernel: Kernel, t: np.ndarray) -> np.ndarray:
    if kernel == "nearest":
        return np.ones_like(t)[..., None]
    if kernel == "linear":
        return np.stack([1 - t, t], -1)
    through = np.array([[0, 2, 0, 0], [-1, 0, 1, 0], [2, -5, 4, -1], [-1, 3, -3, 1]]) / 2
    smooth = np.array([[1, 4, 1, 0], [-3, 0, 3, 0], [3, -6, 3, 0], [-1, 3, -3, 1]]) / 6
    return t[..., None] ** np.arange(4) @ (through + _CUBIC_B[kernel] * (smooth - through))


def _on_level(
    lookups: Lookups, level: np.ndarray, finer: np.ndarray, kernel: Kernel, method: Method
) -> np.ndarray:
    measured = {"finest": 0 * level, "finer": finer, "coarser": finer + 1, "next": level + 1}
    size = _size(lookups, (measured | {"previous": level - 1}).get(method.size, level))
    if method.size == "unrounded":
        size = lookups.size / 2.0 ** level[:, None]
    uv = lookups.uv[:, ::-1] if method.swapped == "uv" else lookups.uv
    half = 0.0 if kernel == "nearest" else 0.5 if method.centring == "own" else 0.5 * size / lookups.size
    place = uv * (size[:, ::-1] if method.swapped == "size" else size) - half + method.shift
    corner = np.floor(place) if method.rounding == "floor" else np.trunc(place)
    t = place % 1 if method.rounding == "index" else place - corner
    t = np.abs(t) if method.rounding == "abs" else t
    t = np.where(method.reverse, 1 - t, t)
    weights = _weights(kernel, t[:, ::-1] if method.swapped == "weights" else t)
    side = weights.shape[-1]
    x, y = np.indices((side, side)).reshape(2, -1)
    at = corner.astype(int)[:, None] + np.stack([x, y], -1) - (side - 1) // 2
    texels = _fetch(lookups, at[..., ::-1] if method.swapped == "texels" else at, level)
    return np.einsum("nk,nkc->nc", weights[:, 0, x] * weights[:, 1, y], texels)


def filtered(lookups: Lookups, level: np.ndarray, kernel: Kernel, method: Method | None = None) -> np.ndarray:
    """The noise's colour at each lookup, on a level that may be fractional."""
    method = method or Method()
    level = np.clip(level, 0, lookups.last_level)
    finer = np.floor(level + 1e-4).astype(int)
    fine = _on_level(lookups, finer, finer, kernel, method)
    blend = np.maximum(level - finer, 0)[:, None]
    if blend.max(initial=0) < 1e-4:
        return fine
    coarse = _on_level(lookups, np.minimum(finer + 1, lookups.last_level), finer, kernel, method)
    return fine + blend * (coarse - fine)
