"""A loaded scene as a new document, for sources that are not glTF."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np

from viewer.errors import InputError
from viewer.images.image import Image
from viewer.loaders.files import is_file, read_bytes
from viewer.loaders.gltf.baking import Baker, as_bytes, lie_alike
from viewer.loaders.gltf.records import Invalid
from viewer.loaders.images import decode_image
from viewer.loaders.log import LoadLog
from viewer.loaders.lookup import placeholder
from viewer.output.baking.gltf.document import Document, Json, media_type
from viewer.output.baking.gltf.png import plain_image, png_bytes
from viewer.scene.material import COLOR_ROLES, IDENTITY_UV, Material, Role, Slot
from viewer.scene.model import Mesh
from viewer.scene.scene import Scene
from viewer.scene.tangents import with_tangents

_WRAPS = {"repeat": 10497, "mirror": 33648, "clamp": 33071, "border": 33071}
_FILTERS = {
    "nearest": 9728,
    "linear": 9729,
    "nearest-mipmap-nearest": 9984,
    "linear-mipmap-nearest": 9985,
    "nearest-mipmap-linear": 9986,
    "linear-mipmap-linear": 9987,
}
_FLOAT, _UNSIGNED_INT, _VERTICES, _INDICES = 5126, 5125, 34962, 34963


def _with_opacity(base: np.ndarray, opacity: np.ndarray, channel: int) -> np.ndarray:
    """Both are given as stored, not as light."""
    return as_bytes(np.dstack([base[..., :3], base[..., 3] * opacity[..., channel]]))


def _packed(first: np.ndarray, second: np.ndarray, picks: tuple[tuple[int, int] | None, ...]) -> np.ndarray:
    """Each channel is (which image, which of its channels), or else 1."""
    ones = np.ones_like(first[..., 0])
    return as_bytes(np.dstack([(first, second)[pick[0]][..., pick[1]] if pick else ones for pick in picks]))


def _unit(*values: float) -> list[float]:
    return [min(max(float(value), 0.0), 1.0) for value in values]


def scene_document(scene: Scene, path: Path, log: LoadLog) -> Document:
    writer = _Writer(path, log)
    document = writer.document
    primitives = [writer.primitive(mesh) for mesh in with_tangents(scene.model).meshes]
    node: Json = {"name": Path(scene.name).stem, "mesh": document.add("meshes", {"primitives": primitives})}
    if scene.model.origin.any():
        node["translation"] = scene.model.origin.tolist()
    document.root["scene"] = document.add("scenes", {"nodes": [document.add("nodes", node)]})
    log.warn(f"{path}: written as one mesh, with a primitive for each material; any groups are not kept")
    return document


class _Writer:
    def __init__(self, path: Path, log: LoadLog) -> None:
        self.document = Document({"asset": {"version": "2.0", "generator": "Texelscope"}})
        self._baker, self._log = Baker(self.document.opened(path, log)), log
        self._materials: dict[Material, int] = {}
        self._images: dict[tuple[Image, bool], int] = {}

    def primitive(self, mesh: Mesh) -> Json:
        material = mesh.material
        if material not in self._materials:
            self._materials[material] = self.document.add("materials", self._material(material))
        arrays = {"POSITION": mesh.positions, "NORMAL": mesh.normals}
        if mesh.tangents is not None:
            arrays["TANGENT"] = mesh.tangents
        if mesh.colors is not None:
            arrays["COLOR_0"] = mesh.colors.clip(0, 1)
        if material.slots or mesh.projected < 1:
            arrays |= {f"TEXCOORD_{number}": uv for number, uv in enumerate(mesh.uvs)}
            if mesh.projected:
                self._lose(material, "triangles with no UVs are given box-projected ones")
        return {
            "attributes": {
                name: self._accessor(values, name == "POSITION") for name, values in arrays.items()
            },
            "indices": self._accessor(mesh.triangles.reshape(-1, 1)),
            "material": self._materials[material],
        }

    def _accessor(self, values: np.ndarray, bounded: bool = False) -> int:
        is_indices = values.shape[1] == 1
        values = np.asarray(values, "<u4" if is_indices else "<f4")
        view = self.document.store(values.tobytes()) | {"target": _INDICES if is_indices else _VERTICES}
        accessor = {
            "bufferView": self.document.add("bufferViews", view),
            "componentType": _UNSIGNED_INT if is_indices else _FLOAT,
            "count": len(values),
            "type": "SCALAR" if is_indices else f"VEC{values.shape[1]}",
        }
        if bounded:
            accessor |= {"min": values.min(axis=0).tolist(), "max": values.max(axis=0).tolist()}
        return self.document.add("accessors", accessor)

    def _lose(self, material: Material, what: str) -> None:
        self._baker.warn(f"material {material.name!r}: {what}")

    def _extend(self, owner: Json, name: str, fields: Json) -> None:
        owner.setdefault("extensions", {})[name] = fields
        used = self.document.root.setdefault("extensionsUsed", [])
        if name not in used:
            used.append(name)

    def _material(self, material: Material) -> Json:
        if material.mapping != "uv" or material.solid:
            raise Invalid("its texture coordinates are computed for each pixel, which glTF cannot describe")
        roughness, metalness = _unit(material.roughness, material.metalness)
        pbr = {"baseColorFactor": _unit(*material.color), "roughnessFactor": roughness}
        record: Json = {"name": material.name, "pbrMetallicRoughness": pbr | {"metallicFactor": metalness}}
        record |= {"alphaMode": material.alpha_mode.upper(), "doubleSided": material.double_sided}
        if material.alpha_mode == "mask":
            record["alphaCutoff"] = material.alpha_cutoff
        if (strength := float(max(*material.emission, 1))) > 1:
            self._extend(record, "KHR_materials_emissive_strength", {"emissiveStrength": strength})
        record["emissiveFactor"] = _unit(*(value / strength for value in material.emission))
        if material.unlit:
            self._extend(record, "KHR_materials_unlit", {})
        elif (material.specular, material.reflectance) != (1, Material.reflectance):
            tint = [max(float(value), 0.0) / Material.reflectance[0] for value in material.reflectance]
            fields = {"specularFactor": _unit(material.specular)[0], "specularColorFactor": tint}
            self._extend(record, "KHR_materials_specular", fields)
        homes: dict[Role, tuple[Json, str, Json]] = {
            "base": (record["pbrMetallicRoughness"], "baseColorTexture", {}),
            "roughness": (record["pbrMetallicRoughness"], "metallicRoughnessTexture", {}),
            "emission": (record, "emissiveTexture", {}),
            "normal": (record, "normalTexture", {"scale": float(material.normal_scale)}),
            "occlusion": (record, "occlusionTexture", {"strength": _unit(material.occlusion_strength)[0]}),
        }
        for role, slot in self._slots(material).items():
            if role in homes:
                owner, key, more = homes[role]
                owner[key] = self._info(material, slot, role) | more
            else:
                self._lose(material, f"its {role} map, {slot.image.name}, has no place in glTF: left out")
        return record

    def _slots(self, material: Material) -> dict[Role, Slot]:
        """With opacity in the base colour's alpha, and metalness packed with roughness."""
        slots = {role: slot for role, slot in material.slots.items() if slot.image is not placeholder()}
        if len(slots) < len(material.slots):
            self._lose(material, "a texture that could not be read is left out")

        def pack(purpose: str, pair: list[Slot], *picks: tuple[int, int] | None) -> Slot:
            return self._baker.bake(purpose, [pair[0], pair[-1]], _packed, picks, is_color=False)

        base, opacity = slots.get("base"), slots.get("opacity")
        if opacity and not base:
            slots["base"] = pack("alpha", [slots.pop("opacity")], None, None, None, (0, opacity.channel))
        elif opacity and base and lie_alike(base, opacity):
            base = replace(base, image=plain_image(base.image, ["base"])) if base.image.is_linear else base
            pair = [base, slots.pop("opacity")]
            slots["base"] = self._baker.bake(
                "colour and alpha", pair, _with_opacity, opacity.channel, is_color=False
            )
        rough, metal = slots.get("roughness"), slots.get("metalness")
        if metal and (not rough or lie_alike(rough, metal)):
            picks = (0, rough.channel) if rough else None, (1, metal.channel)
            slots["roughness"] = pack(
                "metallic-roughness", [rough or metal, slots.pop("metalness")], None, *picks
            )
        elif rough and (rough.channel != 1 or material.metalness):
            slots["roughness"] = pack("roughness", [rough], None, (0, rough.channel), None)
        if (occlusion := slots.get("occlusion")) and occlusion.channel:
            slots["occlusion"] = pack("occlusion", [occlusion], (0, occlusion.channel))
        return slots

    def _shared(self, table: str, item: Json) -> int:
        items = self.document.root.get(table, [])
        return items.index(item) if item in items else self.document.add(table, item)

    def _info(self, material: Material, slot: Slot, role: Role) -> Json:
        if "border" in slot.wrap:
            self._lose(material, "glTF has no border colour, so its maps are clamped to their edge")
        sampler = {"wrapS": _WRAPS[slot.wrap[0]], "wrapT": _WRAPS[slot.wrap[1]]}
        sampler |= {"minFilter": _FILTERS[slot.min_filter], "magFilter": _FILTERS[slot.mag_filter]}
        texture = {"source": self._image(slot.image, role), "sampler": self._shared("samplers", sampler)}
        info: Json = {"index": self._shared("textures", texture), "texCoord": slot.uv_set}
        if slot.transform != IDENTITY_UV:
            a, b, x, c, d, y = map(float, slot.transform)
            angle = math.atan2(-c, a) if c else 0.0
            cos, sin = math.cos(angle), math.sin(angle)
            fields = {"offset": [x, y], "rotation": angle, "scale": [a * cos - c * sin, b * sin + d * cos]}
            self._extend(info, "KHR_texture_transform", fields)
        return info

    def _image(self, image: Image, role: Role) -> int:
        key = image, image.is_linear and role in COLOR_ROLES
        if key not in self._images:
            if image.stored_levels or image.is_linear:
                self._baker.warn(f"{image.name} becomes a PNG, which has no mips and no values over 1")
            with image.glance():
                data = self._own_file(image) or png_bytes(plain_image(image, [role]))
            view = self.document.add("bufferViews", self.document.store(data))
            record = {"name": image.name, "bufferView": view, "mimeType": media_type(data)}
            self._images[key] = self.document.add("images", record)
        return self._images[key]

    def _own_file(self, image: Image) -> bytes | None:
        """The PNG or JPEG that it came from, unless the loader changed its texels."""
        for path in sorted(self._log.files):
            if path.name == image.name and is_file(path):
                try:
                    data = read_bytes(path)
                    fits = media_type(data) in ("image/png", "image/jpeg")
                    if fits and np.array_equal(decode_image(data, path.name, LoadLog()).pixels, image.pixels):
                        return data
                except InputError:
                    continue
        return None
