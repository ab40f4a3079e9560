"""Cameras, their matrices and their motion. The only module that uses pyrr."""

import itertools
import math
from dataclasses import dataclass, replace

import numpy as np
from pyrr import matrix44

from viewer.errors import InputError
from viewer.scene.material import Vec3
from viewer.scene.model import Model
from viewer.scene.strays import GAP


def as_vec3(values: np.ndarray) -> Vec3:
    return float(values[0]), float(values[1]), float(values[2])


def unit(vector: np.ndarray) -> np.ndarray:
    return vector / np.linalg.norm(vector)


def rotate(vector: np.ndarray, axis: np.ndarray, angle: float) -> np.ndarray:
    """Anticlockwise, seen from the tip of the unit `axis` (Rodrigues' formula)."""
    along = axis * (axis @ vector)
    return along + (vector - along) * math.cos(angle) + np.cross(axis, vector) * math.sin(angle)


def box_corners(bounds: np.ndarray) -> np.ndarray:
    return np.array(list(itertools.product(*bounds.T)))


def _is_aimed_past(target: Vec3, bounds: np.ndarray, whole: np.ndarray) -> bool:
    """Whether the target is among the strays, which `whole` holds and `bounds` does not."""
    beyond_main, beyond_all = (np.abs(target - np.clip(target, *box)).max() for box in (bounds, whole))
    return bool(beyond_main > GAP / 4 * np.ptp(bounds, axis=0).max() + 10 * beyond_all)


@dataclass(frozen=True)
class Camera:
    eye: Vec3
    target: Vec3
    up: Vec3 = (0.0, 1.0, 0.0)
    fov: float = 45.0
    ortho: float | None = None

    def __post_init__(self) -> None:
        if math.dist(self.eye, self.target) < 1e-30:
            raise InputError("eye and target are the same point, so the camera looks nowhere")
        if math.hypot(*self.up) < 1e-30:
            raise InputError("up must be a direction, not 0,0,0")

    @property
    def distance(self) -> float:
        return math.dist(self.eye, self.target)

    @property
    def view_height(self) -> float:
        """How many units the picture spans at the target."""
        return self.ortho or 2 * self.distance * math.tan(math.radians(self.fov) / 2)

    def axes(self) -> np.ndarray:
        """The rows are right, up and back."""
        back = unit(np.subtract(self.eye, self.target, dtype=float))
        # Looking along `up` leaves the roll open; a map's convention (-z is up) settles it.
        sides = (np.cross(up, back) for up in (unit(np.array(self.up, float)), (0, 0, -1), (0, 1, 0)))
        right = unit(next(side for side in sides if np.linalg.norm(side) > 1e-9))
        return np.array([right, np.cross(back, right), back])

    def depth_range(self, bounds: np.ndarray, whole: np.ndarray | None = None) -> tuple[float, float]:
        """The near and far planes that fit `bounds`. The near one may be behind the eye.

        `whole` holds the strays too. They count only when the camera is aimed at them.
        """
        if whole is not None and _is_aimed_past(self.target, bounds, whole):
            bounds = whole
        depths = self._depths(bounds)
        margin = self._margin(bounds)
        return float(depths.min() - margin), float(1.03 * max(depths.max(), 0) + margin)

    def _depths(self, bounds: np.ndarray) -> np.ndarray:
        return (np.array(self.eye) - box_corners(bounds)) @ unit(np.subtract(self.eye, self.target))

    def _margin(self, bounds: np.ndarray) -> float:
        return 0.03 * math.dist(*bounds) + 1e-5 * self.distance

    def matrix(
        self, aspect: float, bounds: np.ndarray, *, whole: np.ndarray | None = None, near: float | None = None
    ) -> np.ndarray:
        """Model to clip space, for column vectors, with the planes of `depth_range` unless `near` is given.

        Strays beyond the far plane are drawn where that costs the rest little precision.
        """
        view = matrix44.create_look_at(
            np.array(self.eye, float), np.array(self.target, float), self.axes()[1]
        )
        nearest, far = self.depth_range(bounds, whole)
        furthest = 0 if whole is None else 1.03 * self._depths(whole).max()
        if self.ortho:
            # Depth is linear here, so every stretch of the range costs the same.
            far = max(far, min(furthest, far + 1000 * self._margin(bounds)))
            top = self.ortho / 2
            near = near or max(nearest, 0)
            lens = matrix44.create_orthogonal_projection(-top * aspect, top * aspect, -top, top, near, far)
        else:
            near = near or max(nearest, min(self.distance * 0.01, far * 1e-3), far * 1e-6)
            lens = matrix44.create_perspective_projection(self.fov, aspect, near, max(far, furthest))
        return (view @ lens).T

    def moved(self, by: np.ndarray) -> "Camera":
        return replace(self, eye=as_vec3(self.eye + by), target=as_vec3(self.target + by))

    def turned(self, axis: np.ndarray, angle: float) -> "Camera":
        """Swung round the target."""
        offset = rotate(np.subtract(self.eye, self.target), unit(axis), angle)
        return replace(self, eye=as_vec3(self.target + offset))

    def zoomed(self, factor: float) -> "Camera":
        """Seeing `factor` times as much."""
        if self.ortho:
            return replace(self, ortho=self.ortho * factor)
        return replace(self, eye=as_vec3(self.target + np.subtract(self.eye, self.target) * factor))


