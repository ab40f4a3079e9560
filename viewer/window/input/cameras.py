"""Moves of the camera, as changes to the settings."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from viewer.rendering.draws import shaped
from viewer.scene.camera import Camera, as_vec3, rotate, unit
from viewer.scene.model import Model
from viewer.scene.picking import Hit, Sight, pick, ray_through
from viewer.scene.scene import Scene
from viewer.settings.cameras import camera_for, resting_camera
from viewer.settings.records import Look, Settings
from viewer.window.state.pins import frame_size, pin_at
from viewer.window.state.session import Session

Point = tuple[float, float]
_POLE_MARGIN = math.radians(0.5)
_ZOOM_STEP = 0.88
# As shares of the model's size. Beyond these, float32 vertices jitter or the model is less than a pixel.
_CLOSEST, _FURTHEST = 1e-6, 1e3
# The wheel comes at least this close to a surface, however large its texels are.
_CLOSE = 1e-3
# Over the background, the target runs ahead to this distance, so that steps never dwindle.
_OPEN_AIR = 0.05
# How many fields of view a drag of the pane's height turns the head.
_LOOK_RATE = 1.5


def _fields(camera: Camera, origin: np.ndarray, step: float | None = None) -> dict[str, Any]:
    """In the file's coordinates. Rounded to about a pixel or less, so that a copied command is readable.

    A move that is one `step` of many keeps more digits, since their roundings add up.
    """
    span = min(camera.view_height, camera.distance)
    digits = 3 - math.floor(math.log10(min(span / 100, step) if step else span))
    camera = camera.moved(origin)
    eye, target = (tuple(round(x, digits) + 0.0 for x in point) for point in (camera.eye, camera.target))
    return {"eye": eye, "target": target} | ({"ortho": float(f"{camera.ortho:.6g}")} if camera.ortho else {})


def _tilt(camera: Camera, angle: float) -> float:
    """As much of this turn about the camera's right as keeps it from the poles."""
    from_pole = math.acos(float(np.clip(camera.axes()[2] @ unit(np.array(camera.up, float)), -1, 1)))
    return min(max(from_pole + angle, _POLE_MARGIN), math.pi - _POLE_MARGIN) - from_pole


