"""A texture that is one colour."""

from collections.abc import Iterator

import numpy as np

from viewer.analysis.audit.checks._stored import all_channels_read, is_color, size_text, steps
from viewer.analysis.audit.records import Finding, Proof, Repair, Texture
from viewer.analysis.audit.used import used_texels
from viewer.images.color import decode_srgb
from viewer.images.image import Image
from viewer.images.mips import as_rgba
from viewer.images.resample import strips

SUMMARY = "A texture that is one colour."

SPREAD = 4.0  # steps of 255, from the least texel to the greatest
FINE_SPREAD = SPREAD / 257  # for 16 bits and floats, which are chosen to keep small differences
USED_SHARE = 0.25  # meshes that use less of an image are picking a swatch
WASTEFUL = 64 * 64  # texels
_SIDE = 64
_WHOLLY = (__name__, "wholly")  # the note of whether its unused texels are that colour too


def find(texture: Texture) -> Iterator[Finding]:
    if (solid := solid_value(texture)) is None:
        return
    image, (value, spread) = texture.image, solid
    shown = steps(image, value.round(6 * image.is_linear).astype(image.dtype)[None, None])[
        0, 0, all_channels_read(texture)
    ]
    yield Finding(
        "solid-color",
        "warning" if image.size[0] * image.size[1] >= WASTEFUL else "info",
        texture.uses[0],
        round(spread, 1),
        f"What is read of its {size_text(image.size)} texels is one value, "
        f"({', '.join(f'{each:.0f}' for each in shown)}) to within {spread:.0f} of 255. From level 0 on, it "
        "costs memory and a lookup, and shows nothing that a number would not.",
        "Remove it and multiply the material's factor by its value, or shrink it to 4 x 4 where there is no "
        "factor. Godot: Albedo > Color. Unity: the colour beside Base Map. Unreal: a Constant3Vector. "
        "three.js: the material's color.",
        Proof("trilinear", "trilinear:max-size=1" if texture.notes[_WHOLLY] else "trilinear:level=0"),
    )


def repair(texture: Texture, finding: Finding) -> Repair | None:
    solid, image = solid_value(texture), texture.image
    if solid is None or any("border" in use.slot.wrap for use in texture.uses):
        return None
    value = solid[0] / image.top
    if is_color(image, finding.use):
        value[:3] = decode_srgb(value[:3])
    if image.premultiplied and value[3] > 0:
        value[:3] /= value[3]
    red, green, blue, alpha = map(float, value)
    return Repair("folded it into the material's factors", solid=(red, green, blue, alpha))


def solid_value(texture: Texture) -> tuple[np.ndarray, float] | None:
    """The stored RGBA of a texture that is one colour where it is used, and the spread about it."""
    if __name__ not in texture.notes:
        whole = _measure(texture, None)
        texture.notes[_WHOLLY] = whole is not None
        differs = whole is not None and not _levels_agree(texture.image, whole[0])
        texture.notes[__name__] = None if differs else whole or _measure_used(texture)
    return texture.notes[__name__]


def _levels_agree(image: Image, value: np.ndarray) -> bool:
    solid = steps(image, value.astype(image.dtype)[None, None])
    return all(np.abs(steps(image, each[:1, :1]) - solid).max() <= 2 * SPREAD for each in image.stored_levels)


def _measure_used(texture: Texture) -> tuple[np.ndarray, float] | None:
    image = texture.image
    # In a small image, the unused texels are blended into much of what is seen.
    if min(image.size) < _SIDE or not all(use.meshes for use in texture.uses):
        return None
    # The one colour fills much of the image, which is quicker to rule out than the used texels are to find.
    sparse = image.pixels[:: max(image.size[1] // _SIDE, 1), :: max(image.size[0] // _SIDE, 1)]
    values = steps(image, sparse)[..., all_channels_read(texture)]
    values = values.reshape(-1, values.shape[-1])
    common = np.abs(values[:, None] - values[:: len(values) // 23 + 1]).max(axis=-1) <= SPREAD
    if common.mean(axis=0).max() < USED_SHARE:
        return None
    used = np.logical_or.reduce([used_texels(texture, use, image.size) for use in texture.uses])
    return _measure(texture, used) if used.mean() >= USED_SHARE else None


def _measure(texture: Texture, used: np.ndarray | None) -> tuple[np.ndarray, float] | None:
    image, channels = texture.image, all_channels_read(texture)
    low, high, total, count = np.full(4, np.inf), np.full(4, -np.inf), np.zeros(4), 0
    spread = 0.0
    # A few scattered rows settle it for nearly every image.
    for rows in (slice(None, None, image.size[1] // 8 + 1), *strips(*image.size)):
        texels = as_rgba(image.pixels[rows], True).reshape(-1, 4)
        planes = np.ascontiguousarray((texels if used is None else texels[used[rows].ravel()]).T)
        if not planes.size:
            continue
        low, high = np.minimum(low, planes.min(axis=1)), np.maximum(high, planes.max(axis=1))
        spread = float(np.ptp(steps(image, np.array([[low, high]], image.dtype))[0], axis=0)[channels].max())
        if spread > (SPREAD if image.top == 255 else FINE_SPREAD):
            return None
        total, count = total + planes.sum(axis=1, dtype=float), count + planes.shape[1]
    mean = total / max(count, 1)
    return (mean, spread) if count else None
