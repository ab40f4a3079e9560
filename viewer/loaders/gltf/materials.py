"""Materials, with their textures and samplers."""

import math
from dataclasses import replace
from typing import Literal

from viewer.errors import InputError
from viewer.images.image import Image
from viewer.loaders.gltf.container import EXTENSIONS, Container, embedded_bytes
from viewer.loaders.gltf.records import Record, brief
from viewer.loaders.images import decode_image
from viewer.loaders.lookup import placeholder
from viewer.scene.material import MagFilter, Material, MinFilter, Role, Slot, UvTransform, Wrap

# Clamp-to-border is not in the specification, but exporters pass OpenGL's value through.
_WRAPS: dict[int, Wrap] = {10497: "repeat", 33648: "mirror", 33071: "clamp", 33069: "border"}
_MIN_FILTERS: dict[int, MinFilter] = {
    9728: "nearest",
    9729: "linear",
    9984: "nearest-mipmap-nearest",
    9985: "linear-mipmap-nearest",
    9986: "nearest-mipmap-linear",
    9987: "linear-mipmap-linear",
}
_MAG_FILTERS: dict[int, MagFilter] = {
    code: "nearest" if name.startswith("nearest") else "linear" for code, name in _MIN_FILTERS.items()
}
_ALPHA_MODES: dict[str, Literal["opaque", "mask", "blend"]] = {
    "OPAQUE": "opaque",
    "MASK": "mask",
    "BLEND": "blend",
}
_BRIGHTEST = 1e30  # leaves room in float32 for sums of samples
_OLDER_MODEL = "KHR_materials_pbrSpecularGlossiness"
# The last two only tune the highlight, and are in most exports.
_UNREMARKED = (*EXTENSIONS, _OLDER_MODEL, "KHR_materials_ior", "KHR_materials_specular")


class Materials:
    """Reads a file's materials, decoding an image once however many of them use it."""

    def __init__(self, container: Container) -> None:
        self._container = container
        self._images: dict[int | str, Image | None] = {}

    def read(self, index: int | None) -> tuple[Material, list[int]]:
        """A material, and the one or two TEXCOORD_n that its slots' `uv_set` 0 and 1 stand for."""
        root = self._container.root
        record = Record({}, "default", root) if index is None else root.item("materials", index)
        for name in list(record.child("extensions").fields)[:16]:
            if name not in _UNREMARKED:
                self._container.warn(f"{brief(name)} is not supported; its materials are shown without it")
        pbr = record.child("pbrMetallicRoughness")
        normal, occlusion = record.child("normalTexture"), record.child("occlusionTexture")
        uses: dict[Role, tuple[Record, int]] = {
            "base": (pbr.child("baseColorTexture"), 0),
            "emission": (record.child("emissiveTexture"), 0),
            "normal": (normal, 0),
            "roughness": (pbr.child("metallicRoughnessTexture"), 1),
            "metalness": (pbr.child("metallicRoughnessTexture"), 2),
            "occlusion": (occlusion, 0),
        }
        color = pbr.numbers("baseColorFactor", (1, 1, 1, 1))
        roughness, metalness = pbr.number("roughnessFactor", 1), pbr.number("metallicFactor", 1)
        # With no fallback of its own, the older model's diffuse part is better than a bare mesh.
        if not pbr.fields and (older := record.extension(_OLDER_MODEL)):
            self._container.warn("specular-glossiness materials show only their diffuse part")
            uses["base"] = (older.child("diffuseTexture"), 0)
            color, metalness = older.numbers("diffuseFactor", color), 0.0
        slots = {
            role: slot
            for role, (use, channel) in uses.items()
            if use.fields and (slot := self._slot(use, role, channel))
        }
        slots, uv_sets = self._within_two_sets(record, slots)

        boost = record.extension("KHR_materials_emissive_strength")
        strength = boost.number("emissiveStrength", 1) if boost else 1
        # The factor is usually white, and would flood the surface without its texture.
        if uses["emission"][0].fields and "emission" not in slots:
            strength = 0
        factor = record.numbers("emissiveFactor", (0, 0, 0))
        glow = [min(max(value * strength, 0.0), _BRIGHTEST) for value in factor]
        material = Material(
            name=record.text("name", record.where),
            color=(max(color[0], 0.0), max(color[1], 0.0), max(color[2], 0.0), _unit(color[3])),
            roughness=_unit(roughness),
            metalness=_unit(metalness),
            emission=(glow[0], glow[1], glow[2]),
            normal_scale=normal.number("scale", 1),
            occlusion_strength=_unit(occlusion.number("strength", 1)),
            alpha_mode=record.choice("alphaMode", _ALPHA_MODES, "OPAQUE"),
            alpha_cutoff=record.number("alphaCutoff", 0.5),
            unlit=record.extension("KHR_materials_unlit") is not None,
            double_sided=record.flag("doubleSided"),
            slots=slots,
        )
        return material, uv_sets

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

    def _slot(self, use: Record, role: Role, channel: int) -> Slot | None:
        texture = use.follow("index", "textures")
        image = self._texture_image(texture) or (placeholder() if role == "base" else None)
        if image is None:
            return None
        sampler = texture.follow("sampler", "samplers") if "sampler" in texture else Record({}, "")
        mapping = use.extension("KHR_texture_transform") or Record({}, "")
        return Slot(
            image,
            uv_set=mapping.integer("texCoord", use.integer("texCoord", 0)),
            transform=_uv_transform(mapping),
            wrap=(sampler.choice("wrapS", _WRAPS, 10497), sampler.choice("wrapT", _WRAPS, 10497)),
            min_filter=sampler.choice("minFilter", _MIN_FILTERS, 9987),
            mag_filter=sampler.choice("magFilter", _MAG_FILTERS, 9729),
            channel=channel,
        )

    def _texture_image(self, texture: Record) -> Image | None:
        # The extensions' sources come before the fallback, but for KTX2, which is only tried to be named.
        owners = [texture.extension("EXT_texture_webp"), texture.extension("MSFT_texture_dds"), texture]
        owners.append(None if "source" in texture else texture.extension("KHR_texture_basisu"))
        sources = [owner.follow("source", "images") for owner in owners if owner and "source" in owner]
        if not sources:
            self._container.warn(f"{texture.where} has no image in a supported form")
        return next(filter(None, map(self._image, sources)), None)

    def _image(self, record: Record) -> Image | None:
        key = record.text("uri") if "uri" in record else record.index("bufferView", "bufferViews")
        if key not in self._images:
            self._images[key] = self._decode(record)
        return self._images[key]

    def _decode(self, record: Record) -> Image | None:
        container = self._container
        if "uri" not in record:
            data = bytes(container.view_bytes(record.follow("bufferView", "bufferViews")))
        elif (embedded := embedded_bytes(record)) is not None:
            data = embedded
        else:
            return container.companions.image(container.file_name(record.text("uri")), color=False)
        try:
            name = brief(record.text("name", "") or record.where).strip('"')
            return decode_image(data, name, container.log)
        except InputError as error:
            container.warn(str(error))
            return None


def _uv_transform(mapping: Record) -> UvTransform:
    """Scale, turn, then shift. The turn is anticlockwise as the image is seen, with v running down."""
    (x, y), (sx, sy) = mapping.numbers("offset", (0, 0)), mapping.numbers("scale", (1, 1))
    angle = mapping.number("rotation", 0)
    cos, sin = math.cos(angle), math.sin(angle)
    return (cos * sx, sin * sy, float(x), -sin * sx, cos * sy, float(y))


def _unit(value: float) -> float:
    return min(max(float(value), 0.0), 1.0)
