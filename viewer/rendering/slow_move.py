"""The slow camera move: shimmer is measured along it, and a still with `taa` ends it."""

from dataclasses import replace

import numpy as np

from viewer.rendering.draws import Shot
from viewer.scene.camera import Camera

PIXELS_A_FRAME = 0.25
_MOST_POINTS = 4096


def picture_motion(shot: Shot, camera: Camera, points: np.ndarray) -> float:
    """How many pixels the median point moves when `camera` takes the place of the shot's."""
    if not len(points):
        return 0.0
    homogeneous = np.column_stack([points, np.ones(len(points))])
    before, after = (homogeneous @ each.to_clip().T for each in (shot, replace(shot, camera=camera)))
    moves = (after[:, :2] / after[:, 3:] - before[:, :2] / before[:, 3:]) * shot.size / 2
    return float(np.median(np.linalg.norm(moves, axis=1)))


def slow_step(shot: Shot, points: np.ndarray) -> np.ndarray:
    """The camera's move in one frame. `points` are what the shot sees, in the model's coordinates."""
    camera, points = shot.camera, points[:: 1 + len(points) // _MOST_POINTS]
    right, up, back = camera.axes()
    # Going forwards changes nothing in an orthographic view, so there the camera rises.
    step = (right + (up if camera.ortho else -back)) * camera.view_height / shot.size[1] * PIXELS_A_FRAME
    # The target may be at any distance from the surface. Motion is nearly linear, so this soon settles.
    for _ in range(3):
        step *= PIXELS_A_FRAME / (picture_motion(shot, camera.moved(step), points) or PIXELS_A_FRAME)
    return step
