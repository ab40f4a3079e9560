"""The scenes and textures on offer."""

from viewer.loaders.builtin import builtin_scenes, builtin_textures
from viewer.settings.records import Settings
from viewer.window.state.loading import Load


class Catalogue:
    """What N and T step through, and the panel lists. The user's own files join once they have loaded."""

    def __init__(self) -> None:
        self.sources: list[str] = list(builtin_scenes())
        colored = (name for name, entry in builtin_textures().items() if "use" not in entry)
        self.textures: list[str | None] = [None, *colored]

    def add(self, loaded: Settings) -> None:
        if loaded.source not in self.sources:
            self.sources.append(loaded.source)
        if loaded.texture not in self.textures:
            self.textures.append(loaded.texture)

    def forget_source(self, source: str) -> None:
        self.sources = [s for s in self.sources if s != source or s in builtin_scenes()]

    def forget(self, failed: Load, wanted: Settings) -> None:
        """Takes a file that no longer loads out of its cycle, which would otherwise stick there."""
        if failed.original.exception():
            self.forget_source(wanted.source)
        elif failed.scene.exception() and wanted.texture and wanted.texture not in builtin_textures():
            self.textures = [texture for texture in self.textures if texture != wanted.texture]
