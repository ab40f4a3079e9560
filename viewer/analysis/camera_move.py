"""The slow camera move along which shimmer is measured."""

import numpy as np

from viewer.images.rect import Rect
from viewer.rendering.draws import Shot
from viewer.rendering.slow_move import slow_step
from viewer.scene.camera import Camera

FRAMES = 4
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


def moving_cameras(shot: Shot, points: np.ndarray) -> list[Camera]:
    """One for each frame, the shot's own first. `points` are what it sees, in the model's coordinates."""
    step = slow_step(shot, points)
    return [shot.camera, *(shot.camera.moved(step * frame) for frame in range(1, FRAMES))]
