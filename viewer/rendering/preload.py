"""Building a scene's mip levels on a worker thread, so that a window stays alive meanwhile."""

import queue
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

from viewer.errors import InputError
from viewer.gpu.storage import Piece, Pyramid, pieces_of
from viewer.gpu.textures import Textures
from viewer.images.image import Image
from viewer.images.mips import Recipe
from viewer.rendering.displacement import displaces
from viewer.rendering.materials import SURFACE_VIEWS, shown_material, surrounding
from viewer.rendering.panes import Pane
from viewer.rendering.slots import recipe_for
from viewer.scene.material import Material
from viewer.scene.relief import is_displaceable
from viewer.scene.scene import Scene
from viewer.settings.records import Look

# Fewer than this are done before anyone would notice the wait.
_WORTH_A_THREAD = 6_000_000


def _materials(scene: Scene, look: Look) -> Iterator[Material]:
    """With just the textures that are read: for surfaces, for displacement, and for the backdrop."""
    meshes = scene.model.meshes
    for own in dict.fromkeys(mesh.material for mesh in meshes):
        yield shown_material(own, look, scene.environment)[0]
    if displaces(look):
        for own in dict.fromkeys(mesh.material for mesh in meshes if is_displaceable(mesh)):
            yield replace(own, slots={"height": own.slots["height"]})
    if scene.environment and look.view in SURFACE_VIEWS:
        yield Material(slots={"environment": surrounding(scene.environment)})


def _wanted(scene: Scene, panes: Iterable[Pane]) -> list[tuple[Image, Recipe]]:
    wanted: dict[tuple[Image, Recipe], None] = {}
    for pane in panes:
        for material in _materials(scene, pane.look):
            for role, slot in material.slots.items():
                wanted[slot.image, recipe_for(role, material, pane.look)] = None
    return list(wanted)


class Preload:
    """Call `advance` until it is done. The pyramids then join the cache together."""

    def __init__(self, textures: Textures, scene: Scene, panes: Iterable[Pane]) -> None:
        self._textures = textures
        self._pyramids: dict[tuple[Image, Recipe], Pyramid] = {}
        self._queue: queue.Queue[tuple[Pyramid, Piece] | Exception | None] = queue.Queue(8)
        self._is_released = False
        wanted = [key for key in _wanted(scene, panes) if key not in textures.cache]
        self.is_done = sum(image.size[0] * image.size[1] for image, _ in wanted) < _WORTH_A_THREAD
        self.progress = 0.0
        if self.is_done:
            return
        try:
            for key in wanted:
                self._pyramids[key] = textures.unwritten(*key)
        except InputError:
            self.release()
            raise
        self._texels = sum(w * h for pyramid in self._pyramids.values() for w, h in pyramid.sizes)
        threading.Thread(target=self._build, args=[dict(self._pyramids)], daemon=True).start()

    def _hand_over(self, item: tuple[Pyramid, Piece] | Exception | None) -> None:
        while not self._is_released:
            with suppress(queue.Full):
                return self._queue.put(item, timeout=0.1)

    def _build(self, pyramids: dict[tuple[Image, Recipe], Pyramid]) -> None:
        try:
            for (_, recipe), pyramid in pyramids.items():
                for piece in pieces_of(pyramid, recipe):
                    self._hand_over((pyramid, piece))
                    if self._is_released:
                        return
            self._hand_over(None)
        except MemoryError:
            self._hand_over(
                InputError(f"{pyramid.image.name}: there is not enough memory for its mip levels")
            )
        except Exception as error:  # raised again on the thread that advances
            self._hand_over(error)

    def advance(self, seconds: float) -> None:
        deadline = time.perf_counter() + seconds
        with suppress(queue.Empty):
            while not self.is_done and (left := deadline - time.perf_counter()) > 0:
                item = self._queue.get(timeout=left)
                if isinstance(item, Exception):
                    raise item
                if item is None:
                    self._textures.adopt(self._pyramids)
                    self._pyramids, self.is_done = {}, True
                else:
                    pyramid, piece = item
                    self._textures.raw.write(pyramid.texture, *piece)
                    self.progress += piece.texels.shape[0] * piece.texels.shape[1] / self._texels

    def release(self) -> None:
        self._is_released = True
        for pyramid in self._pyramids.values():
            pyramid.release()
        self._pyramids = {}
