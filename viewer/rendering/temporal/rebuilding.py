"""A pane's picture from its frames: enlarged, or resolved through a history."""

from collections.abc import Iterator
from dataclasses import replace

import moderngl
import numpy as np

from viewer.gpu.device import Device
from viewer.gpu.targets import Target
from viewer.rendering.averaging import Averager, is_plain
from viewer.rendering.draws import Shot
from viewer.rendering.slow_move import slow_step
from viewer.rendering.temporal.frames import FrameDraws, jitter
from viewer.rendering.temporal.history import History
from viewer.rendering.temporal.plan import drawn_size, has_history, shows_light
from viewer.rendering.temporal.reprojection import to_model


class Rebuilder:
    """The buffers for one pane's frames, while they keep their size."""

    def __init__(self, device: Device, target: Target, shot: Shot) -> None:
        self._device, self._target, self._size = device, target, drawn_size(shot)
        self._frame = Target(device.ctx, self._size)
        self._averager = Averager(device, self._frame)
        self._nearness = Target(device.ctx, self._size) if has_history(shot) else None
        # The second is for a still, so that a camera that moves on before it is done has the first to go on.
        self._histories: list[History] = []

    def suits(self, shot: Shot) -> bool:
        return drawn_size(shot) == self._size and has_history(shot) == bool(self._nearness)

    def leads_to(self, shot: Shot) -> bool:
        return bool(self._histories) and self._histories[0].leads_to(shot)

    def _draw_frame(self, draws: FrameDraws) -> Iterator[tuple[float, float]]:
        """As `Averager.draw`, but silent about the last step."""
        draws.uniforms["frame_number"] = 0
        if is_plain(draws.shot):
            draws.clear(self._frame)
            draws.run(self._frame)
        else:
            steps = self._averager.draw(draws.shot, draws, self._frame.whole)
            yield from (step for step in steps if step[0] < 1)

    def _show(self, source: Target, is_smooth: bool = False, brightening: float = 1.0) -> None:
        program = self._device.programs.get("passes/enlarge.frag")
        program.set({"frame": 0, "size": self._target.size, "is_smooth": is_smooth, "gain": brightening})
        self._device.ctx.enable_only(moderngl.NOTHING)
        self._target.use()
        source.bind(0)
        program.fill_viewport()

    def enlarge(self, shot: Shot, draws: FrameDraws) -> Iterator[float]:
        for progress, brightening in self._draw_frame(draws):
            self._show(self._frame, shows_light(shot), brightening)
            yield progress
        self._show(self._frame, shows_light(shot))

    def _add(self, history: History, shot: Shot, draws: FrameDraws) -> Iterator[float]:
        assert self._nearness
        offset = jitter(history.frames)
        draws.set_frame(history.frames, offset)
        yield from (progress for progress, _ in self._draw_frame(draws))
        draws.run_nearness(self._nearness)
        history.add(shot, self._frame, self._nearness, offset)

    def follow(self, shot: Shot, draws: FrameDraws) -> None:
        """One more frame, or the first after a cut."""
        self._histories = self._histories or [History(self._device, shot.size)]
        history = self._histories[0]
        if not history.leads_to(shot):
            history.forget()
        # Drawn in one step: were it broken off, a moving camera would never show a frame.
        for _ in self._add(history, shot, draws):
            pass
        self._show(history.picture)

    def _seen_points(self, shot: Shot, draws: FrameDraws) -> np.ndarray:
        assert self._nearness
        draws.set_frame(0, (0.0, 0.0))
        draws.run_nearness(self._nearness)
        found = self._nearness.read()
        y, x = np.nonzero(found[..., 3])
        across = (np.column_stack([x, y]) + 0.5) / self._size * 2 - 1
        places = np.column_stack([across, found[y, x, 0], np.ones(len(x))])
        points = places @ to_model(shot.camera, shot.size[0] / shot.size[1]).T
        return points[:, :3] / points[:, 3:] + shot.camera.eye

    def lead_up(self, shot: Shot, draws: FrameDraws) -> Iterator[float]:
        """Every frame of a still but the last, which `follow` then draws. Nothing is shown meanwhile."""
        self._histories[1:] = self._histories[1:] or [History(self._device, shot.size)]
        history, count = self._histories[-1], shot.pane.look.taa_frames
        history.forget()
        step = slow_step(shot, self._seen_points(shot, draws))
        for number in range(count - 1):
            earlier = replace(shot, camera=shot.camera.moved(step * (number + 1 - count)))
            for progress in self._add(history, earlier, FrameDraws(self._device, earlier)):
                yield (number + progress) / count
            yield (number + 1) / count
        for other in self._histories[:-1]:
            other.release()
        self._histories = [history]

    def release(self) -> None:
        for each in (*self._histories, self._averager, self._frame, self._nearness):
            if each:
                each.release()
