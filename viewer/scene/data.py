"""What loaders hand to the renderer.

Texture coordinates are the image's throughout: (0, 0) is its top left corner and v runs down, as in
glTF. Readers of formats whose v runs up store 1 - v. Records compare by identity, so they key caches.
"""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Literal

import numpy as np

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


@dataclass(frozen=True, eq=False)
class Image:
    """Texels as the file stores them: top row first, straight alpha, all finite."""

    name: str
    # height x width x channels (grey, grey + alpha, RGB or RGBA); uint8, uint16 or float32.
    pixels: np.ndarray
    # The file's own levels 1, 2, ..., in the same form.
    stored_levels: tuple[np.ndarray, ...] = ()

    @property
    def size(self) -> tuple[int, int]:
        return self.pixels.shape[1], self.pixels.shape[0]

    @property
    def is_linear(self) -> bool:
        """Floats hold linear light; integers, when used as colour, hold sRGB."""
        return self.pixels.dtype.kind == "f"

    @cached_property
    def has_alpha(self) -> bool:
        """Whether any texel is less than opaque."""
        if self.pixels.shape[2] not in (2, 4):
            return False
        return bool(self.pixels[..., -1].min() < (1 if self.is_linear else np.iinfo(self.pixels.dtype).max))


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
    emission: Vec3 = (0.0, 0.0, 0.0)
    normal_scale: float = 1.0
    occlusion_strength: float = 1.0
    # How far a height of 1 moves a vertex, in model units; None scales it to the model.
    height_scale: float | None = None
    bump_scale: float = 0.0  # the same, as shading takes it; set when the scene is dressed
    alpha_mode: Literal["opaque", "mask", "blend"] = "opaque"
    alpha_cutoff: float = 0.5
    unlit: bool = False
    # Back faces are drawn either way, but those of a single-sided material yield to what is just behind.
    double_sided: bool = True
    # "cylinder" computes (turns about the z axis, z) for each pixel in place of the mesh's coordinates.
    # "direction" is longitude and latitude, for the backdrop.
    mapping: Literal["uv", "cylinder", "direction"] = "uv"
    solid: Solid | None = None  # in place of the base slot
    slots: dict[Role, Slot] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Mesh:
    """Indexed triangles in the model's coordinates, anticlockwise from the front. Arrays are float32."""

    positions: np.ndarray  # n x 3
    normals: np.ndarray  # n x 3, unit length
    uvs: tuple[np.ndarray, ...]  # one or two sets, each n x 2
    triangles: np.ndarray  # m x 3, uint32
    material: Material
    tangents: np.ndarray | None = None  # n x 4, as in glTF
    colors: np.ndarray | None = None  # n x 4, linear, straight alpha
    is_displaced: bool = False
    projected: float = 0.0  # the share of triangles that came without UVs, and were box-projected

    def _coordinates(self, slot: Slot) -> np.ndarray:
        if slot.uv_set == BY_HEIGHT:
            return self.positions[:, 1:2] * np.array([1, 0], np.float32)
        if self.material.mapping == "cylinder":
            x, y, z = self.positions.T
            return np.stack([np.arctan2(y, x) / np.float32(2 * np.pi), z], axis=1)
        return self.uvs[min(slot.uv_set, len(self.uvs) - 1)]

    def vertex_uvs(self, slot: Slot) -> np.ndarray:
        """n x 2, as the slot reads them."""
        return slot.transformed(self._coordinates(slot))

    def corner_uvs(self, slot: Slot) -> np.ndarray:
        """m x 3 x 2. No triangle is stretched round a cylinder's seam."""
        uv = self._coordinates(slot)[self.triangles]
        if self.material.mapping == "cylinder" and slot.uv_set != BY_HEIGHT:
            uv[..., 0] -= np.rint(uv[..., 0] - uv[:, :1, 0])
        return slot.transformed(uv)


@dataclass(frozen=True, eq=False)
class Model:
    """The meshes of one file: at least one, none of them empty."""

    meshes: tuple[Mesh, ...]

    @cached_property
    def bounds(self) -> np.ndarray:
        """The lowest and the highest corner, 2 x 3."""
        # Column by column, NumPy reduces several times faster than along axis 0.
        spans = np.array([[(c.min(), c.max()) for c in mesh.positions.T] for mesh in self.meshes], np.float64)
        return np.array([spans[..., 0].min(axis=0), spans[..., 1].max(axis=0)])

    @cached_property
    def outline(self) -> np.ndarray:
        """A few thousand of the vertices, with the furthest along each axis: enough to frame the model."""
        step = sum(len(mesh.positions) for mesh in self.meshes) // 4096 + 1
        parts = []
        for mesh in self.meshes:
            extremes = [find(column) for column in mesh.positions.T for find in (np.argmin, np.argmax)]
            parts += [mesh.positions[::step], mesh.positions[extremes]]
        return np.concatenate(parts).astype(np.float64)

    @property
    def triangle_count(self) -> int:
        return sum(len(mesh.triangles) for mesh in self.meshes)


@dataclass
class LoadLog:
    """What a load has to say beside its result. Another thread may read it while the load runs."""

    warnings: list[str] = field(default_factory=list)
    # Every file that was read, or looked for in vain: a change to one is a reason to load again.
    files: set[Path] = field(default_factory=set)
    activity: str = ""
    fraction: float = 0.0

    def warn(self, message: str) -> None:
        if message not in self.warnings:
            self.warnings.append(message)

    def progress(self, activity: str, fraction: float) -> None:
        self.activity, self.fraction = activity, fraction
