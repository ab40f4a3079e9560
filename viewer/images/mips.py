"""An image as the texels that filters read: float RGBA on every mip level."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Literal

import numpy as np

from viewer.errors import InputError
from viewer.images.atlas import Tiles
from viewer.images.color import decode_srgb
from viewer.images.image import Image
from viewer.images.normals import NormalEncoding, slope_moments
from viewer.images.resample import Rows, shrink, strips
from viewer.images.stack_blurs import LAYERS

# Leaves room for a filter to add up many of the brightest texels without overflowing float32.
_BRIGHTEST = 1e30


@dataclass(frozen=True)
class Recipe:
    """How to turn stored numbers into texels."""

    decode: bool = True  # from sRGB; float images are linear already
    # Colour that the file has premultiplied is never divided: it would gain light, or lose its glow.
    alpha: Literal["premultiplied", "straight", "ignored"] = "premultiplied"
    kernel: str = "box"
    repeats: tuple[bool, bool] = (False, False)
    # For a normal map: texels become unit vectors, read this way.
    normals: NormalEncoding | None = None
    # The channel and the cutoff of a cut-out whose coverage every level is to keep.
    coverage: tuple[int, float] | None = None
    storage: str = "auto"  # as the setting
    max_size: int | None = None
    # For a map of numbers, such as roughness: the one or two channels that are read.
    channels: tuple[int, ...] = ()
    # What is filtered from it is differenced or inspected, so 8-bit arithmetic in the sampler would show.
    is_delicate: bool = False
    # For LEAN mapping, which subtracts the square of the normals' slopes from the mean of their squares.
    lean: Literal["normals", "moments"] | None = None
    tiles: Tiles | None = None  # of an atlas, which no level may mix
    coarsest: int | None = None  # the last level to keep, where the tiles allow no more
    stack: tuple[str, str] | None = None  # for a stack in place of a mip chain: the wrap mode of each axis

    @property
    def layers(self) -> int:
        return LAYERS if self.stack else 1

    @property
    def finest(self) -> "Recipe":
        """Without what bears only on the levels after the image's own."""
        return replace(self, kernel="box", repeats=(False, False), coverage=None)


@dataclass(frozen=True)
class Level:
    """Rows are converted as they are asked for, so a huge level 0 never exists whole as floats."""

    size: tuple[int, int]
    rows: Rows

    @staticmethod
    def of(texels: np.ndarray) -> "Level":
        return Level((texels.shape[1], texels.shape[0]), texels.__getitem__)

    def whole(self) -> np.ndarray:
        return self.rows(slice(None))


def level_sizes(size: tuple[int, int]) -> list[tuple[int, int]]:
    return [(max(size[0] >> n, 1), max(size[1] >> n, 1)) for n in range(max(size).bit_length())]


@cache
def fractions(top: int, decode: bool) -> np.ndarray:
    values = np.arange(top + 1) / top
    return (decode_srgb(values) if decode else values).astype(np.float32)


def as_rgba(stored: np.ndarray, keep_alpha: bool) -> np.ndarray:
    """Four channels of the same type."""
    channels = stored.shape[2]
    rgba = np.empty((*stored.shape[:2], 4), stored.dtype)
    if channels == 4:
        rgba[...] = stored
    else:
        for channel in range(3):
            rgba[..., channel] = stored[..., channel if channels > 2 else 0]
    opaque = 1 if stored.dtype.kind == "f" else np.iinfo(stored.dtype).max
    if not (keep_alpha and channels == 4):
        rgba[..., 3] = stored[..., 1] if keep_alpha and channels == 2 else opaque
    return rgba


def converted(image: Image, pixels: np.ndarray, recipe: Recipe, rows: np.ndarray | slice) -> np.ndarray:
    has_alpha = recipe.alpha != "ignored" and pixels.shape[2] in (2, 4)
    stored = rgba = as_rgba(pixels[rows], has_alpha or recipe.normals is not None)
    if not image.is_linear:
        rgba = fractions(image.top, recipe.decode).take(stored, mode="wrap")
    if recipe.normals:
        normals = recipe.normals.vectors(rgba)
        lengths = np.linalg.norm(normals, axis=-1, keepdims=True).clip(1e-6)
        is_squared = recipe.lean == "moments"
        rgba[..., :3] = slope_moments(normals / lengths) if is_squared else 0.5 + 0.5 * normals / lengths
        rgba[..., 3] = 1
    elif image.is_linear:
        rgba.clip(-_BRIGHTEST, _BRIGHTEST, out=rgba)
        rgba[..., 3] = rgba[..., 3].clip(0, 1)
    elif has_alpha:
        rgba[..., 3] = fractions(image.top, False)[stored[..., 3]]
    if has_alpha and recipe.alpha == "premultiplied":
        if not image.premultiplied:
            for channel in range(3):
                rgba[..., channel] *= rgba[..., 3]
        elif image.premultiplied == "numbers" and recipe.decode and not image.is_linear:
            # Alpha must weigh the light, not its code. A colour above its alpha glows, and is not cut to it.
            straight = (stored[..., :3] / stored[..., 3:].clip(1).astype(np.float32)).clip(max=1)
            np.maximum(rgba[..., :3], decode_srgb(straight) * rgba[..., 3:], out=rgba[..., :3])
    return rgba


