"""Stanford PLY: one mesh for each texture."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from viewer import limits
from viewer.errors import InputError
from viewer.loaders.geometry import as_float32, check_triangles
from viewer.loaders.log import LoadLog
from viewer.loaders.lookup import Companions, placeholder
from viewer.loaders.ply.binary import read_binary
from viewer.loaders.ply.header import Column, Columns, Element, Header, read_header
from viewer.loaders.ply.text import read_ascii
from viewer.loaders.tables import (
    ABSENT,
    UNSTATED,
    Tables,
    build_model,
    linear_colors,
    plain_material,
    precise,
    precise_uvs,
)
from viewer.loaders.text import file_spellings
from viewer.scene.material import Material, Slot
from viewer.scene.model import Model

# The format fixes no names; these are what exporters use.
_INDICES = ("vertex_indices", "vertex_index")
_NORMALS = ("nx ny nz", "normal_x normal_y normal_z")
_UVS = ("s t", "u v", "texture_u texture_v", "texture_s texture_t")
_COLORS = ("red green blue", "diffuse_red diffuse_green diffuse_blue", "r g b")


def load_ply(path: Path, log: LoadLog) -> Model:
    log.files.add(path)
    header = read_header(path)
    tables = _read_tables(path, log, header)
    companions, colors = Companions(path, log), tables.colors
    see_through = colors is not None and colors.shape[1] == 4

    def material(number: int) -> Material:
        if not number:
            plain = plain_material(colored=colors is not None)
            return replace(plain, alpha_mode="blend") if see_through else plain
        names = file_spellings(header.textures[number - 1])
        image = companions.image(next(filter(companions.find, names), names[0])) or placeholder()
        return Material(
            image.name,
            alpha_mode="blend" if image.has_alpha or see_through else "opaque",
            slots={"base": Slot(image)},
        )

    return build_model(path, log, tables, material)


def _surface(path: Path, header: Header) -> tuple[str, str]:
    """The element that holds the surface, and its list of vertices."""
    vertex = header.elements.get("vertex")
    if not vertex or not vertex.count:
        raise InputError(f"{path}: has no vertices")
    if not set("xyz") <= vertex.properties.keys() - set(vertex.lists):
        raise InputError(f"{path}: its vertices have no x, y and z")
    for name in ("face", "tristrips"):
        if (element := header.elements.get(name)) and element.count:
            if not (known := [key for key in _INDICES if key in element.lists]):
                raise InputError(f"{path}: its faces have no list called '{_INDICES[0]}'")
            return name, known[0]
    raise InputError(
        f"{path}: is a point cloud ({vertex.count:,} points, no faces); only surfaces can be shown"
    )


def _read_tables(path: Path, log: LoadLog, header: Header) -> Tables:
    surface, key = _surface(path, header)
    if len(header.textures) > limits.MATERIALS:
        raise InputError(f"{path}: over the limit of {limits.MATERIALS:,} textures")
    body = (read_binary if header.order else read_ascii)(path, log, header, ("vertex", surface))
    vertex, face = body["vertex"], body[surface]
    if surface == "tristrips":
        face = {key: _unstripped(path, face[key])}
    positions = precise(np.stack([vertex[axis].values for axis in "xyz"], axis=1))
    position, sizes = _indices(path, face[key].values, 0, len(positions), "vertex"), face[key].lengths
    assert sizes is not None
    check_triangles(path, int(np.maximum(sizes - 2, 0).sum()))

    uvs, normals = _table(vertex, _UVS, precise_uvs), _table(vertex, _NORMALS)
    uv, normal = (
        np.full_like(position, ABSENT) if table is None else position.copy() for table in (uvs, normals)
    )
    uvs = np.empty((0, 2), np.float32) if uvs is None else uvs
    if "texcoord" in face:
        uvs = _with_corner_uvs(path, face["texcoord"], sizes, uvs, uv)
    corners = [position, uv, normal]

    materials = np.full(len(sizes), bool(header.textures), np.int32)
    if header.textures and "texnumber" in face and face["texnumber"].lengths is None:
        materials += _indices(path, face["texnumber"].values, -1, len(header.textures), "texture")
    colors, by_face = _colors(vertex, header.elements["vertex"]), _colors(face, header.elements[surface])
    if by_face is not None and (colors is None or (_is_uniform(colors) and not _is_uniform(by_face))):
        colors = by_face
        corners.append(np.repeat(np.arange(len(sizes), dtype=np.int32), sizes))

    if not (whole := sizes >= 3).all():
        log.warn(f"{path}: dropped faces that have fewer than three corners")
        corners = [indices[np.repeat(whole, sizes)] for indices in corners]
        sizes, materials = sizes[whole], materials[whole]
    normals = np.empty((0, 3), np.float32) if normals is None else normals
    return Tables(positions, uvs, normals, colors, corners, sizes, materials, np.full_like(sizes, UNSTATED))


def _indices(path: Path, values: np.ndarray, lowest: int, count: int, noun: str) -> np.ndarray:
    valid = (values >= lowest) & (values < count)
    if values.dtype.kind == "f":
        valid &= values == np.floor(values)
    if not valid.all():
        index = values[valid.argmin()]
        raise InputError(
            f"{path}: a face's {noun} {index:.12g} is out of range: the file has {count:,}, from 0"
        )
    return values.astype(np.int32, copy=False)


def _table(
    columns: Columns, spellings: tuple[str, ...], stored_as: Callable[[np.ndarray], np.ndarray] = as_float32
) -> np.ndarray | None:
    for names in map(str.split, spellings):
        if all(name in columns and columns[name].lengths is None for name in names):
            return np.stack([stored_as(columns[name].values) for name in names], axis=1)
    return None


def _with_corner_uvs(
    path: Path, texcoord: Column, sizes: np.ndarray, uvs: np.ndarray, uv: np.ndarray
) -> np.ndarray:
    """The longer table of UVs. The corners of faces that bring their own are pointed at them, in `uv`."""
    lengths = texcoord.lengths
    if lengths is None or ((lengths != 2 * sizes) & (lengths != 0)).any():
        raise InputError(f"{path}: a face's 'texcoord' is not a list of two numbers for each corner")
    # Each pair as one number, so that corners which agree can share a vertex.
    values = precise_uvs(texcoord.values)
    pairs = values.view(np.uint64 if values.dtype == np.float32 else np.complex128)
    distinct, places = np.unique(pairs, return_inverse=True)
    uv[np.repeat(lengths > 0, sizes)] = len(uvs) + places
    return np.concatenate([uvs, distinct.view(values.dtype).reshape(-1, 2)])


def _colors(columns: Columns, element: Element) -> np.ndarray | None:
    """Linear; with a fourth channel only if something is see-through."""
    written = _table(columns, _COLORS)
    if written is None:
        return None
    dtype = next(element.properties[red].dtype for red in ("red", "diffuse_red", "r") if red in columns)
    colors = linear_colors(written, _white(written, dtype))
    alpha = _table(columns, ("alpha",))
    if alpha is not None:
        alpha = np.nan_to_num(alpha / _white(alpha, element.properties["alpha"].dtype), nan=1).clip(0, 1)
        # Exporters that have no alpha write zero as often as one.
        if alpha.any() and alpha.min() < 1:
            return np.hstack([colors, alpha])
    return colors


def _white(written: np.ndarray, dtype: np.dtype) -> int:
    """Any type may hold 0 to 255."""
    highest = written.max(initial=0, where=np.isfinite(written))
    if dtype.kind == "f":
        return 255 if highest >= 2 else 1
    return 65535 if highest > 255 and dtype.itemsize > 1 else 255


def _is_uniform(colors: np.ndarray) -> bool:
    return bool((colors == colors[0]).all())


def _unstripped(path: Path, strips: Column) -> Column:
    """Triangle strips, parted by -1, as triangles."""
    assert strips.lengths is not None
    values = np.insert(strips.values.astype(np.float64), np.cumsum(strips.lengths), -1)
    gap = values == -1
    kept = ~(gap[:-2] | gap[1:-1] | gap[2:])
    # Strips turn corners by repeating a vertex.
    kept &= (values[:-2] != values[1:-1]) & (values[1:-1] != values[2:]) & (values[:-2] != values[2:])
    check_triangles(path, np.count_nonzero(kept))
    firsts, starts = np.flatnonzero(kept), np.flatnonzero(np.concatenate([[True], gap]))
    odd = (firsts - starts[np.searchsorted(starts, firsts, "right") - 1]) % 2
    triangles = np.stack([values[firsts + odd], values[firsts + 1 - odd], values[firsts + 2]], axis=1)
    return Column(triangles.ravel(), np.full(len(firsts), 3, np.int32))
