"""A material in a pane: the switches that its program is built with, and what it binds to draw."""

from dataclasses import dataclass, replace
from typing import Any, cast, get_args

import numpy as np

from viewer.errors import InputError
from viewer.rendering.legends import LEGENDS
from viewer.rendering.programs import Program
from viewer.rendering.source import parameter_uniform
from viewer.rendering.textures import Pyramid, Sampling, SummedTable, Textures
from viewer.scene.checker import Checker, find_checker
from viewer.scene.data import IDENTITY_UV, MagFilter, Material, Mesh, MinFilter, Role, Slot, Wrap
from viewer.scene.mips import Recipe
from viewer.settings.panes import Pane
from viewer.settings.records import Look

_WRAP_CODES = {mode: code for code, mode in enumerate(get_args(Wrap))}
_COLOR_ROLES = ("base", "layer", "emission")
_CLAY = Material("clay", color=(0.62, 0.6, 0.57, 1.0), roughness=0.55)
_VIEW_FILES = {"untextured": "shaded", "mip-level-nearest": "mip-level"}
_VIEW_ROLES: dict[str, tuple[Role, ...]] = {
    "shaded": ("base", "opacity", "emission"),
    "unlit": ("base", "opacity"),
    "lookup": ("base", "opacity"),
    "untextured": (),
    "normals": (),
    "barycentric": (),
}
SURFACE_VIEWS = ("shaded", "unlit")


@dataclass(frozen=True)
class BoundSlot:
    slot: Slot
    recipe: Recipe
    pyramid: Pyramid
    sampling: Sampling
    first: int  # the level that the filter sees as its level 0
    table: SummedTable | None = None
    checker: Checker | None = None

    def uniforms(self, name: str) -> dict[str, Any]:
        checker = self.checker
        return {
            **({f"{name}.cells": checker.cells, f"{name}.colors": checker.colors} if checker else {}),
            f"{name}.size": self.pyramid.sizes[self.first],
            f"{name}.first": self.first,
            f"{name}.last": 0 if self.first else len(self.pyramid.sizes) - 1,
            f"{name}.wrap": tuple(_WRAP_CODES[mode] for mode in self.sampling.wrap),
            f"{name}.transform": np.reshape(self.slot.transform, (2, 3)),
            f"{name}.uv_set": self.slot.uv_set,
            f"{name}.channel": self.slot.channel,
        }


def _recipe(role: Role, slot: Slot, material: Material, look: Look) -> Recipe:
    is_color, kernel = role in _COLOR_ROLES, look.mip_kernel or "box"
    recipe = Recipe(decode=is_color and look.color_space == "srgb", alpha="ignored", kernel=kernel)
    if slot.image.has_alpha and not is_color:
        recipe = replace(recipe, alpha="straight")
    elif slot.image.has_alpha and role == "base" and material.alpha_mode != "opaque":
        recipe = replace(recipe, alpha="straight" if look.alpha == "straight" else "premultiplied")
    if kernel == "kaiser":
        recipe = replace(recipe, repeats=(slot.wrap[0] == "repeat", slot.wrap[1] == "repeat"))
    return recipe


def _sampling(pane: Pane, slot: Slot) -> Sampling:
    asked = pane.filter.tags.get("sampler", "linear-mipmap-linear linear")
    minify, magnify = (slot.min_filter, slot.mag_filter) if asked == "file" else asked.split()
    anisotropy = pane.parameter("max", 1) if pane.filter.is_hardware else 1
    if pane.look.level is not None:
        minify, anisotropy = minify if "mipmap" in minify else f"{minify}-mipmap-nearest", 1
    return Sampling(cast(MinFilter, minify), cast(MagFilter, magnify), slot.wrap, anisotropy)


def bind_slot(textures: Textures, pane: Pane, material: Material, role: Role) -> BoundSlot:
    look, slot = pane.look, material.slots[role]
    if look.wrap:
        slot = replace(slot, wrap=(look.wrap, look.wrap))
    recipe = _recipe(role, slot, material, look)
    if look.view.startswith("mip-level"):
        # A border would mix zeros into the level.
        slot, pyramid = replace(slot, wrap=("repeat", "repeat")), textures.numbered(slot.image, recipe)
    else:
        pyramid = textures.pyramid(slot.image, recipe)
    first = 0
    if look.level is not None and not pane.filter.calls("mip_level"):
        first = min(int(np.ceil(look.level - 0.5)), len(pyramid.sizes) - 1)
    bound = BoundSlot(slot, recipe, pyramid, _sampling(pane, slot), first)
    if pane.filter.needs == "checker":
        checker = find_checker(slot.image, recipe)
        if checker is None:
            raise InputError(
                f"{pane.filter.name} works from the formula of a two-colour checkerboard, and "
                f"{slot.image.name} is not one; try --texture checker"
            )
        return replace(bound, checker=checker)
    if pane.filter.needs == "table":
        first, table = textures.summed(slot.image, recipe, first)
        return replace(bound, first=first, table=table)
    return bound


