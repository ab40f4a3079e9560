"""A mask in the depth buffer: the pixels that it shuts are rejected before they are shaded."""

import moderngl
import numpy as np

from viewer.gpu.device import Device
from viewer.gpu.targets import Target


class Gate:
    """`is_open` has the size of the target."""

    def __init__(self, device: Device, is_open: np.ndarray) -> None:
        self._device = device
        self._is_open = device.ctx.texture(is_open.shape[::-1], 1, is_open.astype(np.uint8).tobytes())

    def draw(self, target: Target, is_reversed: bool) -> None:
        """Takes the place of clearing the depth."""
        ctx, program = self._device.ctx, self._device.programs.get("passes/gate.frag")
        program.set({"is_open": 0, "depths": (1.0, 0.0) if is_reversed else (0.0, 1.0)})
        ctx.enable_only(moderngl.DEPTH_TEST)
        ctx.depth_func = "1"
        target.framebuffer.color_mask, target.framebuffer.depth_mask = (False,) * 4, True
        target.use()
        ctx.clear_samplers(0, 1)
        self._is_open.use(0)
        program.fill_viewport()
        target.framebuffer.color_mask = (True,) * 4

    def release(self) -> None:
        self._is_open.release()
