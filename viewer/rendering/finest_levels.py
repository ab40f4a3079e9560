"""The finest mip level that a picture reads of each texture: those above it could be dropped."""

import numpy as np

from viewer.gpu.device import Device
from viewer.gpu.targets import Target
from viewer.rendering.draws import Draws, Shot


def finest_levels(device: Device, shot: Shot, draws: Draws) -> dict[int, float]:
    """By mesh. Meshes that share a base texture share its level."""
    target = Target(device.ctx, shot.size)
    try:
        draws.uniforms["frame_number"] = 0
        draws.clear(target)
        draws.run(target)
        pixels = target.read().reshape(-1, 4)
    finally:
        target.release()
    # Alpha is 0 for nothing, 1 for the backdrop, and counts the meshes from 2.
    meshes = shot.scene.model.meshes
    least = np.full(len(meshes) + 2, 99, np.float32)
    np.fmin.at(least, pixels[:, 3].astype(np.intp), pixels[:, 0].clip(0))
    images = [
        base.image if (base := mesh.material.slots.get("base")) else mesh.material.solid for mesh in meshes
    ]
    finest: dict[object, float] = {}
    for image, level in zip(images, least[2:].tolist(), strict=True):
        finest[image] = min(level, finest.get(image, level))
    return {number: finest[image] for number, image in enumerate(images)}
