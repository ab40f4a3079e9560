"""Panes put together into one picture. The window and every headless command draw through this."""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from typing import Literal

import moderngl
import numpy as np

from viewer.errors import InputError
from viewer.glsl.filters import load_filter
from viewer.gpu.device import Device
from viewer.gpu.targets import Target
from viewer.images.color import displayed
from viewer.images.flip import FlipMap
from viewer.images.rect import Rect
from viewer.rendering.averaging import is_plain
from viewer.rendering.draws import Shot
from viewer.rendering.layouts import Cell, arrange, layout_of
from viewer.rendering.pane_images import PaneImage, prepare
from viewer.rendering.panes import FilterSource
from viewer.rendering.temporal.plan import has_history, is_rebuilt
from viewer.scene.scene import Scene
from viewer.settings.cameras import camera_for
from viewer.settings.records import Settings

# Given a shot, and the one that was last in its cell: what to draw for now.
Meanwhile = Callable[[Shot, Shot | None], Shot]
# What a new picture is to a pane with `taa`: a still; the next frame, unless after a cut; or always that.
Pace = Literal["stills", "film", "live"]


class Canvas:
    """Call `show`, then `advance` until it is done, then `compose`. Unchanged panes are not redrawn."""

    def __init__(self, device: Device, pace: Pace = "stills") -> None:
        self.device, self._pace = device, pace
        self.settings = Settings()
        self.cells: tuple[Cell, ...] = ()
        self.images: list[PaneImage] = []  # one for each cell
        self._picture: Target | None = None
        self._cold: set[PaneImage] = set()
        self._flip: FlipMap | None = None

    def show(
        self,
        scene: Scene,
        settings: Settings,
        filters: FilterSource = load_filter,
        meanwhile: Meanwhile | None = None,
    ) -> None:
        """Starts on a new picture. After an InputError, the old one is as it was."""
        cells = arrange(settings, filters)
        size = cells[0].frame.width, cells[0].frame.height
        camera = camera_for(scene, settings, size[0] / size[1])
        shots = [Shot(scene, cell.pane, camera, size, settings.wireframe) for cell in cells]
        if meanwhile:
            lasts = [image.shot for image in self.images] or [None]
            shots = [meanwhile(shot, lasts[min(index, len(lasts) - 1)]) for index, shot in enumerate(shots)]
        # Slow panes are drawn whole, so that the wipe does not restart them; so is one to be scored.
        is_whole = any(not is_plain(shot) or is_rebuilt(shot) for shot in shots)
        regions = [
            Rect(0, 0, *size)
            if is_whole
            else c.shown._replace(x=c.shown.x - c.frame.x, y=c.shown.y - c.frame.y)
            for c in cells
        ]

        self.device.show(scene)
        # What was built while panes waited for their textures has its first use now.
        builds, was_waiting = self.device.builds, bool(self.interim)
        try:
            self._try_postponed(cells, shots)
            # Fixed-function panes first: the others can borrow level 0 from them, but not the reverse.
            order = sorted(range(len(shots)), key=lambda index: not shots[index].pane.filter.is_hardware)
            prepared = {index: prepare(self.device, shots[index]) for index in order}
            self._resize(settings.size)
        except InputError:
            self._return_from(scene)
            raise

        # A pane that only changes places, as in a swap, keeps its picture.
        spare = [image for image in self.images if image.target.size == size]
        kept: list[PaneImage | None] = []
        for shot, region in zip(shots, regions, strict=True):
            kept.append(next((image for image in spare if image.holds(shot, region)), None))
            spare = [image for image in spare if image is not kept[-1]]
        # One that has a history goes on with it.
        heirs: dict[int, PaneImage] = {}
        for index, shot in enumerate(shots):
            if not kept[index] and (heir := next((each for each in spare if each.leads_to(shot)), None)):
                heirs[index] = spare.pop(spare.index(heir))
        images = []
        for index, (image, shot, region) in enumerate(zip(kept, shots, regions, strict=True)):
            if image is None:
                image = heirs.get(index) or (spare.pop(0) if spare else PaneImage(self.device, size))
                if image.shot and image.shot.missing:
                    image.milliseconds = 0.0
                follows = self._pace == "live" or (self._pace == "film" and index in heirs)
                image.start(shot, region, prepared[index], follows)
                if self.device.builds != builds or was_waiting:
                    self._cold.add(image)
            images.append(image)
        for image in set(self.images) - set(images):
            image.release()
        self.settings, self.cells, self.images = settings, cells, images
        self._cold &= set(images)
        self._restart_flip()
        self.device.trim()

    def _restart_flip(self) -> None:
        is_wanted = layout_of(self.settings) == "difference" and self.settings.error == "flip"
        self._flip = FlipMap(self._displayed) if is_wanted else None

    def _try_postponed(self, cells: tuple[Cell, ...], shots: list[Shot]) -> None:
        """A pane that cannot be compiled is refused now, and not once its textures are there."""
        known = [cell.pane for cell in self.cells]
        for cell, shot in zip(cells, shots, strict=True):
            if cell.pane not in (shot.pane, *known):
                prepare(self.device, replace(shot, pane=cell.pane, missing=frozenset(shot.scene.images)))

    @property
    def interim(self) -> list[PaneImage]:
        """Those that show stand-ins or an earlier pane, and so must not be measured or saved."""
        return [
            image
            for cell, image in zip(self.cells, self.images, strict=True)
            if image.shot and (image.shot.missing or image.shot.pane != cell.pane)
        ]

    def _resize(self, size: tuple[int, int]) -> None:
        if not self._picture or self._picture.size != size:
            picture, self._picture = self._picture, Target(self.device.ctx, size, "f1", depth=False)
            if picture:
                picture.release()

    def _return_from(self, refused: Scene) -> None:
        """The old scene's textures and buffers made way for it, so unfinished panes must start again."""
        for image in self.images:
            if image.shot and image.shot.scene is not refused:
                self.device.show(image.shot.scene)
                if not image.is_done:
                    image.start(image.shot, image.region, follows=image.follows)

    @property
    def is_done(self) -> bool:
        return all(job.is_done for job in (*self.images, self._flip) if job)

    def _displayed(self) -> list[np.ndarray]:
        """Each pane as a screen shows it, in 0..1."""
        background = np.array(self.settings.background[:3]) / 255
        return [
            displayed(image.target.read(), background, cell.pane.look.color_space == "raw")
            for cell, image in zip(self.cells, self.images, strict=True)
        ]

    def advance(self, seconds: float = math.inf, report: Callable[[float], None] | None = None) -> None:
        """Draws for about this long, and at least one step of each unfinished pane."""
        deadline = time.perf_counter() + seconds
        while not self.is_done:
            unfinished = [image for image in self.images if not image.is_done]
            for image in unfinished:
                image.step()
            if self._flip and not unfinished:
                self._flip.step()
            if report:
                report(min(image.progress for image in self.images))
            if time.perf_counter() > deadline:
                break

    def retime(self) -> bool:
        """Restarts, whole, each pane that was drawn in part or whose time includes the driver's first use.

        True if there were any.
        """
        untimed = self._cold | {image for image in self.images if not image.is_whole}
        untimed -= set(self.interim)
        self._cold = set()
        for image in untimed:
            if image.shot and is_plain(image.shot) and not has_history(image.shot):
                image.start(image.shot)
        return bool(untimed)

    @property
    def unsettled(self) -> list[PaneImage]:
        """Those whose picture depends on the way that the camera came."""
        return [image for image in self.images if image.follows and image not in self.interim]

    def settle(self) -> None:
        """Starts on their stills, which are what `render` draws and `compare` scores."""
        for image in self.unsettled:
            assert image.shot
            # Its last frame stays in view meanwhile.
            image.finish()
            image.start(image.shot)
            self._restart_flip()

    def compose(self) -> Target:
        """The picture as it stands: 8-bit sRGB with straight alpha, over the background, with no labels."""
        assert self._picture, "show comes first"
        is_difference = layout_of(self.settings) == "difference"
        background = tuple(channel / 255 for channel in self.settings.background)
        program = self.device.programs.get(
            "passes/present.frag", {"DIFFERENCE": is_difference, "SIGNED": self.settings.error == "signed"}
        )
        program.set({"pane": 0, "other": 1, "background": background, "gain": self.settings.gain})
        self.device.ctx.enable_only(moderngl.NOTHING)
        if layout_of(self.settings) == "grid":
            self._picture.clear(color=background)
        raw = [bool(image.shot and image.shot.pane.look.color_space == "raw") for image in self.images]
        self.images[-1].target.bind(1)
        for index, cell in enumerate(self.cells[:1] if is_difference else self.cells):
            self._picture.use(cell.shown)
            self.images[index].target.bind(0)
            program.set({"origin": (cell.frame.x, cell.frame.y), "raw": (raw[index], raw[-1])})
            program.set({"brightening": (self.images[index].brightening, self.images[-1].brightening)})
            program.fill_viewport()
        if self._flip and self._flip.is_done:
            self._picture.color.write(self._flip.colors)
        return self._picture

    def linear(self) -> np.ndarray:
        """The picture as `.npy` files hold it."""
        if len(self.images) == 1:
            return self.images[0].target.read()
        if layout_of(self.settings) == "difference":
            left, right = (image.target.read() for image in self.images)
            difference = (left - right) * np.float32(self.settings.gain)
            if self._flip:
                difference[..., :3] = self._flip.errors[..., None]
            elif self.settings.error == "absolute":
                difference = np.abs(difference)
            difference[..., 3] = np.maximum(left[..., 3], right[..., 3])
            return difference
        pixels = np.zeros((self.settings.size[1], self.settings.size[0], 4), np.float32)
        for cell, image in zip(self.cells, self.images, strict=True):
            x, y, width, height = cell.shown
            if width and height:
                region = cell.shown._replace(x=x - cell.frame.x, y=y - cell.frame.y)
                pixels[y : y + height, x : x + width] = image.target.read(region)
        return pixels

    def release(self) -> None:
        for image in self.images:
            image.release()
        if self._picture:
            self._picture.release()
        self.cells, self.images, self._picture = (), [], None
