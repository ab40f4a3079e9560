"""Applying the checks' repairs to one texture after another."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from types import ModuleType

import numpy as np

from viewer.analysis.audit.checks import checks
from viewer.analysis.audit.records import Finding, Repair, Texture, Use
from viewer.images.image import Image
from viewer.output.baking.gltf.document import Document
from viewer.output.baking.gltf.editing import Editor, Place, fold, places
from viewer.output.baking.gltf.png import plain_image, png_bytes
from viewer.output.baking.gltf.surveying import roaming_materials
from viewer.output.baking.results import Change
from viewer.scene.material import Slot

# Mips first, since faults of the levels show only with them. Colour is spread last, at the final size.
_FIRST = (
    "solid-color",
    "no-mips",
    "color-space",
    "bad-mips",
    "bad-normals",
    "normal-convention",
    "oversized",
)
_LAST = ("halo", "bleeding")
_PASSES = 2  # one repair can uncover another's fault
_BY_USED_TEXELS = ("solid-color", "oversized", "bleeding")
_SMALLEST = 4  # texels a side, of a solid map that no factor can stand in for


def _is_normal(use: Use) -> bool:
    return use.role == "normal"


def _is_see_through(use: Use) -> bool:
    return use.role == "base" and use.material.alpha_mode != "opaque"


# Repairs that would spoil any other use of the image. Those uses keep it as it was.
_ONLY_FOR: dict[str, Callable[[Use], bool]] = {
    "bad-normals": _is_normal,
    "normal-convention": _is_normal,
    "halo": _is_see_through,
    "thinning": _is_see_through,
}


def _order() -> list[str]:
    middle = [name for name in checks() if name not in _FIRST + _LAST]
    return [name for name in (*_FIRST, *middle, *_LAST) if hasattr(checks().get(name), "repair")]


def _with_slot(use: Use, slot: Slot) -> Use:
    slots = {
        role: replace(each, image=slot.image) if each.image is use.slot.image else each
        for role, each in use.material.slots.items()
    }
    material = replace(use.material, slots=slots | {use.role: slot})
    return Use(material, use.role, tuple(replace(mesh, material=material) for mesh in use.meshes))


def _part(texture: Texture, uses: Iterable[Use]) -> Texture:
    kept = tuple(uses)
    return texture if kept == texture.uses else Texture(texture.image, kept, texture.scene)


def _with_image(texture: Texture, image: Image) -> Texture:
    uses = tuple(_with_slot(use, replace(use.slot, image=image)) for use in texture.uses)
    return Texture(image, uses, texture.scene)


def _worst(check: ModuleType, texture: Texture) -> Finding | None:
    return next(iter(check.find(texture)), None) if texture.uses else None


def _is_converted(image: Image) -> bool:
    return image.format.startswith("converted from")


class Repairer:
    """Edits a document, given the textures of its `whole_scene`."""

    def __init__(self, document: Document) -> None:
        self._root, self._editor = document.root, Editor(document)
        self._roaming = roaming_materials(self._root)
        self.changes: list[Change] = []
        self.reasons: dict[tuple[str, str], str] = {}  # why not, by check and texture

    def repair(self, texture: Texture) -> None:
        with texture.image.glance():
            texture.image.pixels  # noqa: B018 (decoded once, for all the checks)
            parts = [texture]
            for _ in range(_PASSES):
                count = len(self.changes)
                for name in _order():
                    parts = [new for part in parts for new in self._apply(name, part) if new.uses]
                if count == len(self.changes):
                    break
        texture.notes.clear()
        for part in parts:
            if part.image is not texture.image:
                png = png_bytes(part.image)
                for use in part.uses:
                    owner, key = self._places(use)[0]
                    self._editor.set_image(owner[key], png)

    def finish(self) -> None:
        self._editor.finish()

    def _places(self, use: Use) -> list[Place]:
        found = places(self._root["materials"][int(use.material.name)], use.role)
        return found if _is_converted(use.slot.image) else found[:1]

    def _decline(self, finding: Finding, why: str) -> None:
        self.reasons[finding.check, finding.use.slot.image.name] = why

    def _note(self, finding: Finding, change: str, after: Finding | None) -> None:
        name = finding.use.slot.image.name
        self.changes.append(
            Change(finding.check, name, change, finding.figure, after.figure if after else None)
        )

    def _apply(self, name: str, whole: Texture) -> list[Texture]:
        """What the texture becomes: its uses may part ways."""
        check = checks()[name]
        texture = _part(whole, filter(_ONLY_FOR.get(name), whole.uses))
        others = _part(whole, (use for use in whole.uses if use not in texture.uses))
        if (finding := _worst(check, texture)) is None:
            return [whole]
        if name in _BY_USED_TEXELS and any(int(use.material.name) in self._roaming for use in texture.uses):
            self._decline(finding, "an animation, a morph, or lines or points may read other texels of it")
            return [whole]
        if (repair := check.repair(texture, finding)) is None:
            return [whole]
        if _is_converted(texture.image) and not repair.mipmapped:
            self._decline(finding, "it is worked out from the file's maps, and is not itself in the file")
            return [whole]
        if repair.solid:
            return [self._fold(check, texture, finding), others]
        if repair.mipmapped:
            texture = self._give_mips(texture)
        parts = [texture]
        if repair.image and not _is_converted(texture.image):
            parts = self._replace(check, texture, finding, repair.image)
        if parts == [texture] and not repair.mipmapped:
            return [whole]
        self._note(finding, self._wording(repair, texture), _worst(check, parts[0]))
        return [*parts, others]

    @staticmethod
    def _wording(repair: Repair, texture: Texture) -> str:
        new = repair.image
        if new and np.array_equal(new.pixels, texture.image.pixels):
            return "stored it as a PNG, whose mips and colour space the engine sets"
        return repair.change

    def _replace(self, check: ModuleType, texture: Texture, finding: Finding, image: Image) -> list[Texture]:
        if (
            image.stored_levels
            and not texture.image.stored_levels
            and texture.image.format in ("PNG", "JPEG")
        ):
            self._decline(finding, "its cure is in the mips, which a PNG cannot hold: bake the image to KTX2")
            return [texture]
        new = _with_image(texture, plain_image(image, [use.role for use in texture.uses]))
        if finding.check != "normal-convention" or len(new.uses) == 1:
            return [new]
        # Under other tangents, green may have been right all along.
        wrong = [_worst(check, _part(new, [use])) is not None for use in new.uses]
        if all(wrong):
            return [texture]
        flipped = (use for use, spoilt in zip(new.uses, wrong, strict=True) if not spoilt)
        kept = (use for use, spoilt in zip(texture.uses, wrong, strict=True) if spoilt)
        return [_part(new, flipped), _part(texture, kept)]

    def _give_mips(self, texture: Texture) -> Texture:
        uses = list(texture.uses)
        for at, use in enumerate(uses):
            if "mipmap" not in use.slot.min_filter and _worst(checks()["no-mips"], _part(texture, [use])):
                for owner, key in self._places(use):
                    self._editor.give_mips(owner[key])
                is_nearest = use.slot.min_filter == "nearest"
                slot = replace(
                    use.slot, min_filter="nearest-mipmap-linear" if is_nearest else Slot.min_filter
                )
                uses[at] = _with_slot(use, slot)
        return _part(texture, uses)

    def _fold(self, check: ModuleType, texture: Texture, finding: Finding) -> Texture:
        left, value = [], None
        for use in texture.uses:
            # The same texel is another value as colour than as data.
            solid = check.repair(texture, replace(finding, use=use)).solid
            if use.material.alpha_mode == "opaque":
                solid = (*solid[:3], 1.0)
            if not all(fold(place, solid) for place in self._places(use)):
                left.append(use)
                value = solid
        if len(left) < len(texture.uses):
            self._note(finding, "folded it into the material's factors", None)
        rest = _part(texture, left)
        if value is None:
            return rest
        self._decline(finding, "glTF has no factor that can stand in for this occlusion or normal")
        if max(rest.image.size) <= _SMALLEST:
            return rest
        pixels = np.tile(np.rint(np.clip(value[:3], 0, 1) * 255).astype(np.uint8), (_SMALLEST, _SMALLEST, 1))
        rest = _with_image(rest, Image(rest.image.name, pixels, format="PNG"))
        self._note(finding, f"shrank it to {_SMALLEST} x {_SMALLEST}", _worst(check, rest))
        return rest
