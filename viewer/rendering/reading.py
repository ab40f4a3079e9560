"""Which of a scene's textures a pane reads."""

from collections.abc import Iterator
from dataclasses import replace

from viewer.rendering.displacement import displaces
from viewer.rendering.materials import SURFACE_VIEWS, shown_material, surrounding
from viewer.scene.material import Material
from viewer.scene.relief import is_displaceable
from viewer.scene.scene import Scene
from viewer.settings.records import Look


def read_materials(scene: Scene, look: Look) -> Iterator[Material]:
    """With just the textures that are read: for surfaces, for displacement, and for the backdrop."""
    meshes = scene.model.meshes
    for own in dict.fromkeys(mesh.material for mesh in meshes):
        yield shown_material(own, look, scene.environment)[0]
    if displaces(look):
        for own in dict.fromkeys(mesh.material for mesh in meshes if is_displaceable(mesh)):
            yield replace(own, slots={"height": own.slots["height"]})
    if scene.environment and look.view in SURFACE_VIEWS:
        yield Material(slots={"environment": surrounding(scene.environment)})
