"""Shrinking images by any ratio, a strip at a time so that large ones need little memory."""

from collections.abc import Callable

import numpy as np

from viewer.images.atlas import Tiles

Rows = Callable[[np.ndarray | slice], np.ndarray]
_STRIP_TEXELS = 1 << 18
# Lobes of the sinc, and the window's shape: the usual choice for mip levels.
_KAISER_LOBES, _KAISER_BETA = 3, 4.0


def strips(width: int, height: int, texels: int | None = None) -> list[slice]:
    rows = max((texels or _STRIP_TEXELS) // width, 1)
    return [slice(y, min(y + rows, height)) for y in range(0, height, rows)]


def inside(index: np.ndarray, size: int, repeats: bool) -> np.ndarray:
    """Wrapped where the image repeats, and mirrored elsewhere."""
    folded = index % (2 * size)
    return index % size if repeats else np.minimum(folded, 2 * size - 1 - folded)


def level_taps(old: int, new: int, kernel: str, repeats: bool | None) -> tuple[np.ndarray, np.ndarray]:
    """For each new texel, the old ones that it is made of and their weights; both are new x taps.

    With `repeats` None, those past an edge are left there.
    """
    scale = old / new
    centre = (np.arange(new)[:, None] + 0.5) * scale
    if kernel == "point" or old == new:
        return centre.astype(np.intp), np.ones((new, 1), np.float32)
    reach = scale * (_KAISER_LOBES if kernel == "kaiser" else 0.5)
    first = np.floor(centre - reach + 1e-9).astype(np.intp)
    index = first + np.arange(int(np.ceil(centre + reach - 1e-9 - first).max()))
    if kernel == "kaiser":
        offset = (index + 0.5 - centre) / reach
        window = np.i0(_KAISER_BETA * np.sqrt(np.maximum(1 - offset**2, 0))) * (np.abs(offset) < 1)
        weights = np.sinc(offset * _KAISER_LOBES) * window
    else:
        # The length of each old texel that the new one covers.
        weights = np.maximum(np.minimum(index + 1, centre + reach) - np.maximum(index, centre - reach), 0)
    if repeats is not None:
        index = inside(index, old, repeats)
    return index, (weights / weights.sum(axis=1, keepdims=True)).astype(np.float32)


def _halve(block: np.ndarray) -> np.ndarray:
    rows = block[0::2] + block[1::2]
    # Adding whole texels as pairs of complex numbers spares NumPy an inner loop of four.
    pairs = rows.view(np.complex64).reshape(len(rows), -1, 4)
    halved = np.empty((*pairs.shape[:2], 2), np.complex64)
    for part in range(2):
        np.add(pairs[..., part], pairs[..., part + 2], out=halved[..., part])
    return halved.view(np.float32) * np.float32(0.25)


def shrink(
    rows: Rows,
    old: tuple[int, int],
    new: tuple[int, int],
    kernel: str = "box",
    repeats: tuple[bool, bool] = (False, False),
    tiles: Tiles | None = None,
) -> np.ndarray:
    """The float32 RGBA image whose rows `rows` gives, at a `new` width and height.

    A kernel that reaches past an edge wraps where the image repeats, and is mirrored elsewhere.
    With `tiles`, it is mirrored at each tile's edge.
    """
    result = np.empty((new[1], new[0], 4), np.float32)
    is_halved = kernel == "box" and old == (2 * new[0], 2 * new[1])
    if is_halved and tiles:
        is_halved = all((tiles.edges(n, old[n]) == 2 * tiles.edges(n, new[n])).all() for n in (0, 1))
    if is_halved:
        for strip in strips(4 * new[0], new[1]):
            result[strip] = _halve(rows(slice(2 * strip.start, 2 * strip.stop)))
        return result
    columns, across = level_taps(old[0], new[0], kernel, None if tiles else repeats[0])
    lines, down = level_taps(old[1], new[1], kernel, None if tiles else repeats[1])
    if tiles:
        columns, lines = tiles.confined(0, columns, old[0]), tiles.confined(1, lines, old[1])
    for strip in strips(old[0] * max(old[1] // new[1], 1), new[1]):
        needed, where = np.unique(lines[strip], return_inverse=True)
        block, where = rows(needed), where.reshape(lines[strip].shape)
        flat = sum(block[where[:, tap]] * down[strip, tap, None, None] for tap in range(down.shape[1]))
        result[strip] = sum(
            np.take(flat, columns[:, tap], axis=1) * np.repeat(across[:, tap, None], 4, axis=1)
            for tap in range(across.shape[1])
        )
    return result
