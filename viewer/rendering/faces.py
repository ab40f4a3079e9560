"""Which sides of a mesh are drawn, and which of two faces in one plane wins.

Each face has a layer, and each layer lies a hair further from the camera than the one before: just more
than rounding can move a depth. Opaque faces that look at the camera are layer 0, and stay where they are.
"""

import math
from dataclasses import dataclass

import numpy as np

from viewer.scene.camera import Camera
from viewer.scene.coincidence import back_to_back
from viewer.scene.model import Model

# In one plane, each wins over those before it.
_ALPHA_MODES = ("opaque", "mask", "blend")
# A layer's depth has a part for each kind of rounding. Rasterisers move corners to a grid of 1/256 pixel,
LAYER_PIXELS = 1 / 100
# depths are stored in 24 bits, after float32 sums whose terms are as large as the eye's coordinates,
_DEPTH_STEPS, _EPSILON = 4, 1e-7
# and the file's corners are off their plane by a share of their coordinates.
LAYER_SHARE, _LARGEST_SHARE = 2e-6, 1e-3


@dataclass(frozen=True)
class Sides:
    """The layers of a mesh's faces that look towards the camera, and away from it: None if culled."""

    front: int
    back: int | None

    @property
    def differ(self) -> bool:
        """Whether each side needs a draw of its own."""
        return self.back not in (None, self.front)


def sides_of(model: Model, faces: str) -> list[Sides]:
    """For each mesh, under this value of the `faces` setting."""
    materials = [mesh.material for mesh in model.meshes]
    modes = sorted({material.alpha_mode for material in materials}, key=_ALPHA_MODES.index)
    has_back = [faces == "both" or (faces == "file" and material.double_sided) for material in materials]
    doubled = back_to_back(model) if any(has_back) else frozenset()
    sides = []
    for number, material in enumerate(materials):
        front = -modes.index(material.alpha_mode)
        sides.append(Sides(front, front + len(modes) * (number in doubled) if has_back[number] else None))
    return sides


def polygon_offset(layer: int) -> tuple[float, float]:
    return layer * LAYER_PIXELS, layer * _DEPTH_STEPS


def layer_step(camera: Camera, to_clip: np.ndarray, bounds: np.ndarray) -> np.ndarray:
    """Added to `to_clip`, moves every point one layer along its ray. Only its depth changes."""
    eye, step = np.array(camera.eye, float), np.zeros((4, 4))
    if camera.ortho:
        reach = math.hypot(*camera.target) + camera.ortho
        step[2, 3] = -LAYER_SHARE * reach * (to_clip[2, :3] @ camera.axes()[2])
    else:
        distance = max(camera.distance, float(np.linalg.norm(eye - eye.clip(*bounds))))
        reach = math.hypot(*eye)
        share = min(LAYER_SHARE * (1 + reach / distance), _LARGEST_SHARE)
        step[2, 3] = _EPSILON * reach - share * (to_clip[2] @ (*eye, 1))
    return step