def _subject(model: Model) -> np.ndarray:
    """The vertices to frame: all, unless nearly all stand in a small part of a vast ground or sky."""
    points = model.outline
    low, high = np.percentile(points, [5, 95], axis=0)
    size = (high - low).max()
    if len(points) < 500 or not 0 < size < 0.15 * np.ptp(points, axis=0).max():
        return points
    return points[((points >= low - 0.25 * size) & (points <= high + 0.25 * size)).all(axis=1)]


def frame_model(model: Model, up: Vec3, fov: float, aspect: float) -> Camera:
    """A three-quarter view of a solid, or a square view of something flat, that just holds it."""
    points = _subject(model)
    bounds = np.array([points.min(axis=0), points.max(axis=0)])
    centre, extent = bounds.mean(axis=0), bounds[1] - bounds[0]
    upward = unit(np.array(up, float))
    front = np.array([0.0, 0.0, 1.0] if abs(upward[2]) < 0.9 else [0.0, -1.0, 0.0])
    side = np.cross(upward, front)
    # From whichever way shows the model's longer face.
    sideways, frontal = (0.3, 0.97) if np.abs(side) @ extent > 1.3 * np.abs(front) @ extent else (0.85, 0.55)
    back = sideways * side + 0.32 * upward + frontal * front
    thin = int(extent.argmin())
    if extent[thin] < 0.2 * np.median(extent):
        back = np.eye(3)[thin] if abs(upward[thin]) < 0.9 else upward + 1.2 * front
    axes = Camera(as_vec3(back), (0, 0, 0), up).axes()
    x, y, z = axes @ (points - centre).T
    reach = np.maximum(np.abs(x) / aspect, np.abs(y)) / math.tan(math.radians(fov) / 2)
    distance = max(float((z + 1.15 * reach).max()), 1e-6 * float(np.abs(centre).max()), 1e-20)
    return Camera(as_vec3(centre + axes[2] * distance), as_vec3(centre), up, fov)


@dataclass(frozen=True)
class Motion:
    """A camera move that repeats every `period` seconds, and starts from the camera given."""

    kind: str = "orbit"
    period: float = 60.0
    by: Vec3 = (0.0, 0.0, 0.0)
    factor: float = 2.0

    def apply(self, camera: Camera, time: float) -> Camera:
        phase = time / self.period % 1
        if phase == 0:
            return camera
        angle = 2 * math.pi * phase
        if self.kind == "glide":
            return camera.moved(np.multiply(self.by, phase))
        if self.kind == "sway":
            return camera.moved(np.multiply(self.by, math.sin(angle)))
        if self.kind == "spin":
            _, up, back = camera.axes()
            return replace(camera, up=as_vec3(rotate(up, back, angle)))
        if self.kind == "zoom":
            return camera.zoomed(self.factor ** ((1 - math.cos(angle)) / 2))
        return camera.turned(np.array(camera.up, float), angle)
