"""Stored levels that are stale, point-sampled or averaged in gamma space."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, product

import numpy as np

from viewer.analysis.audit.checks._stored import channels_read, is_color, with_fresh_levels
from viewer.analysis.audit.records import Finding, Proof, Repair, Severity, Texture, Use
from viewer.analysis.audit.used import used_texels
from viewer.images.color import decode_srgb, encode_srgb
from viewer.images.image import Image
from viewer.images.mips import Recipe, converted, mip_chain

SUMMARY = "Stored levels that are stale, point-sampled or averaged in gamma space."

# In steps of 255, unless they are shares.
POINT_ERROR, POINT_SHARE = 3.0, 0.7
STALE_MEAN, STALE_TINY_MEAN, STALE_CELL, KERNEL_SHARE = 8.0, 40.0, 16.0, 0.2
STALE_CORRELATION, SPILL = 0.5, 0.03
DARKENING, GAMMA_SHARE = 3.0, 0.6
ROUNDING = 1.0
# Block compression keeps brightness far better than hue, so one channel may stray this many times as far.
HUE_SLACK = 3.0
_BLOCK_CODECS = ("BC", "ETC", "EAC", "ASTC", "Basis")
_LUMA = np.array([0.3, 0.59, 0.11], np.float32)
_WINDOW, _CELL, _FEWEST_TEXELS, _AMPLE_TEXELS = 512, 4, 64, 256
_FIX = (
    "Make the levels again from level 0, as `texelscope bake` does, or import a PNG and let the engine make "
    "them. Godot: Mipmaps > Generate. Unity: Generate Mipmaps. Unreal: Mip Gen Settings, other than "
    "LeaveExistingMips. three.js: generateMipmaps."
)


@dataclass(frozen=True)
class _Level:
    """The middle of a stored level, and what it might have been: rows x columns x channels, from 0 to 255."""

    number: int
    size: tuple[int, int]
    window: tuple[slice, slice]
    channels: list[int]
    stored: np.ndarray
    by_light: np.ndarray  # averaged as sRGB colour should be
    by_number: np.ndarray  # averaged as data should be
    judged: np.ndarray  # bool: used, and not next to a hole, where tools rightly differ
    is_lossy: bool

    def uv(self, row: float, column: float) -> tuple[float, float]:
        return (self.window[1].start + column) / self.size[0], (self.window[0].start + row) / self.size[1]


def find(texture: Texture) -> Iterator[Finding]:
    image, use = texture.image, texture.uses[0]
    # An environment's levels are blurred on purpose, one for each roughness.
    if not image.stored_levels or image.is_cube or use.role == "environment":
        return
    if image.is_linear:
        return  # the allowances suit encoded numbers: in floats, a wide kernel spreads light past them
    is_read = any("mipmap" in each.slot.min_filter for each in texture.uses)
    is_srgb = is_color(image, use) and image.declared != "linear"

    def finding(level: _Level, figure: float, message: str, uv: tuple[float, float] | None = None) -> Finding:
        # Rougher levels may be there to stop sparkle.
        is_meant = use.role == "roughness" and "stale" in message and _only_rises(level)
        severity: Severity = "warning" if is_read and not is_meant else "info"
        proof = Proof("trilinear:mip-kernel=stored", "trilinear:mip-kernel=box", uv=uv, level=level.number)
        return Finding("bad-mips", severity, use, round(figure, 1), message, _FIX, proof)

    darkened = []
    for level in _levels(texture, use):
        start = f"from level {level.number}, where a pixel spans {1 << level.number} texels"
        if error := _point_error(image, level):
            message = f"Its stored levels are point-sampled {start}: they are {error:.0f} of 255 off the mean"
            yield finding(level, error, f"{message}, and shimmer as if there were none.")
            return
        if stale := _staleness(level):
            message = f"Its stored levels are stale {start}: they show another picture than level 0"
            yield finding(level, stale[0], f"{message}, off by {stale[0]:.0f} of 255.", stale[1])
            return
        if is_srgb and level.judged.sum() >= _AMPLE_TEXELS:
            darkened.append((level, *_darkening(level)))
    plain = [(level, real, expected) for level, real, expected in darkened if expected >= DARKENING]
    guilty = [(level, real) for level, real, expected in plain if real >= GAMMA_SHARE * expected]
    if 2 * len(guilty) > len(plain):
        level, figure = guilty[0][0], max(real for _, real in guilty)
        yield finding(
            level,
            figure,
            f"Its stored levels were averaged in gamma space, not in linear light: from level {level.number} "
            f"fine contrast darkens with distance, by up to {figure:.0f} of 255.",
        )


def repair(texture: Texture, finding: Finding) -> Repair | None:
    if finding.severity == "info" and finding.use.role == "roughness":
        return None
    return Repair("made its mip levels again", with_fresh_levels(texture.image, finding.use))


def _levels(texture: Texture, use: Use) -> Iterator[_Level]:
    image = texture.image
    channels = sorted({each for other in texture.uses for each in channels_read(other)} - {3}) or [3]
    # Renormalising changes a normal's z most, and many files leave it out.
    channels = [0, 1] if use.role == "normal" else channels
    is_lossy = any(codec in image.format for codec in _BLOCK_CODECS)
    chains = (islice(mip_chain(image, Recipe(decode, "straight")), 1, None) for decode in (True, False))
    for number, (pixels, light, plain) in enumerate(zip(image.stored_levels, *chains, strict=False), 1):
        size = plain.size
        if pixels.shape[1::-1] != size:
            return
        rows, columns = (slice(max(n - _WINDOW, 0) // 2, min((n + _WINDOW) // 2, n)) for n in size[::-1])
        by_light, by_number = (each.rows(rows)[:, columns].copy() for each in (light, plain))
        by_light[..., :3] = encode_srgb(by_light[..., :3])
        judged = np.logical_or.reduce([used_texels(texture, each, size) for each in texture.uses])
        judged = judged[rows, columns]
        stored = _numbers(image, pixels[rows, columns])
        if image.has_alpha and channels != [3]:
            judged = judged & (by_number[..., 3] >= max(0.98 * _top_alpha(texture), 0.01))
        stored, by_light, by_number = (
            255 * each[..., channels].clip(-1, 1) for each in (stored, by_light, by_number)
        )
        if judged.any():
            yield _Level(
                number, size, (rows, columns), channels, stored, by_light, by_number, judged, is_lossy
            )


def _top_alpha(texture: Texture) -> float:
    image = texture.image
    return float(image.pixels[::4, ::4, -1].max()) / image.top


def _numbers(image: Image, pixels: np.ndarray) -> np.ndarray:
    return converted(image, pixels, Recipe(False, "straight"), slice(None))


def _rms(difference: np.ndarray) -> float:
    return float(np.sqrt(np.mean(difference**2)))


def _point_error(image: Image, level: _Level) -> float:
    """The level's distance from the mean, if single texels of a larger level are much nearer to it.

    A symmetric kernel, however sharp, favours none of the texels under it, and nor does compression's noise.
    """
    # Among a few texels, some pick is near by chance.
    is_small = level.judged.sum() < _AMPLE_TEXELS
    least, share = (STALE_TINY_MEAN, POINT_SHARE / 4) if is_small else (POINT_ERROR, POINT_SHARE)
    step = max(max(level.judged.shape) // 128, 1)
    judged = level.judged[::step, ::step]
    if not judged.any():
        return 0.0
    stored = level.stored[::step, ::step][judged]

    def distance(texels: np.ndarray) -> float:
        difference = stored - texels[judged]
        return _rms(_brightness(difference) if level.is_lossy else difference)

    error = min(distance(mean[::step, ::step]) for mean in (level.by_light, level.by_number))
    if error < least:
        return 0.0
    parents = [image.pixels, *image.stored_levels[max(level.number - 2, 0) : level.number - 1]]
    for parent in parents:
        picks = []
        for window, old, new in zip(level.window, parent.shape, level.size[::-1], strict=False):
            index = np.arange(window.start, window.stop, step)
            centre = (2 * index + 1) * old // (2 * new)
            picks.append([centre, (centre - 1).clip(0), index * old // new, index * (old // new)])
        errors = [
            distance(255 * _numbers(image, parent[y[:, None], x])[..., level.channels].clip(-1, 1))
            for y, x in product(*picks)
        ]
        # Where a good kernel has left a level flat, each of its texels is as near as any other.
        if min(errors) < share * (error if parent is parents[0] else min(error, max(errors) - ROUNDING)):
            return error
    return 0.0


def _mean_light(values: np.ndarray) -> np.ndarray:
    """Which every sound kernel keeps."""
    return 255 * encode_srgb(decode_srgb(values / 255).mean(axis=0))


def _outside(stored: np.ndarray, low: np.ndarray, high: np.ndarray) -> np.ndarray:
    return stored - np.clip(stored, np.minimum(low, high), np.maximum(low, high))


def _excess(level: _Level, error: np.ndarray, leeway: np.ndarray) -> np.ndarray:
    """How far an error, by channel, goes past what the contrast there could explain."""
    by_channel = np.abs(error).max(axis=-1) - (HUE_SLACK if level.is_lossy else 1) * leeway
    return np.maximum(np.abs(_brightness(error)) - leeway, by_channel)


def _brightness(values: np.ndarray) -> np.ndarray:
    return values @ _LUMA if values.shape[-1] == 3 else values.mean(axis=-1)


def _staleness(level: _Level) -> tuple[float, tuple[float, float] | None] | None:
    """By how much, and where, it differs in a way that no kernel or colour space explains."""
    versions = level.stored, level.by_light, level.by_number
    stored, by_light, by_number = (each[level.judged] for each in versions)
    is_tiny = len(stored) < _FEWEST_TEXELS
    if is_tiny and not level.judged.all():
        return None
    shift = _outside(*map(_mean_light, (stored, by_light, by_number)))
    leeway = KERNEL_SHARE * by_number.std(axis=0).max()
    if _excess(level, shift, leeway) > (STALE_MEAN if len(stored) >= _AMPLE_TEXELS else STALE_TINY_MEAN):
        return float(np.abs(shift).max()), None
    if is_tiny:
        return None
    ours, theirs = (each - each.mean(axis=0) for each in (by_number, stored))
    has_detail = np.minimum(ours.std(axis=0), theirs.std(axis=0)) > (ours.std(axis=0) / 2).clip(
        STALE_MEAN / 2
    )
    agrees = (ours * theirs).mean(axis=0) >= STALE_CORRELATION * ours.std(axis=0) * theirs.std(axis=0)
    # Blocks can hold little of a coarse level's detail.
    if (level.number == 1 or not level.is_lossy) and has_detail.any() and not agrees[has_detail].any():
        return _rms(stored - by_number), None
    return _stale_cell(level)


def _cells(texels: np.ndarray) -> np.ndarray:
    """Texels of a cell x rows x columns x any channels."""
    offsets = product(range(_CELL), repeat=2)
    rows, columns = (extent // _CELL for extent in texels.shape[:2])
    return np.array([texels[y::_CELL, x::_CELL][:rows, :columns] for y, x in offsets])


def _stale_cell(level: _Level) -> tuple[float, tuple[float, float]] | None:
    if min(level.judged.shape) < 4 * _CELL:
        return None
    stored, by_light, by_number = map(_cells, (level.stored, level.by_light, level.by_number))
    # A wide kernel draws on the cells round about, and may wrap.
    high, low = by_light.max(axis=0), by_number.min(axis=0)
    for axis in range(2):
        high = np.maximum.reduce([np.roll(high, shift, axis) for shift in (-1, 0, 1)])
        low = np.minimum.reduce([np.roll(low, shift, axis) for shift in (-1, 0, 1)])
    # A little light goes a long way in the dark.
    lightest = 255 * encode_srgb(decode_srgb(by_light / 255).mean(axis=0) + SPILL * decode_srgb(high / 255))
    error = _outside(stored.mean(axis=0), by_number.mean(axis=0), lightest)
    excess = _excess(level, error, KERNEL_SHARE * (high - low).max(axis=-1)) * _cells(level.judged).all(
        axis=0
    )
    if (excess > STALE_CELL).sum() < 2:
        return None
    row, column = divmod(int(excess.argmax()), excess.shape[1])
    return float(np.abs(error[row, column]).max()), level.uv((row + 0.5) * _CELL, (column + 0.5) * _CELL)


def _only_rises(level: _Level) -> bool:
    return bool(((level.stored - level.by_number)[level.judged] > -STALE_CELL).mean() > 0.99)


def _darkening(level: _Level) -> tuple[float, float]:
    """The light that the level has lost, and what averaging in gamma space would lose."""
    stored, by_light, by_number = (
        _mean_light(each[level.judged]) for each in (level.stored, level.by_light, level.by_number)
    )
    channel = (by_light - by_number).argmax()
    return float((by_light - stored)[channel]), float((by_light - by_number)[channel])
