"""Orbit, pan and zoom, as changes to the settings."""

import math
from typing import Any

import numpy as np

from viewer.scene.camera import Camera, unit
from viewer.scene.scene import Scene
from viewer.settings.cameras import camera_for, resting_camera
from viewer.settings.records import Settings

_POLE_MARGIN = math.radians(0.5)
_ZOOM_STEP = 0.88


def _fields(camera: Camera, origin: np.ndarray) -> dict[str, Any]:
    """In the file's coordinates. Rounded to about a pixel or less, so that a copied command is readable."""
    digits = 3 - math.floor(math.log10(min(camera.view_height, camera.distance)))
    camera = camera.moved(origin)
    eye, target = (tuple(round(x, digits) + 0.0 for x in point) for point in (camera.eye, camera.target))
    return {"eye": eye, "target": target} | ({"ortho": float(f"{camera.ortho:.4g}")} if camera.ortho else {})


class OrbitCamera:
    """Moves are measured from the camera at its making, so rounding does not pile up during a drag."""

    def __init__(self, scene: Scene, settings: Settings, frame: tuple[int, int]) -> None:
        width, self._height = frame
        self._resting = resting_camera(scene, settings, width / self._height)
        self._seen = camera_for(scene, settings, width / self._height)
        self._origin = scene.model.origin
        self._extent = max(float(np.linalg.norm(np.ptp(scene.model.bounds, axis=0))), 1e-20)

    def orbit(self, right: float, down: float) -> dict[str, Any]:
        """By device pixels; the pane's height is half a turn."""
        camera = self._resting
        up = unit(np.array(camera.up, float))
        side, _, back = camera.axes()
        from_pole = math.acos(float(np.clip(back @ up, -1, 1)))
        wanted = min(max(from_pole - down * math.pi / self._height, _POLE_MARGIN), math.pi - _POLE_MARGIN)
        turned = camera.turned(side, wanted - from_pole).turned(up, -right * math.pi / self._height)
        return _fields(turned, self._origin)

    def pan(self, right: float, down: float) -> dict[str, Any]:
        """What lies at the target's depth follows the cursor."""
        side, up, _ = self._seen.axes()
        by = (up * down - side * right) * self._seen.view_height / self._height
        return _fields(self._resting.moved(by), self._origin)

    def zoom(self, notches: float) -> dict[str, Any]:
        height = self._resting.view_height
        # Beyond these, float32 vertices jitter or the model is less than a pixel.
        least, most = min(self._extent * 1e-6, height), max(self._extent * 1e3, height)
        wanted = min(max(height * _ZOOM_STEP ** min(max(notches, -50), 50), least), most)
        return _fields(self._resting.zoomed(wanted / height), self._origin)