def coverage_threshold(alpha: np.ndarray, cutoff: float, share: float) -> float:
    """The alpha that this share of the texels passes (Castaño 2010, "Computing Alpha Mipmaps")."""
    values, counts = np.unique(alpha, return_counts=True)
    passing = np.append(counts[::-1].cumsum()[::-1], 0) / alpha.size
    best = int(np.abs(passing - share).argmin())
    # Any threshold between two values does; the one nearest the cutoff changes least.
    low, high = np.concatenate([[0], values, [2]])[best : best + 2].tolist()
    return float(min(max(cutoff, low + 0.25 * (high - low)), high - 0.25 * (high - low)))


def covering(texels: np.ndarray, recipe: Recipe, threshold: float) -> np.ndarray:
    """Scaled so that the texels which passed `threshold` pass the cutoff."""
    assert recipe.coverage
    channel, cutoff = recipe.coverage
    alpha = texels[..., channel]
    scale = np.minimum(cutoff / max(threshold, 1e-6), 1 / alpha.clip(1e-6))[..., None]
    return (
        texels * np.where((np.arange(4) == channel) | (recipe.alpha == "premultiplied"), scale, 1)
    ).astype("f4")


def _fitted(image: Image, pixels: np.ndarray, recipe: Recipe, size: tuple[int, int]) -> Level:
    level = Level((pixels.shape[1], pixels.shape[0]), partial(converted, image, pixels, recipe))
    return level if level.size == size else Level.of(shrink(level.rows, level.size, size, tiles=recipe.tiles))


def level_count(image: Image, recipe: Recipe, size: tuple[int, int]) -> int:
    full = len(level_sizes(size))
    return min(full, 1 + len(image.stored_levels)) if _uses_stored(image, recipe) else full


def kept_sizes(image: Image, recipe: Recipe, largest: int | None = None) -> list[tuple[int, int]]:
    """Of the levels within both the recipe's `max_size` and this many texels a side."""
    sizes = level_sizes(image.size)
    limit = min(side for side in (recipe.max_size, largest, max(image.size)) if side)
    kept = [size for size in sizes if max(size) <= limit]
    dropped = len(sizes) - len(kept) if recipe.max_size else 0
    if recipe.tiles and recipe.coarsest is not None:
        kept = [size for size in kept if size in sizes[: recipe.coarsest + 1]]
        if not kept:
            raise InputError(
                f"{image.name}: at {limit} texels a side, its tiles are too small for "
                f"clamp-tile={recipe.tiles.side} to keep them apart; raise max-size"
            )
    return kept[: max(level_count(image, recipe, image.size) - dropped, 1)]


def _uses_stored(image: Image, recipe: Recipe) -> bool:
    return recipe.kernel == "stored" and bool(image.stored_levels)


def mip_chain(image: Image, recipe: Recipe, size: tuple[int, int] | None = None) -> Iterator[Level]:
    """The levels from 0 down, each made from the one before.

    `size` shrinks level 0; or, if the recipe has a `max_size`, drops the levels before that one.
    """
    sizes = level_sizes(size or image.size)
    if recipe.max_size and sizes[0] != image.size:
        for level in mip_chain(image, recipe):
            if level.size in sizes:
                yield level
        if level.size not in sizes:  # the file's levels stop short
            yield Level.of(shrink(level.rows, level.size, sizes[0]))
        return
    if _uses_stored(image, recipe):
        for pixels, level_size in zip((image.pixels, *image.stored_levels), sizes, strict=False):
            yield _fitted(image, pixels, recipe, level_size)
        return
    kernel = "box" if recipe.kernel == "stored" else recipe.kernel
    level = _fitted(image, image.pixels, recipe, sizes[0])
    yield level
    share = 0.0
    if recipe.coverage:
        channel, cutoff = recipe.coverage
        passing = sum(int((level.rows(strip)[..., channel] >= cutoff).sum()) for strip in strips(*level.size))
        share = passing / (level.size[0] * level.size[1])
    for level_size in sizes[1:]:
        if recipe.coarsest is not None and level_size not in level_sizes(image.size)[: recipe.coarsest + 1]:
            return
        texels = shrink(level.rows, level.size, level_size, kernel, recipe.repeats, recipe.tiles)
        if kernel == "kaiser":
            # The negative lobes overshoot at edges, and there is no negative light.
            texels.clip(0, (np.inf, np.inf, np.inf, 1) if image.is_linear else 1, out=texels)
        level = Level.of(texels)
        if recipe.coverage:
            texels = covering(texels, recipe, coverage_threshold(texels[..., channel], cutoff, share))
        yield Level.of(texels)
