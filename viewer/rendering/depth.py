"""How a shot keeps its depths apart, from a texel's width to the horizon.

Seen from outside, a model fits between two planes, and 24 bits are plenty. From within or beside it, depth
is reversed: near / distance, as a float, which is equally precise at every distance and needs no far plane.
That takes clip control. Without it the near plane goes as far out as the nearest surface allows, and only
when that is too near do fragments write their own reversed depth, which costs the early depth test.
"""

import math
from typing import Any

import numpy as np

from viewer.rendering.faces import LAYER_PIXELS, LAYER_SHARE, layer_step, polygon_offset
from viewer.scene.camera import Camera
from viewer.scene.clearance import clearance, meshes_close_to
from viewer.scene.model import Model

# Targets keep the top row first, so clip space is turned upside down.
FLIP = np.diag([1.0, -1.0, 1.0, 1.0])
# Near over far. 24 bits part surfaces 6e-8 / this of their distance apart.
_AMPLE, _TOLERABLE = 1e-2, 1e-3
# As shares of the eye's coordinates and of the model's size: float32's rounding shows on anything nearer.
_CLOSE_TO_EYE, _CLOSE_IN_MODEL = 1e-2, 1e-3
# As a share of the eye's coordinates or of a texture's width: derivatives are noisy on anything nearer.
_CLOSE_UP = 3e-3


class DepthPlan:
    """The transform and the depth of each layer of faces, for one camera."""

    def __init__(
        self, model: Model, camera: Camera, aspect: float, has_clip_control: bool, is_tested: bool
    ) -> None:
        eye = np.array(camera.eye, float)
        offset, size = math.hypot(*eye), math.dist(*model.bounds)
        near, far = camera.depth_range(model.bounds, model.whole_bounds)
        to_clip = camera.matrix(aspect, model.bounds, whole=model.whole_bounds)
        self.is_reversed = self._all_write = self._layers_write = False
        # Subtracted from positions before anything is rounded.
        anchor = np.zeros(3)
        self._eye, self._has_close_ups, room = eye, False, near
        if camera.ortho:
            if camera.ortho < _CLOSE_TO_EYE * math.hypot(*camera.target):
                anchor = np.array(camera.target, float)
        elif near < _AMPLE * far:
            to_corner = math.hypot(1, math.tan(math.radians(camera.fov) / 2) * math.hypot(1, aspect))
            room = clearance(model, eye, max(0.1 * offset, _AMPLE * max(far * to_corner, size)))
            room = max(room, 1e-9 * (size + offset), 1e-30)
            # The spare part is for samples just outside the picture.
            near = min(0.8 * room / to_corner, _AMPLE * far)
            is_close = room < max(_CLOSE_TO_EYE * offset, _CLOSE_IN_MODEL * size)
            self.is_reversed = has_clip_control or near < _TOLERABLE * far
            self._all_write = is_tested and self.is_reversed and not has_clip_control
            # A matrix can part layers only by a share of their distance, and close by that share is large.
            self._layers_write = is_tested and self.is_reversed and is_close
            self._has_close_ups = room < _CLOSE_UP * max(offset, size)
            if room < _CLOSE_TO_EYE * offset:
                anchor = eye
            if self.is_reversed:
                near = 2.0 ** math.floor(math.log2(near))
                to_clip[2] = 0, 0, 0, near
            else:
                to_clip = camera.matrix(aspect, model.bounds, whole=model.whole_bounds, near=near)
        self.clips_from_zero = self.is_reversed and has_clip_control
        if self.is_reversed:
            self._step = np.zeros((4, 4))
            self._step[2, 3] = -near * LAYER_SHARE * (1 + offset / room)
        else:
            self._step = layer_step(camera, to_clip, model.bounds)
        anchor = anchor.astype(np.float32).astype(float)
        to_clip[:, 3] += to_clip[:, :3] @ anchor
        self._to_clip, self._near = FLIP @ to_clip, near
        self._places = {"anchor": tuple(anchor), "focus": tuple(eye)}
        self._gap = LAYER_SHARE * offset + min(LAYER_SHARE / 4 * size, 2e-3 * room)

    def writes_depth(self, is_layered: bool) -> bool:
        """Whether a mesh's fragments work out their own depth."""
        return self._all_write or (self._layers_write and is_layered)

    def close_ups(self, model: Model) -> set[int]:
        """The numbers of the meshes that are so near that their derivatives need the geometry stage."""
        return meshes_close_to(model, self._eye, _CLOSE_UP) if self._has_close_ups and model.meshes else set()

    def uniforms(self, window: np.ndarray, layer: int, writes_depth: bool) -> dict[str, Any]:
        if not writes_depth:
            return {**self._places, "to_clip": window @ (self._to_clip + layer * self._step)}
        return {
            **self._places,
            "to_clip": window @ self._to_clip,
            "near_plane": self._near,
            "layer_depth": (layer * LAYER_SHARE, layer * self._gap, layer * LAYER_PIXELS),
        }

    def polygon_offset(self, layer: int) -> tuple[float, float]:
        # A float buffer's step is that of a triangle's nearest corner, which may be vast at its far end.
        return (-layer * LAYER_PIXELS, 0) if self.is_reversed else polygon_offset(layer)
