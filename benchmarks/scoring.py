"""Several filters against one ground truth, as `compare` scores them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from benchmarks.shots import UNLIT, through
from viewer.analysis import metrics
from viewer.analysis.camera_move import crop
from viewer.analysis.ranking import PIXEL_FILTERS
from viewer.analysis.truth import find_truth, truth_pane
from viewer.gpu.device import Device
from viewer.rendering.draws import Shot
from viewer.rendering.pane_images import prepare, render_shot


class Quality(NamedTuple):
    psnr: float
    shimmer: float | None


def score(device: Device, shot: Shot, specs: Sequence[str], moving: bool) -> dict[tuple[str, str], Quality]:
    """By SPEC and pixel filter."""
    device.show(shot.scene)
    shots = {spec: through(shot, spec) for spec in specs}
    # A filter that does not compile should not have to wait for the truth.
    for each in shots.values():
        prepare(device, each)
    truth = find_truth(device, replace(shot, pane=truth_pane(UNLIT.look)), moving, lambda _: None)
    scores = {}
    for spec, each in shots.items():
        still = metrics.encoded(render_shot(device, each), is_raw=False)
        moved = [
            metrics.encoded(render_shot(device, replace(each, camera=camera), truth.watched), is_raw=False)
            for camera in truth.cameras
        ]
        for name in PIXEL_FILTERS:
            first = metrics.error(still, truth.stills[name])
            later = [metrics.error(*pair) for pair in zip(moved, truth.moved[name], strict=True)]
            shimmer = metrics.shimmer([crop(first, truth.watched), *later], truth.always_scored)
            scores[spec, name] = Quality(metrics.psnr(first, truth.scored), shimmer)
    return scores
