"""Both ground truths in bulk, for scoring: `reference`'s own samples, without the work that they share."""

from collections.abc import Callable

import numpy as np

from viewer.gpu.device import Device
from viewer.gpu.targets import Target
from viewer.images.rect import Rect
from viewer.rendering.averaging import Averager, window_on
from viewer.rendering.draws import Shot
from viewer.rendering.jitter import GAUSSIAN_CUT, sample_offsets
from viewer.rendering.pane_images import prepare
from viewer.rendering.visibility import SURVEYS, narrow

# Draws that are queued before waiting for them. Waiting for each would leave a software driver's
# threads idle, and its tiles out of cache; never waiting would hide the progress.
_BATCH = 64
# With fewer samples, finding the visible triangles costs more than it saves.
_NARROWED_FROM = 4 * SURVEYS
_REACH = int(GAUSSIAN_CUT)


def _snake(offsets: np.ndarray, numbers: np.ndarray) -> np.ndarray:
    """In an order that keeps each sample near the last, so that the texels are still in cache."""
    x, y = offsets[numbers].T
    row = np.argsort(np.argsort(y)) // max(round(len(y) ** 0.5), 1)
    return numbers[np.lexsort((np.where(row % 2, -x, x), row))]


def _reached(wanted: np.ndarray) -> np.ndarray:
    """The pixels that the wanted ones' samples fall in, with a margin of `_REACH` all round."""
    height, width = wanted.shape
    reached = np.zeros((height + 2 * _REACH, width + 2 * _REACH), bool)
    for down, right in np.ndindex(2 * _REACH + 1, 2 * _REACH + 1):
        reached[down : down + height, right : right + width] |= wanted
    return reached


def truth_halves(
    device: Device, shot: Shot, region: Rect, advance: Callable[[int], None], wanted: np.ndarray | None = None
) -> dict[str, tuple[np.ndarray, np.ndarray]]:
    """By pixel filter, two pictures that add up to `reference`'s, each from every other sample.

    Only the `wanted` pixels of the region need be right. `advance` is told how many samples were just drawn.
    """
    # An even corner keeps the quads that derivatives are taken in.
    left, top = region.x % 2, region.y % 2
    size, samples = (region.width + left, region.height + top), shot.pane.repeats
    draws, target = prepare(device, shot), Target(device.ctx, size)
    averager = Averager(device, target)

    def window(right: float, down: float) -> np.ndarray:
        return window_on(shot.size, region.x - left + right, region.y - top + down, *size)

    def total(offsets: np.ndarray, numbers: np.ndarray) -> np.ndarray:
        draws.clear(target)
        for start in range(0, len(numbers), _BATCH):
            batch = numbers[start : start + _BATCH]
            for number in batch:
                draws.uniforms["frame_number"] = int(number)
                averager.add(draws, window(*offsets[number]), 1 / samples, is_direct)
            device.ctx.finish()
            advance(len(batch) * region.width * region.height)
        return target.read()[top:, left:]

    try:
        draws.uniforms["frame_number"] = 0
        is_direct = averager.adds_once(draws, target.whole, window(0, 0))
        if is_direct and draws.can_choose and samples >= _NARROWED_FROM:
            reached = _reached(np.ones((region.height, region.width), bool) if wanted is None else wanted)
            around = Rect(region.x - _REACH, region.y - _REACH, reached.shape[1], reached.shape[0])
            narrow(device, shot, draws, around, reached)
        halves = {}
        for name in ("box", "gaussian"):
            offsets = sample_offsets(samples, name)
            across = np.argsort(offsets[:, 0])
            one, other = (total(offsets, _snake(offsets, across[first::2])) for first in (0, 1))
            halves[name] = one, other
        return halves
    finally:
        averager.release()
        target.release()
