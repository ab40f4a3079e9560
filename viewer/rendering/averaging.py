"""Pictures that are the mean of many draws: the ground truth, stochastic frames and supersampling."""

from collections.abc import Iterator

import moderngl
import numpy as np

from viewer.gpu.device import Device
from viewer.gpu.targets import Target
from viewer.images.rect import Rect
from viewer.rendering.draws import WHOLE_VIEW, Draws, Shot
from viewer.rendering.jitter import sample_offsets

# Supersampling goes tile by tile, to bound both its memory and the length of one step.
_TILE_SAMPLES = 512
_PREVIEW_FROM_SSAA = 4


def _repeats(shot: Shot) -> int:
    # The count of reads is the same for every draw, and is multiplied up in the shader.
    return 1 if shot.pane.look.view == "reads" else shot.pane.repeats


def is_plain(shot: Shot) -> bool:
    """Whether one draw makes the picture."""
    return _repeats(shot) == 1 and shot.pane.look.ssaa == 1


def window_on(size: tuple[int, int], x: float, y: float, width: float, height: float) -> np.ndarray:
    """The change of clip space that makes this rectangle of the picture fill the viewport."""
    window = np.diag([size[0] / width, size[1] / height, 1.0, 1.0])
    window[:2, 3] = (size[0] - 2 * x - width) / width, (size[1] - 2 * y - height) / height
    return window


def frame_offsets(shot: Shot) -> np.ndarray:
    """How far each draw's samples lie from the pixels' centres."""
    if shot.pane.filter.is_truth:
        return sample_offsets(_repeats(shot), shot.pane.look.pixel_filter)
    return np.zeros((_repeats(shot), 2))


def tiles_of(size: tuple[int, int], ssaa: int, region: Rect) -> list[tuple[Rect, Rect]]:
    """Each tile as the scratch target sees it, and the part of it that is wanted."""
    if ssaa == 1:
        return [(Rect(0, 0, *size), region)]
    # A fixed, even grid, so that a pixel's samples are the same whichever region is asked for.
    side = _TILE_SAMPLES // ssaa // 2 * 2
    width, height = (min(side, length + length % 2) for length in size)
    right, bottom = region.x + region.width, region.y + region.height
    tiles = []
    for y in range(region.y // height * height, bottom, height):
        for x in range(region.x // width * width, right, width):
            left, top = max(x, region.x), max(y, region.y)
            part = Rect(left, top, min(x + width, right) - left, min(y + height, bottom) - top)
            tiles.append((Rect(x, y, width, height), part))
    return tiles


class Averager:
    """Sums a shot's draws into a target, a step at a time."""

    def __init__(self, device: Device, target: Target) -> None:
        self._device, self._target = device, target
        self._scratch: Target | None = None

    def _scratch_of(self, size: tuple[int, int]) -> Target:
        if self._scratch is None or self._scratch.size != size:
            self.release()
            self._scratch = Target(self._device.ctx, size)
        return self._scratch

    def _add(self, scratch: Target, tile: Rect, part: Rect, weight: float, is_first: bool) -> None:
        ssaa = scratch.size[0] // tile.width
        program = self._device.programs.get("passes/average.frag", {"GRID": ssaa})
        program.set({"samples": 0, "origin": (tile.x, tile.y), "weight": weight / ssaa**2})
        self._device.ctx.enable_only(moderngl.NOTHING if is_first else moderngl.BLEND)
        self._device.ctx.blend_func = moderngl.ONE, moderngl.ONE
        self._target.use(part)
        scratch.bind(0)
        program.fill_viewport()

    def adds_once(self, draws: Draws, region: Rect, window: np.ndarray = WHOLE_VIEW) -> bool:
        """Adding straight to the sum saves two passes a sample, but counts coincident faces twice."""
        if not draws.can_add:
            return False
        draws.clear(self._target, region)
        draws.run(self._target, window, share=1.0)
        return bool(self._target.read(region)[..., 3].max(initial=0) < 1.5)

    def add(self, draws: Draws, window: np.ndarray, weight: float, is_direct: bool) -> None:
        """One more draw over the whole target. `is_direct` is what `adds_once` said."""
        whole = self._target.whole
        if is_direct:
            self._target.use()
            draws.run(self._target, window, share=weight)
        else:
            scratch = self._scratch_of(self._target.size)
            draws.clear(scratch)
            draws.run(scratch, window)
            self._add(scratch, whole, whole, weight, is_first=False)

    def draw(self, shot: Shot, draws: Draws, region: Rect) -> Iterator[tuple[float, float]]:
        """After each step: the progress, and the factor that makes the sum so far a mean."""
        ssaa, offsets = shot.pane.look.ssaa, frame_offsets(shot)
        tiles = tiles_of(shot.size, ssaa, region)
        is_direct = ssaa == 1 and self.adds_once(draws, region)
        draws.clear(self._target, region)
        if ssaa >= _PREVIEW_FROM_SSAA and len(offsets) == 1:
            draws.run(self._target)
        for frame, (right, down) in enumerate(offsets):
            draws.uniforms["frame_number"] = frame
            for done, (tile, part) in enumerate(tiles, frame * len(tiles) + 1):
                window = window_on(shot.size, tile.x + right, tile.y + down, tile.width, tile.height)
                if is_direct:
                    self._target.use(part)
                    draws.run(self._target, window, share=1 / len(offsets))
                else:
                    scratch = self._scratch_of((tile.width * ssaa, tile.height * ssaa))
                    within = part._replace(x=part.x - tile.x, y=part.y - tile.y)
                    draws.clear(scratch, Rect(*(value * ssaa for value in within)))
                    draws.run(scratch, window)
                    self._add(scratch, tile, part, 1 / len(offsets), is_first=frame == 0)
                yield done / (len(offsets) * len(tiles)), len(offsets) / (frame + 1)

    def release(self) -> None:
        if self._scratch:
            self._scratch.release()
        self._scratch = None
