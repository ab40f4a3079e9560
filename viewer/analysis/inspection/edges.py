"""Whether a pixel straddles an edge, and how it is shared out between the sides."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from viewer.analysis.inspection.maps import lit_material
from viewer.analysis.inspection.results import Edge, Pixel, Probe, Side
from viewer.analysis.truth import truth_pane
from viewer.gpu.device import Device
from viewer.rendering.readback.close_look import CloseLook
from viewer.rendering.readback.cropping import Cropped
from viewer.scene.material import Role
from viewer.settings.records import Look

CUT_OUT = "cut-out edge"
KINDS = ("silhouette", "change of mesh", "depth step", "UV seam", CUT_OUT)
_SILHOUETTE, _MESH, _DEPTH, _SEAM, _CUT = range(len(KINDS))
_SMOOTH = -1
# A jump of less than this share of the pixel's footprint is no edge.
_LEAST_JUMP = 0.25
# Of a value's own size: some units in the last place of the float32 that it was interpolated in.
_ROUNDING = 4e-6
_OPAQUE = 0.998
_MOST_NAMED = 3


class _Pairs(NamedTuple):
    """Neighbouring samples that lie on different triangles, as places in the flattened grid."""

    first: np.ndarray
    second: np.ndarray
    axis: np.ndarray  # 0 along x


def _pairs(faces: np.ndarray) -> _Pairs:
    places = np.arange(faces.size).reshape(faces.shape)
    across, down = places[:, :-1][faces[:, :-1] != faces[:, 1:]], places[:-1][faces[:-1] != faces[1:]]
    axis = np.repeat([0, 1], [len(across), len(down)])
    return _Pairs(np.concatenate([across, down]), np.concatenate([across + 1, down + len(faces)]), axis)


def _jumps(value: np.ndarray, strides: np.ndarray, pairs: _Pairs, samples_a_pixel: float) -> np.ndarray:
    """`strides` is how far `value` moves from one sample to the next, along x and along y."""
    here, there = value[pairs.first].astype(float), value[pairs.second].astype(float)
    stride = np.maximum(strides[pairs.first, pairs.axis], strides[pairs.second, pairs.axis])
    # The smaller footprint counts: a surface that is turning away has one that would excuse anything.
    footprint = samples_a_pixel * np.minimum(strides[pairs.first].max(1), strides[pairs.second].max(1))
    allowed = 2 * stride + _LEAST_JUMP * footprint + _ROUNDING * np.linalg.norm(here, axis=1)
    return np.asarray(np.linalg.norm(there - here, axis=1) > allowed)


def _joined(ends: np.ndarray, is_smooth: np.ndarray, count: int) -> np.ndarray:
    """A number for each triangle's side. Where a seam ends within the pixel, its two banks stay apart."""
    leader, rivals = list(range(count)), defaultdict(set)

    def find(face: int) -> int:
        while leader[face] != face:
            leader[face] = leader[leader[face]]
            face = leader[face]
        return face

    for a, b in np.unique(ends[~is_smooth], axis=0).tolist():
        rivals[a].add(b)
        rivals[b].add(a)
    links, lengths = np.unique(ends[is_smooth], axis=0, return_counts=True)
    for link in links[np.argsort(-lengths, kind="stable")].tolist():
        a, b = map(find, link)
        if a != b and not any(find(rival) == b for rival in rivals[a]):
            leader[b] = a
            rivals[a] |= rivals.pop(b, set())
    return np.array([find(face) for face in range(count)])


def _sides(
    near: Cropped, mesh: np.ndarray, own: np.ndarray, weights: np.ndarray, centre: int
) -> Iterator[Side]:
    if own.any():
        yield _side(near, centre, float(weights[own].sum()))
    shares = np.bincount(mesh[~own] + 1, weights[~own])
    for number in np.argsort(-shares, kind="stable")[: np.count_nonzero(shares)].tolist():
        yield _side(near, number - 1, float(shares[number]))


def _side(near: Cropped, mesh: int, share: float) -> Side:
    if mesh < 0:
        return Side(None, None, round(share, 6))
    return Side(near.meshes[mesh], near.shot.scene.model.meshes[mesh].material.name, round(share, 6))


