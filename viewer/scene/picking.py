"""The surface that a ray meets first. On the CPU, so it needs no draw, no texture and no depth buffer."""

import math
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from viewer.images.image import Image
from viewer.scene.camera import Camera, unit
from viewer.scene.material import Slot
from viewer.scene.model import Mesh, Model, bounds_of

_MASK_SIDE = 1024
# A blended or hashed surface with less alpha than this is looked through.
_FAINT = 0.1
_boxes: WeakKeyDictionary[Model, np.ndarray] = WeakKeyDictionary()
_masks: WeakKeyDictionary[Image, dict[int, np.ndarray]] = WeakKeyDictionary()


@dataclass(frozen=True)
class Ray:
    """A step of `way` goes one unit deeper into the picture, so its length is 1 only at the centre."""

    start: np.ndarray
    way: np.ndarray

    def at(self, depth: float) -> np.ndarray:
        return self.start + depth * self.way


@dataclass(frozen=True)
class Hit:
    depth: float
    texel: float  # the width there of the finest map's texels, in model units; infinite with no map


@dataclass(frozen=True)
class Sight:
    """The settings that decide what is seen through. None leaves it to each material."""

    faces: str = "file"
    alpha_mode: str | None = None
    alpha_cutoff: float | None = None


def ray_through(camera: Camera, right: float, up: float) -> Ray:
    """`right` and `up` are from the picture's centre, in picture heights."""
    side, top, back = camera.axes()
    across = (right * side + up * top) * camera.view_height
    eye = np.array(camera.eye, float)
    return Ray(eye + across, -back) if camera.ortho else Ray(eye, across / camera.distance - back)


def _meshes_along(model: Model, ray: Ray) -> list[tuple[float, int]]:
    """The depth at which the ray enters each mesh's box, and the mesh's number; nearest first."""
    if model not in _boxes:
        _boxes[model] = np.array([bounds_of([mesh.positions]) for mesh in model.meshes])
    boxes = _boxes[model] - ray.start
    slack = 1e-9 * np.abs(boxes).max(axis=(1, 2), keepdims=True) * [[-1], [1]]
    depths = (boxes + slack) / np.where(np.abs(ray.way) < 1e-100, 1e-100, ray.way)
    enters, leaves = depths.min(axis=1).max(axis=1), depths.max(axis=1).min(axis=1)
    return sorted((enters[n], int(n)) for n in np.flatnonzero((enters <= leaves) & (leaves > 0)))


def _crossings(mesh: Mesh, ray: Ray, culls: bool) -> list[tuple[float, int, np.ndarray]]:
    """The depth, the number and the corners' weights of each triangle on the ray; nearest first."""
    side = unit(np.cross(ray.way, np.eye(3)[np.abs(ray.way).argmin()]))
    axes = np.array([side, np.cross(side, unit(ray.way)), ray.way / (ray.way @ ray.way)])
    # Seen along the ray, which is then the point 0, 0. Few triangles have corners on all sides of it.
    x, y, z = axes @ (mesh.positions - ray.start).T
    outside = (x > 0) * np.uint8(1) | (x < 0) * np.uint8(2) | (y > 0) * np.uint8(4) | (y < 0) * np.uint8(8)
    a, b, c = outside[mesh.triangles].T
    near = np.flatnonzero(a & b & c == 0)
    x, y, z = (each[mesh.triangles[near]] for each in (x, y, z))
    areas = np.roll(x, -1, 1) * np.roll(y, -2, 1) - np.roll(y, -1, 1) * np.roll(x, -2, 1)
    whole = areas.sum(axis=1)
    is_drawn = whole > 0 if culls else whole != 0
    weights = areas / np.where(is_drawn, whole, 1)[:, None]
    depths = (weights * z).sum(axis=1)
    met = np.flatnonzero(is_drawn & (weights >= -1e-9).all(axis=1) & (depths > 0))
    return [(float(depths[n]), int(near[n]), weights[n]) for n in met[depths[met].argsort()]]


def _mask(image: Image, channel: int) -> np.ndarray:
    """One channel in 0..1, kept small so that the image itself can be freed."""
    masks = _masks.setdefault(image, {})
    if channel not in masks:
        step = math.ceil(max(image.size) / _MASK_SIDE)
        stored = -1 if channel == 3 else channel if image.channels > 2 else 0
        with image.glance():
            masks[channel] = (image.pixels[::step, ::step, stored] / image.top).astype(np.float32)
    return masks[channel]


def _read(triangle: Mesh, weights: np.ndarray, slot: Slot, channel: int) -> float:
    if channel == 3 and not slot.image.has_alpha:
        return 1.0
    mask = _mask(slot.image, channel)
    uv = weights @ triangle.corner_uvs(slot)[0]
    place = []
    for at, wrap, size in zip(np.nan_to_num(uv), slot.wrap, mask.shape[::-1], strict=True):
        inside = at % 1 if wrap == "repeat" else 1 - abs(at % 2 - 1) if wrap == "mirror" else at
        place.append(int(min(max(inside * size, 0), size - 1)))
    return float(mask[place[1], place[0]])


def _is_solid(triangle: Mesh, weights: np.ndarray, sight: Sight) -> bool:
    """False in the gaps of a cut-out, such as those between leaves."""
    material = triangle.material
    mode = sight.alpha_mode or material.alpha_mode
    if mode == "opaque":
        return True
    alpha = material.color[3] * (1 if triangle.colors is None else weights @ triangle.colors[:, 3])
    if base := material.slots.get("base"):
        alpha *= _read(triangle, weights, base, 3)
    if opacity := material.slots.get("opacity"):
        alpha *= _read(triangle, weights, opacity, opacity.channel)
    cutoff = material.alpha_cutoff if sight.alpha_cutoff is None else sight.alpha_cutoff
    return bool(alpha >= (_FAINT if mode in ("blend", "hashed") else cutoff))


def _texel_width(triangle: Mesh) -> float:
    corners = triangle.positions.astype(float)
    to_edges = np.linalg.pinv(corners[1:] - corners[0])
    density = 0.0
    for slot in triangle.material.slots.values():
        texels = np.nan_to_num(triangle.corner_uvs(slot)[0]).astype(float) * slot.image.size
        density = max(density, float(np.linalg.norm(to_edges @ (texels[1:] - texels[0]), 2)))
    return 1 / density if density else math.inf


def pick(model: Model, ray: Ray, sight: Sight) -> Hit | None:
    """Passes through culled backs and the gaps of cut-outs."""
    nearest, found = math.inf, None
    for enters, number in _meshes_along(model, ray):
        if enters > nearest:
            break
        mesh = model.meshes[number]
        culls = sight.faces == "front" or (sight.faces == "file" and not mesh.material.double_sided)
        for depth, index, weights in _crossings(mesh, ray, culls):
            if depth >= nearest:
                break
            triangle = mesh.with_vertices(mesh.triangles[index], np.array([[0, 1, 2]]))
            if _is_solid(triangle, weights, sight):
                nearest, found = depth, triangle
    return Hit(nearest, _texel_width(found)) if found else None
