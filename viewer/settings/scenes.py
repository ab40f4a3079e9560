"""The scene that settings ask for."""

from viewer.loaders.sources import load_source, load_texture
from viewer.scene.data import LoadLog
from viewer.scene.dressing import with_base_texture
from viewer.scene.scene import Scene
from viewer.settings.records import Settings


def dressing_of(settings: Settings) -> tuple[str | None, ...]:
    """The settings that `dress` depends on."""
    return (settings.texture,)


def dress(scene: Scene, settings: Settings, log: LoadLog) -> Scene:
    """The source's scene, with the textures that the settings replace."""
    if settings.texture:
        scene = with_base_texture(scene, load_texture(settings.texture, log))
    return scene


def load_scene(settings: Settings, log: LoadLog) -> Scene:
    return dress(load_source(settings.source, log), settings, log)
