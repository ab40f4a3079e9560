"""A normal map as a few square patches at full detail, which is all that its checks need."""

from typing import NamedTuple

import numpy as np

from viewer.analysis.audit.records import Texture, Use
from viewer.analysis.audit.used import used_texels
from viewer.images.mips import as_rgba
from viewer.images.normals import normal_encoding

_SIDE, _MOST, _MASK_SIDE = 64, 24, 512


class Patches(NamedTuple):
    """Arrays of patches x rows x columns."""

    stored: np.ndarray  # x 4, from 0 to 1
    vectors: np.ndarray  # x 3, as the renderer reads them, and not yet of unit length
    used: np.ndarray
    uv: np.ndarray  # x 2

    @property
    def normals(self) -> np.ndarray:
        return self.vectors / np.linalg.norm(self.vectors, axis=-1, keepdims=True).clip(1e-6)

    def place_of(self, scores: np.ndarray) -> tuple[float, float]:
        """The middle of the patch whose scores add up to most."""
        u, v = self.uv[scores.sum(axis=(1, 2)).argmax()].mean(axis=(0, 1)).tolist()
        return u, v


def _cut(texture: Texture, use: Use) -> Patches:
    image = texture.image
    width, height = image.size
    across, down = min(width, _SIDE), min(height, _SIDE)
    mask = used_texels(texture, use, (min(width, _MASK_SIDE), min(height, _MASK_SIDE)))
    top, left = np.mgrid[: height - down + 1 : down, : width - across + 1 : across].reshape(2, -1, 1, 1)
    rows, columns = top + np.arange(down)[:, None], left + np.arange(across)

    def used(rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
        return mask[rows * mask.shape[0] // height, columns * mask.shape[1] // width]

    # The same ones each time, from all over the used part.
    touched = np.flatnonzero(used(rows[:, ::8], columns[..., ::8]).any(axis=(1, 2)))
    chosen = np.random.default_rng(0).permutation(touched if len(touched) else len(top))[:_MOST]
    rows, columns = np.broadcast_arrays(rows[chosen], columns[chosen])
    texels = as_rgba(image.pixels[rows.reshape(-1, across), columns.reshape(-1, across)], keep_alpha=True)
    stored = texels.reshape(*rows.shape, 4).astype(np.float32) / image.top
    uv = np.stack([(columns + 0.5) / width, (rows + 0.5) / height], axis=-1)
    return Patches(stored, normal_encoding(image).vectors(stored), used(rows, columns), uv)


def normal_patches(texture: Texture) -> list[tuple[Use, Patches]]:
    """For each use as a normal map that reads any texels."""
    if Patches not in texture.notes:
        found = ((use, _cut(texture, use)) for use in texture.uses if use.role == "normal")
        texture.notes[Patches] = [(use, patches) for use, patches in found if patches.used.any()]
    return list(texture.notes[Patches])


def halved(values: np.ndarray) -> np.ndarray:
    """The mean of each 2 x 2 block of each patch."""
    even = values[:, : values.shape[1] // 2 * 2, : values.shape[2] // 2 * 2].astype(np.float32, copy=False)
    return (even[:, ::2, ::2] + even[:, 1::2, ::2] + even[:, ::2, 1::2] + even[:, 1::2, 1::2]) / 4
