"""A model, ready to be shown."""

from dataclasses import dataclass, field

from viewer.images.image import Image
from viewer.scene.camera import Camera, Motion
from viewer.scene.model import Model


@dataclass(frozen=True, eq=False)
class Scene:
    name: str
    model: Model
    camera: Camera | None = None  # None frames the model
    motion: Motion = field(default_factory=Motion)
    # Whether the coordinates stretch to keep a replacement texture's proportions.
    keeps_aspect: bool = False
    environment: Image | None = None

    @property
    def images(self) -> set[Image]:
        materials = {mesh.material for mesh in self.model.meshes}
        held = [slot.image for material in materials for slot in material.slots.values()]
        held += [material.solid.image for material in materials if material.solid]
        return {*held, self.environment} if self.environment else set(held)
