"""Several filters against one ground truth, as `compare` scores them."""

from collections.abc import Iterator, Mapping
from contextlib import ExitStack
from dataclasses import replace
from typing import Any

from benchmarks.contenders import CONTENDERS
from benchmarks.rows import Point
from benchmarks.shots import UNLIT, load_shot, open_device, through
from viewer.analysis import metrics
from viewer.analysis.costs import mean_reads
from viewer.analysis.ranking import PIXEL_FILTERS
from viewer.analysis.truth import find_truth, truth_pane
from viewer.rendering.pane_images import render_shot


def score_contenders(scenes: Mapping[str, Mapping[str, Any]]) -> Iterator[Point]:
    """Every setting of every contender, on scenes that are given as options of `render`."""
    for scene, options in scenes.items():
        with ExitStack() as stack:
            device, shot = open_device(stack), load_shot(options)
            device.show(shot.scene)
            truth = find_truth(device, replace(shot, pane=truth_pane(UNLIT.look)), False, lambda _: None)
            for name in PIXEL_FILTERS:
                for spec in (spec for contender in CONTENDERS for spec in contender.specs(name)):
                    each = through(shot, spec)
                    drawn = metrics.encoded(render_shot(device, each), is_raw=False)
                    psnr = metrics.psnr(metrics.error(drawn, truth.stills[name]), truth.scored)
                    yield Point(scene, name, spec, psnr, mean_reads(device, each, truth.scored))
