"""The frames that a picture is rebuilt from: smaller, jittered, and with their depths."""

import math
from dataclasses import replace

import numpy as np

from viewer.gpu.device import Device
from viewer.gpu.targets import Target
from viewer.rendering.averaging import window_on
from viewer.rendering.draws import WHOLE_VIEW, Draws, Shot
from viewer.rendering.temporal.plan import drawn_size, has_history


def _radical_inverse(index: int, base: int) -> float:
    return (index % base + _radical_inverse(index // base, base)) / base if index else 0.0


def jitter(number: int) -> tuple[float, float]:
    """How far a frame's samples lie from its pixels' centres: Halton's sequence, as in Karis 2014."""
    return _radical_inverse(number + 1, 2) - 0.5, _radical_inverse(number + 1, 3) - 0.5


class FrameDraws(Draws):
    """Draws a shot at its render scale, as one frame of a sequence."""

    def __init__(self, device: Device, shot: Shot) -> None:
        self.shot = replace(shot, size=drawn_size(shot))
        super().__init__(device, self.shot)
        self.uniforms["drawn_share"] = math.prod(self.shot.size) / math.prod(shot.size)
        # Rounding the size must not change what is in view.
        stretch = self.shot.size[0] * shot.size[1] / (self.shot.size[1] * shot.size[0])
        self._framing = self._shift = np.diag([stretch, 1.0, 1.0, 1.0])
        self._first_number = 0
        if has_history(shot):
            for item in self._solid + self._translucent:
                self._programs.get(item, "nearness")

    def set_frame(self, number: int, offset: tuple[float, float]) -> None:
        self._first_number = number * self.shot.pane.repeats
        self._shift = window_on(self.shot.size, *offset, *self.shot.size) @ self._framing

    def run(self, target: Target, window: np.ndarray = WHOLE_VIEW, share: float | None = None) -> None:
        within = self.uniforms.get("frame_number", 0)
        self.uniforms["frame_number"] = self._first_number + within
        super().run(target, window @ self._shift, share)
        self.uniforms["frame_number"] = within

    def run_nearness(self, target: Target) -> None:
        """Red is the nearness of the surface that each pixel moves with, and alpha is 1 where it has one."""
        camera = self.shot.camera
        back = camera.axes()[2]
        plane = (*back, -back @ camera.eye) if camera.ortho else (0.0, 0.0, 0.0, 0.0)
        self.uniforms.update(ortho_plane=plane, frame_number=self._first_number, least_alpha=1e-3)
        self.clear(target)
        with self._fresh_depth(target):
            # A faint layer counts only where there is nothing else to see.
            self._begin(target, color=True, depth=False)
            for item in [] if self._backdrop else self._translucent:
                self._draw(item, "nearness", self._shift)
            self.uniforms["least_alpha"] = 0.5
            self._begin(target, color=True, depth=True)
            for item in self._solid + self._translucent:
                self._draw(item, "nearness", self._shift)
