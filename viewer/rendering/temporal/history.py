"""What earlier frames have shown, at the picture's full size."""

from dataclasses import replace

import moderngl

from viewer.gpu.device import Device
from viewer.gpu.targets import Target
from viewer.rendering.draws import Shot
from viewer.rendering.temporal.reprojection import backdrop_to_previous, is_cut, to_previous


class _Sheet:
    """A colour for each pixel, and its state: the weight of the samples in it, and their nearness."""

    def __init__(self, ctx: moderngl.Context, size: tuple[int, int]) -> None:
        self.colors = Target(ctx, size, depth=False)
        self.states = ctx.texture(size, 2, dtype="f4")
        self.states.filter = moderngl.NEAREST, moderngl.NEAREST
        self.both = ctx.framebuffer([self.colors.color, self.states])

    def release(self) -> None:
        # A target knows how to be released while in use.
        self.colors.use()
        self.both.release()
        self.states.release()
        self.colors.release()


class History:
    """Each frame is resolved from one sheet into the other."""

    def __init__(self, device: Device, size: tuple[int, int]) -> None:
        self._device = device
        self._sheets = [_Sheet(device.ctx, size) for _ in range(2)]
        self._last: Shot | None = None
        self.frames = 0

    @property
    def picture(self) -> Target:
        return self._sheets[0].colors

    def leads_to(self, shot: Shot) -> bool:
        """Whether only the camera has changed, and not by a cut."""
        last = self._last
        if last is None or replace(last, camera=shot.camera, wireframe=shot.wireframe) != shot:
            return False
        return not is_cut(shot.camera, last.camera)

    def forget(self) -> None:
        self._last, self.frames = None, 0

    def add(self, shot: Shot, colors: Target, nearness: Target, offset: tuple[float, float]) -> None:
        """Takes in a frame, whose samples lie `offset` from its pixels' centres."""
        before, after = self._sheets
        cameras = shot.camera, (self._last or shot).camera, shot.size[0] / shot.size[1]
        program = self._device.programs.get("passes/taa.frag")
        program.set(
            {
                "colors": 0,
                "nearnesses": 1,
                "old_colors": 2,
                "old_states": 3,
                "jitter": offset,
                "has_history": self._last is not None,
                "to_previous": to_previous(*cameras),
                "backdrop_to_previous": backdrop_to_previous(*cameras),
            }
        )
        self._device.ctx.enable_only(moderngl.NOTHING)
        after.both.use()
        for unit, target in enumerate((colors, nearness, before.colors)):
            target.bind(unit)
        self._device.ctx.clear_samplers(3, 4)
        before.states.use(3)
        program.fill_viewport()
        self._sheets.reverse()
        self._last, self.frames = shot, self.frames + 1

    def release(self) -> None:
        for sheet in self._sheets:
            sheet.release()
