"""A normal map that is no such thing."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from viewer.analysis.audit.checks._patches import Patches, normal_patches
from viewer.analysis.audit.records import Finding, Proof, Repair, Severity, Texture
from viewer.images.color import decode_srgb, encode_srgb
from viewer.images.normals import normal_encoding
from viewer.images.resample import strips

SUMMARY = "A normal map that is no such thing: a height map, an sRGB-encoded one, lengths far from 1"
_GREY = 0.02
_LENGTH_ERROR = 0.15
_CURVES = {"encoded": decode_srgb, "decoded": encode_srgb}  # what was done, and what undoes it
_AS_DATA = (
    "Export it with no colour conversion. Unity: Texture Type, Normal map. Unreal: Compression Settings, "
    "Normalmap, with sRGB off. Godot: Compress > Normal Map. three.js: colorSpace = NoColorSpace."
)
_ADVICE: dict[str, tuple[Severity, str, str]] = {
    "grey": (
        "error",
        "it is grey, so it holds heights and not normals",
        "Convert it to a normal map, or use it as a bump map. Unity: Create from Grayscale. "
        "three.js: bumpMap.",
    ),
    "encoded": ("error", "it was saved through the sRGB curve, so every normal leans up and right", _AS_DATA),
    "decoded": (
        "error",
        "it was converted from sRGB to linear, so every normal leans down and left",
        _AS_DATA,
    ),
    "behind": (
        "error",
        "many of its normals point into the surface, as in an object-space map or a photograph",
        "Bake it again in tangent space.",
    ),
    "lengths": ("warning", "its vectors are not of unit length", "Renormalise it, or bake it again."),
}


def _length_error(vectors: np.ndarray) -> float:
    return float(np.median(np.abs(np.linalg.norm(vectors, axis=-1) - 1)))


def fault_of(texture: Texture, patches: Patches) -> tuple[str, float] | None:
    """Its kind, and the median error in the vectors' length."""
    encoding, stored = normal_encoding(texture.image), patches.stored[patches.used][::3, :3]
    vectors = patches.vectors[patches.used][::3]
    if not (encoding.signed or encoding.x or encoding.y != 1):
        error = _length_error(2 * stored - 1)
        if np.quantile(np.ptp(stored, axis=-1), 0.95) < _GREY:
            return "grey", error
        for kind, undo in _CURVES.items():
            undone = 2 * undo(stored) - 1
            # Real normals lean every way alike.
            is_centred = np.abs(np.median(undone[:, :2], axis=0)).max() < 0.15
            if is_centred and (_length_error(undone) < error / 2 or not encoding.has_z):
                return kind, error
    error = _length_error(vectors)
    if (vectors[:, 2] < -0.1).mean() > 0.25:
        return "behind", error
    return ("lengths", error) if error > _LENGTH_ERROR else None


def find(texture: Texture) -> Iterator[Finding]:
    for use, patches in normal_patches(texture):
        if fault := fault_of(texture, patches):
            severity, cause, fix = _ADVICE[fault[0]]
            message = f"{cause}: lengths are off by {fault[1]:.2f} (median), at every level and distance"
            proof = Proof(
                "aniso", "aniso:normal-mapping=off", {"view": "normals"}, patches.place_of(patches.used)
            )
            yield Finding("bad-normals", severity, use, fault[1], message, fix, proof)


def repair(texture: Texture, finding: Finding) -> Repair | None:
    image, fault = texture.image, fault_of(texture, dict(normal_patches(texture))[finding.use])
    is_only_normals = all(use.role == "normal" for use in texture.uses)
    if not fault or fault[0] in ("grey", "behind") or not is_only_normals or image.channels < 3:
        return None
    pixels, is_signed = image.pixels.copy(), normal_encoding(image).signed
    for strip in strips(*image.size):
        stored = pixels[strip, :, :3] / np.float32(image.top)
        stored = _CURVES[fault[0]](stored) if fault[0] in _CURVES else stored
        vectors = stored if is_signed else 2 * stored - 1
        vectors /= np.linalg.norm(vectors, axis=-1, keepdims=True).clip(1e-6)
        stored = (vectors if is_signed else 0.5 + 0.5 * vectors) * image.top
        pixels[strip, :, :3] = stored if image.is_linear else np.rint(stored)
    change = "undid the sRGB conversion" if fault[0] in _CURVES else "renormalised"
    return Repair(change, replace(image, pixels=pixels, stored_levels=()))
