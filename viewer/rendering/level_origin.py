"""Whether the mip levels that a pane reads are the file's, or were made here."""

from weakref import WeakKeyDictionary

from viewer.images.image import Image
from viewer.rendering.draws import Shot
from viewer.rendering.materials import shown_material
from viewer.rendering.panes import Pane, mip_kernel_for
from viewer.rendering.slots import sampling_for
from viewer.scene.material import Slot
from viewer.scene.scene import Scene
from viewer.settings.records import Look

# The window asks on every frame, and a scene may have thousands of materials.
_LABELS: WeakKeyDictionary[Scene, dict[Pane, str]] = WeakKeyDictionary()


def level_origin(image: Image, look: Look) -> str:
    return "stored" if image.stored_levels and mip_kernel_for(image, look) == "stored" else "generated"


def _reads_levels(pane: Pane, slot: Slot) -> bool:
    if pane.filter.is_hardware:
        return "mipmap" in sampling_for(pane, slot).minify
    return pane.look.level is not None or pane.filter.calls("mip_level")


def levels_label(shot: Shot | None) -> str:
    """What to add to a pane's name: nothing, unless the file has levels or the filter looks for them."""
    if shot is None:
        return ""
    labels = _LABELS.setdefault(shot.scene, {})
    if shot.pane not in labels:
        labels[shot.pane] = _label(shot.scene, shot.pane)
    return labels[shot.pane]


def _label(scene: Scene, pane: Pane) -> str:
    if pane.filter.tags.get("mip-kernel") != "file" and not any(im.stored_levels for im in scene.images):
        return ""
    materials = {mesh.material for mesh in scene.model.meshes}
    shown = (shown_material(material, pane.look, scene.environment)[0] for material in materials)
    slots = {slot for material in shown for slot in material.slots.values() if slot.image.size != (1, 1)}
    if pane.filter.is_stacked:
        return " \u00b7 generated blurs" if any(slot.image.stored_levels for slot in slots) else ""
    origins = {level_origin(slot.image, pane.look) for slot in slots if _reads_levels(pane, slot)}
    return f" \u00b7 {' and '.join(sorted(origins, reverse=True))} mips" if origins else ""
