"""A normal map whose green runs against the rule. The slopes of a real surface have no curl."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from viewer.analysis.audit.checks._patches import Patches, halved, normal_patches
from viewer.analysis.audit.checks.bad_normals import fault_of
from viewer.analysis.audit.records import Finding, Proof, Repair, Severity, Texture
from viewer.images.normals import normal_encoding

SUMMARY = "A normal map whose green points down the image, where it should point up"
_CORRELATION = -0.35
_LEAST_BLOCKS = 100
_LEAST_TWIST = 0.012  # a step and a half of 8 bits
_FIX = (
    "Invert its green. Godot: Process > Normal Map Invert Y. Unity: Flip Green Channel. three.js: negate "
    "normalScale.y. Unreal expects green down, so there it is right as it is (Flip Green Channel off)."
)


def _agreement(patches: Patches) -> tuple[float, np.ndarray]:
    """Of dx/dv with dy/du, from -1 to 1, on the level where it is plainest; and each block's vote."""
    normals, used = patches.normals, patches.used.astype(np.float32)
    slopes = normals[..., :2] / normals[..., 2:].clip(0.3)
    best = 0.0, used
    for _ in range(3):
        x, y = slopes[..., 0], slopes[..., 1]
        down, right = x[:, :-1] - x[:, 1:], y[..., 1:] - y[..., :-1]
        a, b = (down[..., 1:] + down[..., :-1]) / 2, (right[:, 1:] + right[:, :-1]) / 2
        power = a * a + b * b
        counts = (used[:, 1:, 1:] * used[:, :-1, :-1] == 1) & (power > _LEAST_TWIST**2)
        # One vote a block, so that the hard edges of UV islands do not outweigh the rest.
        votes = np.where(counts, 2 * a * b / power.clip(1e-12), 0)
        if counts.sum() >= _LEAST_BLOCKS and abs(mean := float(votes.sum() / counts.sum())) > abs(best[0]):
            best = mean, votes
        slopes, used = halved(slopes), halved(used)
    return best


def find(texture: Texture) -> Iterator[Finding]:
    for use, patches in normal_patches(texture):
        agreement, votes = _agreement(patches)
        fault = fault_of(texture, patches) if agreement < _CORRELATION else None
        if agreement >= _CORRELATION or (fault and fault[0] in ("grey", "behind")):
            continue
        message = (
            "green points down the image, as for DirectX: dx/dv and dy/du correlate at "
            f"{agreement:.2f}, where "
            "green up gives a positive figure. Bumps are lit as dents from above, at every distance"
        )
        proof = Proof("aniso", "aniso:normal-convention=directx", uv=patches.place_of(-votes))
        # An image alone has no format to break the rule of.
        severity: Severity = "warning" if use.meshes else "info"
        yield Finding("normal-convention", severity, use, agreement, message, _FIX, proof)


def repair(texture: Texture, finding: Finding) -> Repair | None:
    image, encoding = texture.image, normal_encoding(texture.image)
    if any(use.role != "normal" for use in texture.uses):
        return None
    pixels, green = image.pixels.copy(), min(encoding.y, image.channels - 1)
    pixels[..., green] = (0 if encoding.signed else image.top) - pixels[..., green]
    return Repair("flipped green", replace(image, pixels=pixels, stored_levels=()))
