"""Copies of a scene with other textures. The geometry's arrays are shared, not copied."""

from collections.abc import Callable
from dataclasses import replace

from viewer.scene.data import Image, Material, Model, Slot
from viewer.scene.scene import Scene


def with_materials(model: Model, change: Callable[[Material], Material]) -> Model:
    changed = {material: change(material) for material in {mesh.material for mesh in model.meshes}}
    return Model(tuple(replace(mesh, material=changed[mesh.material]) for mesh in model.meshes))


def with_base_texture(scene: Scene, image: Image) -> Scene:
    """Replaces every base-colour texture; a model that has none gets it on every material."""
    textured = any("base" in mesh.material.slots for mesh in scene.model.meshes)

    def change(material: Material) -> Material:
        if textured and "base" not in material.slots:
            return material
        slot = replace(material.slots.get("base", Slot(image)), image=image)
        if scene.keeps_aspect:
            slot = replace(slot, transform=(1.0, 0.0, 0.0, 0.0, image.size[0] / image.size[1], 0.0))
        if material.name == Material.name:
            # The grey of a mesh with no material is ours, and should not dim the texture.
            material = replace(material, color=Material.color)
        if image.has_alpha and material.alpha_mode == "opaque":
            material = replace(material, alpha_mode="blend")
        return replace(material, slots={**material.slots, "base": slot})

    return replace(scene, model=with_materials(scene.model, change))
