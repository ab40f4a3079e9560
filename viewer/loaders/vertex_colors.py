"""Vertex colours beside a texture. OBJ and PLY do not say whether they tint it, or stand in for it."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from viewer.images.color import encode_srgb
from viewer.loaders.log import LoadLog
from viewer.scene.material import Slot
from viewer.scene.model import Mesh
from viewer.scene.tiles import TileSet

_SAMPLED_TRIANGLES = 2000
# Near each corner but inside the triangle, since a vertex may lie on the edge of its chart.
_NEAR_CORNERS = 0.94 * np.eye(3) + 0.02
# In sRGB, from 0 to 1: rounding, the noise of a copy, and how far a copy's mean may be off.
_ROUNDING, _NOISE, _BIAS = 0.006, 0.03, 0.06


def without_false_tints(path: Path, log: LoadLog, meshes: list[Mesh]) -> list[Mesh]:
    """Leaves out colours that would only darken a texture."""
    if not any(mesh.colors is not None and "base" in mesh.material.slots for mesh in meshes):
        return meshes
    # White stands for no colour. A grey beside other colours was chosen, so the whole model decides.
    painted = {
        mesh: mesh.colors for mesh in meshes if mesh.colors is not None and mesh.colors[:, :3].min() < 1
    }
    ends = [end for colors in painted.values() for end in (colors[:, :3].min(), colors[:, :3].max())]
    is_grey = bool(ends) and np.ptp(encode_srgb(ends)) < _ROUNDING

    def checked(mesh: Mesh) -> Mesh:
        base = mesh.material.slots.get("base")
        if base is None or mesh not in painted or not (is_grey or _is_copy(mesh, painted[mesh], base)):
            return mesh
        cause = "all one grey" if is_grey else "a copy of the texture"
        log.warn(f"{path}: left out vertex colours that are {cause}, and would only darken the surface")
        return replace(mesh, colors=None)

    return [checked(mesh) for mesh in meshes]


def _is_copy(mesh: Mesh, colors: np.ndarray, base: Slot) -> bool:
    """A copy, however blurred, has the texture's mean, and predicts it no worse than that mean does."""
    triangles = mesh.triangles[:: len(mesh.triangles) // _SAMPLED_TRIANGLES + 1]
    texels = _texels(base, (_NEAR_CORNERS @ mesh.uvs[0][triangles]).reshape(-1, 2))
    written = encode_srgb(colors[triangles, :3])
    # Some exporters write linear light.
    for copy in (written, encode_srgb(written)):
        error = (_NEAR_CORNERS @ copy).reshape(-1, 3) - texels
        allowed = texels.var(axis=0).mean() + _NOISE**2
        if np.abs(error.mean(axis=0)).max() < _BIAS and error.var(axis=0).mean() < allowed:
            return True
    return False


def _texels(slot: Slot, uv: np.ndarray) -> np.ndarray:
    """The nearest to each point, in sRGB from 0 to 1."""
    image = slot.image
    with np.errstate(all="ignore"):
        uv = np.nan_to_num(slot.transformed(uv))
    if isinstance(image, TileSet):
        texels, places = np.zeros((len(uv), 3)), np.floor(uv * (1, -1) + (0, 1))
        for place, tile in image.tiles.items():
            on_tile = (places == place).all(axis=1)
            texels[on_tile] = _texels(Slot(tile), uv[on_tile])
        return texels
    uv = uv % 1 if slot.wrap[0] == "repeat" else uv.clip(0, 1)
    x, y = np.minimum(uv * image.size, np.subtract(image.size, 1)).astype(np.intp).T
    texels = image.pixels[y, x][:, [0, 1, 2] if image.pixels.shape[2] > 2 else [0, 0, 0]]
    return encode_srgb(texels) if image.is_linear else texels / np.iinfo(texels.dtype).max
