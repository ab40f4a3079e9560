"""What `inspect` finds: the public records, and the arrays behind them that diagrams draw."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from viewer.rendering.draws import Shot
from viewer.rendering.level_origin import level_origin
from viewer.rendering.readback.texels import Texels
from viewer.scene.material import Role
from viewer.settings.records import Look

Numbers = tuple[float, ...]
Pixel = tuple[int, int]


@dataclass(frozen=True)
class Weight:
    """One texel's part in the pixel. `x` and `y` are on its level, after wrapping."""

    level: int
    x: int
    y: int
    weight: float
    color: Numbers  # times the inspection's `tint`
    layer: int = 0  # of a stack; a mip chain has only one


@dataclass(frozen=True)
class Tap:
    """One bilinear read of a stack."""

    level: int
    layer: int
    texel: Numbers  # in level-0 texels, before wrapping
    weight: float


@dataclass(frozen=True)
class Side:
    """The part of a pixel that is on one mesh, or with None, on the background."""

    mesh: int | None
    material: str | None
    share: float


@dataclass(frozen=True)
class Edge:
    """What divides a pixel. Shares are weighted by the pixel filter."""

    kinds: list[str]
    share: float  # on the same side as the pixel's centre
    sides: list[Side]  # that side, if it has a share, and then the largest first
    reference: Numbers | None  # the ground truth of that side alone
    behind: bool = False  # seen through a translucent surface that covers the whole pixel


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
    color: Numbers | None = None  # the pixel in the unlit view; for any map but the base, its lookup
    reference: Numbers | None = None
    versus: str | None = None
    versus_color: Numbers | None = None
    linear: bool | None = None
    note: str | None = None
    weights: list[Weight] = field(default_factory=list)
    levels: str | None = None  # "stored" in the texture's file, or "generated" from its level 0
    map: str | None = None
    maps: list[str] = field(default_factory=list)  # all that the material has
    # The three colours as what the map holds: a colour, a normal's vector, or one number.
    value: Numbers | None = None
    reference_value: Numbers | None = None
    versus_value: Numbers | None = None
    reads: float | None = None  # of every map together
    edge: Edge | None = None
    taps: list[Tap] = field(default_factory=list)  # of a filter that reads a stack


class Reads(NamedTuple):
    """The texels read on one level and layer, where they were asked for: before wrapping."""

    level: int
    x: np.ndarray
    y: np.ndarray
    weight: np.ndarray
    layer: int = 0
    taps: tuple[Tap, ...] = ()  # that read them, if they are a stack's


@dataclass(frozen=True, eq=False)
class Probe:
    """`inspection.weights` is left empty, since `reads` holds the same in less room."""

    shot: Shot
    inspection: Inspection
    texels: Texels | None = None
    reads: tuple[Reads, ...] = ()
    # Where the pixels around this one sample the same mesh, n x 2, in level-0 texels.
    samples: np.ndarray = field(default_factory=lambda: np.empty((0, 2)))
    holds_more: bool = False  # the pixel's colour is not this lookup's alone
    other: Look | None = None  # the other pane's

    @property
    def levels(self) -> str | None:
        """Whether the texture's mip levels are "stored" or "generated"."""
        if self.texels and self.texels.recipe.stack:
            return "generated"
        return level_origin(self.texels.image, self.shot.pane.look) if self.texels else None

    @property
    def role(self) -> Role:
        return self.texels.role if self.texels else "base"

    @property
    def is_raw(self) -> bool:
        """Whether its colours go to the screen as they are."""
        return self.texels.is_raw if self.texels else self.shot.pane.look.color_space == "raw"
