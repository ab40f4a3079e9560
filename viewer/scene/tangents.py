"""Tangents as bakers make them (Mikkelsen 2008, "Simulation of Wrinkled Surfaces Revisited": MikkTSpace).

Around a vertex, the triangles that share edges and are mirrored alike form a fan. Its tangent is the mean
of their directions of growing u, laid flat on the vertex's normal and weighted by the angle at the vertex.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from viewer.scene.material import BY_HEIGHT
from viewer.scene.model import Mesh, Model

# Triangles a step: the temporaries stay in the processor's cache.
_BLOCK = 1 << 13
# A large mesh is worked on in parts of about this many triangles, for the cache and to bound the memory.
_PART, _MOST_PARTS = 1 << 14, 64
_MIXER = np.uint64(0x9E3779B97F4A7C15)


def _dot(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def _unit(vectors: np.ndarray) -> np.ndarray:
    """The first axis is x, y and z. Zero stays zero."""
    return vectors / np.sqrt(_dot(vectors, vectors)).clip(np.finfo(vectors.dtype).tiny)


def _welded(*attributes: np.ndarray) -> np.ndarray:
    """A number for each vertex, the same where all the attributes are. Sorting hashes is quickest."""
    hashes = np.zeros(len(attributes[0]), np.uint64)
    for column in (column for values in attributes for column in values.T):
        hashes = (hashes ^ (column + np.float32(0)).view(np.uint32)) * _MIXER  # adding 0 makes -0 equal 0
        hashes ^= hashes >> np.uint64(29)
    order = np.argsort(hashes)
    hashes.sort()
    numbers = np.zeros(len(order), np.int32)
    numbers[order[1:]] = np.cumsum(hashes[1:] != hashes[:-1], dtype=np.int32)
    return numbers


def _at(values: np.ndarray, corners: np.ndarray, kind: type) -> np.ndarray:
    """With the components along the first axis."""
    return values.take(corners, axis=0).transpose(2, 0, 1).astype(kind, order="C")


def _votes(mesh: Mesh, uv: np.ndarray, triangles: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each corner's weighted tangent, 3 x corners; and each triangle's hand, 0 where its UVs have no area."""
    votes = np.empty((3, len(triangles), 3), np.float32)
    hands = np.empty(len(triangles), np.int8)
    for start in range(0, len(hands), _BLOCK):
        block = slice(start, start + _BLOCK)
        corners = triangles[block].T.astype(np.intp, order="C")
        points, normal = _at(mesh.positions, corners, np.float64), _at(mesh.normals, corners, np.float32)
        u, v = _at(uv, corners, np.float64)
        # Our v runs down the image, and a normal map's green points up.
        du, dv = u[1:] - u[0], v[0] - v[1:]
        hands[block] = hand = np.sign(du[0] * dv[1] - dv[0] * du[1])
        edges = points[:, [1, 2, 0]] - points
        along_u = _unit(hand * (dv[1] * edges[:, 0] + dv[0] * edges[:, 2])).astype(np.float32)[:, None]
        edges = _unit(edges).astype(np.float32)
        tangent, leaving, arriving = (
            _unit(each - normal * _dot(each, normal)) for each in (along_u, edges, edges[:, [2, 0, 1]])
        )
        votes[:, block] = (tangent * np.arccos((-_dot(leaving, arriving)).clip(-1, 1))).swapaxes(1, 2)
    return votes.reshape(3, -1), hands


def _fans(points: np.ndarray, hands: np.ndarray) -> np.ndarray:
    """For each corner, the lowest corner of its fan. `points` is triangles x 3, welded."""
    here, there = points.ravel(), points[:, [1, 2, 0]].ravel()
    edges = (np.minimum(here, there) << 32 | np.maximum(here, there) << 2) + np.repeat(hands + 1, 3)
    order = np.argsort(edges).astype(np.int32)
    edges = edges[order]
    same = edges[1:] == edges[:-1]
    # Where more than two triangles meet at an edge, only the first two are joined.
    pairs = np.flatnonzero(same & np.append(True, ~same[:-1]))
    a, b = order[pairs], order[pairs + 1]
    opposed = here[a] != here[b]
    a, b = a[opposed], b[opposed]
    # The same vertex in the triangle across the corner's leaving edge. Doubling goes round in few steps.
    onward = np.arange(len(here), dtype=np.int32)
    lowest = onward.copy()
    for start, across in ((a, b), (b, a)):
        onward[start] = across + np.where(across % 3 == 2, np.int32(-2), np.int32(1))
    is_end = onward == lowest
    here = np.sort(here)
    largest_fan = np.diff(np.flatnonzero(here[1:] != here[:-1]), prepend=-1, append=len(here) - 1).max()
    for _ in range(int(largest_fan - 1).bit_length()):
        lowest, onward = np.minimum(lowest, lowest.take(onward)), onward.take(onward)
    # An open fan is named by its last corner, which all its corners reach.
    return np.where(is_end[onward], onward, lowest)


