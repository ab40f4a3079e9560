"""A material as one pane's switches leave it."""

from dataclasses import replace
from typing import Literal
from weakref import WeakKeyDictionary

from viewer.images.image import Image
from viewer.scene.material import Material, Role, Slot
from viewer.settings.records import Look

_MEANS: WeakKeyDictionary[Image, list[float]] = WeakKeyDictionary()


def _mean(slot: Slot | None) -> float:
    if slot is None or (slot.channel == 3 and slot.image.channels in (1, 3)):
        return 1.0
    image, (width, height) = slot.image, slot.image.size
    if image not in _MEANS:
        with image.glance():
            sample = image.pixels[:: height // 128 + 1, :: width // 128 + 1]
        _MEANS[image] = [float(sample[..., each].mean() / image.top) for each in range(image.channels)]
    return _MEANS[image][-1 if slot.channel == 3 else slot.channel if image.channels > 2 else 0]


def alpha_mode_of(material: Material, look: Look) -> Literal["opaque", "mask", "blend"]:
    """Coverage and hashing are ways to cut out."""
    if look.alpha_mode == "coverage" or look.alpha_mode == "hashed":
        return "mask"
    return look.alpha_mode or material.alpha_mode


def switched(material: Material, look: Look) -> Material:
    slots = material.slots
    is_layered = look.layers and look.color_map and "layer" in slots and "mask" in slots
    is_on: dict[Role, bool] = {
        "base": look.color_map,
        "layer": is_layered,
        "mask": is_layered,
        "roughness": look.reflectance_maps,
        "metalness": look.reflectance_maps,
        "emission": look.emission,
        "occlusion": look.occlusion,
        "normal": look.normal_mapping,
        # Its slope shades the surface where no normal map does.
        "height": (look.displacement if material.height_scale else look.normal_mapping)
        and not (look.normal_mapping and "normal" in slots),
    }
    mode = alpha_mode_of(material, look)
    cutoff = material.alpha_cutoff if look.alpha_cutoff is None else look.alpha_cutoff
    if look.alpha_mode == "hashed":
        cutoff = 0.0  # noise takes its place, so there is no coverage for the mips to keep
    elif mode == "mask" and cutoff <= 0:
        mode = "opaque"  # nothing is cut, and clear texels must keep their colour
    is_on["opacity"] = mode != "opaque"
    if not look.reflectance_maps:
        # The factors are usually 1, and alone would make everything rough metal.
        roughness, metalness = (_mean(slots.get(role)) for role in ("roughness", "metalness"))
        material = replace(
            material, roughness=material.roughness * roughness, metalness=material.metalness * metalness
        )
    return replace(
        material,
        slots={role: slot for role, slot in slots.items() if is_on.get(role, True)},
        solid=material.solid if look.color_map else None,
        emission=material.emission if look.emission else (0.0, 0.0, 0.0),
        alpha_mode=mode,
        alpha_cutoff=cutoff,
    )
