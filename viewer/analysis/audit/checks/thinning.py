"""A cut-out whose coverage falls with the level."""

from collections.abc import Iterator

import numpy as np

from viewer.analysis.audit.checks._intrusion import onset
from viewer.analysis.audit.records import Finding, Proof, Texture, Use
from viewer.analysis.audit.used import used_texels
from viewer.images.image import Image
from viewer.images.mips import level_sizes
from viewer.images.resample import level_taps, strips

SUMMARY = "A cut-out whose coverage falls with the level"
# Of level 0's coverage. A solid shape's corners round off by less.
VISIBLE_LOSS = 0.25
# A level counts while the mesh uses this many of its texels, and this many of them should pass the cutoff:
# any shape comes apart when it is a few texels in all.
LEAST_TEXELS, LEAST_COVERED = 200, 16


def _shrunk(values: np.ndarray, size: tuple[int, int]) -> np.ndarray:
    """One channel, box-filtered to the next level."""
    if values.shape == (2 * size[1], 2 * size[0]):
        rows = np.add(values[::2], values[1::2], dtype=np.float32)
        return (rows[:, ::2] + rows[:, 1::2]) * np.float32(0.25)
    lines, down = level_taps(values.shape[0], size[1], "box", False)
    columns, across = level_taps(values.shape[1], size[0], "box", False)
    result = np.empty(size[::-1], np.float32)
    for strip in strips(*size):
        rows = np.einsum("ytx,yt->yx", values[lines[strip]], down[strip])
        result[strip] = np.einsum("yxt,xt->yx", rows[:, columns], across)
    return result


def _channel(image: Image, use: Use) -> int | None:
    """The one that cuts."""
    if use.role == "base" or (use.role == "opacity" and use.slot.channel == 3):
        return -1 if image.has_alpha else None
    return (use.slot.channel if image.channels > 2 else 0) if use.role == "opacity" else None


def _finding(texture: Texture, use: Use) -> Finding | None:
    image, material = texture.image, use.material
    if material.alpha_mode != "mask" or "mipmap" not in use.slot.min_filter:
        return None
    if (channel := _channel(image, use)) is None:
        return None
    cutoff = material.alpha_cutoff / max(material.color[3], 1e-6) * image.top
    alpha, used = image.pixels[..., channel], used_texels(texture, use, image.size)
    covered = (alpha >= cutoff) & used
    full = int(np.count_nonzero(covered)) / max(int(np.count_nonzero(used)), 1)
    if full in (0, 1):
        return None
    # Each level is judged on the share of each of its texels that the mesh uses.
    kept: list[tuple[float, tuple[float, float]]] = []
    for level, size in enumerate(level_sizes(image.size)[1:]):
        used, covered = _shrunk(used, size), _shrunk(covered, size)
        if used.sum() < LEAST_TEXELS or covered.sum() < LEAST_COVERED:
            break
        if image.stored_levels and level >= len(image.stored_levels):
            break
        alpha = image.stored_levels[level][..., channel] if image.stored_levels else _shrunk(alpha, size)
        passes = alpha >= cutoff
        y, x = np.unravel_index(np.where(passes, 0, covered).argmax(), passes.shape)
        uv = (int(x) + 0.5) / size[0], (int(y) + 0.5) / size[1]
        kept.append((float(used.sum(where=passes) / used.sum() / full), uv))
    thin = [level for level, (share, _) in enumerate(kept, 1) if share <= 1 - VISIBLE_LOSS]
    if not thin:
        return None
    worst = min(thin, key=lambda level: kept[level - 1][0])
    least, uv = kept[worst - 1]
    spec = "trilinear:mip-kernel=stored" if image.stored_levels else "trilinear"
    return Finding(
        "thinning",
        "warning",
        use,
        1 - least,
        f"At a cutoff of {material.alpha_cutoff:.3g} the cut-out thins {onset(thin[0], image.size)}: "
        f"it covers {full:.1%} of its area up close, and {full * least:.1%} at level {worst}, "
        f"a loss of {1 - least:.0%}.",
        "Keep the coverage in the mips: `texelscope bake` the image to .ktx2 or .dds with --keep-coverage "
        "(Unity: Preserve Coverage; Unreal: Do Scale Mips for Alpha Coverage). Or lower the cutoff, "
        "or hash the alpha (Godot: Transparency, Alpha Hash; three.js: Material.alphaHash).",
        Proof(spec, "trilinear:keep-coverage=on", {}, uv, min(worst, thin[0] + 1)),
    )


def find(texture: Texture) -> Iterator[Finding]:
    found = list(filter(None, (_finding(texture, use) for use in texture.uses)))
    if found:
        yield max(found, key=lambda finding: finding.figure)
