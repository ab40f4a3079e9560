"""A preload that goes on to make the panes' summed-area tables, one a frame."""

from collections.abc import Sequence

from viewer.gpu.storage import texels_in
from viewer.gpu.textures import Textures
from viewer.images.image import Image
from viewer.rendering.panes import Pane
from viewer.rendering.preload import Preload
from viewer.rendering.reading import read_materials
from viewer.rendering.slots import bind_slot
from viewer.scene.scene import Scene

# Tables of fewer texels than this are made before anyone would notice the wait.
_WORTH_SPREADING = 3_000_000


class TablePreload:
    """Used like a `Preload`. Each table holds up the window while it is made, but not for all the others."""

    def __init__(self, textures: Textures, scene: Scene, panes: Sequence[Pane]) -> None:
        self._textures, self._pyramids = textures, Preload(textures, scene, panes)
        uses = [
            (pane, material, role)
            for pane in panes
            if pane.filter.needs == "table"
            for material in read_materials(scene, pane.look)
            for role in material.slots
        ]
        is_slow = texels_in({material.slots[role].image for _, material, role in uses}) >= _WORTH_SPREADING
        self._uses, self._made = uses if is_slow else [], 0

    @property
    def waiting(self) -> set[Image]:
        unmade = self._uses[self._made :]
        return self._pyramids.waiting | {material.slots[role].image for _, material, role in unmade}

    @property
    def is_done(self) -> bool:
        return self._pyramids.is_done and self._made == len(self._uses)

    @property
    def activity(self) -> str:
        return "Making summed-area tables" if self._is_at_tables else self._pyramids.activity

    @property
    def progress(self) -> float:
        return self._made / len(self._uses) if self._is_at_tables else self._pyramids.progress

    @property
    def _is_at_tables(self) -> bool:
        return self._pyramids.is_done and bool(self._uses)

    def advance(self, seconds: float) -> None:
        if not self._pyramids.is_done:
            self._pyramids.advance(seconds)
            return
        built = self._textures.tables.misses
        while not self.is_done and self._textures.tables.misses == built:
            bind_slot(self._textures, *self._uses[self._made])
            self._made += 1

    def spare_tables(self) -> None:
        """Marks those made so far as in use, so that the next trim of the cache leaves them."""
        for use in self._uses[: self._made]:
            bind_slot(self._textures, *use)

    def release(self) -> None:
        self._pyramids.release()
