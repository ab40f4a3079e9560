"""Wavefront MTL: the materials that an OBJ file names. Only those in use have their images read."""

import re
import unicodedata
from dataclasses import replace
from pathlib import Path

import numpy as np

from viewer import limits
from viewer.errors import InputError
from viewer.images.image import Image
from viewer.loaders.files import check_file
from viewer.loaders.log import LoadLog
from viewer.loaders.lookup import Companions, placeholder
from viewer.loaders.obj.library import Definition, Map, read_library
from viewer.loaders.tables import plain_material
from viewer.loaders.text import decode_name, file_spellings, quoted, without_comment
from viewer.scene.material import Material, Role, Slot, Vec3, Wrap

_LIGHT_GREY = (0.8, 0.8, 0.8)
_WHITE = (1.0, 1.0, 1.0)
# What exporters write for a face that has no material.
_NO_MATERIAL = {"", "(null)", "none", "default"}
# Green stands in for luminance, most of which it is.
_CHANNELS = {"r": 0, "g": 1, "b": 2, "m": 3, "a": 3, "l": 1}
_PLAIN_MAPS: dict[str, Role] = {
    "map_kd": "base",
    "map_d": "opacity",
    "map_pr": "roughness",
    "map_pm": "metalness",
    "map_ke": "emission",
    "map_ao": "occlusion",
    "disp": "height",
}


class Materials:
    """The libraries of one model. `libraries` holds the text after each 'mtllib'."""

    def __init__(self, model: Path, log: LoadLog, libraries: list[bytes]) -> None:
        self._model, self._log = model, log
        self._companions = Companions(model, log)
        self._definitions: dict[tuple[int, str], Definition] = {}
        self._named = bool(libraries)
        self._incomplete = False
        self._paths: set[Path] = set()
        if sum(max(text.lower().count(b".mtl"), 1) for text in libraries) > limits.MATERIAL_LIBRARIES:
            raise InputError(f"{model}: over the limit of {limits.MATERIAL_LIBRARIES:,} material libraries")
        for text in libraries:
            for name in self._library_names(text):
                self._read(self._companions.require(self._spelling(name)))

    def get(self, name: bytes, *, colored: bool = False) -> Material:
        """The named material, or a stand-in; `colored` says that the mesh has vertex colours to show."""
        if name and not self._named:
            self._named = True
            if beside := self._companions.find(f"{self._model.stem}.mtl"):
                self._read(beside)
        for key in _keys(name):
            if key in self._definitions:
                return self._build(self._definitions[key])
        label = decode_name(name)
        if self._incomplete and (name or not (self._definitions or colored)):
            return Material(label or "default", slots={"base": Slot(placeholder())})
        if label.lower() not in _NO_MATERIAL:
            self._log.warn(f"{self._model}: no library defines the material {quoted(name)}")
        return replace(plain_material(colored=colored), name=label or "default")

    def _library_names(self, text: bytes) -> list[bytes]:
        """Spaces part several names, and also stand inside them."""
        if self._companions.find(self._spelling(text)) and text.lower().count(b".mtl") < 2:
            return [text]
        text = without_comment(text)
        names = re.split(rb"(?i)(?<=\.mtl) +|(?<=\.mtl[\"']) +", text)
        if len(names) == 1 and all(self._companions.find(self._spelling(word)) for word in text.split()):
            return text.split()
        return names

    def _read(self, path: Path | None) -> None:
        if path is None:
            self._incomplete = True
            return
        if path.resolve() in self._paths:
            return
        self._paths.add(path.resolve())
        try:
            check_file(path, limits.LIBRARY_BYTES)
        except InputError as error:
            self._log.warn(str(error))
            self._incomplete = True
            return
        for definition in read_library(path, self._log):
            for key in _keys(definition.name):
                self._definitions.setdefault(key, definition)

    def _spelling(self, name: bytes, beside: Path | None = None) -> str:
        found = (text for text in file_spellings(name) if self._companions.find(text, beside=beside))
        return next(found, decode_name(name))

    def _slot(self, definition: Definition, keyword: str) -> Slot | None:
        texture, folder = definition.maps.get(keyword), definition.source.parent
        if texture is None:
            return None
        name, is_color = self._spelling(texture.file, folder), keyword in ("map_kd", "map_ke")
        image = self._companions.image(name, beside=folder, color=is_color)
        if image is None and keyword == "map_kd":
            image = placeholder()
        return None if image is None else _slot(image, texture)

    def _build(self, definition: Definition) -> Material:
        maps, factors = definition.maps, definition.factors
        slots = {role: slot for key, role in _PLAIN_MAPS.items() if (slot := self._slot(definition, key))}
        base = slots.get("base")

        if opacity := slots.pop("opacity", None):
            repeated = base is not None and opacity.image is base.image
            if "-imfchan" not in maps["map_d"].words:
                opacity = replace(opacity, channel=3 if repeated or opacity.image.has_alpha else 0)
            # Exporters name the base image again to mean its alpha, which the base slot already applies.
            if not (repeated and opacity.channel == 3):
                slots["opacity"] = opacity

        # Most exporters repeat the base image as the ambient one.
        if "occlusion" not in slots and "map_ka" in maps:
            repeated = "map_kd" in maps and maps["map_ka"].file == maps["map_kd"].file
            ambient = None if repeated else self._slot(definition, "map_ka")
            if ambient and not (base and ambient.image is base.image):
                slots["occlusion"] = ambient

        gain = maps["disp"].numbers.get("-mm", [])[1:] if "height" in slots else []
        height_scale, normal_scale = gain[0] if gain else None, 1.0
        for keyword in ("norm", "bump"):
            if (slot := self._slot(definition, keyword)) is None:
                continue
            if _is_normal_map(slot.image, declared=keyword == "norm"):
                if slots.setdefault("normal", slot) is slot:
                    (normal_scale,) = _option(maps[keyword], "-bm", 1.0)
            elif slots.setdefault("height", slot) is slot:
                height_scale = 0.0  # bumps shade a surface, and must not move it

        alpha = _alpha(definition)
        if alpha == 0:
            self._log.warn(f"{definition.source}: the material {quoted(definition.name)} is invisible (d 0)")
        blended = alpha < 1 or "opacity" in slots or (base is not None and base.image.has_alpha)
        # Blinn-Phong's exponent as a microfacet width (Walter et al. 2007), whose root is the roughness.
        roughness = (2 / (max(factors["ns"][0], 0) + 2)) ** 0.25 if "ns" in factors else Material.roughness
        return Material(
            name=decode_name(definition.name),
            color=(*_color(factors.get("kd"), base is not None, _LIGHT_GREY), alpha),
            roughness=_fraction(factors.get("pr"), "roughness" in slots, roughness),
            metalness=_fraction(factors.get("pm"), "metalness" in slots, 0.0),
            emission=_color(factors.get("ke"), "emission" in slots, (0.0, 0.0, 0.0)),
            normal_scale=normal_scale,
            height_scale=height_scale,
            alpha_mode="blend" if blended else "opaque",
            slots=slots,
        )


