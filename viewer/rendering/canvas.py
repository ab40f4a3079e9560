"""Panes put together into one picture. The window and every headless command draw through this."""

import math
import time
from collections.abc import Callable

import moderngl
import numpy as np

from viewer.rendering.device import Device
from viewer.rendering.draws import Shot
from viewer.rendering.panes import PaneImage, prepare
from viewer.rendering.targets import Target
from viewer.scene.scene import Scene
from viewer.settings.cameras import camera_for
from viewer.settings.filters import load_filter
from viewer.settings.panes import Cell, FilterSource, arrange, layout_of
from viewer.settings.records import Settings


class Canvas:
    """Call `show`, then `advance` until it is done, then `compose`. Unchanged panes are not redrawn."""

    def __init__(self, device: Device) -> None:
        self.device = device
        self.settings = Settings()
        self.cells: tuple[Cell, ...] = ()
        self.images: list[PaneImage] = []  # one for each cell
        self._picture: Target | None = None
        self._cold: set[PaneImage] = set()

    def show(self, scene: Scene, settings: Settings, filters: FilterSource = load_filter) -> None:
        """Starts on a new picture. After an InputError, the old one is as it was."""
        cells = arrange(settings, filters)
        size = cells[0].frame.width, cells[0].frame.height
        camera = camera_for(scene, settings, size[0] / size[1])
        shots = [Shot(scene, cell.pane, camera, size, settings.wireframe) for cell in cells]
        regions = [c.shown._replace(x=c.shown.x - c.frame.x, y=c.shown.y - c.frame.y) for c in cells]

        self.device.show(scene)
        builds = self.device.builds
        prepared = [prepare(self.device, shot) for shot in shots]
        if not self._picture or self._picture.size != settings.size:
            picture, self._picture = self._picture, Target(self.device.ctx, settings.size, "f1", depth=False)
            if picture:
                picture.release()

        # A pane that only changes places, as in a swap, keeps its picture.
        spare = [image for image in self.images if image.target.size == size]
        kept: list[PaneImage | None] = []
        for shot, region in zip(shots, regions, strict=True):
            kept.append(next((image for image in spare if image.holds(shot, region)), None))
            spare = [image for image in spare if image is not kept[-1]]
        images = []
        for image, shot, region, draws in zip(kept, shots, regions, prepared, strict=True):
            if image is None:
                image = spare.pop(0) if spare else PaneImage(self.device, size)
                image.start(shot, region, draws)
                if self.device.builds != builds:
                    self._cold.add(image)
            images.append(image)
        for image in set(self.images) - set(images):
            image.release()
        self.settings, self.cells, self.images = settings, cells, images
        self._cold &= set(images)
        self.device.trim()

    @property
    def is_done(self) -> bool:
        return all(image.is_done for image in self.images)

    def advance(self, seconds: float = math.inf, report: Callable[[float], None] | None = None) -> None:
        """Draws for about this long, and at least one step of each unfinished pane."""
        deadline = time.perf_counter() + seconds
        while not self.is_done:
            for image in self.images:
                if not image.is_done:
                    image.step()
            if report:
                report(min(image.progress for image in self.images))
            if time.perf_counter() > deadline:
                break

    def retime(self) -> bool:
        """Restarts the panes whose time includes the driver's work on first use; True if there were any."""
        cold, self._cold = self._cold, set()
        for image in cold:
            if image.shot:
                image.start(image.shot, image.region)
        return bool(cold)

    def compose(self) -> Target:
        """The picture as it stands: 8-bit sRGB with straight alpha, over the background, with no labels."""
        assert self._picture, "show comes first"
        is_difference = layout_of(self.settings) == "difference"
        background = tuple(channel / 255 for channel in self.settings.background)
        program = self.device.programs.get("passes/present.frag", {"DIFFERENCE": is_difference})
        program.set({"pane": 0, "other": 1, "background": background, "gain": self.settings.gain})
        self.device.ctx.enable_only(moderngl.NOTHING)
        if layout_of(self.settings) == "grid":
            self._picture.clear(color=background)
        raw = [cell.pane.look.color_space == "raw" for cell in self.cells]
        self.images[-1].target.bind(1)
        for index, cell in enumerate(self.cells[:1] if is_difference else self.cells):
            self._picture.use(cell.shown)
            self.images[index].target.bind(0)
            program.set({"origin": (cell.frame.x, cell.frame.y), "raw": (raw[index], raw[-1])})
            program.fill_viewport()
        return self._picture

    def linear(self) -> np.ndarray:
        """The picture as `.npy` files hold it."""
        if len(self.images) == 1:
            return self.images[0].target.read()
        if layout_of(self.settings) == "difference":
            left, right = (image.target.read() for image in self.images)
            difference = np.abs(left - right) * np.float32(self.settings.gain)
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
