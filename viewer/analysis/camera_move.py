"""The slow camera move along which shimmer is measured."""

from dataclasses import replace

import numpy as np

from viewer.images.rect import Rect
from viewer.rendering.draws import Shot
from viewer.scene.camera import Camera

FRAMES = 4
PIXELS_A_FRAME = 0.25
_MOST_POINTS = 4096
# Plenty for an RMS, and the truths of the later frames are most of a comparison's cost.
_MOST_WATCHED = 65_536


def watched_region(scored: np.ndarray) -> Rect:
    """Round all the scored pixels, or if they are many, the middle columns: these span near to far."""
    columns = np.nonzero(scored.T)[0]
    spare = max(len(columns) - _MOST_WATCHED, 0) // 2
    left, right = int(columns[spare]), int(columns[-1 - spare]) + 1
    rows = np.flatnonzero(scored[:, left:right].any(axis=1))
    return Rect(left, int(rows[0]), right - left, int(rows[-1] - rows[0]) + 1)


def crop(picture: np.ndarray, region: Rect) -> np.ndarray:
    return picture[region.y : region.y + region.height, region.x : region.x + region.width]


def picture_motion(shot: Shot, camera: Camera, points: np.ndarray) -> float:
    """How many pixels the median point moves when `camera` takes the place of the shot's."""
    homogeneous = np.column_stack([points, np.ones(len(points))])
    before, after = (homogeneous @ each.to_clip().T for each in (shot, replace(shot, camera=camera)))
    moves = (after[:, :2] / after[:, 3:] - before[:, :2] / before[:, 3:]) * shot.size / 2
    return float(np.median(np.linalg.norm(moves, axis=1)))


def moving_cameras(shot: Shot, points: np.ndarray) -> list[Camera]:
    """One for each frame, the shot's own first. `points` are what it sees, in the model's coordinates."""
    camera, points = shot.camera, points[:: 1 + len(points) // _MOST_POINTS]
    right, up, back = camera.axes()
    # Going forwards changes nothing in an orthographic view, so there the camera rises.
    step = (right + (up if camera.ortho else -back)) * camera.view_height / shot.size[1] * PIXELS_A_FRAME
    # The target may be at any distance from the surface. Motion is nearly linear, so this soon settles.
    for _ in range(3):
        step *= PIXELS_A_FRAME / (picture_motion(shot, camera.moved(step), points) or PIXELS_A_FRAME)
    return [camera, *(camera.moved(step * frame) for frame in range(1, FRAMES))]
