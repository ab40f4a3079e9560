"""What a filter costs: time a frame, and texel reads a pixel."""

import math
import statistics
import time
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from viewer.gpu.device import Device
from viewer.rendering.draws import Shot
from viewer.rendering.pane_images import PaneImage, render_shot
from viewer.rendering.temporal.plan import is_rebuilt

_ROUNDS = 9
_FEWEST_ROUNDS = 3
_BUDGET_SECONDS = 1.0
# Times this close to one another, as a share of the least, would gain nothing from more turns.
_AGREEMENT = 0.1


def _is_settled(taken: list[float]) -> bool:
    # One very slow filter must not use up the others' turns.
    if sum(taken) >= 1000 * _BUDGET_SECONDS:
        return True
    return len(taken) >= _FEWEST_ROUNDS and max(taken) <= (1 + _AGREEMENT) * min(taken)


def frame_times(device: Device, shots: Sequence[Shot], report: Callable[[float], None]) -> list[float]:
    """Median milliseconds. Each shot must have been drawn before, since drivers compile on first use."""
    times: list[list[float]] = [[] for _ in shots]
    began = time.perf_counter()
    shared = PaneImage(device, shots[0].size)
    # A rebuilt pane keeps its own buffers, so that each turn is one more frame of a sequence.
    images = [PaneImage(device, shot.size) if is_rebuilt(shot) else shared for shot in shots]
    try:
        for shot, image in zip(shots, images, strict=True):
            if image is not shared:
                image.start(shot, follows=True)
                image.finish()
        # In turns, so that a busy moment on the machine falls on every filter alike.
        for turn in range(_ROUNDS):
            for shot, image, taken in zip(shots, images, times, strict=True):
                if not _is_settled(taken):
                    image.start(shot, follows=True)
                    image.finish()
                    taken.append(image.milliseconds)
            report((turn + 1) / _ROUNDS)
            if turn + 1 >= _FEWEST_ROUNDS and time.perf_counter() - began > _BUDGET_SECONDS:
                break
    finally:
        for image in {shared, *images}:
            image.release()
    return [statistics.median(taken) for taken in times]


def mean_reads(device: Device, shot: Shot, scored: np.ndarray) -> float | None:
    """Of every map that the shot's view reads. None for a hardware filter, whose reads cannot be counted."""
    if shot.pane.filter.is_hardware:
        return None
    # Each draw of a mean reads as much as the first.
    pane, repeat = shot.pane, shot.pane.filter.tags.get("repeat")
    once = replace(pane, parameters=tuple((k, 1 if k == repeat else v) for k, v in pane.parameters))
    counts = render_shot(device, replace(shot, pane=once, numeric=True))
    mean = float(counts[..., 0][scored].mean(dtype=float)) * pane.repeats
    return mean if math.isfinite(mean) else None
