"""One texture of a material in a pane: how it is prepared, sampled and bound."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, cast, get_args

import numpy as np

from viewer.glsl.assembly import parameter_uniform
from viewer.glsl.includes import Line
from viewer.gpu.programs import Program
from viewer.gpu.storage import Pyramid
from viewer.gpu.textures import Sampling, Textures
from viewer.images.atlas import Tiles
from viewer.images.encoding import BLOCK_STORAGES
from viewer.images.mips import Recipe
from viewer.images.normals import normal_encoding
from viewer.rendering.needs import need_of
from viewer.rendering.needs.need import Supply
from viewer.rendering.panes import Pane, mip_kernel_for
from viewer.rendering.tiling import refuse_unclamped, tiled
from viewer.scene.material import BY_HEIGHT, COLOR_ROLES, MagFilter, Material, MinFilter, Role, Slot, Wrap
from viewer.settings.records import Look

_VECTOR_ROLES = ("normal", "moments")
_WRAP_CODES = {mode: code for code, mode in enumerate(get_args(Wrap))}
# With two samplers for each, and the environment's blurs and a solid, a program stays within 16 units.
_MOST_BORROWING_MAPS = 7


@dataclass(frozen=True)
class BoundSlot:
    """A slot with its texels on the GPU, as one pane reads them."""

    slot: Slot
    recipe: Recipe
    pyramid: Pyramid
    sampling: Sampling
    supply: Supply
    clamps: bool = False  # the pane has clamp-tile, whether or not this map has tiles

    @property
    def first(self) -> int:
        return self.supply.first

    def uniforms(self, name: str) -> dict[str, Any]:
        return {
            **{f"{name}.{field}": value for field, value in self.supply.uniforms.items()},
            f"{name}.size": self.pyramid.sizes[self.first],
            f"{name}.first": self.first,
            f"{name}.last": 0 if self.first else len(self.pyramid.sizes) - 1,
            f"{name}.borrowed": float(self.pyramid.plan.borrows),
            f"{name}.wrap": tuple(_WRAP_CODES[mode] for mode in self.sampling.wrap),
            f"{name}.transform": np.reshape(self.slot.transform, (2, 3)),
            f"{name}.uv_set": self.slot.uv_set,
            f"{name}.channel": self.slot.channel,
            **self._tile_uniforms(name),
            **({"moments_size": self.slot.image.size} if self.recipe.lean == "moments" else {}),
        }

    def _tile_uniforms(self, name: str) -> dict[str, Any]:
        if not self.clamps:
            return {}
        tiles, minify = self.recipe.tiles, self.sampling.minify
        levels = 2 if minify.endswith("mipmap-linear") else int("mipmap" in minify)
        is_linear = self.sampling.magnify == "linear", minify.startswith("linear")
        return {
            f"{name}.tile": tiles.side if tiles else 0,
            f"{name}.atlas": tiles.atlas if tiles else (1, 1),
            f"{name}.sampling": (*map(int, is_linear), levels, int(self.sampling.anisotropy)),
        }


def _slot_for(role: Role, material: Material, look: Look) -> Slot:
    slot = material.slots[role]
    if not look.wrap or role == "environment":
        return slot
    # A 1D texture has no second axis, along which a border could leak in.
    return replace(slot, wrap=(look.wrap, slot.wrap[1] if slot.uv_set == BY_HEIGHT else look.wrap))


def _made_here(kernel: str) -> str:
    return "box" if kernel == "stored" else kernel


def _shares_tiles(role: Role, material: Material) -> bool:
    """A map laid out in another way, such as a light map or a sky, is not part of the atlas."""
    slot, leader = material.slots[role], material.leading_slot
    if not leader or role == "environment" or material.mapping == "direction" or slot.uv_set == BY_HEIGHT:
        return False
    return (slot.uv_set, slot.transform) == (leader.uv_set, leader.transform)


def recipe_for(role: Role, material: Material, look: Look) -> Recipe:
    slot = _slot_for(role, material, look)
    is_color, kernel, image = role in COLOR_ROLES, mip_kernel_for(slot.image, look), slot.image
    recipe = Recipe(decode=is_color and look.color_space != "raw", alpha="ignored", kernel=kernel)
    if look.color_space == "file" and image.declared:
        recipe = replace(recipe, decode=image.declared == "srgb")
    recipe = replace(recipe, storage=look.storage, max_size=look.max_size)
    recipe = replace(recipe, is_delicate=role == "height" or (role == "base" and not recipe.decode))
    if role in _VECTOR_ROLES:
        recipe = replace(recipe, normals=normal_encoding(image))
        if "moments" in material.slots:
            # A variance is a small difference of two means, so both need 16 bits, and levels that are means.
            storage, kernel = "float" if look.storage == "float" else "auto", _made_here(kernel)
            recipe = replace(
                recipe, lean="moments" if role == "moments" else "normals", storage=storage, kernel=kernel
            )
    elif (image.has_alpha or image.alpha_is_data) and not is_color:
        recipe = replace(recipe, alpha="straight")
    elif image.has_alpha and role == "base" and material.alpha_mode != "opaque":
        is_straight = look.alpha == "straight" and not image.premultiplied
        recipe = replace(recipe, alpha="straight" if is_straight else "premultiplied")
    cuts_by = role == "opacity" or (role == "base" and image.has_alpha)
    if look.keep_coverage and material.alpha_mode == "mask" and cuts_by and material.alpha_cutoff > 0:
        cutoff = material.alpha_cutoff / max(material.color[3], 1e-6)
        recipe = replace(recipe, coverage=(3 if role == "base" else slot.channel, cutoff))
    if not is_color and role not in _VECTOR_ROLES:
        numbers = (each for use, each in material.slots.items() if use not in (*COLOR_ROLES, *_VECTOR_ROLES))
        channels = tuple(sorted({each.channel for each in numbers if each.image is image}))
        recipe = replace(recipe, channels=channels if len(channels) <= 2 else ())
    if kernel == "kaiser":
        recipe = replace(recipe, repeats=(slot.wrap[0] == "repeat", slot.wrap[1] == "repeat"))
    if look.storage in BLOCK_STORAGES and role == "environment" and image.is_linear:
        recipe = replace(recipe, storage="auto")  # none of these formats holds a sky's range
    elif look.storage == "bc1" and not is_color and slot.channel != 3:
        recipe = replace(recipe, alpha="ignored")  # its holes would blacken the channel that is read
    if look.clamp_tile and _shares_tiles(role, material):
        assert material.leading_slot
        tiles = Tiles(look.clamp_tile, material.leading_slot.image.size)
        if tiles.fit(image.size):
            return tiled(image, replace(recipe, kernel=_made_here(kernel)), tiles)
    return recipe


def pane_recipe(role: Role, material: Material, pane: Pane) -> Recipe:
    """Of what the pane's filter reads: the mip chain, or a stack in its place."""
    if not pane.filter.is_stacked:
        return recipe_for(role, material, pane.look)
    recipe = recipe_for(role, material, replace(pane.look, mip_kernel="box"))
    return replace(recipe, stack=_slot_for(role, material, pane.look).wrap)


