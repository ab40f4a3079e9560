"""Copies of a scene with other textures. The geometry's arrays are shared, not copied."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, cast

import numpy as np

from viewer.errors import InputError
from viewer.images.image import Image
from viewer.images.volumes import solid_side
from viewer.scene.material import BY_HEIGHT, Material, Role, Slot, Solid
from viewer.scene.model import Model
from viewer.scene.scene import Scene

_WHITE = (1.0, 1.0, 1.0)
# A factor that the map multiplies must not hide it.
_FACTORS: dict[str, dict[str, Any]] = {
    "roughness": {"roughness": 1.0},
    "metalness": {"metalness": 1.0},
    "emission": {"emission": _WHITE},
    "opacity": {"alpha_mode": "blend"},
    "occlusion": {"occlusion_strength": 1.0},
    "normal": {"normal_scale": 1.0},
    "height": {"height_scale": None},
}


def with_materials(model: Model, change: Callable[[Material], Material]) -> Model:
    changed = {material: change(material) for material in {mesh.material for mesh in model.meshes}}
    return Model(tuple(replace(mesh, material=changed[mesh.material]) for mesh in model.meshes))


def _like_base(material: Material, image: Image) -> Slot:
    """A slot that lies on the surface as the base colour does."""
    base = material.slots.get("base")
    return replace(base, image=image) if base and base.uv_set != BY_HEIGHT else Slot(image)


def with_base_texture(scene: Scene, image: Image) -> Scene:
    """Replaces every base-colour texture; a model that has none gets it on every material."""
    textured = any("base" in mesh.material.slots for mesh in scene.model.meshes)

    def change(material: Material) -> Material:
        if textured and "base" not in material.slots:
            return material
        slot = _like_base(material, image)
        if scene.keeps_aspect:
            slot = replace(slot, transform=(1.0, 0.0, 0.0, 0.0, image.size[0] / image.size[1], 0.0))
        if material.name == Material.name:
            # The grey of a mesh with no material is ours, and should not dim the texture.
            material = replace(material, color=Material.color)
        if image.has_alpha and material.alpha_mode == "opaque":
            material = replace(material, alpha_mode="blend")
        return replace(material, solid=None, slots={**material.slots, "base": slot})

    return replace(scene, model=with_materials(scene.model, change))


def _as_ramp(image: Image, bounds: np.ndarray) -> Slot:
    """The image's middle row, or for a tall one its middle column, from the model's bottom to its top."""
    width, height = image.size
    line = image.pixels[height // 2] if width >= height else image.pixels[::-1, width // 2]
    low, span = float(bounds[0, 1]), float(bounds[1, 1] - bounds[0, 1]) or 1.0
    transform = (1 / span, 0.0, -low / span, 0.0, 0.0, 0.5)
    return Slot(
        replace(image, pixels=line[None].copy(), stored_levels=()), BY_HEIGHT, transform, ("clamp", "clamp")
    )


def _as_solid(image: Image, bounds: np.ndarray) -> Solid:
    solid_side(image)
    extent = float((bounds[1] - bounds[0]).max())
    x, y, z = (bounds.mean(axis=0) - extent / 2).tolist()
    return Solid(image, (x, y, z), extent)


def with_map(scene: Scene, use: str, image: Image) -> Scene:
    """`use` is a role, "ramp" or "solid". Every material is given the image."""
    if use == "base":
        return with_base_texture(scene, image)
    if use == "environment":
        if image.is_cube:
            raise InputError(
                f"{image.name}: is a cube map, but an environment must be equirectangular "
                "(latitude-longitude); convert it first"
            )
        return replace(scene, environment=image)
    ramp = _as_ramp(image, scene.model.bounds) if use == "ramp" else None
    solid = _as_solid(image, scene.model.bounds) if use == "solid" else None

    def change(material: Material) -> Material:
        slots = dict(material.slots)
        if ramp or solid:
            slots.pop("base", None)
            slots |= {"base": ramp} if ramp else {}
            return replace(material, color=(*_WHITE, material.color[3]), solid=solid, slots=slots)
        channel = 3 if use == "opacity" and image.has_alpha else 0
        slots[cast(Role, use)] = replace(_like_base(material, image), channel=channel)
        return replace(material, slots=slots, **_FACTORS.get(use, {}))

    return replace(scene, model=with_materials(scene.model, change))
