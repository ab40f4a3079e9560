"""Which of an MTL material's texture statements fills each slot. The rest are named in a warning."""

from collections.abc import Callable
from dataclasses import replace

from viewer.images.image import Image
from viewer.images.normals import is_normal_map
from viewer.loaders.lookup import placeholder
from viewer.loaders.obj.library import Definition, Map, Report
from viewer.loaders.obj.options import Conversion, Derived, Kind, slot_for
from viewer.scene.material import Role, Slot

HIGHEST_EXPONENT = 1000
_AS_STORED = Conversion()
_EXTENSIONS: dict[str, Role] = {"map_pr": "roughness", "map_pm": "metalness", "map_ao": "occlusion"}
_PACKED: dict[str, tuple[Role, ...]] = {
    "map_orm": ("occlusion", "roughness", "metalness"),
    "map_rma": ("roughness", "metalness", "occlusion"),
}
_UNSHADED = {
    "map_ks": "the highlight has one strength and colour",
    "map_ps": "sheen is not drawn",
    "map_pc": "a clear coat is not drawn",
    "decal": "decals are not drawn",
    "refl": "reflections come from --environment",
}


class Maps:
    """Making one reads the images. `load` takes a statement, and whether it holds colour."""

    def __init__(
        self,
        definition: Definition,
        report: Report,
        load: Callable[[Map, bool], Image | None],
        derived: Derived,
    ) -> None:
        self._definition, self._report, self._load, self._derived = definition, report, load, derived
        self._waiting = dict(definition.maps)
        self.slots: dict[Role, Slot] = {}
        self.keywords: dict[Role, str] = {}  # of the statement that filled each slot
        self.normal_scale = 1.0
        self.height_scale: float | None = None

        self._read_base()
        self._read_opacity()
        self._fill("emission", "map_ke", "color")
        self._read_reflectance()
        self._read_ambient()
        self._read_relief()
        for keyword, texture in self._waiting.items():
            if keyword == "map_tr" and self._repeats("map_tr", "map_d"):
                continue
            report.left_out(f"{texture}: {_UNSHADED.get(keyword, 'nothing is drawn with it')}")

    def _image(self, keyword: str, *, color: bool = False) -> Image | None:
        """The statement then counts as dealt with: if its image is missing, that has been said."""
        self._waiting.pop(keyword, None)
        texture = self._definition.maps.get(keyword)
        return self._load(texture, color) if texture else None

    def _put(
        self, role: Role, keyword: str, image: Image, kind: Kind, change: Conversion = _AS_STORED
    ) -> None:
        texture = self._definition.maps[keyword]
        if role not in ("normal", "height"):
            base, gain = texture.option("-mm", 0.0, 1.0)
            change = replace(change, base=base, gain=gain)
        self.slots[role] = slot_for(image, texture, kind, self._report, self._derived, change)
        self.keywords[role] = keyword
        image.note_use(role)

    def _fill(self, role: Role, keyword: str, kind: Kind, change: Conversion = _AS_STORED) -> bool:
        if role in self.slots or not (image := self._image(keyword, color=kind == "color")):
            return False
        self._put(role, keyword, image, kind, change)
        return True

    def _repeats(self, keyword: str, other: str) -> bool:
        """Whether two statements name one image."""
        first, second = (self._definition.maps.get(each) for each in (keyword, other))
        if not (first and second):
            return False
        if first.file == second.file:
            return True
        image = self._load(first, False)
        return image is not None and image is self._load(second, False)

    def _read_base(self) -> None:
        keyword = "map_kd" if "map_kd" in self._waiting else "map_ka"
        if not (texture := self._waiting.get(keyword)):
            return
        if not self._fill("base", keyword, "color"):
            self._put("base", keyword, placeholder(), "color")
        elif keyword == "map_ka":
            self._report.warn(f"{texture} is shown as the base colour, since its material has no map_Kd")

    def _read_opacity(self) -> None:
        keyword = "map_d" if "map_d" in self._waiting else "map_tr"
        if not (image := self._image(keyword)):
            return
        repeated = self._repeats(keyword, self.keywords.get("base", ""))
        texture = self._definition.maps[keyword]
        named = texture.words.get("-imfchan")
        by_alpha = named in ("m", "a") if named else repeated or image.has_alpha
        # Exporters name the base image again to mean its alpha, which the base slot already applies.
        if repeated and by_alpha:
            return
        invert = keyword == "map_tr" and not by_alpha
        if invert:
            self._report.note(f"{texture} is read as transparency: white is clear")
        self._put("opacity", keyword, image, "alpha" if by_alpha else "luminance", Conversion(invert=invert))

    def _read_reflectance(self) -> None:
        for keyword, role in _EXTENSIONS.items():
            self._fill(role, keyword, "red")
        for keyword, roles in _PACKED.items():
            for channel, role in enumerate(roles):
                if role not in self.slots and (image := self._image(keyword)):
                    texture = self._definition.maps[keyword]
                    texture.words["-imfchan"] = "rgb"[channel]
                    self._put(role, keyword, image, "red")
        factors, gloss, mirror = self._definition.factors, *map(self._waiting.get, ("map_ns", "refl"))
        if self._definition.by_blender:
            if self._fill("roughness", "map_ns", "luminance"):
                self._report.note(f"{gloss} is read as roughness, as Blender writes it")
            if mirror and "-type" not in mirror.words and self._fill("metalness", "refl", "luminance"):
                self._report.note(f"{mirror} is read as metalness, as Blender writes it")
        else:
            exponent = max(factors.get("ns", [0])[0], 0) or HIGHEST_EXPONENT
            if self._fill("roughness", "map_ns", "luminance", Conversion(exponent=exponent)):
                self._report.note(f"{gloss} was converted to roughness: white is an exponent of {exponent:g}")

    def _read_ambient(self) -> None:
        # Most exporters repeat the base image as the ambient one.
        if not (texture := self._waiting.get("map_ka")):
            return
        if self._repeats("map_ka", "map_kd") or self._repeats("map_ka", "map_ao"):
            del self._waiting["map_ka"]
        elif self._fill("occlusion", "map_ka", "red"):
            self._report.note(f"{texture} is read as ambient occlusion")

    def _read_relief(self) -> None:
        maps = self._definition.maps
        if self._fill("height", "disp", "luminance"):
            base, *gain = maps["disp"].numbers.get("-mm") or [0]
            self.height_scale = gain[0] if gain else None
            if base:
                self._report.left_out(f"the base of -mm in {maps['disp']}: a height of 0 stays in place")
            if self.height_scale == 0:
                del self.slots["height"], self.keywords["height"]
        for keyword in ("norm", "bump"):
            if not (image := self._image(keyword)):
                continue
            texture = maps[keyword]
            is_normal = is_normal_map(image, declared=keyword == "norm")
            role: Role = "normal" if is_normal else "height"
            if rival := self.keywords.get(role) or (None if is_normal else self.keywords.get("normal")):
                if not self._repeats(keyword, rival):
                    self._report.left_out(f"{texture}: {maps[rival]} shades the surface")
                continue
            self._put(role, keyword, image, "normal" if is_normal else "luminance")
            (self.normal_scale,) = texture.option("-bm", 1.0)
            if not is_normal:
                self.normal_scale *= texture.option("-mm", 0.0, 1.0)[1]
                self.height_scale = 0.0  # bumps shade a surface, and must not move it
            if is_normal != (keyword == "norm"):
                self._report.note(f"{texture} is read as a {role} map")
