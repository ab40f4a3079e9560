"""Top levels that hold no detail: magnifying a smaller image gives the same picture."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache

import numpy as np

from viewer.analysis.audit.checks._stored import (
    FEW_COLORS,
    all_channels_read,
    as_stored,
    count_colors,
    is_color,
    size_text,
    with_fresh_levels,
)
from viewer.analysis.audit.checks.solid_color import solid_value
from viewer.analysis.audit.records import Finding, Proof, Repair, Severity, Texture
from viewer.images.color import encode_srgb
from viewer.images.image import Image
from viewer.images.mips import Recipe, converted, level_sizes
from viewer.images.resample import strips

SUMMARY = "Top levels that hold no detail."

LARGE = 256  # texels along the longer side
# What dropping levels may lose, in steps of 255: overall, in the sharpest parts, and at the worst texel.
MEAN_LOSS, SHARP_LOSS, WORST_LOSS = 2.0, 3.0, 12.0
# Where the image was plainly enlarged, what is lost is only its editor's kernel, so more may be.
ENLARGED_SLACK = 2.5
# Faint grain is still detail: the loss must also be a small part of the local contrast, or mere rounding.
CONTRAST_SHARE, ROUNDING = 0.15, 0.6
_MOST_LEVELS, _TILE, _SPREAD_TILES, _ROUGH_TILES = 4, 64, 4, 12
_KERNELS: dict[str, Callable[[np.ndarray], np.ndarray]] = {
    "bilinear": lambda x: (1 - x).clip(0),
    "bicubic": lambda x: np.where(x < 1, (1.5 * x - 2.5) * x * x + 1, (1 - x) * (2 - x).clip(0) ** 2 / 2),
    "lanczos": lambda x: np.sinc(x) * np.sinc(x / 3) * (x < 3),
}


def find(texture: Texture) -> Iterator[Finding]:
    image = texture.image
    if not _is_candidate(image):
        return
    levels, loss = _empty_levels(texture)
    enlarged = 0 if levels > 1 else _enlarged_levels(texture)
    severity: Severity = "warning" if levels > 1 or enlarged else "info"
    if levels:
        proof = f"magnified, differ from it by {loss:.1f} of 255 where it is sharpest"
    elif levels := enlarged:
        proof = "enlarged by an image editor, give its very texels (a GPU magnifies edges less smoothly)"
    # With few colours, repeated texels are how pixel art is kept crisp.
    elif (levels := _repeated_levels(image)) and count_colors(image) > FEW_COLORS:
        proof = "each repeated, give its very texels (a GPU would smooth the squares)"
    else:
        return
    if solid_value(texture) is not None:
        return
    size = level_sizes(image.size)[levels]
    yield Finding(
        "oversized",
        severity,
        texture.uses[0],
        levels,
        f"It is {size_text(image.size)}, but its detail starts at level {levels}: {size_text(size)} texels, "
        f"{proof}. They would take 1/{4**levels} of the memory.",
        f"Shrink it to {size_text(size)}. Godot: Process > Size Limit. Unity: Max Size. "
        "Unreal: Maximum Texture Size.",
        Proof("hw-file", f"hw-file:max-size={max(size)}"),
    )


def repair(texture: Texture, finding: Finding) -> Repair | None:
    image, levels = texture.image, _empty_levels(texture)[0]
    if not levels:
        return None
    while levels:
        size = level_sizes(image.size)[levels]
        if _keeps_texels_square(texture):
            pixels = image.pixels[:: 1 << levels, :: 1 << levels].copy()
        else:
            pixels = _fitted(image, size, _recipe(texture))
        image = replace(image, pixels=pixels, stored_levels=())
        levels = _empty_levels(Texture(image, texture.uses, texture.scene))[0]
    if texture.image.stored_levels:
        image = with_fresh_levels(image, finding.use)
    return Repair(f"shrank it from {size_text(texture.image.size)} to {size_text(image.size)}", image)


def _keeps_texels_square(texture: Texture) -> bool:
    return any(use.slot.mag_filter == "nearest" for use in texture.uses)


def _recipe(texture: Texture) -> Recipe:
    return Recipe(any(is_color(texture.image, use) for use in texture.uses), "straight")


def _is_candidate(image: Image) -> bool:
    return max(image.size) >= LARGE and min(image.size) >= _TILE and image.top == 255 and not image.is_cube


def _empty_levels(texture: Texture) -> tuple[int, float]:
    """How many levels can go unnoticed, and what is lost with them."""
    if not _is_candidate(texture.image) or solid_value(texture) is not None:
        return 0, 0.0
    return (
        (_repeated_levels(texture.image), 0.0) if _keeps_texels_square(texture) else _smooth_levels(texture)
    )


def _enlarged_levels(texture: Texture) -> int:
    if _keeps_texels_square(texture):
        return 0
    few, encode = _spread_tiles(texture)[:: _SPREAD_TILES + 1], _recipe(texture).decode
    for levels in range(_MOST_LEVELS - 1, 0, -1):
        if _was_enlarged(few, levels, encode) and _was_enlarged(_rough_tiles(texture), levels, encode):
            return levels
    return 0


def _spread_tiles(texture: Texture) -> np.ndarray:
    if (key := (__name__, "spread")) not in texture.notes:
        counts = (extent // _TILE - 1 for extent in texture.image.size[::-1])
        rows, columns = (np.linspace(0, count, _SPREAD_TILES).round().astype(int) for count in counts)
        texture.notes[key] = _tiles(texture, [(row, column) for row in rows for column in columns])
    return texture.notes[key]


def _rough_tiles(texture: Texture) -> np.ndarray:
    if (key := (__name__, "rough")) not in texture.notes:
        texture.notes[key] = _tiles(texture, _roughest(texture.image), shifted=True)
    return texture.notes[key]


def _repeated_levels(image: Image) -> int:
    """How often each texel has been doubled."""
    pixels, levels = image.pixels, 0
    while levels < _MOST_LEVELS and not (len(pixels) % 2 or pixels.shape[1] % 2):
        # A few rows settle it for nearly every image.
        if any((pixels[::step] != pixels[1::step]).any() for step in (128, 2)):
            break
        if (pixels[::2, ::2] != pixels[::2, 1::2]).any():
            break
        pixels, levels = pixels[::2, ::2], levels + 1
    return levels


def _smooth_levels(texture: Texture) -> tuple[int, float]:
    found, spread, encode = (0, 0.0), _spread_tiles(texture), _recipe(texture).decode
    for levels in range(1, _MOST_LEVELS + 1):
        loss, worst, contrast = _loss(spread, levels, encode)
        allowed = np.clip(CONTRAST_SHARE * contrast, ROUNDING, MEAN_LOSS)
        if (loss > ENLARGED_SLACK * allowed).any():
            break
        # One small label is reason enough to keep them all.
        rough = _rough_tiles(texture)
        local, sharpest, _ = _loss(rough, levels, encode)
        strain = max((loss / allowed).max(), local.max() / SHARP_LOSS, max(worst, sharpest) / WORST_LOSS)
        if strain <= 1 or (strain <= ENLARGED_SLACK and _was_enlarged(rough, levels, encode)):
            found = levels, float(max(loss.max(), local.max()))
        elif strain > ENLARGED_SLACK:
            break
    return found


def _was_enlarged(tiles: np.ndarray, levels: int, encode: bool) -> bool:
    """Whether an image editor's resampling gives these very texels from that level."""
    stored = tiles.copy()
    if encode:
        stored[:, :3] = encode_srgb(stored[:, :3])
    return any(_loss(stored, levels, False, kernel)[0].max() <= ROUNDING for kernel in _KERNELS)


