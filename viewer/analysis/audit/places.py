"""Where on a model a place in a texture lies, and from which way it can be seen."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from viewer.scene.camera import Camera, as_vec3, unit
from viewer.scene.material import Slot
from viewer.scene.model import Mesh, Model
from viewer.scene.picking import Ray, Sight, pick

_KEPT_FOR_A_MESH = 32
_ENOUGH_PLACES = 64
_MOST_PLACES = 4
# With no place asked for, this many of a mesh's triangles are a fair sample.
_SAMPLE = 4096
# Room, as a share of the triangle's width, that is as good as none.
_SHUT_IN = 0.05
# Looking through cut-outs would decode their textures.
_SOLID = Sight("both", "opaque")


@dataclass(frozen=True, eq=False)
class Place:
    mesh: Mesh
    point: np.ndarray
    edges: np.ndarray  # its triangle's, 2 x 3
    texel_edges: np.ndarray  # the same in texels, 2 x 2
    miss: float  # texels from the place that was asked for

    @property
    def normal(self) -> np.ndarray:
        return unit(np.cross(*self.edges))

    @property
    def area(self) -> float:
        return float(np.linalg.norm(np.cross(*self.edges))) / 2

    def densities(self, way: np.ndarray) -> tuple[float, float]:
        """The most and the fewest texels to a unit of the picture, for an eye that lies along `way`."""
        across = Camera(as_vec3(way), (0, 0, 0)).axes()[:2]
        most, fewest = np.linalg.svd(np.linalg.solve(self.edges @ across.T, self.texel_edges))[1]
        return float(most), float(fewest)


def _nearest_copies(uv: tuple[float, float], centres: np.ndarray, slot: Slot) -> np.ndarray:
    """For each centre, the nearest coordinates that wrap to `uv`."""
    columns = []
    for at, near, wrap in zip(uv, centres.T, slot.wrap, strict=True):
        if wrap == "repeat":
            columns.append(at + np.rint(near - at))
        elif wrap == "mirror":
            even = 2 * np.rint(near / 2)
            columns.append(even + np.copysign(at, near - even))
        else:
            columns.append(np.full_like(near, at))
    return np.stack(columns, axis=1)


def _closest_weights(corners: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    """The corners' weights at each flat triangle's nearest point to its `wanted`."""
    ways, offsets = np.roll(corners, -1, 1) - corners, wanted[:, None] - corners
    areas = np.roll(ways[..., 0] * offsets[..., 1] - ways[..., 1] * offsets[..., 0], -1, 1)
    inside = areas / areas.sum(axis=1, keepdims=True)
    along = np.clip((ways * offsets).sum(axis=2) / (ways * ways).sum(axis=2), 0, 1)
    edge = np.linalg.norm(offsets - along[..., None] * ways, axis=2).argmin(axis=1)
    share = np.take_along_axis(along, edge[:, None], 1)
    on_edge = np.eye(3)[edge] * (1 - share) + np.eye(3)[(edge + 1) % 3] * share
    return np.where((inside >= 0).all(axis=1, keepdims=True), inside, on_edge)


def _places_on(mesh: Mesh, slot: Slot, uv: tuple[float, float] | None) -> Iterator[Place]:
    corners = mesh.corner_uvs(slot)
    a, b, c = corners.transpose(1, 0, 2)
    centres = (a + b + c) / 3
    if uv is None:
        wanted, kept = centres, np.arange(0, len(centres), len(centres) // _SAMPLE + 1)
    else:
        wanted = _nearest_copies(uv, centres, slot)
        gaps = np.maximum(np.minimum(np.minimum(a, b), c) - wanted, wanted - np.maximum(np.maximum(a, b), c))
        gap = np.maximum(gaps[:, 0], gaps[:, 1])
        kept = np.argpartition(gap, min(_SAMPLE // 8, len(gap) - 1))[: _SAMPLE // 8]
    size = np.array(slot.image.size, float)
    texels, goals = corners[kept] * size, wanted[kept] * size
    points = mesh.positions[mesh.triangles[kept]].astype(float)
    edges, texel_edges = points[:, 1:] - points[:, :1], texels[:, 1:] - texels[:, :1]
    areas = np.linalg.norm(np.cross(edges[:, 0], edges[:, 1]), axis=1)
    with np.errstate(all="ignore"):
        weights = _closest_weights(texels, goals)[:, None]
        misses = np.linalg.norm((weights @ texels)[:, 0] - goals, axis=1)
        is_sound = (np.abs(np.linalg.det(texel_edges)) > 1e-9) & np.isfinite(misses)
    is_sound &= areas > 1e-9 * (edges**2).sum(axis=(1, 2))
    order = np.lexsort((-areas, np.rint(misses)))
    for n in order[is_sound[order]][:_KEPT_FOR_A_MESH]:
        yield Place(mesh, weights[n, 0] @ points[n], edges[n], texel_edges[n], float(misses[n]))


def places_of(meshes: Sequence[Mesh], slot: Slot, uv: tuple[float, float] | None) -> list[Place]:
    """A few, best first. Large triangles are preferred, and those that face up or forwards."""
    found: list[Place] = []
    hits = 0
    for mesh in meshes:
        own = list(_places_on(mesh, slot, uv))
        found += own
        hits += sum(place.miss < 1 for place in own)
        if hits >= _ENOUGH_PLACES:
            break
    least = min((place.miss for place in found), default=0)
    nearest = [place for place in found if place.miss <= least + 1]
    return sorted(nearest, key=lambda place: -place.area * (2 + place.normal @ (0.3, 0.6, 0.7)))[
        :_MOST_PLACES
    ]


def _sightlines(places: Sequence[Place]) -> Iterator[tuple[Place, np.ndarray]]:
    yield from ((place, place.normal) for place in places)
    best = places[0]
    right, up, back = Camera(as_vec3(best.normal), (0, 0, 0)).axes()
    yield from ((best, unit(back + 0.8 * aside)) for aside in (up, right, -right, -up))


def _room(model: Model, place: Place, way: np.ndarray) -> float:
    # From the surface itself, the ray would be stopped at once.
    clearance = 1e-3 * math.sqrt(place.area) + 1e-6 * float(np.abs(place.point).max())
    hit = pick(model, Ray(place.point + way * clearance, way), _SOLID)
    return hit.depth + clearance if hit else math.inf


def clearest_view(model: Model, places: Sequence[Place], enough: float) -> tuple[Place, np.ndarray, float]:
    """A place, the way from it to the eye, and how far that way is clear. The first with `enough` wins."""
    views = []
    for place, way in _sightlines(places):
        views.append((place, way, _room(model, place, way)))
        if views[-1][2] >= enough:
            return views[-1]
    place, way, room = max(views, key=lambda view: view[2])
    # The back is a last resort: that of a room's wall is always clear, and never seen.
    if room < _SHUT_IN * math.sqrt(place.area) and place.mesh.material.double_sided:
        behind = _room(model, place, -place.normal)
        if behind > room:
            return place, -place.normal, behind
    return place, way, room
