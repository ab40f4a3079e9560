"""A material in a pane: the switches that its program is built with, and what it binds to draw."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, get_args

from viewer.gpu.programs import Program
from viewer.gpu.storage import Layers, Pyramid
from viewer.gpu.textures import Textures
from viewer.images import environment as blurs
from viewer.images.image import Image
from viewer.rendering.legends import legend_of
from viewer.rendering.panes import Pane
from viewer.rendering.per_tap import refuse_per_tap
from viewer.rendering.slots import bind_slot, filter_defines, filter_uniforms, use_slots
from viewer.rendering.solids import NO_SOLID, BoundSolid
from viewer.scene.material import BY_HEIGHT, IDENTITY_UV, Material, Role, Slot
from viewer.scene.model import Mesh
from viewer.settings.materials import switched
from viewer.settings.records import Look

_CLAY = Material("clay", color=(0.62, 0.6, 0.57, 1.0), roughness=0.55)
_VIEW_FILES = {
    "untextured": "shaded",
    "mip-level-nearest": "mip-level",
    "mip-level-finest": "mip-level",
    "density": "texel-shape",
    "stretch": "texel-shape",
}
_VIEW_ROLES: dict[str, tuple[Role, ...]] = {
    "shaded": get_args(Role),
    "reads": get_args(Role),
    "unlit": ("base", "opacity", "layer", "mask"),
    "lookup": ("base", "opacity"),
    "untextured": (),
    "normals": ("normal", "height"),
    "barycentric": (),
    # The lookup of one map, with the others bound as the shaded view has them.
    **{f"lookup/{role}": get_args(Role) for role in get_args(Role)},
}
SURFACE_VIEWS = ("shaded", "unlit")
# From this roughness up, a highlight is far wider than a pixel.
_MATT = 0.5


def surrounding(environment: Image) -> Slot:
    """Longitude wraps, and latitude does not."""
    return Slot(environment, wrap=("repeat", "clamp"))


def reads_tangents(look: Look) -> bool:
    return look.tangents == "vertex" and "normal" in _VIEW_ROLES.get(look.view, ())


def shown_material(material: Material, look: Look, environment: Image | None) -> tuple[Material, str]:
    """With only the textures that the pane reads; and the view that it is drawn in, or counted in."""
    leader = material.leading_slot if look.clamp_tile else None
    material = _CLAY if look.view == "untextured" else switched(material, look)
    view = look.view
    if view in ("shaded", "reads"):
        view = "unlit" if material.unlit else "shaded"
    slots, roles = dict(material.slots), _VIEW_ROLES.get(view, ("base",))
    if environment and look.reflections:
        slots["environment"] = surrounding(environment)
    if look.lean and "normal" in slots:
        slots["moments"] = slots["normal"]
    slots = {role: slots[role] for role in roles if role in slots}
    solid = material.solid if "base" in roles else None
    return replace(material, slots=slots, solid=solid, leader=leader), view.partition("/")[0]


def _needs_lit_taps(material: Material, look: Look) -> bool:
    """Otherwise light is linear in colour, and all but even across a pixel."""
    shapes_light = material.slots.keys() - {*_VIEW_ROLES["unlit"], "environment"}
    return bool(shapes_light) or material.roughness < _MATT or look.color_space == "raw"


class PaneMaterial:
    """Making one uploads its textures. `defines` selects its program, and `use` binds it."""

    def __init__(
        self,
        textures: Textures,
        pane: Pane,
        material: Material,
        mesh: Mesh | None = None,
        environment: Image | None = None,
        numeric: bool = False,
    ) -> None:
        self._textures, look, mapping = textures, pane.look, material.mapping
        if per_tap := pane.shades_taps:
            refuse_per_tap(pane)
        material, view = shown_material(material, look, environment)
        slots = material.slots
        bound = {role: bind_slot(textures, pane, material, role) for role in slots}
        self._slots = {f"{role}_map": slot for role, slot in bound.items()}
        solid = BoundSolid(textures, pane, material.solid) if material.solid else None
        self._others: dict[str, BoundSolid | Layers] = {"solid_map": solid} if solid else {}
        self._sky = environment if "environment" in slots else None
        self._blur_sky()
        # Tables, solids and numbered levels are cached under keys that only their makers know.
        has_extras = pane.filter.needs and not pane.filter.is_stacked
        self._is_plain = not (solid or has_extras or view.startswith("mip-level"))
        # Reads are counted by the very program that draws the surface, on the nearest layer alone.
        counts = look.view == "reads" or (numeric and view in SURFACE_VIEWS)
        self.view = f"{view}-reads" if counts else _VIEW_FILES.get(view, view)

        is_surface = view in (*SURFACE_VIEWS, "lookup")
        mode = material.alpha_mode if is_surface else "opaque"
        colors = (bound[role] for role in ("base", "layer") if role in bound)
        on_border = view in SURFACE_VIEWS and any("border" in each.sampling.wrap for each in colors)
        cuts = mode == "mask"
        # Taps give a cut-out a share of the pixel, which is blended.
        self.cuts_taps = cuts and per_tap
        self.cuts = cuts and not counts and not per_tap
        self.blends = (
            view != "lookup" and not counts and (mode == "blend" or (per_tap if cuts else on_border))
        )

        legend = legend_of(replace(look, view="reads" if counts else view))
        reflectance = [
            replace(slots[role], channel=0) for role in ("roughness", "metalness") if role in slots
        ]
        is_evenly_rough = "roughness" not in slots and material.roughness >= blurs.LEAST_BLUR
        is_premultiplied = "base" in slots and bool(slots["base"].image.premultiplied)
        has_tangents = bool(mesh and mesh.tangents is not None)
        self.vertex_defines = {
            "AFFINE": look.interpolation == "affine",
            "SAFE_PALETTE": look.palette == "safe" and view in ("uv", "barycentric"),
            "HAS_UV1": bool(mesh and len(mesh.uvs) > 1 and any(slot.uv_set == 1 for slot in slots.values())),
            "HAS_COLORS": bool(mesh and mesh.colors is not None and is_surface and look.vertex_colors),
            "HAS_TANGENTS": has_tangents and "normal" in slots and reads_tangents(look),
        }
        self.defines = {
            **self.vertex_defines,
            **filter_defines(pane, list(bound.values())),
            **{f"HAS_{role.upper()}": role in bound for role in get_args(Role)},
            **(solid.defines if solid else NO_SOLID),
            "HAS_RAMP": any(slot.uv_set == BY_HEIGHT for slot in slots.values()),
            "CYLINDRICAL": mapping == "cylinder",
            "DIRECTIONAL": mapping == "direction",
            "TRANSFORMED": any(slot.transform != IDENTITY_UV for slot in slots.values()),
            "ONE_REFLECTANCE_MAP": len(reflectance) == 2 and reflectance[0] == reflectance[1],
            "TOKSVIG": look.toksvig and "normal" in slots and "moments" not in slots,
            "LEAN": "moments" in slots,
            "PER_TAP": per_tap,
            "LIGHTS_TAPS": per_tap and _needs_lit_taps(material, look),
            "MAY_MIRROR": "environment" in slots and not is_evenly_rough,
            "LEAST_BLUR": blurs.LEAST_BLUR,
            "BLUR_LAYERS": blurs.LAYERS,
            "ALPHA_BLENDS": mode == "blend",
            "ALPHA_CUTS": cuts,
            "ALPHA_TO_COVERAGE": cuts and look.alpha_mode == "coverage",
            "ALPHA_HASHED": cuts and look.alpha_mode == "hashed",
            "STRAIGHT_ALPHA": look.alpha == "straight" and not is_premultiplied,
            "BASE_GLOWS": is_premultiplied and mode == "blend",
            "RAW": look.color_space == "raw",
            "NUMERIC": numeric,
            "LEGEND_COLORS": len(legend.colors) if legend else 0,
            "WHOLE_LEVELS": view == "mip-level-nearest",
            "FINEST_LEVEL": view == "mip-level-finest",
            "STRETCH": view == "stretch",
        }
        if (probed := look.view.partition("/")[2]) in slots:
            self.defines |= {"PROBED_MAP": f"{probed}_map", "PROBES_REFLECTION": probed == "environment"}
        green = 1 if look.normal_convention == "opengl" else -1
        self._uniforms = {
            **filter_uniforms(pane),
            **(solid.uniforms if solid else {}),
            "lookups_per_pixel": pane.repeats * look.ssaa**2,
            "base_factor": material.color,
            "alpha_cutoff": material.alpha_cutoff,
            "roughness_factor": material.roughness,
            "metalness_factor": material.metalness,
            "dielectric": (*material.reflectance, material.specular),
            "emission_factor": material.emission,
            "occlusion_strength": material.occlusion_strength,
            "normal_scale": (material.normal_scale, green * material.normal_scale),
            "height_scale": material.bump_scale * look.relief,
            "brightness": 2.0**look.exposure,
            "legend_colors": legend.as_uniform() if legend else None,
        }

    def _blur_sky(self) -> None:
        if self._sky:
            self._others["blurred_environment"] = self._textures.blurred(self._sky)

    def renew(self) -> bool:
        """Claims its textures for another frame. False if one has been released, or may have been."""
        if not self._is_plain:
            return False
        held = [each for slot in self._slots.values() for each in (slot.pyramid.lender, slot.pyramid) if each]
        self._blur_sky()
        return all(self._is_cached(pyramid) for pyramid in held)

    def _is_cached(self, pyramid: Pyramid) -> bool:
        cache, key = self._textures.cache, (pyramid.image, pyramid.plan)
        return key in cache and cache.get(key, lambda: pyramid).texture is pyramid.texture

    def use(self, program: Program, uniforms: Mapping[str, Any]) -> None:
        program.set({**uniforms, **self._uniforms})
        first = use_slots(self._textures, program, self._slots)
        for unit, name in enumerate(filter(program.uses, self._others), first):
            self._others[name].use(unit)
            program.set({name: unit})
