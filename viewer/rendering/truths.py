"""Both ground truths in bulk, for scoring: `reference`'s own samples, without the work that they share."""

from collections.abc import Callable
from contextlib import ExitStack

import numpy as np

from viewer.gpu.device import Device
from viewer.gpu.targets import Target
from viewer.images.rect import Rect
from viewer.rendering.averaging import Averager, window_on
from viewer.rendering.draws import Draws, Shot
from viewer.rendering.gate import Gate
from viewer.rendering.jitter import CONVERGENCE, sample_offsets
from viewer.rendering.pane_images import prepare
from viewer.rendering.visibility import SURVEYS, Survey

# Draws that are queued before waiting for them. Waiting for each would leave a software driver's
# threads idle, and its tiles out of cache; never waiting would hide the progress.
_BATCH = 64
# With fewer samples, finding the visible triangles costs more than it saves.
_SURVEYED_FROM = 4 * SURVEYS
# The share of the model's pixels that must lie well within one triangle, for a loop over them to pay.
_LOOPED_FROM = 0.6
# Of the truth's own squared noise.
_MOST_ROUNDING = 0.1
_SHIFTS = 16  # as in views/unlit-mean.glsl


def _snake(offsets: np.ndarray, numbers: np.ndarray) -> np.ndarray:
    """In an order that keeps each sample near the last, so that the texels are still in cache."""
    x, y = offsets[numbers].T
    row = np.argsort(np.argsort(y)) // max(round(len(y) ** 0.5), 1)
    return numbers[np.lexsort((np.where(row % 2, -x, x), row))]


class _Sums:
    """Sums any of the samples of a region whose corner is even."""

    def __init__(
        self, stack: ExitStack, device: Device, shot: Shot, region: Rect, wanted: np.ndarray
    ) -> None:
        self._device, self._shot, self._region = device, shot, region
        self._draws = draws = prepare(device, shot)
        self._target = Target(device.ctx, (region.width, region.height))
        stack.callback(self._target.release)
        self._averager = Averager(device, self._target)
        stack.callback(self._averager.release)
        draws.uniforms["frame_number"] = 0
        self._is_direct = self._averager.adds_once(draws, self._target.whole, self._window(0, 0))
        # Draws that sum in a shader's loop, the gate for their pixels, and the gate for the rest.
        self._looping: tuple[Draws, Gate, Gate] | None = None
        may_loop = shot.pane.look.view == "unlit"
        if self._is_direct and shot.pane.repeats >= _SURVEYED_FROM and (may_loop or draws.can_choose):
            survey = Survey(device, shot, region)
            if not survey.is_complete:
                return
            if draws.can_choose:
                survey.narrow(draws, wanted)
            inside, rest = wanted & survey.within_one_triangle(), wanted & survey.shows_model()
            if may_loop and inside.sum() > _LOOPED_FROM * rest.sum():
                self._try_looping(stack, inside, wanted & ~inside)

    def _try_looping(self, stack: ExitStack, inside: np.ndarray, rest: np.ndarray) -> None:
        """A loop repeats one draw's rounding, where many draws would average it away."""
        gates = Gate(self._device, inside), Gate(self._device, rest)
        for gate in gates:
            stack.callback(gate.release)
        offsets = sample_offsets(2 * _SHIFTS, "box")
        halves = np.argsort(offsets[:, 0]).reshape(-1, 2).T
        looping, looped = prepare(self._device, self._shot), []
        drawn = self.total(offsets, halves[0], lambda _: None)[inside]
        for half in halves:
            looping.clear(self._target)
            self._loop(looping, gates[0], offsets[half], 1 / len(offsets))
            looped.append(self._target.read()[inside])
        rounding, noise = (np.square(looped[0] - each).mean() for each in (drawn, looped[1]))
        if rounding <= _MOST_ROUNDING * noise / 2 * (_SHIFTS / self._shot.pane.repeats) ** CONVERGENCE:
            self._looping = looping, *gates

    def _window(self, right: float, down: float) -> np.ndarray:
        x, y, width, height = self._region
        return window_on(self._shot.size, x + right, y + down, width, height)

    def _loop(self, draws: Draws, gate: Gate, offsets: np.ndarray, weight: float) -> None:
        draws.only_through(gate, self._target, "unlit-mean")
        for start in range(0, len(offsets), _SHIFTS):
            some, shifts = offsets[start : start + _SHIFTS], np.zeros((_SHIFTS, 3))
            shifts[: len(some)] = np.c_[some, np.ones(len(some))]
            draws.uniforms["shifts"] = shifts
            self._averager.add(draws, self._window(0, 0), weight, is_direct=True)

    def total(self, offsets: np.ndarray, numbers: np.ndarray, advance: Callable[[int], None]) -> np.ndarray:
        """These samples' share of the mean."""
        self._draws.clear(self._target)
        for start in range(0, len(numbers), _BATCH):
            batch, weight = numbers[start : start + _BATCH], 1 / len(offsets)
            if self._looping:
                looping, inside, rest = self._looping
                self._loop(looping, inside, offsets[batch], weight)
                self._draws.only_through(rest, self._target)
            for number in batch:
                self._draws.uniforms["frame_number"] = int(number)
                self._averager.add(self._draws, self._window(*offsets[number]), weight, self._is_direct)
            self._device.ctx.finish()
            advance(len(batch))
        return self._target.read()


def truth_halves(
    device: Device, shot: Shot, region: Rect, wanted: np.ndarray, advance: Callable[[int], None]
) -> dict[str, tuple[np.ndarray, np.ndarray]]:
    """By pixel filter, two pictures that add up to `reference`'s, each from every other sample.

    Only the `wanted` pixels of the region need be right. `advance` is told how many samples were just drawn.
    """
    # An even corner keeps the quads that derivatives are taken in.
    left, top = region.x % 2, region.y % 2
    even = Rect(region.x - left, region.y - top, region.width + left, region.height + top)
    halves = {}
    with ExitStack() as stack:
        sums = _Sums(stack, device, shot, even, np.pad(wanted, ((top, 0), (left, 0))))
        for name in ("box", "gaussian"):
            offsets = sample_offsets(shot.pane.repeats, name)
            across = np.argsort(offsets[:, 0])
            one, other = (
                sums.total(offsets, _snake(offsets, across[first::2]), lambda n: advance(n * wanted.size))
                for first in (0, 1)
            )
            halves[name] = one[top:, left:], other[top:, left:]
    return halves
