"""Images uploaded on first use and cached, and the samplers that read them."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace

import moderngl
import numpy as np

from viewer.errors import InputError
from viewer.gpu.cache import Cache
from viewer.gpu.pieces import pieces_of
from viewer.gpu.rawgl import RawGL
from viewer.gpu.storage import (
    Layers,
    Plan,
    Pyramid,
    Volume,
    is_large,
    plan_for,
    texels_in,
    volume_storage,
)
from viewer.images.encoding import BLOCK_STORAGES, losses
from viewer.images.environment import blurred_layers
from viewer.images.image import Image
from viewer.images.mips import Recipe, kept_sizes, level_sizes
from viewer.images.resample import strips
from viewer.images.volumes import solid_chain, solid_side
from viewer.scene.material import MagFilter, MinFilter, Wrap

_BUDGET_BYTES = 384 << 20
# A large scene adds room for two whole chains at 8 bits, so that going back to a filter finds its own.
_BUDGET_BYTES_A_TEXEL = 11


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
        self._is_large = False
        # For an image and a recipe's `finest`: the whole pyramids that have had that level 0.
        self._lenders: dict[tuple[Image, Recipe], tuple[Plan, ...]] = {}

    def size_of(self, image: Image) -> tuple[int, int]:
        """The image's size, halved until the GPU can hold it."""
        return next(size for size in level_sizes(image.size) if max(size) <= self.largest)

    def sizes(self, image: Image, recipe: Recipe) -> list[tuple[int, int]]:
        size = self.size_of(image)
        if size != image.size and (recipe.max_size or max(image.size)) > self.largest:
            self.warn(
                f"{image.name}: {image.size[0]} x {image.size[1]} is over this GPU's limit of "
                f"{self.largest}, so it is shrunk to {size[0]} x {size[1]}"
            )
        if recipe.kernel == "stored" and not image.stored_levels and size != (1, 1):
            self.warn(f"{image.name}: the file stores no mip levels, so the box kernel makes them")
        if recipe.normals and image.channels == 1:
            self.warn(f"{image.name}: is grey, so it holds no normals; if it holds heights, use --height-map")
        for loss in losses(image, recipe):
            self.warn(loss)
        return kept_sizes(image, recipe, self.largest)

    def allocate(self, image: Image, plan: Plan) -> Pyramid:
        shape, layers = (list(plan.held), plan.storage), plan.recipe.layers
        pyramid = Pyramid(
            self.raw.layered(*shape, layers) if layers > 1 else self.raw.pyramid(*shape), image, plan
        )
        if self.ctx.error == "GL_OUT_OF_MEMORY":
            pyramid.release()
            raise InputError(f"{image.name}: the GPU has no room for its {pyramid.bytes >> 20} MiB of texels")
        if len(plan.recipe.channels) == 2:
            pyramid.texture.swizzle = "".join("RG"[n >= plan.recipe.channels[1]] for n in range(4))
        return pyramid

    def adopt(self, pyramid: Pyramid) -> None:
        image, plan = pyramid.image, pyramid.plan
        self.cache.put((image, plan), pyramid)
        lenders = self._lenders.get((image, plan.recipe.finest), ())
        if not plan.borrows and plan not in lenders:
            self._lenders[image, plan.recipe.finest] = (*lenders, plan)

    def plans(self, image: Image, recipes: Mapping[Recipe, bool], in_large_scene: bool) -> list[Plan]:
        """The pyramids that serve these recipes, each lender before its borrowers. Any thread may ask.

        `recipes` tells of each whether those who read it can do with a borrowed level 0.
        """
        plans: list[Plan] = []
        for recipe in sorted(recipes, key=recipes.__getitem__):
            plan = plan_for(image, recipe, in_large_scene, self.largest)
            is_own = (
                plan.sizes[0] == image.size and len(plan.sizes) > 1 and recipe.storage not in BLOCK_STORAGES
            )
            is_there = plan in plans or (image, plan) in self.cache
            if recipes[recipe] and in_large_scene and is_own and not is_there:
                finest = plan.recipe.finest
                lenders = [
                    each for each in self._lenders.get((image, finest), ()) if (image, each) in self.cache
                ]
                lenders += [each for each in plans if each.recipe.finest == finest and not each.borrows]
                if lenders:
                    plans.append(lenders[0])
                    plan = replace(plan, borrows=True)
            plans.append(plan)
        return list(dict.fromkeys(plans))

    def pyramid(self, image: Image, recipe: Recipe, may_borrow: bool = False) -> Pyramid:
        # Its warnings are due even when the pyramid is in the cache.
        self.sizes(image, recipe)
        *lenders, own = (
            self._uploaded(image, plan) for plan in self.plans(image, {recipe: may_borrow}, self._is_large)
        )
        return replace(own, lender=lenders[0]) if lenders else own

    def _uploaded(self, image: Image, plan: Plan) -> Pyramid:
        def upload() -> Pyramid:
            pyramid = self.allocate(image, plan)
            try:
                for _, piece in pieces_of(image, [plan]):
                    self.raw.write(pyramid.texture, *piece)
            except BaseException:
                pyramid.release()
                raise
            if self._is_large:
                image.forget()
            return pyramid

        if (image, plan) not in self.cache:
            self.adopt(upload())
        return self.cache.get((image, plan), upload)

    def numbered(self, image: Image, recipe: Recipe) -> Pyramid:
        """A pyramid of the same shape whose texels hold the number of their level; a stack's, in thirds."""
        return self._filled(image, recipe, 1)

    def blank(self, image: Image, recipe: Recipe) -> Pyramid:
        """A pyramid of zeros of the same shape. Whoever writes to it must leave it as it was."""
        return self._filled(image, recipe, 0)

    def _filled(self, image: Image, recipe: Recipe, per_level: int) -> Pyramid:
        sizes, layers = self.sizes(image, recipe), recipe.layers

        def upload() -> Pyramid:
            pyramid = self.allocate(image, Plan(Recipe(stack=recipe.stack), tuple(sizes), "r16f"))
            for number in range(len(sizes) * layers):
                level, layer = divmod(number, layers)
                (width, height), value = sizes[level], per_level * number / layers
                for strip in strips(width, height):
                    texels = np.full((strip.stop - strip.start, width, 1), value, np.float32)
                    self.raw.write(pyramid.texture, level, (0, strip.start), texels, layer)
            return pyramid

        return self.cache.get((image, sizes[0], len(sizes), layers, per_level), upload)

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
        """These are all the images of the scene on show."""
        self._is_large = is_large(images)
        self.cache.budget = _BUDGET_BYTES + self._is_large * _BUDGET_BYTES_A_TEXEL * texels_in(images)
        self._lenders = {key: plans for key, plans in self._lenders.items() if key[0] in images}
        self.cache.keep(lambda pyramid: pyramid.image in images)
        self.tables.keep(lambda table: table.image in images)
        self.volumes.keep(lambda volume: volume.image in images)
