"""Materials, and the extensions that change them."""

from dataclasses import replace
from typing import Literal

from viewer.loaders.gltf.baking import Baker, mean_texel
from viewer.loaders.gltf.container import Container
from viewer.loaders.gltf.glass import as_glass
from viewer.loaders.gltf.glossiness import from_glossiness
from viewer.loaders.gltf.records import Record, brief
from viewer.loaders.gltf.textures import METADATA, Textures
from viewer.scene.material import Material, Role, Slot

_ALPHA_MODES: dict[str, Literal["opaque", "mask", "blend"]] = {
    "OPAQUE": "opaque",
    "MASK": "mask",
    "BLEND": "blend",
}
_BRIGHTEST = 1e30  # leaves room in float32 for sums of samples
_GLOSSINESS = "KHR_materials_pbrSpecularGlossiness"
_READ = (
    _GLOSSINESS,
    "KHR_materials_emissive_strength",
    "KHR_materials_ior",
    "KHR_materials_specular",
    "KHR_materials_transmission",
    "KHR_materials_unlit",
    *METADATA,
)
# Layers that are not drawn, each with the field that turns it on. All are off by default.
_LEFT_OUT = {
    "KHR_materials_anisotropy": "anisotropyStrength",
    "KHR_materials_clearcoat": "clearcoatFactor",
    "KHR_materials_diffuse_transmission": "diffuseTransmissionFactor",
    "KHR_materials_dispersion": "dispersion",
    "KHR_materials_iridescence": "iridescenceFactor",
    "KHR_materials_sheen": "sheenColorFactor",
    "KHR_materials_volume": "thicknessFactor",
}


