"""What a check is given, and what it gives back."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from viewer.images.image import Image
from viewer.scene.material import Material, Role, Slot
from viewer.scene.model import Mesh
from viewer.scene.scene import Scene

Severity = Literal["info", "warning", "error"]


@dataclass(frozen=True, eq=False)
class Use:
    """One slot of one material, with the meshes that read it."""

    material: Material
    role: Role
    meshes: tuple[Mesh, ...]  # none, for an image audited alone, whose role is a guess

    @property
    def slot(self) -> Slot:
        return self.material.slots[self.role]


@dataclass(frozen=True, eq=False)
class Texture:
    """An image, with all its uses. Checks may keep what they work out in `notes`, until it is done with."""

    image: Image
    uses: tuple[Use, ...]
    scene: Scene | None  # None, for an image audited alone
    notes: dict[object, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Proof:
    """How to see a finding: two SPECs, the fault and what it should be, and the options that they share."""

    fault: str
    cure: str
    options: Mapping[str, Any] = field(default_factory=dict)
    uv: tuple[float, float] | None = None  # where in the image it is plainest
    level: float = 0.0  # the mip level that the camera's distance should bring on there


@dataclass(frozen=True, eq=False)
class Finding:
    """`figure` is the check's own measure, which `message` explains."""

    check: str
    severity: Severity
    use: Use
    figure: float
    message: str
    fix: str
    proof: Proof


@dataclass(frozen=True)
class Repair:
    """What `bake` does about a finding. Whatever is None stays as it is."""

    change: str  # for people: "flipped green"
    image: Image | None = None  # in place of the texture, for all its uses
    mipmapped: bool = False  # the use's sampler is to read mips
    # The texture is to go, and this linear RGBA value of all its texels is to be folded into the factors.
    solid: tuple[float, float, float, float] | None = None
