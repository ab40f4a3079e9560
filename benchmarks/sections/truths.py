"""`compare`'s truths, against drawing each of the same pictures with `reference`."""

from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

from benchmarks.rows import Row, time_ratio
from benchmarks.shots import load_shot, open_device, through
from benchmarks.timing import interleaved
from viewer.analysis.truth import find_truth
from viewer.gpu.device import Device
from viewer.rendering.draws import Shot
from viewer.rendering.pane_images import render_shot


def _times(device: Device, shot: Shot) -> dict[str, float]:
    truth = find_truth(device, through(shot, "reference:samples=1"), True, lambda _: None)

    def one_by_one() -> None:
        for name in truth.drawn:
            still = replace(shot, pane=shot.pane.with_look(pixel_filter=name))
            render_shot(device, still)
            for camera in truth.cameras:
                render_shot(device, replace(still, camera=camera), truth.watched)

    jobs = {"bulk": lambda: find_truth(device, shot, True, lambda _: None), "each": one_by_one}
    return interleaved(jobs, 1)


def measure(folder: Path) -> Iterator[Row]:
    with ExitStack() as stack:
        device = open_device(stack)
        for scene in ("floor", "colonnade"):
            shot = load_shot({"source": scene, "size": "320x180"})
            times = _times(device, through(shot, "reference:samples=256"))
            yield time_ratio(
                f"The truths of `{scene}` / `reference`, one by one", times["bulk"], times["each"]
            )
