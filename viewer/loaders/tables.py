"""Polygons whose corners index each attribute apart, as in OBJ and PLY, become a mesh for each material."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from viewer.images.color import decode_srgb
from viewer.loaders import geometry
from viewer.loaders.log import LoadLog
from viewer.loaders.offsets import has_far_uvs, may_be_far
from viewer.loaders.polygons import triangulate
from viewer.loaders.vertex_colors import without_false_tints
from viewer.scene.material import Material
from viewer.scene.model import Model

ABSENT = -1
# A face's smoothing group is one of these, or positive.
FLAT, UNSTATED = 0, -1
# In a file that says nothing of smoothing, a vertex is sharp if a face leans further than this from the mean.
_CREASE_COSINE = np.cos(np.radians(25))
# Up to here, a float32 is within a hundredth of a texel of the largest texture.
_NEAR_UV = 16


@dataclass
class Tables:
    """A model as OBJ and PLY store it: lists of attributes, and polygons whose corners index them."""

    positions: np.ndarray  # these two may be float64, since a scan can lie far from its origin
    uvs: np.ndarray  # v runs up, as written
    normals: np.ndarray
    colors: np.ndarray | None  # linear
    # For each corner, from 0 and in range, or ABSENT: its position, its UV and its normal.
    # A fourth array gives its colour; without one, colours go with positions.
    corners: list[np.ndarray]
    # For each face.
    sizes: np.ndarray
    materials: np.ndarray
    groups: np.ndarray


def build_model(path: Path, log: LoadLog, tables: Tables, material: Callable[[int], Material]) -> Model:
    """`tables` is used up. `material` is asked only for the numbers that faces have."""
    activity = f"Building {path.name}"
    log.progress(activity, 0.8)
    # An ordinary model is worked on in float32, which is quicker.
    if not may_be_far(tables.positions):
        tables.positions = geometry.as_float32(tables.positions)
    if not has_far_uvs(tables.uvs):
        tables.uvs = geometry.as_float32(tables.uvs)
    tables.uvs[:, 1] = 1 - tables.uvs[:, 1]
    _split_into_triangles(path, log, tables)
    bare = _complete(tables)

    # A vertex is a distinct combination of indices.
    triangles, *others = tables.corners
    tables.corners.clear()
    rows = [np.arange(len(tables.positions), dtype=np.int32)]
    while others:
        triangles, first, second = _pairs(triangles, others.pop(0), len(rows[0]))
        rows = [*(row[first] for row in rows), second]
    position, uv, normal, color = (*rows, rows[0])[:4]
    normals = np.concatenate([tables.normals, np.zeros((1, 3), np.float32)])  # ABSENT picks the zero
    tables.sizes = tables.groups = tables.normals = np.empty(0)  # the meshes need the room

    order = np.argsort(tables.materials, kind="stable").astype(np.int32)
    parts = np.split(order, np.cumsum(np.bincount(tables.materials))[:-1])
    meshes = []
    for number, part in enumerate(parts):
        if not len(part):
            continue
        log.progress(activity, 0.9 + 0.1 * number / len(parts))
        used, local = geometry.renumber(triangles.take(part, axis=0), len(position))
        mesh = geometry.finish_mesh(
            path,
            log,
            material(number),
            tables.positions.take(position[used], axis=0),
            local,
            normals=normals.take(normal[used], axis=0),
            uvs=[tables.uvs.take(uv[used], axis=0)],
            colors=None if tables.colors is None else tables.colors.take(color[used], axis=0),
        )
        if mesh is not None:
            meshes.append(replace(mesh, projected=np.count_nonzero(bare[part]) / len(mesh.triangles)))
    log.progress(activity, 1.0)
    return geometry.finish_model(path, without_false_tints(path, log, meshes), log)


def precise(values: np.ndarray) -> np.ndarray:
    """Coordinates with all their digits. What no float32 could hold becomes infinite."""
    if values.dtype == np.float32:
        return values
    with np.errstate(invalid="ignore"):
        return np.where(np.abs(values) <= np.finfo(np.float32).max, values, np.float64(np.inf))


def precise_uvs(values: np.ndarray) -> np.ndarray:
    """As `precise`, but float32 where that is enough, as it nearly always is."""
    with np.errstate(invalid="ignore"):
        is_far = ((values > _NEAR_UV) | (values < -_NEAR_UV)).any()
    return precise(values) if is_far else geometry.as_float32(values)


def plain_material(*, colored: bool) -> Material:
    """For faces that have none: light grey, or white if there are vertex colours to show."""
    level = 1.0 if colored else 0.8
    return Material(color=(level, level, level, 1.0))


def linear_colors(written: np.ndarray, white: float | None = None) -> np.ndarray:
    """From sRGB, on a scale that is guessed unless `white` gives it. NaN is white."""
    known = np.isfinite(written)
    # Scanners write 0 to 255; a little over 1 is only rounding.
    white = white or (255 if written.max(initial=0, where=known) >= 2 else 1)
    return decode_srgb(np.where(known, written / white, 1).clip(0, 1))


def _split_into_triangles(path: Path, log: LoadLog, tables: Tables) -> None:
    """Leaves every face a triangle, and the corners in rows of three."""
    if (tables.sizes == 3).all():
        tables.corners = [indices.reshape(-1, 3) for indices in tables.corners]
        return
    places = triangulate(path, log, tables.positions, tables.corners[0], tables.sizes)
    tables.corners = [indices[places] for indices in tables.corners]
    tables.materials = np.repeat(tables.materials, tables.sizes - 2)
    tables.groups = np.repeat(tables.groups, tables.sizes - 2)


def _complete(tables: Tables) -> np.ndarray:
    """Make missing UVs and smooth normals for the model as a whole, so that materials meet without a seam.

    Tells which triangles were given UVs.
    """
    position, uv, normal = tables.corners[:3]
    bare = (uv[:, 0] == ABSENT) | (uv[:, 1] == ABSENT) | (uv[:, 2] == ABSENT)
    unshaded = (normal[:, 0] == ABSENT) | (normal[:, 1] == ABSENT) | (normal[:, 2] == ABSENT)
    unshaded &= tables.groups != FLAT
    if not bare.any() and not unshaded.any():
        return bare
    facing = geometry.face_normals(tables.positions, position)
    drawn = geometry.nonzero_rows(facing)
    if (bare := bare & drawn).any():
        rows = _rows(bare)
        _, made, indices = geometry.project_box(tables.positions, position[rows], facing[rows])
        uv[rows] = indices + len(tables.uvs)
        tables.uvs = np.concatenate([tables.uvs, made])
    elif not len(tables.uvs):
        tables.uvs = np.zeros((1, 2), np.float32)  # for triangles that are about to be dropped
    if (unshaded := unshaded & drawn).any():
        rows = _rows(unshaded)
        made, indices = _smooth(position[rows], tables.groups[rows], facing[rows])
        normal[rows] = indices + len(tables.normals)
        tables.normals = np.concatenate([tables.normals, made])
    return bare


def _rows(mask: np.ndarray) -> np.ndarray | slice:
    """A slice copies nothing."""
    return slice(None) if mask.all() else mask


def _smooth(position: np.ndarray, groups: np.ndarray, facing: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A normal for each position in each smoothing group, zero if it is sharp; and each corner's index."""
    indices, _, group = _pairs(position, np.broadcast_to(groups[:, None], position.shape), position.max() + 1)
    normals = geometry.smooth_normals(facing, indices, len(group))
    sharp = np.zeros(len(normals), bool)
    for corner in indices.T:
        sharp[corner[np.einsum("ij,ij->i", normals.take(corner, axis=0), facing) < _CREASE_COSINE]] = True
    normals[sharp & (group == UNSTATED)] = 0
    return normals, indices


def _pairs(a: np.ndarray, b: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """A number for each distinct (a, b), and the a and the b of each number. Every a is below `count`."""
    # Most values of a go with one b and keep their number; only the rest, along seams, need sorting.
    usual = np.full(count, ABSENT, np.int32)
    usual[a] = b
    odd = usual[a] != b
    keys, extra = np.unique(a[odd].astype(np.int64) << 32 | (b[odd] - ABSENT), return_inverse=True)
    numbers = a.copy()
    numbers[odd] = count + extra
    return (
        numbers,
        np.concatenate([np.arange(count), keys >> 32], dtype=np.int32),
        np.concatenate([usual, (keys & 0xFFFFFFFF) + ABSENT], dtype=np.int32),
    )