def sampling_for(pane: Pane, slot: Slot) -> Sampling:
    if pane.filter.is_stacked:
        return Sampling("linear-mipmap-nearest", "linear", slot.wrap)
    asked = pane.filter.tags.get("sampler", "linear-mipmap-linear linear")
    minify, magnify = (slot.min_filter, slot.mag_filter) if asked == "file" else asked.split()
    anisotropy = pane.parameter("max", 1) if pane.filter.is_hardware else 1
    if pane.look.level is not None:
        minify, anisotropy = minify if "mipmap" in minify else f"{minify}-mipmap-nearest", 1
    return Sampling(cast(MinFilter, minify), cast(MagFilter, magnify), slot.wrap, anisotropy)


@lru_cache(32)
def _names_sampler(lines: tuple[Line, ...]) -> bool:
    return any(re.search(r"\bimage\b", line.code) for line in lines)


def may_borrow(pane: Pane, material: Material) -> bool:
    """Whether level 0 may be in a texture of its own, which only `texel` and a trilinear `tap` can hide."""
    chosen = pane.filter
    is_plain = not (chosen.needs or "sampler" in chosen.tags or _names_sampler(chosen.lines))
    is_plain = is_plain and not pane.look.clamp_tile and not pane.shades_taps
    return is_plain and pane.look.level is None and len(material.slots) <= _MOST_BORROWING_MAPS