def _keys(name: bytes) -> list[tuple[int, str]]:
    """A name's readings, the strictest first: 'Material #25' is a name, but 'red # the roof' is 'red'."""
    loose = [
        " ".join(unicodedata.normalize("NFC", decode_name(text)).strip("\"'").split()).casefold()
        for text in (name, without_comment(name) if not re.search(rb"#\d", name) else name)
    ]
    return list(enumerate([decode_name(name), *loose]))


def _option(texture: Map, name: str, *defaults: float) -> list[float]:
    given = texture.numbers.get(name, [])[: len(defaults)]
    return [*given, *defaults[len(given) :]]


def _slot(image: Image, texture: Map) -> Slot:
    (su, sv), (ou, ov) = _option(texture, "-s", 1.0, 1.0), _option(texture, "-o", 0.0, 0.0)
    wrap: Wrap = "clamp" if texture.words.get("-clamp") in ("on", "1", "true") else "repeat"
    return Slot(
        image,
        # The file's v runs up and ours down: v' = 1 - (sv (1 - v) + ov).
        transform=(su, 0.0, ou, 0.0, sv, 1 - sv - ov),
        wrap=(wrap, wrap),
        channel=_CHANNELS.get(texture.words.get("-imfchan", ""), 0),
    )


def _color(values: list[float] | None, mapped: bool, default: Vec3) -> Vec3:
    """Exporters write zero, or nothing, for a factor that a map replaces."""
    if mapped and not any((values or [])[:3]):
        return _WHITE
    if values is None:
        return default
    red, green, blue = (max(value, 0.0) for value in (values * 3)[:3])
    return red, green, blue


def _fraction(values: list[float] | None, mapped: bool, default: float) -> float:
    return min(_color(values, mapped, (default, default, default))[0], 1.0)


def _alpha(definition: Definition) -> float:
    factors = definition.factors
    if "d" in factors:
        return _fraction(factors["d"], "map_d" in definition.maps, 1.0)
    # MeshLab and others write 'Tr 1' for opaque, and nobody means to hide a whole material.
    return 1 - _fraction(factors.get("tr"), False, 0.0) or 1.0


def _is_normal_map(image: Image, *, declared: bool) -> bool:
    """Tangent-space normals average to a vector along +z, which is pale blue."""
    if image.pixels.shape[2] < 3:
        return False
    width, height = image.size
    sample = image.pixels[:: height // 64 + 1, :: width // 64 + 1, :3].reshape(-1, 3).astype(np.float64)
    sample /= 1 if image.is_linear else np.iinfo(image.pixels.dtype).max
    if declared:
        return bool(np.ptp(sample, axis=1).max() > 0.02)  # anything but grey, allowing for JPEG's noise
    red, green, blue = sample.mean(axis=0)
    return bool(max(abs(red - 0.5), abs(green - 0.5)) < 0.3 and blue > 0.7 and blue > min(red, green) + 0.15)
