"""What a pane's textures would take on a GPU in their stated storage, however we happen to hold them."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

from viewer.glsl.filters import Filter
from viewer.images.encoding import BLOCK_STORAGES, block_format
from viewer.images.image import Image
from viewer.images.mips import Recipe, kept_sizes, level_sizes
from viewer.images.volumes import solid_side
from viewer.rendering.materials import shown_material
from viewer.rendering.needs import need_of
from viewer.rendering.panes import Pane
from viewer.rendering.reading import read_materials
from viewer.rendering.slots import pane_recipe, sampling_for
from viewer.scene.material import COLOR_ROLES, Slot
from viewer.scene.scene import Scene

# A shader that calls none of these has no way to choose a level.
_LEVEL_CHOOSERS = ("mip_level", "last_level", "log2", "texture", "textureGrad", "textureLod")


def texture_bytes(image: Image, recipe: Recipe, sizes: list[tuple[int, int]], channels: int = 4) -> int:
    if recipe.storage in BLOCK_STORAGES:
        return sum(block_format(recipe).size(*size) for size in sizes)
    depth = {"float": 4, "8bit": 1}.get(recipe.storage, image.dtype.itemsize)
    if recipe.lean:
        depth = 4 if recipe.storage == "float" else 2
    return sum(width * height for width, height in sizes) * channels * depth


@lru_cache(maxsize=32)
def _chooses_levels(chosen: Filter) -> bool:
    return any(map(chosen.calls, _LEVEL_CHOOSERS))


def _reads_mips(pane: Pane, slot: Slot) -> bool:
    if "sampler" in pane.filter.tags:
        return "mipmap" in sampling_for(pane, slot).minify
    return pane.filter.is_stacked or pane.look.level is not None or _chooses_levels(pane.filter)


def _textures(scene: Scene, pane: Pane) -> Iterator[tuple[object, int]]:
    """The bytes for each use of an image, under a key that is equal where uses can share a texture."""
    need = need_of(pane.filter)
    for material in read_materials(scene, pane.look):
        for role, slot in material.slots.items():
            image, recipe = slot.image, pane_recipe(role, material, pane)
            sizes = kept_sizes(image, recipe)
            total = need.bytes(sizes) if need else 0
            if pane.filter.reads_texels or recipe.stack:
                channels = (
                    4 if role in (*COLOR_ROLES, "normal", "moments") or image.channels > 2 else image.channels
                )
                total += recipe.layers * texture_bytes(
                    image, recipe, sizes if _reads_mips(pane, slot) else sizes[:1], channels
                )
            yield (image, replace(recipe, repeats=(False, False), channels=(), is_delicate=False)), total
    for own in dict.fromkeys(mesh.material for mesh in scene.model.meshes if mesh.material.solid):
        if solid := shown_material(own, pane.look, None)[0].solid:
            sides = level_sizes((solid_side(solid.image),) * 2)
            yield solid.image, texture_bytes(solid.image, Recipe(), [(side, side**2) for side, _ in sides])


def pane_memory(scene: Scene, pane: Pane) -> int:
    """In bytes, for the maps that the pane's view reads. This touches no OpenGL."""
    largest: dict[object, int] = {}
    for key, total in _textures(scene, pane):
        largest[key] = max(total, largest.get(key, 0))
    return sum(largest.values())