def filter_defines(pane: Pane, slots: list[BoundSlot]) -> dict[str, Any]:
    """What `lib/texture.glsl` needs to know when it is compiled."""
    wraps = [{_WRAP_CODES[bound.sampling.wrap[axis]] for bound in slots} for axis in (0, 1)]
    return {
        "WRAP_S": wraps[0].pop() if len(wraps[0]) == 1 else -1,
        "WRAP_T": wraps[1].pop() if len(wraps[1]) == 1 else -1,
        "POWER_OF_TWO": all(side & (side - 1) == 0 for bound in slots for side in bound.pyramid.sizes[0]),
        "LEVEL_IS_FIXED": pane.look.level is not None,
        "REBASED": any(bound.first for bound in slots),
        "BIASED": pane.look.bias != 0,
        "RAY_DERIVATIVES": pane.look.derivatives == "ray",
        "GAUSSIAN_PIXELS": pane.look.pixel_filter == "gaussian" and not pane.filter.is_truth,
        "TRACING": 0,
        "HARDWARE": pane.filter.is_hardware,
        "NEEDS_TABLE": int(pane.filter.needs == "table"),
        "NEEDS_CHECKER": int(pane.filter.needs == "checker"),
    }


def filter_uniforms(pane: Pane) -> dict[str, Any]:
    parameters = {parameter_uniform(name): value for name, value in pane.parameters}
    return {**parameters, "fixed_level": pane.look.level or 0.0, "level_bias": pane.look.bias}


def use_slots(textures: Textures, program: Program, slots: dict[str, BoundSlot]) -> None:
    """Binds each slot to the `Texture` uniform of its name."""
    unit = 0
    for name, bound in slots.items():
        program.set(bound.uniforms(name))
        if program.uses(f"{name}.image"):
            bound.pyramid.texture.use(unit)
            textures.sampler(bound.sampling).use(unit)
            program.set({f"{name}.image": unit})
            unit += 1
        if bound.table and program.uses(f"{name}.table"):
            bound.table.use(unit)
            program.set({f"{name}.table": unit})
            unit += 1


class PaneMaterial:
    def __init__(self, textures: Textures, pane: Pane, mesh: Mesh, numeric: bool = False) -> None:
        look = pane.look
        material = _CLAY if look.view == "untextured" else mesh.material
        view = "unlit" if look.view == "shaded" and material.unlit else look.view
        roles = [role for role in _VIEW_ROLES.get(view, ("base",)) if role in material.slots]
        bound = {role: bind_slot(textures, pane, material, role) for role in roles}
        self.slots = {f"{role}_map": slot for role, slot in bound.items()}
        self.view = _VIEW_FILES.get(view, view)

        is_surface = view in (*SURFACE_VIEWS, "lookup")
        mode = material.alpha_mode if is_surface else "opaque"
        on_border = view in SURFACE_VIEWS and "base" in bound and "border" in bound["base"].sampling.wrap
        self.cuts = mode == "mask"
        self.blends = view != "lookup" and (mode == "blend" or (on_border and not self.cuts))

        legend = LEGENDS.get(view)
        self.vertex_defines = {
            "AFFINE": look.interpolation == "affine",
            "HAS_UV1": len(mesh.uvs) > 1 and any(each.slot.uv_set for each in bound.values()),
            "HAS_COLORS": mesh.colors is not None and is_surface,
        }
        self.defines = {
            **self.vertex_defines,
            **filter_defines(pane, list(bound.values())),
            **{f"HAS_{role.upper()}": role in bound for role in get_args(Role)},
            "CYLINDRICAL": mesh.material.mapping == "cylinder",
            "TRANSFORMED": any(each.slot.transform != IDENTITY_UV for each in bound.values()),
            "ALPHA_BLENDS": mode == "blend",
            "ALPHA_CUTS": self.cuts,
            "STRAIGHT_ALPHA": look.alpha == "straight",
            "RAW": look.color_space == "raw",
            "NUMERIC": numeric,
            "LEGEND_COLORS": len(legend.colors) if legend else 0,
            "WHOLE_LEVELS": view == "mip-level-nearest",
        }
        self.uniforms = {
            **filter_uniforms(pane),
            "lookups_per_pixel": pane.repeats * look.ssaa**2,
            "base_factor": material.color,
            "alpha_cutoff": material.alpha_cutoff,
            "roughness_factor": material.roughness,
            "metalness_factor": material.metalness,
            "emission_factor": material.emission,
            "legend_colors": legend.as_uniform() if legend else None,
        }