def _edge(look: CloseLook, near: Cropped, role: Role, centre: tuple[int, int] | None) -> Edge | None:
    """`centre` is the mesh and triangle of the pane's own sample, if it is on this layer."""
    first, second = look.part(0), look.part(1)
    meshes = first[..., 3].astype(np.int64) - 1
    faces = meshes << 32 | first[..., 2].astype(np.int64) * 4096 + second[..., 3].astype(np.int64)
    pairs = _pairs(faces)
    if not len(pairs.first):
        return None
    mesh, rest = meshes.ravel(), look.part(7).reshape(-1, 4)
    a, b = mesh[pairs.first], mesh[pairs.second]
    materials = [each.material for each in near.shot.scene.model.meshes]
    # Coordinates that are worked out for each pixel have no seam, only a place where they wrap.
    has_uvs = np.array([bool(each.slots) and each.mapping == "uv" for each in materials])[a]
    uv_strides = np.linalg.norm(look.part(4).reshape(-1, 2, 2), axis=2)
    is_seam = _jumps(first.reshape(-1, 4)[:, :2], uv_strides, pairs, look.samples_a_pixel)
    is_step = _jumps(second.reshape(-1, 4)[:, :3], rest[:, :2], pairs, look.samples_a_pixel)
    kinds = np.select(
        [(a < 0) | (b < 0), a != b, is_step, is_seam & has_uvs & (role != "environment")],
        [_SILHOUETTE, _MESH, _DEPTH, _SEAM],
        _SMOOTH,
    )
    kinds[(kinds != _SMOOTH) & (rest[pairs.first, 2] + rest[pairs.second, 2] > 0)] = _CUT
    if (kinds == _SMOOTH).all():
        return None

    numbers = np.unique(faces.ravel(), return_inverse=True)[1]
    ends = np.sort(np.stack([numbers[pairs.first], numbers[pairs.second]], axis=1), axis=1)
    sides = _joined(ends, kinds == _SMOOTH, int(numbers.max()) + 1)[numbers]
    # The side that the pane's own sample fell on: its triangle's, or else the nearest on its mesh.
    distance = np.hypot(*(np.indices(faces.shape) - (len(faces) - 1) / 2)).ravel()
    centre = centre or divmod(int(faces.flat[distance.argmin()]), 1 << 32)
    is_elsewhere = faces.ravel() != (centre[0] << 32 | centre[1])
    nearest = int((distance + len(faces) * (is_elsewhere + 2.0 * (mesh != centre[0]))).argmin())
    own, weights = (sides == sides[nearest]) & (mesh == centre[0]), look.weights.ravel()
    share, alone = float(weights[own].sum()), None
    if own.any() and centre[0] >= 0:
        colors = (look.part(2) * look.part(3)).reshape(-1, 4)
        alone = tuple((weights[own] @ colors[own] / share).tolist())
    lengths = np.bincount(kinds[kinds != _SMOOTH], weights[pairs.first][kinds != _SMOOTH])
    found = [KINDS[kind] for kind in np.argsort(-lengths, kind="stable") if lengths[kind]]
    return Edge(found, round(share, 6), list(_sides(near, mesh, own, weights, centre[0])), alone)


def _without(near: Cropped, mesh: int) -> Cropped:
    model = near.shot.scene.model
    kept = [number for number in range(len(model.meshes)) if number != mesh]
    scene = replace(near.shot.scene, model=model.cropped_to(tuple(model.meshes[number] for number in kept)))
    return Cropped(
        replace(near.shot, scene=scene), [near.meshes[n] for n in kept], [near.triangles[n] for n in kept]
    )


def _nearest_edge(
    device: Device, near: Cropped, pixel: Pixel, role: Role, centre: tuple[int, int] | None
) -> Edge | None:
    """On the nearest layer that has one, of those that show."""
    if not near.meshes:
        return None
    with closing(CloseLook(device, near.shot, pixel, role)) as look:
        if edge := _edge(look, near, role, centre):
            return edge
        mesh = int(look.part(0)[0, 0, 3]) - 1
        # Only the base colour is mixed with what lies behind it.
        if mesh < 0 or role != "base" or lit_material(near.shot, mesh).alpha_mode != "blend":
            return None
        if (look.part(2) * look.part(3))[..., 3].min() > _OPAQUE:
            return None
    edge = _nearest_edge(device, _without(near, mesh), pixel, role, None)
    return edge and replace(edge, reference=None, behind=True)


def find_edge(device: Device, near: Cropped, probe: Probe, pixel: Pixel, look: Look) -> Edge | None:
    """As the ground truth with this look sees the pixel."""
    found, centre = probe.inspection, (-1, 0)
    if found.mesh is not None:
        mesh = near.meshes.index(found.mesh)
        centre = mesh, int(np.searchsorted(near.triangles[mesh], found.triangle or 0))
    truth = replace(near, shot=replace(near.shot, pane=truth_pane(look)))
    edge = _nearest_edge(device, truth, pixel, probe.role, centre)
    if edge and edge.reference and probe.texels:
        return replace(edge, reference=tuple(probe.texels.as_read(np.array(edge.reference)).tolist()))
    return edge


def _percent(share: float) -> str:
    return "under 1%" if share < 0.005 else "over 99%" if share > 0.995 else f"{share:.0%}"


def described(edge: Edge) -> str:
    """In two sentences: how the pixel is shared out, and what is to blame."""
    own = edge.sides[0] if edge.share else None
    parts: list[str] = []
    for side in edge.sides[:_MOST_NAMED]:
        if side.mesh is None:
            name = "the background"
        elif side is own and not edge.behind:
            name = f"this surface ({side.material})"
        elif own and side is not own and side.mesh == own.mesh:
            name = "another part of it"
        else:
            name = f"{side.material} (mesh {side.mesh})"
        parts.append(f"{_percent(side.share)} {'' if parts else 'of it is '}on {name}")
    if more := edge.sides[_MOST_NAMED:]:
        parts.append(f"{_percent(sum(side.share for side in more))} on {len(more)} more")
    blame = (
        "The alpha test keeps or drops a sample whole, so the error there is not the filter's alone."
        if CUT_OUT in edge.kinds
        else "The truth mixes the sides, so the filter is not the cause of the error that this adds."
    )
    where = " behind this surface" if edge.behind else ""
    return f"This pixel straddles an edge{where} ({', '.join(edge.kinds)}): {', '.join(parts)}. {blame}"
