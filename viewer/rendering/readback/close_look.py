"""One pixel drawn large, to see what lies under each part of it."""

from dataclasses import replace

import numpy as np

from viewer.gpu.device import Device
from viewer.gpu.targets import Target
from viewer.rendering.averaging import window_on
from viewer.rendering.draws import Draws, Shot
from viewer.rendering.jitter import GAUSSIAN_CUT, GAUSSIAN_SIGMA
from viewer.rendering.readback.lookups import lookup_view
from viewer.scene.material import Role

_SIDE = 200
# Drawn and thrown away: clipping a triangle this much enlarged can leave the outermost samples bare.
_MARGIN = 8


class CloseLook:
    """A square grid of samples over all that the pixel filter reaches."""

    def __init__(self, device: Device, shot: Shot, pixel: tuple[int, int], role: Role) -> None:
        is_box = shot.pane.look.pixel_filter == "box"
        width = 1.0 if is_box else 2 * GAUSSIAN_CUT
        self.samples_a_pixel = _SIDE / width
        offsets = (np.arange(_SIDE) + 0.5 - _SIDE / 2) / self.samples_a_pixel
        along = np.ones(_SIDE) if is_box else np.exp(-0.5 * (offsets / GAUSSIAN_SIGMA) ** 2)
        self.weights = np.outer(along, along) / along.sum() ** 2
        side = _SIDE + 2 * _MARGIN
        drawn = side / self.samples_a_pixel
        left, top = (at + 0.5 - drawn / 2 for at in pixel)
        self._window = window_on(shot.size, left, top, drawn, drawn)
        self._draws = Draws(device, replace(shot, pane=shot.pane.with_look(view=lookup_view(role))))
        self._target = Target(device.ctx, (side, side))

    def part(self, number: int) -> np.ndarray:
        """side x side x 4, as `views/lookup.glsl` writes it."""
        self._draws.uniforms.update(frame_number=0, part=number)
        self._draws.clear(self._target)
        self._draws.run(self._target, self._window)
        return np.nan_to_num(self._target.read()[_MARGIN:-_MARGIN, _MARGIN:-_MARGIN])

    def close(self) -> None:
        self._target.release()
