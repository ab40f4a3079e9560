"""A mesh whose vertices stay still while their texture coordinates are dragged."""

from functools import cache

import numpy as np

from viewer.diagrams.palette import INK, MUTED, SERIES, SURFACE
from viewer.diagrams.plots import Plot
from viewer.diagrams.sketch import Box, Color, Point, Sketch
from viewer.tour.boards import Value
from viewer.tour.boards._triangles import weights
from viewer.tour.boards._village import looked_up, village
from viewer.tour.easel import Easel

ALT = (
    "A mesh of four triangles, with (u, v) written at each vertex, beside the same triangles on a picture of "
    "a village. Where a vertex is moved on the picture, the village is stretched on the mesh."
)
# The mesh, in fractions of its box from the top left, and the coordinates that leave the picture unbent.
VERTICES = (0.0, 0.0), (0.5, 0.0), (1.0, 0.0), (0.0, 1.0), (0.5, 1.0), (1.0, 1.0)
TRIANGLES = (0, 1, 4), (0, 4, 3), (1, 2, 4), (2, 5, 4)
_UNBENT = dict(zip("abcdef", ((u, v) for v in (0.05, 0.65) for u in (0.1, 0.5, 0.9)), strict=True))
VALUES = {name: Value(uv, 0, 1) for name, uv in (_UNBENT | {"e": (0.3, 0.45)}).items()}


def blend_of(points: np.ndarray) -> np.ndarray:
    """Each vertex's weight at these points of the mesh."""
    blend = np.zeros((*points.shape[:-1], len(VERTICES)), np.float32)
    for triangle in TRIANGLES:
        amounts = weights([VERTICES[n] for n in triangle], points)
        inside = amounts.min(axis=-1) >= -1e-9
        blend[inside] = amounts[inside] @ np.eye(len(VERTICES))[list(triangle)]
    return blend


@cache
def _pixel_blend() -> np.ndarray:
    return blend_of(
        np.stack(np.meshgrid((np.arange(400) + 0.5) / 400, (np.arange(300) + 0.5) / 300), axis=-1)
    )


def _wires(sketch: Sketch, points: list[Point]) -> None:
    for ink, thickness in ((SURFACE, 5), (INK, 2)):
        for triangle in TRIANGLES:
            for n in range(3):
                sketch.line([points[triangle[n - 1]], points[triangle[n]]], ink, thickness)


def _badge(easel: Easel, at: Point, name: str, ink: Color) -> None:
    easel.sketch.dot(at, 15, SURFACE)
    easel.sketch.dot(at, 13, ink)
    easel.label(at, name.upper(), SURFACE, 20, 0.5)


def draw(easel: Easel, box: Box) -> None:
    sketch, uvs = easel.sketch, [easel.values[name] for name in VALUES]
    mesh = Plot(Box(box.x + 70, box.y + 102, 400, 300), (0, 1), (1, 0))
    texture = Plot(Box(box.x + 620, box.y + 56, 370, 370), (0, 1), (1, 0))
    easel.label((mesh.at(0.5, 0)[0], box.y + 22), "The mesh: each vertex stores (u, v)", size=22, anchor=0.5)
    easel.label((texture.at(0.5, 0)[0], box.y + 22), "Texture space", size=22, anchor=0.5)

    texels = _pixel_blend() @ (np.array(uvs, np.float32) * len(village())).clip(0.001, len(village()) - 0.001)
    sketch.image(mesh.box, looked_up(village(), texels[..., 0], texels[..., 1]))
    sketch.image(texture.box, village())
    _wires(sketch, [mesh.at(*vertex) for vertex in VERTICES])
    _wires(sketch, [texture.at(*uv) for uv in uvs])
    for along, name in ((0, "0"), (0.5, "u"), (1, "1")):
        easel.label((texture.at(along, 1)[0], texture.box.bottom + 20), name, MUTED, 20, 0.5)
        easel.label((texture.box.x - 24, texture.at(0, along)[1]), name.replace("u", "v"), MUTED, 20, 0.5)
    for name, vertex, uv in zip(VALUES, VERTICES, uvs, strict=True):
        ink = SERIES[0] if np.allclose(uv, _UNBENT[name], atol=0.005) else SERIES[1]
        x, y = mesh.at(*vertex)
        _badge(easel, (x, y), name, ink)
        easel.label((x, y + (32 if vertex[1] else -32)), f"({uv[0]:.2f}, {uv[1]:.2f})", ink, 22, 0.5)
        easel.knob(name, texture.at(*uv), texture.value, ink)
        _badge(easel, texture.at(*uv), name, ink)
