"""A scene, texture by texture."""

from viewer.analysis.audit.records import Texture, Use
from viewer.images.image import Image
from viewer.loaders.lookup import placeholder
from viewer.scene.material import Material
from viewer.scene.model import Mesh
from viewer.scene.scene import Scene


def textures_of(scene: Scene) -> list[Texture]:
    meshes: dict[Material, list[Mesh]] = {}
    for mesh in scene.model.meshes:
        meshes.setdefault(mesh.material, []).append(mesh)
    uses: dict[Image, list[Use]] = {}
    for material, own in meshes.items():
        for role, slot in material.slots.items():
            uses.setdefault(slot.image, []).append(Use(material, role, tuple(own)))
    return [Texture(image, tuple(own), scene) for image, own in uses.items() if image is not placeholder()]
