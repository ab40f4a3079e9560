"""Textures that arrive while the window goes on, and what the panes draw meanwhile."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from viewer.gpu.textures import Textures
from viewer.images.image import Image
from viewer.rendering.draws import Shot
from viewer.rendering.panes import Pane, mip_kernel_for
from viewer.rendering.reading import read_materials
from viewer.rendering.slots import may_borrow, pane_recipe
from viewer.scene.material import Material, Slot
from viewer.scene.scene import Scene
from viewer.window.state.table_preload import TablePreload

# An image's own recipe may take decoding to find. This material's recipe changes whenever any other's does.
_WITNESS = Material(alpha_mode="mask", slots={"base": Slot(Image("witness", np.zeros((1, 1, 4), np.uint8)))})


class _Use(NamedTuple):
    """An image, and all that decides how it is prepared."""

    image: Image
    manner: tuple[object, ...]


def _uses(scene: Scene, pane: Pane) -> frozenset[_Use]:
    look = pane.look
    if look.view.startswith("mip-level"):
        return frozenset()
    recipe = pane_recipe("base", _WITNESS, pane)
    return frozenset(
        _Use(slot.image, (role, mip_kernel_for(slot.image, look), manner))
        for material in read_materials(scene, look)
        for manner in [(recipe, material.alpha_mode, may_borrow(pane, material), pane.filter.needs)]
        for role, slot in material.slots.items()
    )


def _single_draw(pane: Pane) -> Pane:
    """Averaging stand-ins would only take time from the textures."""
    repeat = pane.filter.tags.get("repeat")
    parameters = tuple((name, 1 if name == repeat else value) for name, value in pane.parameters)
    return replace(pane.with_look(ssaa=1), parameters=parameters)


class Streaming:
    """Runs the preload for the panes on show. It starts again only when they need other textures."""

    def __init__(self, textures: Textures) -> None:
        self._textures = textures
        self.preload: TablePreload | None = None
        self._scene: Scene | None = None
        self._uses: dict[Pane, frozenset[_Use]] = {}  # of the panes that are asked for
        self._complete: frozenset[_Use] = frozenset()  # those that are known to be on the GPU

    @contextmanager
    def changing_to(self, scene: Scene, panes: Sequence[Pane]) -> Iterator[None]:
        """Work that is no longer wanted is cancelled afterwards, unless the block raises."""
        before = earlier, earlier_scene, earlier_uses, _ = (
            self.preload,
            self._scene,
            self._uses,
            self._complete,
        )
        known = earlier_uses if scene is earlier_scene else {}
        uses = {pane: known.get(pane) or _uses(scene, pane) for pane in panes}
        wanted = frozenset().union(*uses.values())
        if wanted != frozenset().union(*earlier_uses.values()):
            self.preload = TablePreload(self._textures, scene, panes)
        self._scene, self._uses = scene, uses
        self._complete = self._complete & wanted if self.waiting else wanted
        try:
            if self.preload:
                self.preload.spare_tables()
            yield
        except BaseException:
            if self.preload and self.preload is not earlier:
                self.preload.release()
            self.preload, self._scene, self._uses, self._complete = before
            raise
        if earlier and earlier is not self.preload:
            earlier.release()
        if self.preload and self.preload.is_done:
            self.release()

    @property
    def waiting(self) -> frozenset[Image]:
        return frozenset(self.preload.waiting if self.preload else ())

    def meanwhile(self, shot: Shot, last: Shot | None) -> Shot:
        """What to draw for `shot`: itself if it can be, else the `last` pane in its place, else stand-ins."""
        waiting = self.waiting
        # A checkerboard's formula is found from its texels, for which nothing can stand in.
        if not waiting or shot.pane.filter.needs == "checker":
            return shot
        if not any(use.image in waiting for use in self._uses[shot.pane] - self._complete):
            return shot
        if last and last.scene is shot.scene and not last.missing:
            return replace(shot, pane=last.pane)
        return replace(shot, pane=_single_draw(self._quickest_like(shot.pane)), missing=waiting)

    def _quickest_like(self, pane: Pane) -> Pane:
        """A fixed-function pane on show that looks the same but for filtering, if there is one."""
        alike = (
            each for each in self._uses if each.with_look(mip_kernel=pane.look.mip_kernel).look == pane.look
        )
        return next((each for each in alike if each.filter.is_hardware), pane)

    def release(self) -> None:
        if self.preload:
            self.preload.release()
        self.preload = None
