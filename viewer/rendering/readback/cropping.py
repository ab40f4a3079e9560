"""The few triangles that can touch a small part of the picture, so that it can be drawn many times."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

import numpy as np

from viewer.gpu.device import Device
from viewer.images.rect import Rect
from viewer.rendering.averaging import window_on
from viewer.rendering.draws import Shot, shaped
from viewer.scene.model import Mesh


@dataclass(frozen=True)
class Cropped:
    """A shot whose model holds only the triangles near a region."""

    shot: Shot
    # For each of its meshes: which of the whole model's it is, and which triangles it kept.
    meshes: list[int]
    triangles: list[np.ndarray]


def _touching(mesh: Mesh, to_clip: np.ndarray) -> np.ndarray:
    x, y, _, w = to_clip[:, :3] @ mesh.positions.T + to_clip[:, 3:]
    outside = (x > w) * np.uint8(1) + (x < -w) * np.uint8(2) + (y > w) * np.uint8(4) + (y < -w) * np.uint8(8)
    a, b, c = outside[mesh.triangles].T
    return np.flatnonzero(a & b & c == 0)


def _part(mesh: Mesh, kept: np.ndarray) -> Mesh:
    used, corners = np.unique(mesh.triangles[kept].ravel(), return_inverse=True)
    return replace(
        mesh,
        positions=mesh.positions[used],
        normals=mesh.normals[used],
        uvs=tuple(uv[used] for uv in mesh.uvs),
        triangles=corners.astype(np.uint32).reshape(-1, 3),
        tangents=None if mesh.tangents is None else mesh.tangents[used],
        colors=None if mesh.colors is None else mesh.colors[used],
    )


@contextmanager
def cropped(device: Device, shot: Shot, region: Rect) -> Iterator[Cropped]:
    shot = shaped(device, shot)
    model = shot.scene.model
    to_clip = window_on(shot.size, *region) @ shot.to_clip()
    touching = {number: _touching(mesh, to_clip) for number, mesh in enumerate(model.meshes)}
    kept = {number: triangles for number, triangles in touching.items() if len(triangles)}
    part = model.cropped_to(
        tuple(_part(model.meshes[number], triangles) for number, triangles in kept.items())
    )
    try:
        small = replace(shot, scene=replace(shot.scene, model=part), uncropped=model)
        yield Cropped(small, list(kept), list(kept.values()))
    finally:
        device.forget(part.meshes)