class OrbitCamera:
    """Moves are measured from the camera at its making, so rounding does not pile up during a drag.

    Distances and places on the picture are in device pixels, within one pane's frame.
    """

    def __init__(
        self,
        scene: Scene,
        settings: Settings,
        frame: tuple[int, int],
        shown: tuple[Model, Look] | None = None,
    ) -> None:
        """`shown` is the pane's own model, which may be displaced, and its look."""
        self._width, self._height = frame
        self._resting = resting_camera(scene, settings, self._width / self._height)
        self._seen = camera_for(scene, settings, self._width / self._height)
        self._model, look = shown or (scene.model, settings.look)
        self._sight = Sight(look.faces, look.alpha_mode, look.alpha_cutoff)
        self._origin = scene.model.origin
        self._extent = max(float(np.linalg.norm(np.ptp(scene.model.bounds, axis=0))), 1e-20)

    def _showing(
        self, eye: np.ndarray, target: np.ndarray, scale: float = 1.0, step: float = math.inf
    ) -> dict[str, Any]:
        """The settings that give this view at the present moment of the scene's motion."""
        resting, seen = self._resting, self._seen
        undo = resting.axes().T @ replace(seen, up=resting.up).axes() * resting.distance / seen.distance
        aim = target + np.subtract(resting.target, seen.target)
        ortho = resting.ortho and min(max(resting.ortho * scale, 1e-9), 1e12)
        camera = replace(resting, eye=as_vec3(aim + undo @ (eye - target)), target=as_vec3(aim), ortho=ortho)
        return _fields(camera, self._origin, step)

    def _offset(self, at: Point | None) -> Point:
        x, y = at or (self._width / 2, self._height / 2)
        return (x - self._width / 2) / self._height, 0.5 - y / self._height

    def orbit(self, right: float, down: float) -> dict[str, Any]:
        """The pane's height is half a turn."""
        camera, rate = self._resting, -math.pi / self._height
        tilted = camera.turned(camera.axes()[0], _tilt(camera, down * rate))
        return _fields(tilted.turned(np.array(camera.up, float), right * rate), self._origin)

    def pan(self, right: float, down: float) -> dict[str, Any]:
        """What lies at the target's depth follows the cursor."""
        side, up, _ = self._seen.axes()
        by = (up * down - side * right) * self._seen.view_height / self._height
        return _fields(self._resting.moved(by), self._origin)

    def zoom(self, notches: float, at: Point | None = None) -> dict[str, Any]:
        """What is under `at` stays there, and the target takes its depth."""
        seen, factor = self._seen, _ZOOM_STEP ** min(max(notches, -50), 50)
        ray, back = ray_through(seen, *self._offset(at)), seen.axes()[2]
        hit = pick(self._model, ray, self._sight)
        closest = _CLOSEST * max(self._extent, math.hypot(*seen.target))
        if seen.ortho:
            least, most = min(closest, seen.ortho), max(_FURTHEST * self._extent, seen.ortho)
            scale = min(max(seen.ortho * factor, least), most) / seen.ortho
            eye = ray.start + (seen.eye - ray.start) * scale
            return self._showing(eye, eye - back * (max(hit.depth, closest) if hit else seen.distance), scale)
        travel, distance = self._approach(hit, factor, closest)
        eye = ray.at(travel)
        return self._showing(eye, eye - back * max(distance, closest))

    def _approach(self, hit: Hit | None, factor: float, closest: float) -> tuple[float, float]:
        """How much deeper the eye goes, and how far ahead of it the target then is."""
        depth = max(hit.depth if hit else self._seen.distance, closest)
        if factor >= 1:
            distance = min(depth * factor, max(_FURTHEST * self._extent, depth))
            return depth - distance, distance
        if hit is None:
            distance = max(depth * factor, min(depth / factor**2, _OPEN_AIR * self._extent))
            return depth * (1 - factor), distance
        # A texel fills the picture here. A spin of the wheel lands on it, and the next notch goes through.
        least = max(min(hit.texel / 2, _CLOSE * self._extent), 2 * closest)
        if depth < 1.05 * least:
            return depth + least, least
        distance = max(depth * factor, least)
        return depth - distance, distance

    def focus(self, at: Point | None = None) -> dict[str, Any] | None:
        """Makes the surface under `at` the target. None over the background."""
        seen = self._seen
        ray = ray_through(seen, *self._offset(at))
        hit = pick(self._model, ray, self._sight)
        return self._showing(ray.start, ray.at(max(hit.depth, _CLOSEST * self._extent))) if hit else None

    def look(self, right: float, down: float) -> dict[str, Any]:
        """Turns about the eye."""
        seen = replace(self._seen, up=self._resting.up)
        rate = -_LOOK_RATE * math.radians(seen.fov) / self._height
        ahead = rotate(np.subtract(seen.target, seen.eye), seen.axes()[0], _tilt(seen, down * rate))
        ahead = rotate(ahead, unit(np.array(seen.up, float)), right * rate)
        return self._showing(np.array(seen.eye), seen.eye + ahead)

    def walk(self, by: np.ndarray) -> dict[str, Any]:
        """By model units right, up and ahead. Ahead is level, wherever the camera looks."""
        seen = replace(self._seen, up=self._resting.up)
        side, up = seen.axes()[0], unit(np.array(seen.up, float))
        step = by @ np.array([side, up, np.cross(up, side)])
        length = float(np.linalg.norm(step))
        # A target that the wheel left a texel away would make the command long, and the heading drift.
        ahead = -seen.axes()[2] * max(seen.distance, 4 * length)
        return self._showing(seen.eye + step, seen.eye + step + ahead, step=length)


def camera_of(session: Session) -> OrbitCamera | None:
    """None until there is a scene."""
    scene = session.scene
    return OrbitCamera(scene, session.settings, frame_size(session.canvas)) if scene else None


def camera_under(session: Session, position: Point | None) -> tuple[OrbitCamera, Point | None] | None:
    """That of the pane at this place in the picture, and the place within the pane, if it is in one."""
    if session.scene is None:
        return None
    canvas = session.canvas
    pin = position and pin_at(canvas, *position)
    shot = canvas.images[pin.pane if pin else 0].shot
    shown = (shaped(session.device, shot).scene.model, shot.pane.look) if shot else None
    camera = OrbitCamera(session.scene, session.settings, frame_size(canvas), shown)
    return camera, (pin.pixel[0] + 0.5, pin.pixel[1] + 0.5) if pin else None
