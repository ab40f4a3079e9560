"""A model, ready to be shown."""

from dataclasses import dataclass, field

from viewer.scene.camera import Camera, Motion
from viewer.scene.data import Model


@dataclass(frozen=True, eq=False)
class Scene:
    name: str
    model: Model
    camera: Camera | None = None  # None frames the model
    motion: Motion = field(default_factory=Motion)
    # Whether the coordinates stretch to keep a replacement texture's proportions.
    keeps_aspect: bool = False
