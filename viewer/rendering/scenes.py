"""The scene that settings ask for."""

from collections.abc import Collection
from dataclasses import replace

from viewer.loaders.builtin import builtin_scenes
from viewer.loaders.log import LoadLog
from viewer.loaders.lookup import placeholder
from viewer.loaders.sources import load_source, load_texture
from viewer.rendering.materials import reads_tangents
from viewer.scene.material import BY_HEIGHT, COLOR_ROLES
from viewer.scene.model import Mesh
from viewer.scene.relief import with_relief
from viewer.scene.retexturing import with_map
from viewer.scene.scene import Scene
from viewer.scene.tangents import with_tangents
from viewer.scene.tiles import split_by_tile
from viewer.settings.records import MAP_SETTINGS, Look, Settings


def replaced_maps(settings: Settings) -> tuple[str | None, ...]:
    """The settings that `retexture` depends on."""
    return tuple(getattr(settings, setting.attribute) for setting in MAP_SETTINGS.values())


def _reads_uvs(mesh: Mesh) -> bool:
    material = mesh.material
    return material.mapping == "uv" and any(slot.uv_set != BY_HEIGHT for slot in material.slots.values())


def _warn_of_projection(scene: Scene, log: LoadLog) -> None:
    """Plain parts of a textured model need no UVs, and often have none."""
    meshes = scene.model.meshes
    if all(mesh.projected == 1 for mesh in meshes):
        log.warn(f"{scene.name}: has no texture coordinates (UVs); they are box-projected")
    elif any(mesh.projected and _reads_uvs(mesh) for mesh in meshes):
        log.warn(
            f"{scene.name}: some textured faces have no texture coordinates (UVs); they are box-projected"
        )


def retexture(scene: Scene, settings: Settings, log: LoadLog, looks: Collection[Look] = ()) -> Scene:
    """The source's scene, with the textures that the settings replace, and ready to be displaced.

    With `looks`, it is drawn in no others, and so may go without what they do not read.
    """
    for use, name in zip(MAP_SETTINGS, replaced_maps(settings), strict=True):
        if name:
            scene = with_map(
                scene, use, load_texture(name, log, color=use in (*COLOR_ROLES, "ramp", "solid"))
            )
    roles = [mesh.material.slots.keys() for mesh in scene.model.meshes]
    if any(("layer" in each) != ("mask" in each) for each in roles):
        log.warn("a layer shows only with both --layer-map and --mask-map")
    _warn_of_projection(scene, log)
    model = with_relief(scene.model)
    # The built-in scenes' normal maps were made with no tangents.
    if settings.source not in builtin_scenes() and (not looks or any(map(reads_tangents, looks))):
        model = with_tangents(model)
    # Last, so that tangents and heights are continuous across tiles.
    model = split_by_tile(model, placeholder(), log.warn)
    return scene if model is scene.model else replace(scene, model=model)


def load_scene(settings: Settings, log: LoadLog, looks: Collection[Look] = ()) -> Scene:
    return retexture(load_source(settings.source, log), settings, log, looks)