def bind_slot(textures: Textures, pane: Pane, material: Material, role: Role) -> BoundSlot:
    look = pane.look
    slot, recipe = _slot_for(role, material, look), pane_recipe(role, material, pane)
    if recipe.tiles:
        refuse_unclamped(pane.filter)
    if recipe.lean and recipe.storage != look.storage:
        textures.warn(
            f"{slot.image.name}: lean=on needs its slopes in 16 bits, so storage does not change it"
        )
    if recipe.stack:
        if (kernel := mip_kernel_for(slot.image, look)) != "box":
            unused = "the file's levels" if kernel == "stored" else f"mip-kernel={kernel}"
            textures.warn(f"{slot.image.name}: {pane.filter.name} makes its own blurs, in place of {unused}")
    elif recipe.kernel != mip_kernel_for(slot.image, look) and slot.image.stored_levels:
        setting = "clamp-tile" if recipe.tiles else "lean=on"
        textures.warn(f"{slot.image.name}: {setting} makes its own mip levels, in place of the file's")
    if look.view.startswith("mip-level"):
        # A border would mix zeros into the level.
        slot, pyramid = replace(slot, wrap=("repeat", "repeat")), textures.numbered(slot.image, recipe)
    else:
        pyramid = textures.pyramid(slot.image, recipe, may_borrow(pane, material))
    first = 0
    if look.level is not None and not pane.filter.calls("mip_level"):
        first = min(int(np.ceil(look.level - 0.5)), len(pyramid.sizes) - 1)
    need = need_of(pane.filter)
    supply = need.supply(textures, slot.image, recipe, first) if need else Supply(first)
    sampling = sampling_for(pane, slot)
    if pane.shades_taps and look.level is None:
        # Its taps read whole levels, for which these samplers are much the cheaper in software.
        is_cut = material.alpha_mode == "mask" and role in ("base", "opacity")
        is_unblurred = is_cut or role in ("normal", "height", "environment")
        sampling = replace(sampling, minify="linear" if is_unblurred else "linear-mipmap-nearest")
    return BoundSlot(slot, recipe, pyramid, sampling, supply, bool(look.clamp_tile))


def filter_defines(pane: Pane, slots: list[BoundSlot]) -> dict[str, Any]:
    """What `lib/texture.glsl` needs to know when it is compiled."""
    need = need_of(pane.filter)
    wraps = [{_WRAP_CODES[bound.sampling.wrap[axis]] for bound in slots} for axis in (0, 1)]
    return {
        "WRAP_S": wraps[0].pop() if len(wraps[0]) == 1 else -1,
        "WRAP_T": wraps[1].pop() if len(wraps[1]) == 1 else -1,
        "POWER_OF_TWO": all(side & (side - 1) == 0 for bound in slots for side in bound.pyramid.sizes[0]),
        "MAP_COUNT": len(slots),
        "LEVEL_IS_FIXED": pane.look.level is not None,
        "REBASED": any(bound.first for bound in slots),
        "BORROWS": any(bound.pyramid.lender for bound in slots),
        "BIASED": pane.look.bias != 0,
        "RAY_DERIVATIVES": pane.look.derivatives == "ray",
        "GAUSSIAN_PIXELS": pane.look.pixel_filter == "gaussian" and not pane.filter.is_truth,
        "CLAMPS_TILES": any(bound.recipe.tiles for bound in slots),
        "TRACING": False,
        "HARDWARE": pane.filter.is_hardware,
        "READS_TEXELS": pane.filter.reads_texels,
        "STACKED": pane.filter.is_stacked,
        "NEEDED_FIELDS": need.fields if need else "",
    }


def filter_uniforms(pane: Pane) -> dict[str, Any]:
    parameters = {parameter_uniform(name): value for name, value in pane.parameters}
    return {**parameters, "fixed_level": pane.look.level or 0.0, "level_bias": pane.look.bias}


def use_slots(textures: Textures, program: Program, slots: dict[str, BoundSlot]) -> int:
    """Binds each slot to the `Texture` uniform of its name, and gives the first unit left free."""
    unit, borrows = 0, any(bound.pyramid.lender for bound in slots.values())
    for name, bound in slots.items():
        program.set(bound.uniforms(name))
        samplers = {"stack" if bound.recipe.stack else "image": (bound.pyramid, bound.sampling)}
        if borrows:
            # A sampler with no mip filter is much the cheaper in software.
            samplers["finest"] = (
                bound.pyramid.lender or bound.pyramid,
                replace(bound.sampling, minify="linear"),
            )
        for field, (pyramid, sampling) in samplers.items():
            if program.uses(f"{name}.{field}"):
                pyramid.texture.use(unit)
                textures.sampler(sampling).use(unit)
                program.set({f"{name}.{field}": unit})
                unit += 1
        for field, texture in bound.supply.textures.items():
            if program.uses(f"{name}.{field}"):
                texture.use(unit)
                program.set({f"{name}.{field}": unit})
                unit += 1
    return unit
