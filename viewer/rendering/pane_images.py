"""One pane's picture, drawn in steps so that a window can stay alive meanwhile."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from viewer.errors import InputError
from viewer.gpu.device import Device
from viewer.gpu.targets import Target
from viewer.images.rect import Rect
from viewer.rendering.averaging import Averager, is_plain
from viewer.rendering.draws import Draws, Shot
from viewer.rendering.finest_levels import finest_levels
from viewer.rendering.panes import Pane
from viewer.rendering.temporal.plan import has_history, is_rebuilt
from viewer.scene.camera import Camera

if TYPE_CHECKING:
    from viewer.rendering.temporal.rebuilding import Rebuilder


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
        self._rebuilder: Rebuilder | None = None
        # With `taa`: the picture follows whatever was drawn before, and so is not the shot's own still.
        self.follows = False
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

    def leads_to(self, shot: Shot) -> bool:
        """Whether it has a history that this shot can go on from."""
        return bool(self._rebuilder and self._rebuilder.leads_to(shot))

    def start(
        self, shot: Shot, region: Rect | None = None, draws: Draws | None = None, follows: bool = False
    ) -> None:
        """With `follows`, a shot with `taa` is the next frame of a sequence, and not a still."""
        draws = draws or prepare(self._device, shot)
        is_same_pane = self.shot and (self.shot.scene, self.shot.pane) == (shot.scene, shot.pane)
        if self._rebuilder and not self._rebuilder.suits(shot):
            self._rebuilder.release()
            self._rebuilder = None
        # A rebuilt pixel depends on others, near and far.
        self.shot, self.region = shot, region if region and not is_rebuilt(shot) else self.target.whole
        self.follows = follows and has_history(shot)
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
        if is_rebuilt(shot):
            yield from self._rebuild(shot, draws)
        elif is_plain(shot):
            draws.clear(self.target, self.region)
            draws.run(self.target)
        else:
            for progress, self.brightening in self._averager.draw(shot, draws, self.region):  # noqa: B020
                if progress < 1:
                    yield progress
        if shot.wireframe:
            self.target.use(self.region)
            (Draws(self._device, shot) if is_rebuilt(shot) else draws).outline(self.target)
        yield 1.0

    def _rebuild(self, shot: Shot, draws: Draws) -> Iterator[float]:
        from viewer.rendering.temporal.frames import FrameDraws
        from viewer.rendering.temporal.rebuilding import Rebuilder

        assert isinstance(draws, FrameDraws)
        self._rebuilder = self._rebuilder or Rebuilder(self._device, self.target, shot)
        if not has_history(shot):
            yield from self._rebuilder.enlarge(shot, draws)
            return
        if not self.follows:
            yield from self._rebuilder.lead_up(shot, draws)
            # The time is one frame's.
            self.milliseconds = 0.0
        self._rebuilder.follow(shot, draws)

    def release(self) -> None:
        if self._rebuilder:
            self._rebuilder.release()
        self._averager.release()
        self.target.release()


def prepare(device: Device, shot: Shot) -> Draws:
    """Whatever can go wrong with a shot goes wrong here, before anything is drawn over."""
    check_available(device, shot.pane)
    if is_rebuilt(shot):
        from viewer.rendering.temporal.frames import FrameDraws

        frame = FrameDraws(device, shot)
        draws: Draws = frame
        shot = frame.shot
    else:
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


def render_move(
    device: Device, shot: Shot, cameras: Sequence[Camera], region: Rect | None = None
) -> list[np.ndarray]:
    """The shot's whole picture, then `region` of the frames that follow it, one for each camera."""
    image = PaneImage(device, shot.size)
    try:
        image.start(shot)
        image.finish()
        frames = [image.target.read()]
        for camera in cameras:
            image.start(replace(shot, camera=camera), region, follows=True)
            image.finish()
            frames.append(image.target.read(region))
        return frames
    finally:
        image.release()
