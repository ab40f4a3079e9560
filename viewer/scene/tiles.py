"""UDIM sets: one image for each unit square of UV space. Meshes are split, so that each part reads one."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, fields, replace
from functools import cached_property

import numpy as np

from viewer import limits
from viewer.errors import InputError
from viewer.images.image import Image
from viewer.scene.material import BY_HEIGHT, Material, Role, Slot
from viewer.scene.model import Mesh, Model

Tile = tuple[int, int]  # column and row, from 0, with rows running up
# Exporters round, so a corner this far over a tile's edge counts as on it.
_SLACK = 1e-4
_FARTHEST = 1 << 20


@dataclass(frozen=True, eq=False)
class TileSet(Image):
    """Passes for its first tile until `split_by_tile` gives each part of a mesh its own."""

    tiles: dict[Tile, Image] = field(default_factory=dict)

    @cached_property
    def has_alpha(self) -> bool:
        return any(image.has_alpha for image in self.tiles.values())


def tile_set(name: str, tiles: dict[Tile, Image]) -> TileSet:
    first = next(iter(tiles.values()))
    shared = {each.name: getattr(first, each.name) for each in fields(Image)}
    return replace(TileSet(**shared, tiles=tiles), name=name)


def each_tile(change: Callable[[Image], Image], image: Image) -> Image:
    """`change(image)`, or for a set, the set of its changed tiles."""
    if not isinstance(image, TileSet):
        return change(image)
    return tile_set(image.name, {tile: change(each) for tile, each in image.tiles.items()})


def tile_name(tile: Tile) -> str:
    column, row = tile
    return str(1001 + column + 10 * row) if 0 <= column < 10 and row >= 0 else f"(u {column}, v {row})"


def split_by_tile(model: Model, stand_in: Image, warn: Callable[[str], None]) -> Model:
    """The model with a plain image in place of every set. `stand_in` is for a missing tile of base colour."""
    if not any(_tiled_slots(mesh.material) for mesh in model.meshes):
        return model
    splitter = _Splitter(stand_in)
    meshes = tuple(part for mesh in model.meshes for part in splitter.parts(mesh))
    for name, tiles in splitter.missing.items():
        names = [tile_name(tile) for tile in sorted(tiles, key=lambda tile: tile[::-1])]
        more = " and more" if len(names) > 12 else ""
        warn(f"{name}: the model's UVs reach tiles that are missing: {', '.join(names[:12])}{more}")
    return replace(model, meshes=meshes)


def _tiled_slots(material: Material) -> dict[Role, tuple[Slot, TileSet]]:
    return {
        role: (slot, slot.image)
        for role, slot in material.slots.items()
        if isinstance(slot.image, TileSet) and slot.uv_set != BY_HEIGHT and material.mapping == "uv"
    }


class _Splitter:
    """Splits one model's meshes, which share materials, missing tiles and a count of cuts."""

    def __init__(self, stand_in: Image) -> None:
        self._stand_in = stand_in
        self._materials: dict[tuple[Material, Tile | None], Material] = {}
        self._cuts = 0
        self.missing: dict[str, set[Tile]] = {}

    def parts(self, mesh: Mesh) -> Iterator[Mesh]:
        tiled = _tiled_slots(mesh.material)
        if not tiled:
            yield mesh
            return
        # Sets that lie on the surface alike are split together; any others, in the recursion.
        slot, _ = next(iter(tiled.values()))
        sets = {
            role: images
            for role, (other, images) in tiled.items()
            if (other.uv_set, other.transform) == (slot.uv_set, slot.transform)
        }
        known = {tile for images in sets.values() for tile in images.tiles}
        for axis in (0, 1):
            for line in sorted({tile[axis] + side for tile in known for side in (0, 1)}):
                mesh = self._cut(mesh, _in_tiles(mesh, slot)[:, axis] - line, slot.image.name)
        groups: dict[Tile | None, list[np.ndarray]] = {}
        for tile, chosen in _by_tile(mesh, slot):
            groups.setdefault(tile if tile in known else None, []).append(chosen)
            for images in sets.values():
                if tile not in images.tiles:
                    self.missing.setdefault(images.name, set()).add(tile)
        for place, group in groups.items():
            key = mesh.material, place
            if key not in self._materials:
                self._materials[key] = self._on_tile(mesh.material, sets, place)
            yield from self.parts(_part(mesh, np.concatenate(group), self._materials[key]))

    def _on_tile(self, material: Material, sets: dict[Role, TileSet], tile: Tile | None) -> Material:
        slots = dict(material.slots)
        for role, images in sets.items():
            if tile is not None and tile in images.tiles:
                a, b, u, c, d, v = slots[role].transform
                shifted = (a, b, u - tile[0], c, d, v + tile[1])
                slots[role] = replace(
                    slots[role], image=images.tiles[tile], transform=shifted, wrap=("clamp", "clamp")
                )
            elif role == "base":
                slots[role] = replace(slots[role], image=self._stand_in, wrap=("repeat", "repeat"))
            else:
                del slots[role]
                # These factors are 1 beside a map, and would flood the surface without it.
                if role in ("emission", "metalness"):
                    material = replace(material, **{role: getattr(Material, role)})
        return replace(material, slots=slots)

    def _cut(self, mesh: Mesh, distances: np.ndarray, name: str) -> Mesh:
        """No triangle of the result crosses the line from which the vertices are at these distances."""
        distances = np.where(np.abs(distances) < _SLACK, 0, distances)
        sides = np.sign(distances).astype(np.int8)[mesh.triangles.T]
        crossing = (sides.min(axis=0) < 0) & (sides.max(axis=0) > 0)
        if not crossing.any():
            return mesh
        self._cuts += int(crossing.sum())
        if self._cuts > limits.TILE_CUTS:
            raise InputError(
                f"{name}: triangles cross the edges of UDIM tiles over {limits.TILE_CUTS:,} times, "
                "which is the limit; check the model's UVs"
            )
        corners, below = mesh.triangles[crossing], sides.T[crossing] < 0
        # Turned so that `a` is the corner that is alone on its side.
        alone = np.where(below.sum(axis=1) == 1, below.argmax(axis=1), below.argmin(axis=1))
        a, b, c = np.take_along_axis(corners, (alone[:, None] + np.arange(3)) % 3, axis=1).T
        ends = np.stack([np.concatenate([a, a]), np.concatenate([b, c])])
        # Always from below the line, so that the two triangles at an edge get the very same point.
        low, high = np.where(distances[ends[0]] < 0, ends, ends[::-1])
        share = (distances[low] / (distances[low] - distances[high]))[:, None]
        ab, ac = len(mesh.positions) + np.arange(2 * len(a)).reshape(2, -1)
        triangles = [
            mesh.triangles[~crossing],
            np.stack([a, ab, ac], axis=1),
            np.stack([ab, b, c], axis=1)[distances[b] != 0],
            np.stack([ab, c, ac], axis=1)[distances[c] != 0],
        ]

        def extended(values: np.ndarray) -> np.ndarray:
            between = values[low] * (1 - share) + values[high] * share
            return np.concatenate([values, between.astype(values.dtype)])

        cut = _with_vertices(mesh, extended, np.concatenate(triangles))
        added = cut.normals[len(mesh.normals) :]
        lengths = np.linalg.norm(added, axis=1, keepdims=True)
        added[:] = np.where(lengths > 1e-6, added / lengths.clip(1e-6), mesh.normals[low])
        return cut


