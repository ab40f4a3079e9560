"""One pane's picture, drawn in steps so that a window can stay alive meanwhile."""

from collections.abc import Iterator

import numpy as np

from viewer.errors import InputError
from viewer.gpu.device import Device
from viewer.gpu.targets import Target
from viewer.images.rect import Rect
from viewer.rendering.averaging import Averager, is_plain
from viewer.rendering.draws import Draws, Shot
from viewer.rendering.finest_levels import finest_levels
from viewer.rendering.panes import Pane


def check_available(device: Device, pane: Pane) -> None:
    if pane.filter.is_hardware and "max" in pane.filter.parameters and not device.has_anisotropy:
        raise InputError(f"{pane.filter.name} is unavailable: {device.name} has no anisotropic filtering")


class PaneImage:
    """Linear, premultiplied float32, over transparent black."""

    def __init__(self, device: Device, size: tuple[int, int]) -> None:
        self._device = device
        self.target = Target(device.ctx, size)
        # An unfinished average holds only some of its terms, and is shown multiplied by this.
        self.brightening = 1.0
        self._averager = Averager(device, self.target)
        self.shot: Shot | None = None
        self.region = self.target.whole
        self.progress = 1.0
        # The whole picture's time so far, without compiling and uploading. While only a part is drawn,
        # it stays that of the pane's last whole picture, or is 0 if there was none.
        self.milliseconds = 0.0
        self._steps: Iterator[float] = iter(())

    @property
    def is_done(self) -> bool:
        return self.progress >= 1

    @property
    def is_whole(self) -> bool:
        return self.region == self.target.whole

    def holds(self, shot: Shot, region: Rect) -> bool:
        return shot == self.shot and self.region.covers(region)

    def start(self, shot: Shot, region: Rect | None = None, draws: Draws | None = None) -> None:
        draws = draws or prepare(self._device, shot)
        is_same_pane = self.shot and (self.shot.scene, self.shot.pane) == (shot.scene, shot.pane)
        self.shot, self.region = shot, region or self.target.whole
        self.progress = 0.0
        if self.is_whole or not is_same_pane:
            self.milliseconds = 0.0
        self._steps = self._draw(shot, draws)

    def step(self) -> None:
        taken = self._device.timer.milliseconds(self._advance)
        if self.is_whole:
            self.milliseconds += taken

    def _advance(self) -> None:
        self.progress = next(self._steps, 1.0)

    def finish(self) -> None:
        while not self.is_done:
            self.step()

    def _draw(self, shot: Shot, draws: Draws) -> Iterator[float]:
        draws.uniforms["frame_number"] = 0
        self.brightening = 1.0
        if is_plain(shot):
            draws.clear(self.target, self.region)
            draws.run(self.target)
        else:
            for progress, self.brightening in self._averager.draw(shot, draws, self.region):  # noqa: B020
                if progress < 1:
                    yield progress
        if shot.wireframe:
            self.target.use(self.region)
            draws.outline(self.target)
        yield 1.0

    def release(self) -> None:
        self._averager.release()
        self.target.release()


def prepare(device: Device, shot: Shot) -> Draws:
    """Whatever can go wrong with a shot goes wrong here, before anything is drawn over."""
    check_available(device, shot.pane)
    draws = Draws(device, shot)
    if shot.pane.look.view == "mip-level-finest":
        draws.finest_levels = finest_levels(device, shot, draws)
    return draws


def render_shot(device: Device, shot: Shot, region: Rect | None = None) -> np.ndarray:
    """The finished picture, or one region of it."""
    image = PaneImage(device, shot.size)
    try:
        image.start(shot, region)
        image.finish()
        return image.target.read(region)
    finally:
        image.release()
