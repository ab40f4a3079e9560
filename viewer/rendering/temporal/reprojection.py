"""Where a pixel was a frame ago. A scene's own motion is its camera's, so depth is all that this takes.

A place is (x, y, nearness, 1), with x and y from -1 to 1 and y running down. Nearness is 1 / depth in
perspective, and -depth in an orthographic view: either way places map to one another by a matrix.
"""

import math
from dataclasses import replace

import numpy as np

from viewer.scene.camera import Camera

# In one frame. Past any of these, too little of the history would be of use.
_CUT_DEGREES, _CUT_ZOOM, _CUT_DISTANCES = 30.0, 1.5, 1.0


def to_model(camera: Camera, aspect: float) -> np.ndarray:
    """From a place to homogeneous coordinates, measured from the eye."""
    half = camera.ortho / 2 if camera.ortho else math.tan(math.radians(camera.fov) / 2)
    to_view = np.diag([half * aspect, -half, 1.0, 1.0])
    if not camera.ortho:
        to_view[2:, 2:] = [[0, -1], [1, 0]]
    turn = np.eye(4)
    turn[:3, :3] = camera.axes().T
    return turn @ to_view


def to_previous(camera: Camera, previous: Camera, aspect: float) -> np.ndarray:
    # Only the difference of the eyes is ever rounded, so this is as precise far from the origin as at it.
    move = np.eye(4)
    move[:3, 3] = np.subtract(camera.eye, previous.eye)
    return np.linalg.inv(to_model(previous, aspect)) @ move @ to_model(camera, aspect)


def backdrop_to_previous(camera: Camera, previous: Camera, aspect: float) -> np.ndarray:
    """For a nearness of 0. The backdrop is seen in perspective by any camera."""
    return to_previous(replace(camera, ortho=None), replace(previous, ortho=None), aspect)


def is_cut(camera: Camera, previous: Camera) -> bool:
    turned = (camera.axes() * previous.axes()).sum(axis=1).min() < math.cos(math.radians(_CUT_DEGREES))
    zoom = (camera.ortho or camera.fov) / (previous.ortho or previous.fov)
    return bool(
        turned
        or bool(camera.ortho) != bool(previous.ortho)
        or max(zoom, 1 / zoom) > _CUT_ZOOM
        or math.dist(camera.eye, previous.eye) > _CUT_DISTANCES * min(camera.distance, previous.distance)
    )
