"""What `inspect` finds: the public records, and the arrays behind them that diagrams draw."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from viewer.rendering.draws import Shot
from viewer.rendering.level_origin import level_origin
from viewer.rendering.readback.texels import Texels

Numbers = tuple[float, ...]


@dataclass(frozen=True)
class Weight:
    """One texel's part in the pixel. `x` and `y` are on its level, after wrapping."""

    level: int
    x: int
    y: int
    weight: float
    color: Numbers  # times the inspection's `tint`


@dataclass(frozen=True)
class Inspection:
    """Colours are linear and premultiplied. What does not apply is None, and `note` says why."""

    hit: bool
    filter: str
    pixel: tuple[int, int]
    mesh: int | None = None
    triangle: int | None = None
    barycentric: Numbers | None = None  # perspective-correct
    screen_barycentric: Numbers | None = None  # None if a corner is behind the camera
    inverse_w: float | None = None
    uv: Numbers | None = None  # v runs down the image
    texture: str | None = None
    texture_size: tuple[int, int] | None = None
    # These four are in level-0 texels, before wrapping.
    texel: Numbers | None = None
    d_dx: Numbers | None = None
    d_dy: Numbers | None = None
    axes: Numbers | None = None  # of the footprint's ellipse: major, minor
    anisotropy: float | None = None
    lod: float | None = None  # the mean level that was really read
    tint: Numbers | None = None  # the material's factor and the vertex colour
    color: Numbers | None = None  # the pixel in the unlit view
    reference: Numbers | None = None
    versus: str | None = None
    versus_color: Numbers | None = None
    linear: bool | None = None
    note: str | None = None
    weights: list[Weight] = field(default_factory=list)
    levels: str | None = None  # "stored" in the texture's file, or "generated" from its level 0


class Reads(NamedTuple):
    """The texels read on one level, where they were asked for: before wrapping."""

    level: int
    x: np.ndarray
    y: np.ndarray
    weight: np.ndarray


@dataclass(frozen=True, eq=False)
class Probe:
    """`inspection.weights` is left empty, since `reads` holds the same in less room."""

    shot: Shot
    inspection: Inspection
    texels: Texels | None = None
    reads: tuple[Reads, ...] = ()
    # Where the pixels around this one sample the same mesh, n x 2, in level-0 texels.
    samples: np.ndarray = field(default_factory=lambda: np.empty((0, 2)))

    @property
    def levels(self) -> str | None:
        """Whether the texture's mip levels are "stored" or "generated"."""
        if self.texels is None or self.inspection.mesh is None:
            return None
        material = self.shot.scene.model.meshes[self.inspection.mesh].material
        return level_origin(material.slots["base"].image, self.shot.pane.look)
