"""A short, eased move from one camera to another."""

import math
from typing import Any

import numpy as np

from viewer.scene.camera import Camera, as_vec3, rotate, unit


def camera_between(start: Camera, end: Camera, share: float, origin: np.ndarray) -> dict[str, Any]:
    """As settings. It swings round the target, so that it does not pass through the model."""
    share = share * share * (3 - 2 * share)
    (side, _, back), last = start.axes(), end.axes()[2]
    axis = np.cross(back, last)
    axis = unit(axis) if np.linalg.norm(axis) > 1e-6 else np.cross(back, side)
    way = rotate(back, axis, share * math.acos(np.clip(back @ last, -1, 1)))
    distance = start.distance * (end.distance / start.distance) ** share
    height = start.view_height * (end.view_height / start.view_height) ** share
    target = origin + start.target + share * np.subtract(end.target, start.target)
    fov = min(max(math.degrees(2 * math.atan2(height / 2, distance)), 0.01), 120)
    return {"eye": as_vec3(target + way * distance), "target": as_vec3(target), "fov": fov, "ortho": None}
