"""UV islands that take in foreign colour."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from viewer.analysis.audit.checks._intrusion import VISIBLE, is_blended, onset, patches_at, plainest
from viewer.analysis.audit.checks._outlines import Outline, outline_of
from viewer.analysis.audit.records import Finding, Proof, Repair, Texture, Use
from viewer.analysis.audit.used import used_texels
from viewer.images.spread import grown, spread
from viewer.scene.material import COLOR_ROLES

SUMMARY = "UV islands that take in foreign colour, and the first level at which they do"
# Every atlas bleeds in the end. Up to this level it does so at ordinary distances...
LAST_EARLY_LEVEL = 2
# ...and the next is worth a note in an image this large, since it still fills much of the screen.
LARGE_SIDE = 1024
# A level smaller than this is a blur in any case.
LEAST_SIDE = 16
# Of the islands' outlines, over and above twice what the picture's own edges would give anywhere.
# A picture that is merely cropped along one of its own lines stays under it.
LEAST_SHARE = 0.3


@dataclass(frozen=True)
class _Bleed:
    use: Use
    level: int
    share: float
    shift: float
    is_from_neighbours: bool
    uv: tuple[float, float]


def _used_by_any(texture: Texture, centres: bool) -> np.ndarray:
    masks = [used_texels(texture, use, texture.image.size, centres) for use in texture.uses]
    return masks[0] if len(masks) == 1 else np.logical_or.reduce(masks)


def _shifts(texture: Texture, use: Use, outline: Outline, level: int, within: bool = False) -> np.ndarray:
    """At the outline's points; or, as a control, at points `within` the islands."""
    image = texture.image
    points = outline.interior if within else outline.points
    patches = patches_at(points, image.size, level, is_blended(use.slot, level))
    colors = patches.colors(image)
    is_used = used_texels(texture, use, image.size, centres=True)[patches.y, patches.x]
    across, down = outline.outwards.astype(np.float32).T[..., None, None]
    own = is_used & (patches.dx * across + patches.dy * down < 0.1)
    foreign = (is_used & ~own if within else ~own).astype(np.float32)
    if use.role == "base" and use.material.alpha_mode != "opaque":
        # A transparent gutter adds no colour of its own; what it does under straight alpha is a halo.
        foreign *= colors[3]
        colors[:3] *= colors[3]
    elif use.role in (*COLOR_ROLES, "normal"):
        colors = colors[:3]
    else:
        colors = colors[use.slot.channel, None]
    return patches.shift(colors, own, foreign)


def _levels(texture: Texture, use: Use) -> list[int]:
    side = max(texture.image.size)
    last = LAST_EARLY_LEVEL + (side >= LARGE_SIDE) if "mipmap" in use.slot.min_filter else 0
    levels = [level for level in range(last + 1) if side >> level >= LEAST_SIDE]
    return [level for level in levels if level or is_blended(use.slot, 0)]


def _bleed(texture: Texture, use: Use) -> _Bleed | None:
    if not use.meshes or use.material.mapping != "uv" or use.role == "environment":
        return None
    if (outline := outline_of(use)) is None:
        return None
    size = texture.image.size
    for level in _levels(texture, use):
        shifts = _shifts(texture, use, outline, level)
        is_bad = shifts >= VISIBLE
        if (share := float(is_bad.mean())) < LEAST_SHARE:
            continue
        if share < LEAST_SHARE + 2 * (_shifts(texture, use, outline, level, within=True) >= VISIBLE).mean():
            continue
        beyond = (outline.points + outline.outwards * max(0.75 * 2**level, 1))[is_bad]
        x, y = beyond.astype(int).clip(0, np.array(size) - 1).T
        is_from_neighbours = bool(_used_by_any(texture, centres=True)[y, x].mean() > 0.5)
        uv = plainest(outline.points - 0.5 * outline.outwards, shifts, size)
        return _Bleed(use, level, share, float(shifts[is_bad].mean()), is_from_neighbours, uv)
    return None


def _worst(texture: Texture) -> _Bleed | None:
    bleeds = filter(None, (_bleed(texture, use) for use in texture.uses))
    return min(bleeds, key=lambda bleed: (bleed.level, -bleed.share), default=None)


def _proof(bleed: _Bleed) -> Proof:
    options = {"view": "unlit"} if bleed.use.role == "base" else {}
    if "mipmap" not in bleed.use.slot.min_filter:
        return Proof("bilinear", "nearest", options, bleed.uv, -3)
    # Up close, and held to the level: at its own distance the foreign line is under a pixel wide.
    fault = "trilinear" if is_blended(bleed.use.slot, 1) else "nearest-mip"
    return Proof(f"{fault}:level={bleed.level}", "nearest", options, bleed.uv, -2)


def find(texture: Texture) -> Iterator[Finding]:
    if (bleed := _worst(texture)) is None:
        return
    padding = 2 ** (_levels(texture, bleed.use)[-1] + 1)
    if bleed.is_from_neighbours:
        source = "neighbouring islands"
        fix = (
            f"Repack the UVs with {2 * padding} texels between islands and pad each "
            "(Unity: the atlas's Padding; Godot: a TileSet atlas's Use Texture Padding), "
            "or put the tiles in a texture array. For a grid of N-texel tiles, --clamp-tile N shows the cure."
        )
    else:
        source = "the texels round them"
        fix = (
            f"Extend each island's colour by {padding} texels or more (the margin, padding or dilation "
            "of the tool that made it); `texelscope bake` does so."
        )
    yield Finding(
        "bleeding",
        "warning" if bleed.level <= LAST_EARLY_LEVEL else "info",
        bleed.use,
        bleed.share,
        f"UV islands take in colour from {source} {onset(bleed.level, texture.image.size)}: "
        f"{bleed.share:.0%} of their outline is off, by {bleed.shift * 255:.0f} of 255 on average.",
        fix,
        _proof(bleed),
    )


def repair(texture: Texture, finding: Finding) -> Repair | None:
    """None where it would not help: no filling parts islands that touch."""
    image, before = texture.image, _worst(texture)
    if before is None:
        return None
    inside, touched = _used_by_any(texture, centres=True), _used_by_any(texture, centres=False)
    sources = inside | (touched & ~grown(inside))  # with slivers, which cover no texel's centre
    pixels = spread(image.pixels, sources)
    # Bilinear lookups reach one texel past an island. Those stay, unless they are the fault itself.
    keep = grown(touched)
    if before.level == 0:
        rim = np.nonzero(keep & ~sources)
        keep[rim] = (
            np.abs(pixels[rim].astype(np.float32) - image.pixels[rim]).max(axis=1) < VISIBLE * image.top
        )
    np.copyto(pixels, image.pixels, where=keep[..., None])
    if image.has_alpha and any(
        use.role == "base" and use.material.alpha_mode != "opaque" for use in texture.uses
    ):
        # A transparent gutter stays so: filling it would change how edges fade.
        if image.premultiplied:
            np.copyto(pixels, image.pixels, where=image.pixels[..., -1:] < pixels[..., -1:])
        np.minimum(pixels[..., -1], image.pixels[..., -1], out=pixels[..., -1])
    padded = replace(image, pixels=pixels, stored_levels=())
    after = _worst(Texture(padded, texture.uses, texture.scene))
    if after and (after.level, -after.share) <= (before.level, -0.75 * before.share):
        return None
    return Repair("spread colour around the UV islands", image=padded)
