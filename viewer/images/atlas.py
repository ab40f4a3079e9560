"""The tiles of an atlas, on each mip level. `shaders/lib/tiles.glsl` follows the same rule."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Tiles:
    """Squares of `side` texels on an image of size `atlas`, from its top left. The last may be cut short."""

    side: int
    atlas: tuple[int, int]

    def count(self, axis: int) -> int:
        return -(-self.atlas[axis] // self.side)

    def fit(self, size: tuple[int, int]) -> bool:
        """Whether a level of this size has a texel for each tile."""
        return all(size[axis] >= self.count(axis) for axis in (0, 1))

    def edges(self, axis: int, texels: int) -> np.ndarray:
        """Where each tile starts on a level this many texels across, and where the last ends.

        A texel belongs to the tile under its centre, but a narrow last tile always keeps one.
        """
        count, whole = self.count(axis), self.atlas[axis]
        tile = np.arange(count + 1, dtype=np.int64)
        return np.minimum(-((whole - 2 * tile * self.side * texels) // (2 * whole)), texels - count + tile)

    def align(self, size: tuple[int, int], block: tuple[int, int]) -> bool:
        """Whether no block of a compressed level holds parts of two tiles."""
        return not any((self.edges(axis, size[axis])[:-1] % block[axis]).any() for axis in (0, 1))

    def confined(self, axis: int, index: np.ndarray, old: int) -> np.ndarray:
        """`index` has a row of old texels for each new one. Those of another tile are mirrored back."""
        tile = np.searchsorted(self.edges(axis, len(index)), np.arange(len(index)), "right") - 1
        edges = self.edges(axis, old)
        first, width = edges[tile, None], np.diff(edges)[tile, None]
        folded = (index - first) % (2 * width)
        return first + np.minimum(folded, 2 * width - 1 - folded)
