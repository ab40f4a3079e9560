"""Which maps of a material can be inspected, and what their numbers mean."""

import math
from dataclasses import replace
from typing import Any

from viewer.analysis.inspection.results import Numbers
from viewer.errors import InputError, unknown
from viewer.images.environment import LEAST_BLUR
from viewer.rendering.draws import Shot
from viewer.rendering.materials import shown_material
from viewer.scene.material import COLOR_ROLES, Material, Role

# In the order that they are offered.
MAPS: tuple[Role, ...] = (
    "base",
    "normal",
    "roughness",
    "metalness",
    "occlusion",
    "emission",
    "opacity",
    "height",
    "layer",
    "mask",
    "environment",
)


def parse_map(value: Any) -> Role | None:
    if value is None:
        return None
    for role in MAPS:
        if value == role:
            return role
    raise unknown("map", str(value), MAPS)


def lit_material(shot: Shot, mesh: int) -> Material:
    """With the textures that the pane reads when it shades this mesh."""
    own, look = shot.scene.model.meshes[mesh].material, replace(shot.pane.look, view="shaded")
    return shown_material(own, look, shot.scene.environment)[0]


def maps_of(material: Material) -> tuple[Role, ...]:
    """Those that go through the filter: a rough surface sees only blurred copies of the environment."""
    may_mirror = "roughness" in material.slots or material.roughness < LEAST_BLUR
    return tuple(role for role in MAPS if role in material.slots and (may_mirror or role != "environment"))


def chosen_map(material: Material, wanted: Role | None) -> Role:
    """`wanted` if the material has it, and otherwise its first."""
    maps = maps_of(material)
    if wanted and wanted in maps:
        return wanted
    return maps[0] if maps and not material.solid else "base"


def check_map(shot: Shot, mesh: int, wanted: Role) -> None:
    own, material = shot.scene.model.meshes[mesh].material, lit_material(shot, mesh)
    maps = maps_of(material)
    if wanted in maps:
        return
    if wanted in material.slots:
        lack = "is too rough to mirror the environment through the filter"
    elif wanted == "height" and wanted in own.slots and "normal" in maps:
        lack = "reads its normal map for each pixel, in place of its height map"
    elif wanted in own.slots:
        lack = f"has a {wanted} map that these settings do not read for each pixel"
    else:
        lack = f"has no {wanted} map"
    has = f"its maps are {', '.join(maps)}" if maps else "it has no 2D map to inspect"
    raise InputError(f"{shot.scene.name}: the material '{own.name}' at this pixel {lack}; {has}")


def is_color(role: str | None) -> bool:
    return role is None or role in COLOR_ROLES


def meaning(role: str | None, color: Numbers) -> Numbers:
    """A colour as it is, a normal's vector, or the one number that any other map holds."""
    if is_color(role):
        return color
    if role != "normal":
        return color[:1]
    # As passes/normal.glsl has it: the border's transparent black is flat.
    x, y, z, alpha = color
    return 2 * x - alpha, 2 * y - alpha, 2 * z + 1 - 2 * alpha


def in_numbers(role: str | None, color: Numbers, digits: int) -> str:
    """With a normal's length, which filtering shortens."""
    value = meaning(role, color)
    text = " ".join(f"{round(part, digits) + 0.0:.{digits}f}" for part in value)
    return f"{text}, length {math.hypot(*value):.{digits}f}" if role == "normal" else text
