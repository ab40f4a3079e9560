"""An MTL material's numbers, as the factors of a metal-roughness material."""

from viewer.loaders.obj.library import Definition, Report
from viewer.loaders.obj.maps import HIGHEST_EXPONENT, Maps
from viewer.loaders.obj.options import phong_roughness
from viewer.loaders.text import decode_name, quoted
from viewer.scene.material import Material, Vec3

_LIGHT_GREY = (0.8, 0.8, 0.8)
_WHITE = (1.0, 1.0, 1.0)
# Of glass, which would vanish at 0.
_GLASS_ALPHA = 0.25
_UNSHADED = {"pc": "Pc (clear coat)", "ps": "Ps (sheen)", "aniso": "aniso (a stretched highlight)"}


def build_material(definition: Definition, maps: Maps, report: Report) -> Material:
    factors, slots = definition.factors, maps.slots
    _report_unread(definition, report)
    alpha = _alpha(definition, report)
    blended = alpha < 1 or "opacity" in slots or ("base" in slots and slots["base"].image.has_alpha)
    return Material(
        name=decode_name(definition.name),
        color=(*_color(factors.get("kd"), "base" in slots, _LIGHT_GREY), alpha),
        roughness=_roughness(definition, maps),
        metalness=_metalness(definition, maps),
        specular=0.0 if _is_matte(definition) else 1.0,
        emission=_color(factors.get("ke"), "emission" in slots, (0.0, 0.0, 0.0)),
        normal_scale=maps.normal_scale,
        height_scale=maps.height_scale,
        alpha_mode="blend" if blended else "opaque",
        slots=slots,
    )


def _report_unread(definition: Definition, report: Report) -> None:
    for loss in definition.losses:
        report.left_out(loss)
    for keyword, name in _UNSHADED.items():
        if any(definition.factors.get(keyword, ())):
            report.left_out(name)
    for keyword in definition.unknown[:8]:
        report.note(f"skipped the unknown statement {keyword}")
    if _illumination(definition) == 0:
        report.note("illum 0 is read as matte; the unlit view shows the colour alone")


def _color(values: list[float] | None, mapped: bool, default: Vec3) -> Vec3:
    """Exporters write zero, or nothing, for a factor that a map replaces."""
    if mapped and not any((values or [])[:3]):
        return _WHITE
    if values is None:
        return default
    red, green, blue = (max(value, 0.0) for value in (values * 3)[:3])
    return red, green, blue


def _fraction(values: list[float] | None, mapped: bool, default: float) -> float:
    return min(_color(values, mapped, (default, default, default))[0], 1.0)


def _illumination(definition: Definition) -> float:
    return definition.factors.get("illum", [2])[0]


def _roughness(definition: Definition, maps: Maps) -> float:
    factors = definition.factors
    if maps.keywords.get("roughness") == "map_ns":
        return 1.0
    if "ns" not in factors:
        roughness = Material.roughness
    elif definition.by_blender:
        roughness = 1 - min(max(factors["ns"][0], 0) / HIGHEST_EXPONENT, 1) ** 0.5
    else:
        roughness = float(phong_roughness(factors["ns"][0]))
    return _fraction(factors.get("pr"), "roughness" in maps.slots, roughness)


def _metalness(definition: Definition, maps: Maps) -> float:
    factors = definition.factors
    if maps.keywords.get("metalness") == "refl":
        return 1.0
    # Without the PBR extension, Blender marks a metal as reflective, and keeps its metalness in Ka.
    in_ambient = definition.by_blender and _illumination(definition) in (3, 6)
    default = _fraction(factors.get("ka"), False, 0.0) if in_ambient else 0.0
    return _fraction(factors.get("pm"), "metalness" in maps.slots, default)


def _is_matte(definition: Definition) -> bool:
    """Any other Ks is a Phong strength, or packed data, that no two programs scale alike."""
    return _illumination(definition) in (0, 1) or not any(_color(definition.factors.get("ks"), False, _WHITE))


def _alpha(definition: Definition, report: Report) -> float:
    factors = definition.factors
    if "d" in factors:
        alpha = _fraction(factors["d"], "map_d" in definition.maps, 1.0)
    else:
        # MeshLab and others write 'Tr 1' for opaque, and nobody means to hide a whole material.
        alpha = 1 - _fraction(factors.get("tr"), False, 0.0) or 1.0
    if alpha == 0:
        report.warn(f"the material {quoted(definition.name)} is invisible (d 0)")
    passed = _color(factors.get("tf"), False, (0.0, 0.0, 0.0))
    if definition.by_blender and any(passed):
        report.warn("Tf (transmission) is shown by blending: nothing refracts")
        return alpha * (1 - (1 - _GLASS_ALPHA) * min(max(passed), 1))
    # Exporters write black, white, or d or Tr over again.
    if not any(all(abs(value - level) < 0.005 for value in passed) for level in (0, 1, alpha, 1 - alpha)):
        report.left_out("Tf (the colour of light that passes through)")
    if alpha < 1 and _illumination(definition) in (6, 7) and factors.get("ni", [1])[0] != 1:
        report.left_out("the refraction of Ni and illum")
    return alpha
