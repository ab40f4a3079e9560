"""Transparent texels whose colour rims the visible ones under straight-alpha filtering."""

from collections.abc import Iterator

import numpy as np

from viewer.analysis.audit.checks._intrusion import SAMPLES, VISIBLE, is_blended, onset, patches_at, plainest
from viewer.analysis.audit.records import Finding, Proof, Repair, Texture, Use
from viewer.analysis.audit.used import used_texels
from viewer.images.spread import CLEAR, grown, spread_under_clear

SUMMARY = "Transparent texels whose colour will rim the visible ones under straight-alpha filtering"
# Of the visible outline: less is a few specks, and no rim.
LEAST_SHARE = 0.2
# A rim that starts after this level is a note; after the next, the colour has been spread far enough.
LAST_EARLY_LEVEL = 2
# A level smaller than this is a blur in any case.
LEAST_SIDE = 8
# In texels of outline: fewer are strays.
LEAST_OUTLINE = 12


def _shows_alpha(use: Use) -> bool:
    mode, cutoff = use.material.alpha_mode, use.material.alpha_cutoff
    return use.role == "base" and (mode == "blend" or (mode == "mask" and cutoff > CLEAR))


def _outline(texture: Texture, use: Use) -> np.ndarray:
    """Points, in texels, where alpha passes the cutoff, or half its peak."""
    image, material = texture.image, use.material
    alpha = np.ascontiguousarray(image.pixels[..., -1])
    if alpha.min() > CLEAR * image.top:
        return np.empty((0, 2))
    cutoff = material.alpha_cutoff / max(material.color[3], 1e-6) * image.top
    is_shown = alpha >= (cutoff if material.alpha_mode == "mask" else alpha.max() / 2)
    is_used = used_texels(texture, use, image.size)
    across = np.flatnonzero((is_shown[:, 1:] != is_shown[:, :-1]) & is_used[:, 1:] & is_used[:, :-1])
    down = np.flatnonzero((is_shown[1:] != is_shown[:-1]) & is_used[1:] & is_used[:-1])
    count, width = len(across) + len(down), image.size[0]
    chosen = np.random.default_rng(0).choice(count, min(count, SAMPLES), replace=False)
    y, x = np.divmod(across[chosen[chosen < len(across)]], max(width - 1, 1))
    v, u = np.divmod(down[chosen[chosen >= len(across)] - len(across)], width)
    return np.concatenate([np.stack([x + 1, y + 0.5], axis=1), np.stack([u + 0.5, v + 1], axis=1)])


def _shifts(texture: Texture, use: Use, points: np.ndarray, level: int) -> np.ndarray:
    patches = patches_at(points, texture.image.size, level, is_blended(use.slot, level))
    colors = patches.colors(texture.image)
    alpha = colors[3]
    own = (alpha > CLEAR) & (alpha >= (alpha * patches.is_near).max(axis=(1, 2), keepdims=True) / 2)
    # A fainter edge shows less of its colour.
    shown = np.minimum(2 * patches.mean(alpha) * use.material.color[3], 1)
    if use.material.alpha_mode == "mask":
        # A high cutoff discards the lookups that take in most.
        room = max(1 - use.material.alpha_cutoff / max(use.material.color[3], 1e-6), 0)
        shown *= np.minimum(room / (1 - patches.mean(alpha)).clip(1e-6), 1)
    return patches.shift(colors[:3], own, alpha <= CLEAR) * shown


def _finding(texture: Texture, use: Use) -> Finding | None:
    size, points = texture.image.size, _outline(texture, use)
    if len(points) < LEAST_OUTLINE:
        return None
    has_mips = "mipmap" in use.slot.min_filter
    for level in range(0 if is_blended(use.slot, 0) else 1, LAST_EARLY_LEVEL + 2 if has_mips else 1):
        if max(size) >> level < LEAST_SIDE:
            break
        shifts = _shifts(texture, use, points, level)
        is_bad = shifts >= VISIBLE
        if is_bad.mean() < LEAST_SHARE:
            continue
        shift, spec = float(shifts[is_bad].mean()), f"trilinear:level={min(level + 1, 3) if has_mips else 0}"
        return Finding(
            "halo",
            "warning" if level <= LAST_EARLY_LEVEL else "info",
            use,
            shift,
            f"The colour under transparent texels rims {is_bad.mean():.0%} of the visible outline, "
            f"which is off by {shift * 255:.0f} of 255 under straight alpha, {onset(level, size)}.",
            "Spread the visible colour under the transparent texels, as `texelscope bake` does, "
            "or premultiply (Godot: Fix Alpha Border; Unity: Alpha Is Transparency; "
            "three.js: Texture.premultiplyAlpha).",
            Proof(
                f"{spec},alpha=straight",
                f"{spec},alpha=premultiplied",
                {"view": "unlit"},
                plainest(points, shifts, size),
                -2,
            ),
        )
    return None


def find(texture: Texture) -> Iterator[Finding]:
    uses = list(filter(_shows_alpha, texture.uses))
    if uses and texture.image.has_alpha and not texture.image.premultiplied:
        found = list(filter(None, (_finding(texture, use) for use in uses)))
        if found:
            yield max(found, key=lambda finding: (finding.severity == "warning", finding.figure))


def repair(texture: Texture, finding: Finding) -> Repair | None:
    image = texture.image
    # An opaque material, or a slot that lies elsewhere, shows the colour whatever its alpha.
    hidden = {(use.material, use.slot) for use in texture.uses if _shows_alpha(use)}
    keep = np.zeros(image.size[::-1], bool)
    for use in texture.uses:
        reads_alpha_only = use.slot.channel == 3 and use.role != "base"
        if not ((use.material, use.slot) in hidden or reads_alpha_only):
            keep |= grown(used_texels(texture, use, image.size))
    filled = spread_under_clear(image, keep)
    after = _finding(Texture(filled, texture.uses, texture.scene), finding.use)
    if after and after.severity == finding.severity and after.figure > 0.75 * finding.figure:
        return None
    return Repair("spread colour under the transparent texels", image=filled)