def _parts(points: np.ndarray, triangles: np.ndarray) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Shares out the points. For each share: the triangles at them, and which of those corners they are."""
    count = min(len(triangles) // _PART + 1, _MOST_PARTS)
    # Vertices that are close in the list are usually close in the mesh, so few triangles are in two parts.
    part_of = np.empty(len(points), np.uint8)
    part_of[points] = np.arange(len(points)) * count // len(points)
    part_of = part_of[points]
    parts = np.array([part_of[column] for column in triangles.T])
    for part in range(count):
        if len(rows := np.flatnonzero((parts == part).any(axis=0))):
            yield rows, np.flatnonzero(parts[:, rows].transpose() == part)


def _lent_fans(points: np.ndarray, hands: np.ndarray) -> np.ndarray:
    """As `_fans`, but a triangle with no area in the texture borrows from any fan at each of its vertices."""
    fans = _fans(points, hands)
    if hands.all():
        return fans
    sound, lent = np.repeat(hands != 0, 3), np.full(points.max() + 1, -1, np.int32)
    lent[points.ravel()[sound]] = fans[sound]
    borrowed = lent[points.ravel()]
    return np.where(sound | (borrowed < 0), fans, borrowed)


def _generated(mesh: Mesh, uv: np.ndarray) -> Mesh:
    points, count = _welded(mesh.positions, mesh.normals, uv), len(mesh.positions)
    tangents, kept = np.zeros((count, 4), np.float32), np.zeros(count, np.int32)
    renumbered, added = mesh.triangles, []
    originals: list[np.ndarray] = []
    for rows, own in _parts(points, mesh.triangles):
        triangles = mesh.triangles.take(rows, axis=0)
        votes, hands = _votes(mesh, uv, triangles)
        fans, corners = _lent_fans(points[triangles].astype(np.int64), hands), triangles.ravel()[own]
        sums = np.array([np.bincount(fans, part, len(fans)) for part in votes])
        fans = fans[own]

        # A vertex keeps one of its fans, and is copied for each of the others.
        kept[corners] = fans
        low = int(corners.min())
        vertices = low + np.flatnonzero(np.bincount(corners - low))
        tangents[vertices] = _tangents(sums, hands, kept[vertices])
        if len(strays := np.flatnonzero(kept[corners] != fans)):
            keys = corners[strays].astype(np.int64) << 32 | fans[strays]
            copies, copy = np.unique(keys, return_inverse=True)
            renumbered = renumbered if originals else renumbered.copy()
            renumbered[rows[own[strays] // 3], own[strays] % 3] = count + copy
            count += len(copies)
            originals.append(copies >> 32)
            added.append(_tangents(sums, hands, copies & 0xFFFFFFFF))
    if originals:
        mesh = mesh.with_vertices(np.concatenate([np.arange(len(kept)), *originals]), renumbered)
        tangents = np.concatenate([tangents, *added])
    return replace(mesh, tangents=tangents)


def _tangents(sums: np.ndarray, hands: np.ndarray, fans: np.ndarray) -> np.ndarray:
    signs = np.where(hands[fans // 3] < 0, -1, 1)
    return np.column_stack([*_unit(sums.take(fans, axis=1)), signs]).astype(np.float32)


def with_tangents(model: Model) -> Model:
    """The model itself, if no mesh with a normal map lacks them."""

    def completed(mesh: Mesh) -> Mesh:
        slot = mesh.material.slots.get("normal")
        if not slot or mesh.tangents is not None or mesh.material.mapping != "uv" or slot.uv_set == BY_HEIGHT:
            return mesh
        return _generated(mesh, mesh.uvs[min(slot.uv_set, len(mesh.uvs) - 1)])

    meshes = tuple(map(completed, model.meshes))
    return model if meshes == model.meshes else replace(model, meshes=meshes)