def _in_tiles(mesh: Mesh, slot: Slot) -> np.ndarray:
    """The vertices' coordinates as UDIM counts them, with v running up."""
    return mesh.vertex_uvs(slot).astype(np.float64) * (1, -1) + (0, 1)


def _by_tile(mesh: Mesh, slot: Slot) -> Iterator[tuple[Tile, np.ndarray]]:
    """Each tile that holds the middle of a triangle, with those triangles' numbers."""
    # One that is flattened onto the edge between two tiles belongs to the lower, which is likelier to exist.
    middles = _in_tiles(mesh, slot)[mesh.triangles].mean(axis=1)
    middles = np.where(np.abs(middles) < _SLACK, 0, middles - _SLACK / 8)
    tiles = np.floor(np.nan_to_num(middles).clip(-_FARTHEST, _FARTHEST)).astype(np.int64)
    keys = tiles[:, 1] * 4 * _FARTHEST + tiles[:, 0]
    order = np.argsort(keys, kind="stable")
    for chosen in np.split(order, np.flatnonzero(np.diff(keys[order])) + 1):
        column, row = tiles[chosen[0]].tolist()
        yield (column, row), chosen


def _part(mesh: Mesh, chosen: np.ndarray, material: Material) -> Mesh:
    used, corners = np.unique(mesh.triangles[chosen], return_inverse=True)
    part = mesh.with_vertices(used, corners.reshape(-1, 3))
    return replace(part, material=material)


def _with_vertices(mesh: Mesh, change: Callable[[np.ndarray], np.ndarray], triangles: np.ndarray) -> Mesh:
    return replace(
        mesh,
        positions=change(mesh.positions),
        normals=change(mesh.normals),
        uvs=tuple(map(change, mesh.uvs)),
        triangles=triangles.astype(np.uint32),
        tangents=None if mesh.tangents is None else change(mesh.tangents),
        colors=None if mesh.colors is None else change(mesh.colors),
    )
