"""Normals that spread wider within a pixel than the highlight does (Toksvig 2005)."""

from collections.abc import Iterator

import numpy as np

from viewer.analysis.audit.checks._patches import Patches, halved, normal_patches
from viewer.analysis.audit.records import Finding, Proof, Severity, Texture, Use

SUMMARY = "Normals that vary fast under a low roughness"
_ROUGHEST = 0.4
_LEAST_SPREAD = np.radians(6)
_TIMES_WIDER = 1.5
_SHARE, _WIDE_SHARE = 0.1, 0.3
_LAST_LEVEL = 3
_FIX = (
    "Raise the roughness where the normals vary, or have the engine do so. Godot: the roughness "
    "map's Roughness > "
    "Mode and Src Normal. Unity HDRP: Geometric Specular AA. Unreal: the roughness map's Composite Texture. "
    "three.js has no such setting."
)


def _roughness(use: Use, patches: Patches) -> np.ndarray:
    values = np.full(patches.used.shape, use.material.roughness, np.float32)
    if slot := use.material.slots.get("roughness"):
        image = slot.image
        x, y = np.moveaxis((patches.uv * image.size).astype(np.intp), -1, 0)
        channel = image.channels - 1 if slot.channel == 3 else slot.channel if image.channels > 2 else 0
        with image.glance():
            read = image.pixels[y, x, channel] / np.float32(image.top)
        is_aligned = (slot.uv_set, slot.transform) == (use.slot.uv_set, use.slot.transform)
        values *= read if is_aligned else np.median(read)
    return values


def find(texture: Texture) -> Iterator[Finding]:
    for use, patches in normal_patches(texture):
        material = use.material
        if not use.meshes or material.unlit or not (material.specular or material.metalness):
            continue
        normals = patches.normals * np.array([material.normal_scale, material.normal_scale, 1], np.float32)
        mean = normals / np.linalg.norm(normals, axis=-1, keepdims=True).clip(1e-6)
        used, roughness = patches.used.astype(np.float32), None
        for level in range(1, _LAST_LEVEL + 1):
            mean, used = halved(mean), halved(used)
            length = np.linalg.norm(mean, axis=-1).clip(0.01, 1)
            spread, inside = np.sqrt(2 * (1 - length) / length), used == 1
            if not inside.any() or (spread[inside] > _LEAST_SPREAD).mean() < _SHARE:
                continue
            # Only now, since it may mean decoding another image.
            roughness = _roughness(use, patches) if roughness is None else roughness
            while roughness.shape != used.shape:
                roughness = halved(roughness)
            # GGX's lobe is about as wide as the roughness squared.
            glints = (
                inside
                & (roughness < _ROUGHEST)
                & (spread > np.maximum(_TIMES_WIDER * roughness**2, _LEAST_SPREAD))
            )
            if (share := float(glints.sum() / inside.sum())) < _SHARE:
                continue
            angle = float(np.degrees(np.median(spread[glints])))
            message = (
                f"from level {level} ({1 << level} texels a pixel), the normals in a pixel spread "
                f"by {angle:.0f} degrees "
                f"on {share:.0%} of the map, wider than the highlight at a roughness of "
                f"{np.median(roughness[glints]):.2f}"
            )
            proof = Proof("aniso", "aniso:toksvig=on", uv=patches.place_of(glints), level=level)
            is_wide = share >= _WIDE_SHARE
            severity: Severity = (
                "warning" if is_wide or np.median(roughness[glints]) < _ROUGHEST / 2 else "info"
            )
            yield Finding("sparkle", severity, use, angle, message, _FIX, proof)
            break
