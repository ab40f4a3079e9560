"""Images uploaded on first use and cached, and the samplers that read them."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass

import moderngl
import numpy as np

from viewer.errors import InputError
from viewer.gpu.cache import Cache
from viewer.gpu.rawgl import RawGL
from viewer.gpu.storage import Layers, Pyramid, Volume, pieces_of, pyramid_storage, volume_storage
from viewer.images.environment import blurred_layers
from viewer.images.image import Image
from viewer.images.mips import Recipe, level_count, level_sizes
from viewer.images.resample import strips
from viewer.images.volumes import solid_chain, solid_side
from viewer.scene.material import MagFilter, MinFilter, Wrap

_BUDGET_BYTES = 384 << 20


@dataclass(frozen=True)
class Sampling:
    """The state of a sampler object."""

    minify: MinFilter
    magnify: MagFilter
    wrap: tuple[Wrap, Wrap]
    anisotropy: int = 1


class Textures:
    def __init__(self, ctx: moderngl.Context, warn: Callable[[str], None]) -> None:
        self.ctx, self.warn = ctx, warn
        self.raw = RawGL(ctx)
        self.largest: int = ctx.info["GL_MAX_TEXTURE_SIZE"]
        self.cache: Cache[Pyramid] = Cache(_BUDGET_BYTES, lambda pyramid: pyramid.bytes)
        self.tables: Cache[Layers] = Cache(_BUDGET_BYTES, lambda table: table.bytes)
        self.volumes: Cache[Volume] = Cache(_BUDGET_BYTES, lambda volume: volume.bytes)
        self.samplers: Cache[moderngl.Sampler] = Cache(64)

    def size_of(self, image: Image) -> tuple[int, int]:
        """The image's size, halved until the GPU can hold it."""
        return next(size for size in level_sizes(image.size) if max(size) <= self.largest)

    def sizes(self, image: Image, recipe: Recipe) -> list[tuple[int, int]]:
        size = self.size_of(image)
        if size != image.size:
            self.warn(
                f"{image.name}: {image.size[0]} x {image.size[1]} is over this GPU's limit of "
                f"{self.largest}, so it is shrunk to {size[0]} x {size[1]}"
            )
        if recipe.kernel == "stored" and not image.stored_levels and size != (1, 1):
            self.warn(f"{image.name}: the file stores no mip levels, so the box kernel makes them")
        if recipe.normals and image.pixels.shape[2] == 1:
            self.warn(f"{image.name}: is grey, so it holds no normals; if it holds heights, use --height-map")
        return level_sizes(size)[: level_count(image, recipe, size)]

    def allocate(self, image: Image, sizes: list[tuple[int, int]], storage: str) -> Pyramid:
        pyramid = Pyramid(self.raw.pyramid(sizes, storage), image, sizes, storage)
        if self.ctx.error == "GL_OUT_OF_MEMORY":
            pyramid.release()
            raise InputError(f"{image.name}: the GPU has no room for its {pyramid.bytes >> 20} MiB of texels")
        return pyramid

    def unwritten(self, image: Image, recipe: Recipe) -> Pyramid:
        sizes = self.sizes(image, recipe)
        return self.allocate(image, sizes, pyramid_storage(image, recipe, sizes[0]))

    def adopt(self, pyramids: Mapping[tuple[Image, Recipe], Pyramid]) -> None:
        for key, pyramid in pyramids.items():
            self.cache.put(key, pyramid)

    def pyramid(self, image: Image, recipe: Recipe) -> Pyramid:
        # Its warnings are due even when the pyramid is in the cache.
        self.sizes(image, recipe)

        def upload() -> Pyramid:
            pyramid = self.unwritten(image, recipe)
            for piece in pieces_of(pyramid, recipe):
                self.raw.write(pyramid.texture, *piece)
            return pyramid

        return self.cache.get((image, recipe), upload)

    def numbered(self, image: Image, recipe: Recipe) -> Pyramid:
        """A pyramid of the same shape in which every texel holds the number of its level."""
        return self._filled(image, recipe, 1)

    def blank(self, image: Image, recipe: Recipe) -> Pyramid:
        """A pyramid of zeros of the same shape. Whoever writes to it must leave it as it was."""
        return self._filled(image, recipe, 0)

    def _filled(self, image: Image, recipe: Recipe, per_level: int) -> Pyramid:
        sizes = self.sizes(image, recipe)

        def upload() -> Pyramid:
            pyramid = self.allocate(image, sizes, "r16f")
            for number, (width, height) in enumerate(sizes):
                for strip in strips(width, height):
                    texels = np.full((strip.stop - strip.start, width, 1), number * per_level, np.float32)
                    self.raw.write(pyramid.texture, number, (0, strip.start), texels)
            return pyramid

        return self.cache.get((image, len(sizes), per_level), upload)

    def blurred(self, image: Image) -> Layers:
        def upload() -> Layers:
            layers = blurred_layers(image)
            texture = self.ctx.texture_array(layers.shape[2::-1], 4, layers, dtype="f4")
            texture.repeat_y = False
            return Layers(texture, image)

        return self.tables.get(image, upload)

    def volume(self, image: Image, recipe: Recipe, numbered: bool) -> Volume:
        def upload() -> Volume:
            side, levels = solid_side(image), solid_chain(image, recipe)
            if numbered:
                levels = (np.full_like(texels, number) for number, texels in enumerate(levels))
            storage = volume_storage(side)
            return Volume(self.raw.volume(levels, storage), image, level_sizes((side, side)), storage)

        return self.volumes.get((image, recipe, numbered), upload)

    def sampler(self, sampling: Sampling) -> moderngl.Sampler:
        def make() -> moderngl.Sampler:
            sampler = self.raw.sampler(sampling.minify, sampling.magnify, sampling.wrap)
            if sampling.anisotropy > 1:
                sampler.anisotropy = sampling.anisotropy
            return sampler

        return self.samplers.get(sampling, make)

    def keep(self, images: Collection[Image]) -> None:
        self.cache.keep(lambda pyramid: pyramid.image in images)
        self.tables.keep(lambda table: table.image in images)
        self.volumes.keep(lambda volume: volume.image in images)
