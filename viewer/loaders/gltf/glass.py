"""Transmission as blending, so that a cover does not hide the texture behind it."""

from dataclasses import replace

import numpy as np

from viewer.images.color import encode_srgb_bytes
from viewer.loaders.gltf.baking import Baker, as_bytes, lie_alike, mean_texel
from viewer.scene.material import Material, Slot

# How much of what is behind shows through. Clear glass keeps enough of itself to be seen.
_THROUGH_BLACK, _THROUGH_WHITE = 0.5, 0.92


def _opacity_by_map(passing: np.ndarray, through: float) -> np.ndarray:
    return as_bytes(1 - through * passing[..., :1])


def _opacity_by_metal(packed: np.ndarray, through: float, metalness: float) -> np.ndarray:
    return as_bytes(1 - through * (1 - metalness * packed[..., 2:3]))


def _opacity_by_both(passing: np.ndarray, packed: np.ndarray, through: float, metalness: float) -> np.ndarray:
    return as_bytes(1 - through * passing[..., :1] * (1 - metalness * packed[..., 2:3]))


def _cut(texels: np.ndarray, alpha: float, cutoff: float) -> np.ndarray:
    return np.dstack(
        [encode_srgb_bytes(texels[..., :3]), as_bytes(1.0 * (alpha * texels[..., 3:] >= cutoff))]
    )


def _as_blended(material: Material, baker: Baker) -> Material:
    """The same coverage under blending, where an alpha that was ignored or cut would start to count."""
    if material.alpha_mode == "blend":
        return material
    cutoff = material.alpha_cutoff if material.alpha_mode == "mask" else 0.0
    slots, alpha = dict(material.slots), material.color[3]
    if "base" in slots and slots["base"].image.has_alpha:
        slots["base"] = baker.bake("glass", [slots["base"]], _cut, alpha, cutoff)
    color = (*material.color[:3], float(alpha >= cutoff))
    return replace(material, alpha_mode="blend", color=color, slots=slots)


def as_glass(material: Material, factor: float, passing: Slot | None, baker: Baker) -> Material:
    """`factor`, times the red of `passing`, is the share of the light that goes through. Metal stops it."""
    material = _as_blended(material, baker)
    lightness = min(sum(material.color[:3]) / 3, 1.0)
    through = factor * (_THROUGH_BLACK + (_THROUGH_WHITE - _THROUGH_BLACK) * lightness)
    metalness = material.metalness
    metal = material.slots.get("metalness") if metalness else None
    if passing and metal and not lie_alike(passing, metal):
        metalness, metal = metalness * float(mean_texel(metal.image, is_color=False)[2]), None

    if passing and metal:
        opacity = baker.bake(
            "opacity", [passing, metal], _opacity_by_both, through, metalness, is_color=False
        )
    elif metal:
        opacity = baker.bake("opacity", [metal], _opacity_by_metal, through, metalness, is_color=False)
    elif passing:
        opacity = baker.bake("opacity", [passing], _opacity_by_map, through * (1 - metalness), is_color=False)
    else:
        alpha = material.color[3] * (1 - through * (1 - metalness))
        return replace(material, color=(*material.color[:3], alpha))
    return replace(material, slots={**material.slots, "opacity": opacity})