def _roughest(image: Image) -> list[tuple[int, int]]:
    """The tiles with the sharpest bends from texel to texel, on a grid of half tiles."""
    half = _TILE // 2
    bends = []
    for top in range(0, image.size[1] - 2, half):
        band = image.pixels[top : top + half + 2].astype(np.int16 if image.top == 255 else np.int32)
        down = np.abs(np.diff(band, 2, axis=0)).max(axis=0)[1:-1]
        across = np.abs(np.diff(band, 2, axis=1)).max(axis=0)
        worst = np.maximum(down, across).max(axis=-1)
        bends.append(np.maximum.reduceat(worst, np.arange(0, len(worst), half)))
    order = np.argsort(np.ravel(bends))[-_ROUGH_TILES:]
    return [divmod(int(each), len(bends[0])) for each in order]


def _tiles(texture: Texture, places: list[tuple[int, int]], shifted: bool = False) -> np.ndarray:
    """Tiles x channels x rows x columns, as filtered. `shifted` places are half tiles, to be centred."""
    image, tiles = texture.image, []
    for place in places:
        starts = (at * _TILE // 2 - _TILE // 4 if shifted else at * _TILE for at in place)
        y, x = (min(max(at, 0), extent - _TILE) for at, extent in zip(starts, image.size[::-1], strict=True))
        tiles.append(converted(image, image.pixels[:, x : x + _TILE], _recipe(texture), slice(y, y + _TILE)))
    return np.ascontiguousarray(np.moveaxis(np.array(tiles)[..., all_channels_read(texture)], -1, 1))


def _loss(
    tiles: np.ndarray, levels: int, encode: bool, kernel: str = "bilinear"
) -> tuple[np.ndarray, float, np.ndarray]:
    """In steps of 255: each channel's root mean square, the worst texel's, and each channel's contrast."""
    projection = _projection(levels, kernel)
    magnified = projection @ tiles @ projection.T
    if encode:
        tiles = tiles.copy()
        tiles[:, :3], magnified[:, :3] = encode_srgb(tiles[:, :3]), encode_srgb(magnified[:, :3])
    error = 255 * np.abs(magnified - tiles)
    contrast = 255 * np.sqrt(tiles.var(axis=(2, 3)).mean(axis=0))
    return np.sqrt((error**2).mean(axis=(0, 2, 3))), float(error.max()), contrast


@cache
def _projection(levels: int, kernel: str) -> np.ndarray:
    """Takes a tile's row to the nearest one that magnifying that level can give."""
    centres = np.arange(-3, (_TILE >> levels) + 3)
    weights = _KERNELS[kernel](np.abs((np.arange(_TILE)[:, None] + 0.5) / (1 << levels) - 0.5 - centres))
    weights /= weights.sum(axis=1, keepdims=True)
    return (weights @ np.linalg.pinv(weights)).astype(np.float32)


def _fitted(image: Image, size: tuple[int, int], recipe: Recipe) -> np.ndarray:
    """The image of that size which, magnified, is nearest to this one. Averaging would blur it twice."""
    narrow = [
        _fit_rows(converted(image, image.pixels, recipe, rows).swapaxes(0, 1), size[0]).swapaxes(0, 1)
        for rows in strips(*image.size, 1 << 20)
    ]
    return as_stored(image, _fit_rows(np.concatenate(narrow), size[1]), recipe.decode)


def _fit_rows(rows: np.ndarray, count: int) -> np.ndarray:
    """Least squares, whose normal equations are tridiagonal."""
    at = ((np.arange(len(rows)) + 0.5) * count / len(rows) - 0.5).clip(0, count - 1)
    first = at.astype(int).clip(max=count - 2)
    share = at - first
    fit = np.zeros((count, *rows.shape[1:]), np.float32)
    for row, index, weight in zip(rows, first, share.tolist(), strict=True):
        fit[index] += (1 - weight) * row
        fit[index + 1] += weight * row
    diagonal = np.bincount(first, (1 - share) ** 2, count) + np.bincount(first + 1, share**2, count)
    beside = np.bincount(first, share * (1 - share), count)
    for index in range(1, count):
        ratio = beside[index - 1] / diagonal[index - 1]
        diagonal[index] -= ratio * beside[index - 1]
        fit[index] -= ratio * fit[index - 1]
    fit[-1] /= diagonal[-1]
    for index in range(count - 2, -1, -1):
        fit[index] = (fit[index] - beside[index] * fit[index + 1]) / diagonal[index]
    return fit
