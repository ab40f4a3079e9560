"""A 3D texture in a pane: which of the classic modes stands for the pane's filter."""

from dataclasses import replace
from typing import Any

from viewer.glsl.filters import builtin_filters
from viewer.gpu.textures import Textures
from viewer.images.mips import Recipe
from viewer.rendering.panes import Pane, mip_kernel_for
from viewer.rendering.slots import sampling_for
from viewer.scene.material import Slot, Solid

NO_SOLID = {"HAS_SOLID": False, "SOLID_LINEAR": False, "SOLID_LEVELS": 0, "SOLID_PROBES": 1}
_PROBES = 16


class BoundSolid:
    """A 2D filter cannot read a volume, so a shader filter is replaced by a hand-written form of its twin."""

    def __init__(self, textures: Textures, pane: Pane, solid: Solid) -> None:
        self._textures, look = textures, pane.look
        known = builtin_filters()
        kind = (
            pane.filter if "sampler" in pane.filter.tags else known.get(pane.filter.twin, known["hw-aniso"])
        )
        # Samplers are anisotropic in two dimensions only, or, as in Mesa, go wrong in three.
        sampling = sampling_for(replace(pane, filter=kind), Slot(solid.image, wrap=("clamp", "clamp")))
        self._sampling = replace(sampling, anisotropy=1)
        recipe = Recipe(look.color_space != "raw", "ignored", mip_kernel_for(solid.image, look))
        if look.storage != "auto" or look.max_size:
            textures.warn(f"{solid.image.name}: is a 3D texture, which storage and max-size leave as it is")
        self._volume = textures.volume(solid.image, recipe, numbered=look.view.startswith("mip-level"))
        self.defines = {
            "HAS_SOLID": True,
            "SOLID_LINEAR": sampling.minify.startswith("linear"),
            "SOLID_LEVELS": {"": 0, "nearest": 1, "linear": 2}[sampling.minify.partition("-mipmap-")[2]],
            "SOLID_PROBES": _PROBES if "max" in kind.parameters else 1,
        }
        self.uniforms: dict[str, Any] = {
            "solid_place": (*solid.corner, 1 / solid.extent),
            "solid_side": self._volume.sizes[0][0],
            "solid_last": len(self._volume.sizes) - 1,
        }

    def use(self, unit: int) -> None:
        self._volume.texture.use(unit)
        self._textures.sampler(self._sampling).use(unit)
