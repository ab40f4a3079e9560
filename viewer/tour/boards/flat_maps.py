"""The scene's textures laid flat, with the place that the inspected pixel reads in each."""

from weakref import WeakKeyDictionary

import numpy as np
from PIL import Image as Pillow

from viewer.analysis.inspection.results import Probe
from viewer.diagrams.annotations import fitted, frame, notice, tiles
from viewer.diagrams.palette import INK, MUTED, SERIES, SURFACE
from viewer.diagrams.shading import opaque
from viewer.diagrams.sketch import Box
from viewer.images.color import encode_srgb
from viewer.images.image import Image
from viewer.scene.camera import unit
from viewer.scene.scene import Scene
from viewer.tour.boards import Value
from viewer.tour.easel import Easel

ALT = "The textures lie flat beside the model. A ring on each shows where the marked point reads it."
VALUES: dict[str, Value] = {}
_MOST_MAPS, _HEADING = 12, 26
_thumbnails: WeakKeyDictionary[Image, dict[tuple[int, int], np.ndarray]] = WeakKeyDictionary()


def direction_uv(direction: np.ndarray) -> np.ndarray:
    """As `direction_lookup` in `passes/surface.glsl`."""
    x, y, z = direction
    return np.array([np.arctan2(x, -z) / (2 * np.pi) + 0.5, np.arctan2(np.hypot(x, z), y) / np.pi])


def places(probe: Probe) -> dict[Image, np.ndarray]:
    """Each image's (u, v), within 0 to 1. A reflection is about the mesh's own normal."""
    found, scene, camera = probe.inspection, probe.shot.scene, probe.shot.camera
    if found.mesh is None or found.barycentric is None:
        return {}
    mesh, weights = scene.model.meshes[found.mesh], np.array(found.barycentric)
    triangle = mesh.with_vertices(mesh.triangles[found.triangle], np.array([[0, 1, 2]]))
    uvs = {}
    for slot in mesh.material.slots.values():
        uv = weights @ triangle.corner_uvs(slot)[0]
        wraps = zip(uv, slot.wrap, strict=True)
        uvs[slot.image] = np.clip(
            [t % 1 if w == "repeat" else 1 - abs(t % 2 - 1) if w == "mirror" else t for t, w in wraps], 0, 1
        )
    if scene.environment:
        position, normal = weights @ triangle.positions, unit(weights @ triangle.normals)
        sight = -camera.axes()[2] if camera.ortho else unit(position - camera.eye)
        is_backdrop = mesh.material.mapping == "direction"
        uvs[scene.environment] = direction_uv(sight if is_backdrop else sight - 2 * (sight @ normal) * normal)
    return uvs


def _maps(scene: Scene) -> dict[Image, str]:
    """With their names: by role, unless several have the same one."""
    slots = (each for mesh in scene.model.meshes for each in mesh.material.slots.items())
    roles: dict[Image, str] = {slot.image: role for role, slot in slots}
    if scene.environment:
        roles[scene.environment] = "environment"
    is_mixed = len(set(roles.values())) < len(roles)
    names = {image: image.name.rsplit(".")[0] if is_mixed else role for image, role in roles.items()}
    return {image: "colour" if name == "base" else name for image, name in list(names.items())[:_MOST_MAPS]}


def _thumbnail(image: Image, size: tuple[int, int]) -> np.ndarray:
    known = _thumbnails.setdefault(image, {})
    if size not in known:
        with image.glance():
            pixels = image.pixels[..., [0, 1, 2] if image.channels > 2 else [0, 0, 0]]
        if pixels.dtype != np.uint8:
            pixels = opaque(encode_srgb(pixels) if image.is_linear else pixels / image.top)
        known[size] = np.array(Pillow.fromarray(pixels).resize(size, Pillow.Resampling.BOX).convert("RGBA"))
    return known[size]


def draw(easel: Easel, box: Box) -> None:
    sketch, shot = easel.sketch, easel.canvas.images[0].shot if easel.canvas and easel.canvas.images else None
    if not (shot and not shot.missing and (maps := _maps(shot.scene))):
        notice(sketch, box, "The scene's textures appear here.")
        return
    read = places(easel.probe) if easel.probe else {}
    cells = tiles(Box(box.x + 10, box.y + 6, box.width - 20, box.height - 16), len(maps), _HEADING)
    for (image, name), cell in zip(maps.items(), cells, strict=False):
        scale = min(cell.width / image.size[0], (cell.height - _HEADING) / image.size[1])
        width, height = (max(round(scale * side), 1) for side in image.size)
        top = cell.y + (cell.height + _HEADING - height) // 2
        place = Box(round(cell.x + (cell.width - width) / 2), round(top), width, height)
        sketch.image(place, _thumbnail(image, (width, height)))
        title, size = fitted(sketch, name.capitalize(), cell.width, 18), 18 if len(maps) > 4 else 22
        easel.label((place.x + width / 2, top - 14), title, INK if image in read else MUTED, size, 0.5)
        if image in read:
            frame(sketch, place, SERIES[0], 2)
            u, v = read[image].tolist()
            turns = np.linspace(0, 2 * np.pi, 24, endpoint=False)
            ring = [
                (place.x + u * width + 9 * np.cos(t), place.y + v * height + 9 * np.sin(t)) for t in turns
            ]
            sketch.line(ring, SURFACE, 8, closed=True)
            sketch.line(ring, SERIES[0], 4, closed=True)