class Materials:
    """Reads a file's materials, which share their images."""

    def __init__(self, container: Container) -> None:
        self._container = container
        self._textures, self._baker = Textures(container), Baker(container)

    def read(self, index: int | None) -> tuple[Material, list[int]]:
        """A material, and the one or two TEXCOORD_n that its slots' `uv_set` 0 and 1 stand for."""
        root = self._container.root
        record = Record({}, "default", root) if index is None else root.item("materials", index)
        self._name_left_out(record)
        material, older = self._common(record), record.extension(_GLOSSINESS)
        pbr = record.child("pbrMetallicRoughness")
        # Beside the older model, metallic-roughness is a fallback; unlit is defined on it, though.
        if older and not (material.unlit and pbr.fields):
            material = self._glossy(material, older)
        else:
            material = self._with_reflection(self._metallic(material, pbr), record)
        if (glass := record.extension("KHR_materials_transmission")) and not material.unlit:
            material = self._transmissive(material, glass)
        slots, uv_sets = self._within_two_sets(record, material.slots)
        return replace(material, slots=slots), uv_sets

    def _name_left_out(self, record: Record) -> None:
        extensions = record.child("extensions")
        for name in list(extensions.fields)[:32]:
            if name in _READ or name not in extensions:
                continue
            if name in _LEFT_OUT and extensions.child(name).fields.get(_LEFT_OUT[name]) in (None, 0, [0] * 3):
                continue
            self._container.warn(f"{brief(name)} is not supported; its materials are shown without it")
        for name in list(record.child("pbrMetallicRoughness").child("extensions").fields)[:16]:
            self._container.warn(f"{brief(name)} is not supported; its materials are shown without it")

    def _slots(self, uses: dict[Role, tuple[Record, int]]) -> dict[Role, Slot]:
        found = {role: self._textures.slot(use, role, channel) for role, (use, channel) in uses.items()}
        return {role: slot for role, slot in found.items() if slot}

    def _common(self, record: Record) -> Material:
        """What both models of reflection share."""
        normal, occlusion = record.child("normalTexture"), record.child("occlusionTexture")
        emission = record.child("emissiveTexture")
        slots = self._slots({"emission": (emission, 0), "normal": (normal, 0), "occlusion": (occlusion, 0)})
        boost = record.extension("KHR_materials_emissive_strength")
        strength = boost.number("emissiveStrength", 1) if boost else 1
        # The factor is usually white, and would flood the surface without its texture.
        if emission.fields and "emission" not in slots:
            strength = 0
        factor = record.numbers("emissiveFactor", (0, 0, 0))
        glow = [min(max(value * strength, 0.0), _BRIGHTEST) for value in factor]
        return Material(
            name=record.text("name", record.where),
            emission=(glow[0], glow[1], glow[2]),
            normal_scale=normal.number("scale", 1),
            occlusion_strength=_unit(occlusion.number("strength", 1)),
            alpha_mode=record.choice("alphaMode", _ALPHA_MODES, "OPAQUE"),
            alpha_cutoff=record.number("alphaCutoff", 0.5),
            unlit=record.extension("KHR_materials_unlit") is not None,
            double_sided=record.flag("doubleSided"),
            slots=slots,
        )

    def _colored(self, material: Material, record: Record, name: str) -> Material:
        """The base colour goes first among the slots, so that its UV set is always kept."""
        red, green, blue, alpha = record.numbers(f"{name}Factor", (1, 1, 1, 1))
        color = max(red, 0.0), max(green, 0.0), max(blue, 0.0), _unit(alpha)
        base = self._slots({"base": (record.child(f"{name}Texture"), 0)})
        return replace(material, color=color, slots=base | material.slots)

    def _metallic(self, material: Material, pbr: Record) -> Material:
        material, packed = self._colored(material, pbr, "baseColor"), pbr.child("metallicRoughnessTexture")
        return replace(
            material,
            roughness=_unit(pbr.number("roughnessFactor", 1)),
            metalness=_unit(pbr.number("metallicFactor", 1)),
            slots=material.slots | self._slots({"roughness": (packed, 1), "metalness": (packed, 2)}),
        )

    def _glossy(self, material: Material, older: Record) -> Material:
        material = self._colored(material, older, "diffuse")
        if material.unlit:
            return material
        self._container.warn("specular-glossiness materials were converted to metallic-roughness")
        factors = [*older.numbers("specularFactor", (1, 1, 1)), older.number("glossinessFactor", 1)]
        use = older.child("specularGlossinessTexture")
        slot = self._textures.slot(use, "roughness")
        # The factors are usually 1, and without their map would make everything a mirror.
        if use.fields and slot is None:
            return material
        return from_glossiness(material, tuple(map(_unit, factors)), slot, self._baker)

    def _with_reflection(self, material: Material, record: Record) -> Material:
        if glass := record.extension("KHR_materials_ior"):
            # 0 stands for infinity, which the formula gives too: all is reflected.
            ior = max(glass.number("ior", 1.5), 0.0)
            head_on = round(((ior - 1) / (ior + 1)) ** 2, 12)
            material = replace(material, reflectance=(head_on, head_on, head_on))
        tuning = record.extension("KHR_materials_specular")
        if tuning is None:
            return material
        strength = tuning.number("specularFactor", 1) * self._mean_of(tuning, "specularTexture")[3]
        factor = tuning.numbers("specularColorFactor", (1, 1, 1))
        parts = zip(material.reflectance, factor, self._mean_of(tuning, "specularColorTexture"), strict=False)
        red, green, blue = (_unit(head_on * tint * texel) for head_on, tint, texel in parts)
        return replace(material, specular=_unit(strength), reflectance=(red, green, blue))

    def _mean_of(self, tuning: Record, key: str) -> list[float]:
        slot = self._textures.slot(tuning.child(key), "roughness")
        if slot is None:
            return [1.0] * 4
        self._container.warn(f"KHR_materials_specular's {key} is not drawn; its mean stands in for it")
        return list(mean_texel(slot.image, is_color=True).tolist())

    def _transmissive(self, material: Material, glass: Record) -> Material:
        factor = _unit(glass.number("transmissionFactor", 0))
        if factor == 0:
            return material
        if material.metalness == 1 and "metalness" not in material.slots:
            self._container.warn("KHR_materials_transmission does nothing where metallicFactor is 1")
            return material
        self._container.warn("KHR_materials_transmission is shown as blending; nothing refracts")
        slot = self._textures.slot(glass.child("transmissionTexture"), "opacity")
        return as_glass(material, factor, slot, self._baker)

    def _within_two_sets(self, record: Record, slots: dict[Role, Slot]) -> tuple[dict[Role, Slot], list[int]]:
        used = list(dict.fromkeys(slot.uv_set for slot in slots.values()))
        if len(used) > 2:
            self._container.warn(f"{record.where} uses over two UV sets; textures on the rest are left out")
        kept = [0, 1] if set(used) <= {0, 1} else used[:2]
        return {
            role: replace(slot, uv_set=kept.index(slot.uv_set))
            for role, slot in slots.items()
            if slot.uv_set in kept
        }, kept


def _unit(value: float) -> float:
    return min(max(float(value), 0.0), 1.0)
