"""Materials, and how they use their images."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from viewer.images.image import Image

Wrap = Literal["repeat", "mirror", "clamp", "border"]
MagFilter = Literal["nearest", "linear"]
MinFilter = Literal[
    "nearest",
    "linear",
    "nearest-mipmap-nearest",
    "linear-mipmap-nearest",
    "nearest-mipmap-linear",
    "linear-mipmap-linear",
]
Role = Literal[
    "base",  # colour and alpha
    "opacity",  # one channel, multiplies alpha
    "roughness",  # one channel
    "metalness",  # one channel
    "emission",  # colour
    "normal",  # tangent space
    "moments",  # of the normal map's slopes; no file has one, and lean=on adds it
    "occlusion",  # one channel
    "height",  # one channel, moves vertices
    "layer",  # a second base colour...
    "mask",  # ...and the channel that blends it in
    "environment",  # colour, by direction
]
COLOR_ROLES = ("base", "layer", "emission", "environment")
Vec3 = tuple[float, float, float]
UvTransform = tuple[float, float, float, float, float, float]
# A slot's `uv_set` for a 1D texture, whose u is the height of the point.
BY_HEIGHT = 2
IDENTITY_UV: UvTransform = (1.0, 0.0, 0.0, 0.0, 1.0, 0.0)


@dataclass(frozen=True)
class Slot:
    """One use of an image by a material."""

    image: Image
    uv_set: int = 0
    # Rows of a 2 x 3 matrix: u' = t[0] u + t[1] v + t[2], v' = t[3] u + t[4] v + t[5].
    transform: UvTransform = IDENTITY_UV
    wrap: tuple[Wrap, Wrap] = ("repeat", "repeat")
    min_filter: MinFilter = "linear-mipmap-linear"
    mag_filter: MagFilter = "linear"
    # For one-channel roles: 0 to 3 are red, green, blue and alpha. Grey fills all three colours.
    channel: int = 0

    def transformed(self, uv: np.ndarray) -> np.ndarray:
        matrix = np.array(self.transform, np.float32).reshape(2, 3)
        return uv @ matrix[:, :2].T + matrix[:, 2]


@dataclass(frozen=True)
class Solid:
    """A 3D texture, as an image of its slices, and the cube that it fills."""

    image: Image
    corner: Vec3
    extent: float


@dataclass(frozen=True, eq=False)
class Material:
    """Factors are linear, and multiply their slot's texture."""

    name: str = "default"
    color: tuple[float, float, float, float] = (1.0, 1.0, 1.0, 1.0)
    roughness: float = 0.7
    metalness: float = 0.0
    # Of the part that is no metal: how much it reflects head on, and a scale on all its reflection.
    reflectance: Vec3 = (0.04, 0.04, 0.04)
    specular: float = 1.0
    emission: Vec3 = (0.0, 0.0, 0.0)
    normal_scale: float = 1.0
    occlusion_strength: float = 1.0
    # How far a height of 1 moves a vertex, in model units; None scales it to the model.
    height_scale: float | None = None
    bump_scale: float = 0.0  # the same, as shading takes it; set when the scene is retextured
    alpha_mode: Literal["opaque", "mask", "blend"] = "opaque"
    alpha_cutoff: float = 0.5
    unlit: bool = False
    # Under faces=file, the back of a single-sided material is culled.
    double_sided: bool = True
    # "cylinder" computes (turns about the z axis, z) for each pixel in place of the mesh's coordinates.
    # "direction" is longitude and latitude, for the backdrop.
    mapping: Literal["uv", "cylinder", "direction"] = "uv"
    solid: Solid | None = None  # in place of the base slot
    slots: dict[Role, Slot] = field(default_factory=dict)
    # For a copy that lacks some of its maps: the original's `leading_slot`.
    leader: Slot | None = None

    @property
    def leading_slot(self) -> Slot | None:
        """The map on which an atlas's tiles are counted: the base colour, or else the largest."""
        maps = [slot for role, slot in self.slots.items() if role != "environment"]
        largest = max(maps, key=lambda slot: slot.image.size[0] * slot.image.size[1], default=None)
        return self.leader or self.slots.get("base") or largest
