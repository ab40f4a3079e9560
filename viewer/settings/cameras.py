"""The camera that settings ask for in a scene.

Settings are in the file's coordinates. A camera is in the meshes', which are measured from `Model.origin`.
"""

import math
from dataclasses import replace

from viewer.scene.camera import Camera, as_vec3, frame_model
from viewer.scene.scene import Scene
from viewer.settings.records import Settings


def resting_camera(scene: Scene, settings: Settings, aspect: float) -> Camera:
    """The camera at time 0: the scene's own, with whatever the settings replace."""
    up = Camera((0, 0, 1), (0, 0, 0), settings.up or (0.0, 1.0, 0.0)).up
    own = scene.camera or frame_model(scene.model, up, settings.fov or 45.0, aspect)
    origin = scene.model.origin
    return replace(
        own,
        eye=as_vec3(settings.eye - origin) if settings.eye else own.eye,
        target=as_vec3(settings.target - origin) if settings.target else own.target,
        up=settings.up or own.up,
        fov=settings.fov or own.fov,
        ortho=settings.ortho or (None if settings.fov else own.ortho),
    )


def camera_for(scene: Scene, settings: Settings, aspect: float) -> Camera:
    time, rate = settings.time, settings.frame_rate
    if rate:
        # The slack keeps a time on a frame's start from rounding into the frame before.
        time = math.floor(time * rate + 1e-3) / rate
    return scene.motion.apply(resting_camera(scene, settings, aspect), time)
