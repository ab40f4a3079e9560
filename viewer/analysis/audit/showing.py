"""The picture that proves a finding: the fault beside its cure, with the camera on the place."""

import math
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from viewer.analysis.audit.places import Place, clearest_view, places_of
from viewer.analysis.audit.records import Finding, Proof, Texture, Use
from viewer.loaders.log import LoadLog
from viewer.loaders.sources import load_source
from viewer.scene.camera import as_vec3
from viewer.scene.model import bounds_of
from viewer.scene.retexturing import with_map
from viewer.scene.scene import Scene
from viewer.settings.options import apply_options
from viewer.settings.records import MAP_SETTINGS, PALETTE_VIEWS, Settings

# Not the default, so that the command states it: the level depends on the picture's height in pixels.
SIZE = (1200, 600)
_FOV, _WIDEST_FOV = 30.0, 80.0
# A mesh is kept this many pixels wide where a mip bias can stand in for the rest of the distance...
_CLEAR_SPAN = 200
# ...and this many where it cannot: aliasing, and the truth, need the real distance.
_LEAST_SPAN = 24
_FOLLOW_BIAS = ("trilinear", "aniso", "bilinear-mip", "hw-trilinear", "hw-aniso")
_NEED_DISTANCE = ("no-mips", "sparkle")
_MOST_ANISOTROPY = 16
_MARGIN = 1.3


@cache
def _floor() -> Scene:
    return load_source("floor", LoadLog())


def _on_the_floor(source: str, texture: Texture, use: Use) -> tuple[Scene, Use, dict[str, Any]]:
    """A lone image repeats over the floor, and so fills the picture at any level."""
    role = "base" if use.role == "environment" else use.role
    scene = with_map(_floor(), role, texture.image)
    meshes = scene.model.meshes
    options: dict[str, Any] = {"source": source}
    if role != "base":
        # On level ground a ramp is one plain colour. White would wash the shading out.
        options = {"source": "floor", MAP_SETTINGS[role].name: source, "ramp": "paving"}
    elif use.material.alpha_mode == "mask":
        options["alpha-mode"] = "mask"
    return scene, Use(meshes[0].material, role, meshes), options


def is_measurement(settings: Settings) -> bool:
    """Whether the right pane maps the fault in colours, since no setting cures it."""
    return bool(settings.versus and dict(settings.versus.options).get("view") in PALETTE_VIEWS)


def _can_bias(settings: Settings, finding: Finding) -> bool:
    specs = [spec for spec in (settings.filter, settings.versus) if spec]
    is_set = any({"bias", "level"} & {*finding.proof.options, *dict(spec.options)} for spec in specs)
    follows = all(spec.name in _FOLLOW_BIAS for spec in specs)
    return follows and not is_set and finding.check not in _NEED_DISTANCE


def _height_for(level: float, place: Place, way: np.ndarray, settings: Settings) -> float:
    """The picture's height in the model's units, at which the left pane reads this level."""
    most, fewest = place.densities(way)
    density = max(fewest, most / _MOST_ANISOTROPY) if "aniso" in settings.filter.name else most
    return float(settings.size[1] * 2**level / density)


def _framed(proof: Proof, wanted: float, span: float, pixels: int, can_bias: bool) -> tuple[float, float]:
    """The height to show, and the bias that makes up for the rest of `wanted`."""
    if proof.level <= 0:
        return min(wanted, _MARGIN * span), 0.0
    height = min(wanted, span * pixels / (_CLEAR_SPAN if can_bias else _LEAST_SPAN))
    return height, min(round(math.log2(wanted / height), 2), 16) if can_bias else 0.0


def _distance(height: float, fov: float) -> float:
    return height / 2 / math.tan(math.radians(fov) / 2)


def _aimed(settings: Settings, scene: Scene, use: Use, finding: Finding) -> Settings:
    proof, texture_is_alone = finding.proof, not finding.use.meshes
    places = places_of(use.meshes, use.slot, proof.uv)
    if not places:
        return settings

    def framing(place: Place, way: np.ndarray) -> tuple[float, float]:
        span = float(np.ptp(bounds_of([place.mesh.positions]), axis=0).max())
        if texture_is_alone and proof.level <= 0:
            span = max(use.slot.image.size) / place.densities(way)[0]
        if is_measurement(settings):
            return _MARGIN * span, 0.0
        wanted = _height_for(proof.level, place, way, settings)
        return _framed(proof, wanted, span, settings.size[1], _can_bias(settings, finding))

    enough = _distance(framing(places[0], places[0].normal)[0], _WIDEST_FOV) / 0.9
    place, way, room = clearest_view(scene.model, places, enough)
    height, bias = framing(place, way)
    distance = min(_distance(height, _FOV), 0.9 * room)
    fov = math.degrees(2 * math.atan2(height / 2, distance))
    digits = 3 - math.floor(math.log10(min(height, distance)))
    target = place.point + scene.model.origin
    # Where there is no room to step back, a parallel view gives the same level from close by.
    is_cramped = fov > _WIDEST_FOV
    return replace(
        settings,
        eye=as_vec3((target + way * distance).round(digits) + 0.0),
        target=as_vec3(target.round(digits) + 0.0),
        fov=None if is_cramped else round(fov, 2),
        ortho=float(f"{height:.4g}") if is_cramped else None,
        look=replace(settings.look, bias=bias or settings.look.bias),
    )


def settings_for(source: str, texture: Texture, finding: Finding) -> Settings:
    """The fault is on the left. A proof that has a camera among its options keeps it."""
    proof, scene, use = finding.proof, texture.scene, finding.use
    options: dict[str, Any] = {"source": source}
    if scene is None:
        scene, use, options = _on_the_floor(source, texture, use)
    options |= {"filter": proof.fault, "versus": proof.cure, "layout": "side", **proof.options}
    settings = apply_options(Settings(size=SIZE), options)
    if is_measurement(settings):
        settings = apply_options(settings, {"palette": "safe"})  # the window's own
    if settings.eye or settings.source not in (source, "floor"):
        return settings
    return _aimed(settings, scene, use, finding)


def at_size(settings: Settings, size: tuple[int, int]) -> Settings:
    """More or less of the same picture, at the same scale and so at the same mip level."""
    share = size[1] / settings.size[1]
    fov = settings.fov and math.degrees(2 * math.atan(share * math.tan(math.radians(settings.fov) / 2)))
    ortho = settings.ortho and float(f"{settings.ortho * share:.4g}")
    return replace(settings, size=size, fov=fov and max(round(fov, 2), 0.01), ortho=ortho)
