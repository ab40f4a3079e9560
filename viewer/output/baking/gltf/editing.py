"""Repairs, as edits to a document. What another user shares is copied first, and no index in use moves."""

import copy
from collections import Counter
from collections.abc import Hashable, Iterable
from typing import Any

from viewer.output.baking.gltf.document import Document, Json, objects
from viewer.output.baking.gltf.references import (
    IMAGE_EXTENSIONS,
    has_unknown_extensions,
    references,
    remove_items,
    users,
)
from viewer.scene.material import Role

_TABLES = ("textures", "samplers", "images", "bufferViews")  # each is referred to by those before it
_NEAREST, _NEAREST_WITH_MIPS, _TRILINEAR = 9728, 9986, 9987
_FACTORS = {
    "baseColorTexture": ("baseColorFactor", [1, 1, 1, 1]),
    "diffuseTexture": ("diffuseFactor", [1, 1, 1, 1]),
    "emissiveTexture": ("emissiveFactor", [0, 0, 0]),
}
_STEP = 2.5 / 255  # how far from neutral a map that has no factor may be
Place = tuple[Json, str]  # an object, and the key of a textureInfo in it


def _child(owner: Json, *keys: str) -> Json:
    for key in keys:
        owner = owner.get(key) or {}
    return owner


def places(material: Json, role: Role) -> list[Place]:
    """The maps that the loader reads for a role: its own first, then any that a conversion mixes in."""
    pbr, extensions = _child(material, "pbrMetallicRoughness"), _child(material, "extensions")
    older = _child(extensions, "KHR_materials_pbrSpecularGlossiness")
    color, packed = [(pbr, "baseColorTexture")], [(pbr, "metallicRoughnessTexture")]
    if "KHR_materials_pbrSpecularGlossiness" in extensions and not (
        "KHR_materials_unlit" in extensions and pbr
    ):
        color = [(older, "diffuseTexture"), (older, "specularGlossinessTexture")]
        packed = color[::-1]
    found = {
        "base": color,
        "roughness": packed,
        "metalness": packed,
        "emission": [(material, "emissiveTexture")],
        "normal": [(material, "normalTexture")],
        "occlusion": [(material, "occlusionTexture")],
        "opacity": [(_child(extensions, "KHR_materials_transmission"), "transmissionTexture"), *packed],
    }
    return [(owner, key) for owner, key in found.get(role, []) if owner.get(key)]


def fold(place: Place, value: tuple[float, float, float, float]) -> bool:
    """Takes a map of one linear value away, if the factors can stand in for it."""
    owner, key = place

    def scaled(factor: float, by: float) -> float:
        return round(min(max(factor * float(by), 0.0), 1.0), 7)

    if key in _FACTORS:
        name, default = _FACTORS[key]
        owner[name] = [scaled(*pair) for pair in zip(owner.get(name) or default, value, strict=False)]
    elif key == "metallicRoughnessTexture":
        for name, part in (("roughnessFactor", value[1]), ("metallicFactor", value[2])):
            owner[name] = scaled(1 if owner.get(name) is None else owner[name], part)
    elif key == "occlusionTexture":
        if (1 - value[0]) * owner[key].get("strength", 1) > _STEP:
            return False
    elif key != "normalTexture" or max(abs(value[0] - 0.5), abs(value[1] - 0.5)) > _STEP:
        return False
    del owner[key]
    return True


class Editor:
    """Collects what each textureInfo is to get, so that those which agree go on sharing."""

    def __init__(self, document: Document) -> None:
        self._document, self._root = document, document.root
        self._used = {table: set(users(self._root, table)) for table in _TABLES}
        self._extensions = self._extensions_present()
        self._pngs: dict[int, bytes] = {}  # by the id of a textureInfo
        self._mipmapped: set[int] = set()

    def set_image(self, info: Json, png: bytes) -> None:
        self._pngs[id(info)] = png

    def give_mips(self, info: Json) -> None:
        self._mipmapped.add(id(info))

    def finish(self) -> None:
        root = self._root
        wishes = [
            (info, key, (self._pngs.get(id(info)), id(info) in self._mipmapped))
            for info, key in references(root, "textures")
            if id(info) in self._pngs or id(info) in self._mipmapped
        ]
        textures = self._own("textures", wishes)
        self._set_samplers([texture for texture, (_, mips) in textures if mips])
        self._set_images([(texture, png) for texture, (png, _) in textures if png])
        if not has_unknown_extensions(root):
            for table in _TABLES:
                remove_items(root, table, self._used[table] - set(users(root, table)))
        gone = self._extensions - self._extensions_present()
        for key in ("extensionsUsed", "extensionsRequired"):
            if gone and key in root:
                root[key] = [name for name in root[key] if name not in gone]
                if not root[key]:
                    del root[key]
        self._document.compact()

    def _extensions_present(self) -> set[str]:
        return {name for path, each in objects(self._root) if path[-1:] == ("extensions",) for name in each}

    def _own(self, table: str, wishes: Iterable[tuple[Json, str, Hashable]]) -> list[tuple[Json, Any]]:
        """For each wish about an item, an item that only those with that wish refer to."""
        groups: dict[tuple[int, Hashable], list[Place]] = {}
        for owner, key, wish in wishes:
            groups.setdefault((int(owner[key]), wish), []).append((owner, key))
        counts, owned = Counter(users(self._root, table)), []
        for (index, wish), group in groups.items():
            counts[index] -= len(group)
            number = index
            if counts[index]:
                number = self._document.add(table, copy.deepcopy(self._root[table][index]))
            for owner, key in group:
                owner[key] = number
            owned.append((self._root[table][number], wish))
        return owned

    def _set_samplers(self, textures: list[Json]) -> None:
        samplers = self._root.get("samplers", [])
        lacking = [
            (texture, "sampler", True)
            for texture in textures
            if texture.get("sampler") is not None
            and samplers[int(texture["sampler"])].get("minFilter") in (9728, 9729)
        ]
        for sampler, _ in self._own("samplers", lacking):
            sampler["minFilter"] = _NEAREST_WITH_MIPS if sampler["minFilter"] == _NEAREST else _TRILINEAR

    def _set_images(self, changed: list[tuple[Json, bytes]]) -> None:
        for texture, _ in changed:
            # Left there, another encoding of the old image would be preferred to the new one.
            extensions = _child(texture, "extensions")
            for name in IMAGE_EXTENSIONS:
                other = extensions.pop(name, None) or {}
                if texture.get("source") is None and "source" in other:
                    texture["source"] = other["source"]
            if not extensions:
                texture.pop("extensions", None)
        images = self._own("images", [(texture, "source", png) for texture, png in changed])
        for image, _ in images:
            image["mimeType"] = "image/png"
            if image.pop("uri", None) is not None:
                image["bufferView"] = self._document.add("bufferViews", {})
        for view, png in self._own("bufferViews", [(image, "bufferView", png) for image, png in images]):
            view.update(self._document.store(png))
