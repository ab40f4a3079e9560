"""New maps worked out from a material's own, where the file's model of a surface is not ours."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from viewer.images.image import Image
from viewer.images.mips import Level, Recipe, mip_chain
from viewer.images.resample import strips
from viewer.loaders.gltf.container import Container
from viewer.scene.material import Slot
from viewer.scene.tiles import Tile, TileSet, tile_set


def _levels(image: Image, is_color: bool, count: int = 1) -> list[Level]:
    """As linear RGBA with straight alpha."""
    chain = mip_chain(image, Recipe(decode=is_color, alpha="straight", kernel="stored"))
    return [next(chain) for _ in range(count)]


def sampled_texels(image: Image, is_color: bool) -> np.ndarray:
    """n x 4, from a few hundred rows at most. An odd step does not fall in with a pattern of two."""
    (level,) = _levels(image, is_color)
    return level.rows(slice(None, None, image.size[1] // 256 | 1)).reshape(-1, 4)


def mean_texel(image: Image, is_color: bool) -> np.ndarray:
    return np.asarray(sampled_texels(image, is_color).mean(axis=0, dtype=float))


def lie_alike(one: Slot, other: Slot) -> bool:
    """Whether the same place in both images falls on the same point of the surface."""
    return (one.uv_set, one.transform, one.wrap) == (other.uv_set, other.transform, other.wrap)


def as_bytes(values: np.ndarray) -> np.ndarray:
    return (values.clip(0, 1) * 255 + 0.5).astype(np.uint8)


def _stretched(level: Level, size: tuple[int, int], rows: slice) -> np.ndarray:
    """These rows of the level as it would be at `size`, which is no smaller."""
    if level.size == size:
        return level.rows(rows)
    x, y = ((2 * np.arange(new) + 1) * old // (2 * new) for old, new in zip(level.size, size, strict=True))
    return level.rows(y[rows])[:, x]


def _baked_levels(
    images: tuple[Image, ...], is_color: bool, formula: Callable[[list[np.ndarray]], np.ndarray]
) -> Iterator[np.ndarray]:
    count = 1 + min(len(image.stored_levels) for image in images)
    for levels in zip(*(_levels(image, is_color, count) for image in images), strict=True):
        size = max(level.size[0] for level in levels), max(level.size[1] for level in levels)
        parts = ([_stretched(level, size, rows) for level in levels] for rows in strips(*size))
        yield np.concatenate([formula(texels) for texels in parts])


def _by_tile(images: tuple[Image, ...]) -> dict[Tile, tuple[Image, ...]]:
    """For each tile that all the UDIM sets among them have, the plain images that lie there."""
    sets = [image for image in images if isinstance(image, TileSet)]
    return {
        tile: tuple(each.tiles[tile] if isinstance(each, TileSet) else each for each in images)
        for tile in (sets[0].tiles if sets else ())
        if all(tile in each.tiles for each in sets)
    }


class Baker:
    """Makes each map once, however many materials ask for it."""

    def __init__(self, container: Container) -> None:
        self.warn, self._log = container.warn, container.log
        self._made: dict[Hashable, Image] = {}

    def bake(
        self,
        purpose: str,
        slots: Sequence[Slot],
        formula: Callable[..., np.ndarray],
        *factors: Hashable,
        is_color: bool = True,
    ) -> Slot:
        """A slot like the first, as large as the largest, with the stored levels that they all have.

        `formula` is given linear RGBA rows of each image and then the factors, and returns bytes.
        """

        def baked(images: tuple[Image, ...]) -> Image:
            key = formula, images, factors
            if key in self._made:
                return self._made[key]
            name = f"{images[0].name} (as {purpose})"
            if tiles := _by_tile(images):
                self._made[key] = tile_set(name, {tile: baked(each) for tile, each in tiles.items()})
            else:
                width, height = (max(image.size[axis] for image in images) for axis in (0, 1))
                self._log.spend_texels(name, width * height)
                first, *rest = _baked_levels(images, is_color, lambda texels: formula(*texels, *factors))
                self._made[key] = Image(name, first, tuple(rest), f"converted from {images[0].format}")
            return self._made[key]

        return replace(slots[0], image=baked(tuple(slot.image for slot in slots)), channel=0)
