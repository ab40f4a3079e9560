"""`compare`'s truths, against drawing each of the same pictures with `reference`."""

import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

from benchmarks.rows import Row, time_ratio
from benchmarks.shots import load_shot, open_device, through
from viewer.analysis.truth import find_truth
from viewer.gpu.device import Device
from viewer.rendering.draws import Shot
from viewer.rendering.pane_images import render_shot


def _seconds(job: Callable[[], object]) -> float:
    """Of the processor, which other programs disturb little: these jobs are too long to take turns."""
    began = time.process_time()
    job()
    return time.process_time() - began


def _times(device: Device, shot: Shot) -> tuple[float, float]:
    # Gives the cameras, and compiles.
    truth = find_truth(device, through(shot, "reference:samples=1"), True, lambda _: None)

    def one_by_one() -> None:
        for name in truth.drawn:
            still = replace(shot, pane=shot.pane.with_look(pixel_filter=name))
            render_shot(device, still)
            for camera in truth.cameras:
                render_shot(device, replace(still, camera=camera), truth.watched)

    return _seconds(lambda: find_truth(device, shot, True, lambda _: None)), _seconds(one_by_one)


def measure(folder: Path) -> Iterator[Row]:
    with ExitStack() as stack:
        device = open_device(stack)
        for scene in ("floor", "colonnade"):
            shot = through(load_shot({"source": scene, "size": "640x360"}), "reference")
            yield time_ratio(f"The truths of `{scene}` / `reference`, one by one", *_times(device, shot))
