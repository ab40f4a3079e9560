"""Reading texels back from the GPU, exactly as filters get them."""

import math

import moderngl
import numpy as np

from viewer.gpu.device import Device
from viewer.gpu.targets import Target
from viewer.rendering.memory import texture_bytes
from viewer.rendering.panes import Pane, resolve_pane
from viewer.rendering.slots import BoundSlot, bind_slot, filter_defines, use_slots
from viewer.scene.material import COLOR_ROLES, Material, Role
from viewer.settings.records import Spec

_TILE = 64


class Texels:
    """One map of a material, as `pane` has it. A map that is one channel of its image is read as a grey."""

    def __init__(self, device: Device, pane: Pane, material: Material, role: Role = "base") -> None:
        self._device, self._material, self.role = device, material, role
        pane = pane.with_look(view="unlit", level=None)
        self._pane = pane if pane.filter.is_stacked else resolve_pane(Spec("nearest"), pane.look)
        bound = self._bind()
        self.sizes, self.wrap, self.recipe = bound.pyramid.sizes, bound.sampling.wrap, bound.recipe
        # As a GPU would store them, which is not how they are held here.
        self.level_bytes = [
            self.recipe.layers * texture_bytes(bound.slot.image, self.recipe, [size]) for size in self.sizes
        ]
        self.image = bound.slot.image
        # Whether its numbers go to the screen as they are.
        self.is_raw = pane.look.color_space == "raw" or role not in COLOR_ROLES
        self._channel = None if role in (*COLOR_ROLES, "normal") else bound.slot.channel
        self.channels = 4 if self._channel is None else 1

    def as_read(self, values: np.ndarray) -> np.ndarray:
        """What a filter gave, in the form that `read` gives texels."""
        if self._channel is None:
            return values
        grey = np.ones_like(values)
        grey[..., :3] = values[..., self._channel, None]
        return grey

    def name(self, level: int, layer: int) -> str:
        return f"level {level}, layer {layer}" if self.recipe.stack else f"level {level}"

    def _bind(self) -> BoundSlot:
        # Each time, since the cache may have let the pyramid go.
        return bind_slot(self._device.textures, self._pane, self._material, self.role)

    def read(
        self, level: int, x: float, y: float, width: int, height: int, step: float = 1.0, layer: int = 0
    ) -> np.ndarray:
        """Element [j, i] is the texel at (x + (i + 1/2) step, y + (j + 1/2) step) on the level, wrapped."""
        device, bound = self._device, self._bind()
        program = device.programs.get("passes/texels.frag", filter_defines(self._pane, [bound]), self._pane)
        use_slots(device.textures, program, {"base_map": bound})
        whole = tuple(max(min(math.floor(value), 1 << 30), -(1 << 30)) for value in (x, y))
        program.set(
            {"whole": whole, "fraction": (x % 1, y % 1), "stride": step, "level": level, "layer": layer}
        )
        target = Target(device.ctx, (max(width, 1), max(height, 1)), depth=False)
        try:
            target.use()
            device.ctx.enable_only(moderngl.NOTHING)
            program.fill_viewport()
            return self.as_read(target.read())
        finally:
            target.release()

    def wrapped(self, level: int, x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The texels that these stand for, and which of them are not on the border."""
        inside, places = np.ones(len(x), bool), []
        for at, size, mode in zip((x, y), self.sizes[level], self.wrap, strict=True):
            folded = np.minimum(at % (2 * size), 2 * size - 1 - at % (2 * size))
            places.append(
                at % size if mode == "repeat" else folded if mode == "mirror" else at.clip(0, size - 1)
            )
            if mode == "border":
                inside &= places[-1] == at
        return places[0], places[1], inside

    def gather(self, level: int, x: np.ndarray, y: np.ndarray, layer: int = 0) -> np.ndarray:
        """n x 4. Read tile by tile, since the texels may lie far apart."""
        x, y, inside = self.wrapped(level, x, y)
        side = _TILE if len(x) < _TILE**2 else _TILE * 16
        colors, tiles = np.zeros((len(x), 4), np.float32), x // side + (y // side << 16)
        colors = self.as_read(colors)
        for tile in np.unique(tiles[inside]).tolist():
            here, left, top = inside & (tiles == tile), (tile & 0xFFFF) * side, (tile >> 16) * side
            colors[here] = self.read(level, left, top, side, side, layer=layer)[y[here] - top, x[here] - left]
        return colors
