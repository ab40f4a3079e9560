"""How a material's texels lie on its triangles."""

from typing import NamedTuple

import numpy as np

from viewer.analysis.audit.records import Use
from viewer.scene.material import BY_HEIGHT, Material, Role

_MOST_TRIANGLES = 8000
# Smaller images are palettes, gradients and plain colours, which no one maps evenly.
_LEAST_SIDE = 32
_LINE = 200  # a stretch beyond this is a mapping to one line of texels, made on purpose


class Shapes(NamedTuple):
    """For a sample of the triangles."""

    area: np.ndarray  # of the surface that each stands for
    density: np.ndarray  # texels a unit
    stretch: np.ndarray  # a texel's length over its width
    uv: np.ndarray

    def place_of(self, chosen: np.ndarray) -> tuple[float, float]:
        u, v = (self.uv[(self.area * chosen).argmax()] % 1).tolist()
        return u, v


def main_role(material: Material) -> Role | None:
    """The one map by which a material is judged: others are often smaller on purpose."""
    return "base" if "base" in material.slots else "normal" if "normal" in material.slots else None


def weighted_median(values: np.ndarray, weights: np.ndarray) -> float:
    order = np.argsort(values)
    return float(values[order][np.searchsorted(weights[order].cumsum(), weights.sum() / 2)])


def shapes_of(use: Use) -> Shapes | None:
    slot, material = use.slot, use.material
    meshes = [mesh for mesh in use.meshes if not mesh.projected]
    is_mapped = material.mapping == "uv" and slot.uv_set != BY_HEIGHT and min(slot.image.size) >= _LEAST_SIDE
    if not (meshes and is_mapped and use.role == main_role(material)):
        return None
    budget, parts = max(_MOST_TRIANGLES // len(meshes), 16), []
    for mesh in meshes:
        count = len(mesh.triangles)
        chosen = np.random.default_rng(0).integers(count, size=budget) if count > budget else np.arange(count)
        corners = mesh.triangles[chosen]
        uv = slot.transformed(mesh.uvs[min(slot.uv_set, len(mesh.uvs) - 1)][corners].astype(np.float64))
        parts.append(
            (mesh.positions[corners].astype(np.float64), uv, np.full(len(chosen), count / len(chosen)))
        )
    points, uv, weight = map(np.concatenate, zip(*parts, strict=True))
    (p, q), (s, t) = ((each[:, 1:] - each[:, :1]).swapaxes(0, 1) for each in (points, uv * slot.image.size))
    with np.errstate(all="ignore"):
        area, length = np.linalg.norm(np.cross(p, q), axis=1), np.linalg.norm(p, axis=1)
        along = s / length[:, None]
        across = (t - along * ((p * q).sum(axis=1) / length)[:, None]) * (length / area)[:, None]
        product = np.abs(along[:, 0] * across[:, 1] - along[:, 1] * across[:, 0])
        half = (np.square(along) + np.square(across)).sum(axis=1) / (2 * product)
        stretch = half + np.sqrt((half * half - 1).clip(0))
    # A triangle within one texel only picks a colour.
    is_sound = (stretch < _LINE) & (np.ptp(uv * slot.image.size, axis=1).max(axis=1) > 0.01)
    for axis, mode in enumerate(slot.wrap):
        if mode in ("clamp", "border"):  # beyond the edge, there are no texels to have a shape
            is_sound &= np.abs(uv[..., axis].mean(axis=1) - 0.5) <= 0.5
    if not is_sound.any():
        return None
    return Shapes(
        *(each[is_sound] for each in (area * weight / 2, np.sqrt(product), stretch, uv.mean(axis=1)))
    )
