"""Loading a scene on a worker thread."""

import os
import threading
from collections.abc import Callable
from concurrent.futures import Future
from functools import cached_property
from pathlib import Path
from typing import TypeVar

from viewer.analysis.contents import contents_of
from viewer.analysis.contents_text import Item, sections, summary
from viewer.errors import InputError
from viewer.loaders.log import LoadLog
from viewer.loaders.lookup import placeholder
from viewer.loaders.sources import load_source
from viewer.rendering.preload import Preload
from viewer.rendering.scenes import retexture
from viewer.scene.scene import Scene
from viewer.settings.records import Settings

T = TypeVar("T")


def in_background(work: Callable[[], T]) -> Future[T]:
    future: Future[T] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except MemoryError:
            future.set_exception(InputError("there is not enough memory to load that"))
        except Exception as error:  # raised again on the thread that asks for the result
            future.set_exception(error)

    # Not an executor, whose threads would make quitting wait for a long load.
    threading.Thread(target=run, daemon=True).start()
    return future


class Load:
    """One scene on its way. Given an `earlier` load of the same source, it shares that one's model.

    Given the last `good` one, images that have changed since are decoded at once, to find any damage.
    """

    def __init__(self, settings: Settings, earlier: "Load | None" = None, good: "Load | None" = None) -> None:
        self.source = settings.source
        self._maps_log = LoadLog()
        fresh = LoadLog(trusted=good._source_log.deferred) if good else LoadLog()
        self._source_log: LoadLog = earlier._source_log if earlier else fresh
        source_log, maps_log = self._source_log, self._maps_log
        # The source as its files have it; `scene` has the textures and maps that the settings ask for.
        self.original: Future[Scene] = (
            earlier.original if earlier else in_background(lambda: load_source(settings.source, source_log))
        )
        original = self.original
        self.scene = in_background(lambda: retexture(original.result(), settings, maps_log))
        self.preload: Preload | None = None  # the last stage, once the scene is there

    def abandon(self) -> None:
        if self.preload:
            self.preload.release()
        self.preload = None

    @property
    def log(self) -> LoadLog:
        """That of the stage now running."""
        return self._maps_log if self.original.done() else self._source_log

    @property
    def files(self) -> set[Path]:
        return self._source_log.files | self._maps_log.files

    @property
    def warnings(self) -> list[str]:
        return [*self._source_log.warnings, *self._maps_log.warnings]

    @cached_property
    def described(self) -> tuple[list[str], dict[str, list[Item]]]:
        """The source's contents in words, once it has loaded: a summary, and sections."""
        log = LoadLog(self.warnings, [*self._source_log.notes, *self._maps_log.notes])
        found = contents_of(self.source, self.original.result(), log)
        # Most messages begin with the source's path, for which the panel has no room.
        folder = f"{Path(self.source).parent}{os.sep}"
        for messages in (found.warnings, found.notes):
            messages[:] = [message.removeprefix(folder) for message in messages]
        return summary(found), sections(found)

    def forget_description(self) -> None:
        vars(self).pop("described", None)

    def _count_textures(self) -> tuple[int, int]:
        """The real ones, and the placeholders."""
        meshes = self.original.result().model.meshes
        images = [slot.image for mesh in meshes for slot in mesh.material.slots.values()]
        missing = sum(image is placeholder() for image in images)
        return len(images) - missing, missing

    def check_as_whole_as(self, earlier: "Load") -> None:
        """A half-written texture is only a warning on a first load, but must not replace a good one."""
        (real, missing), (real_before, missing_before) = self._count_textures(), earlier._count_textures()
        fresh = [warning for warning in self.warnings if warning not in earlier.warnings]
        if fresh and (missing > missing_before or real < real_before):
            raise InputError(fresh[0])
