"""Quality against texel reads: means over scenes, each filter's curve, and the tables of them."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from statistics import fmean

import numpy as np

from benchmarks.contenders import CONTENDERS, LOWEST_QUALITY
from benchmarks.rows import Point, table
from viewer.analysis.ranking import PIXEL_FILTERS

MEAN = "mean"
# Costs within this ratio count as one, since a bias moves the reads a little.
_SAME_COST = 1.02
Curve = list[tuple[float, float]]  # reads and dB


def on_scene(points: Iterable[Point], scene: str, truth: str) -> dict[str, Point]:
    """By SPEC. The scene `MEAN` is each SPEC's mean over all scenes."""
    found = defaultdict(list)
    for point in points:
        if point.truth == truth and scene in (point.scene, MEAN):
            found[point.spec].append(point)
    means = {}
    for spec, some in found.items():
        reads = [each.reads for each in some if each.reads is not None]
        psnr = fmean(each.psnr for each in some)
        means[spec] = Point(scene, truth, spec, psnr, fmean(reads) if reads else None)
    return means


def curve(points: Iterable[Point], name: str) -> Curve:
    """The settings of one filter that no cheaper setting of it beats, cheapest first."""
    own = [(each.reads, each.psnr) for each in points if each.filter == name and each.reads is not None]
    front: Curve = []
    for reads, psnr in sorted(own, key=lambda pair: (pair[0], -pair[1])):
        if not front or psnr > front[-1][1]:
            if front and reads < front[-1][0] * _SAME_COST:
                reads = front.pop()[0]
            front.append((reads, psnr))
    return front


def best_within(front: Curve, reads: float) -> float:
    """The dB that a curve gives for at most this many reads; minus infinity if it costs more."""
    if not front:
        return -math.inf
    costs, scores = zip(*front, strict=True)
    return float(np.interp(math.log(reads), np.log(costs), scores, left=-math.inf))


def _score(point: Point | None) -> str:
    if point is None:
        return ""
    return f"{point.psnr:.1f} dB" + ("" if point.reads is None else f", {point.reads:.0f} reads")


def _lead(scores: Mapping[str, Point], spec: str) -> list[str]:
    ours = scores[spec]
    theirs, rival = max(
        (best_within(curve(scores.values(), each.name), ours.reads or 1), each.name)
        for each in CONTENDERS
        if not each.is_ours
    )
    return [_score(ours), f"{ours.psnr - theirs:+.1f} on `{rival}`" if math.isfinite(theirs) else "cheapest"]


def _lead_tables(points: Sequence[Point], driver: str) -> Iterator[str]:
    scenes = list(dict.fromkeys(point.scene for point in points))
    for ours in (each for each in CONTENDERS if each.is_ours):
        lines = []
        for truth in ours.grids:
            for scene in [*scenes, MEAN] if len(scenes) > 1 else scenes:
                scores = on_scene(points, scene, truth)
                usual, cheapest = ours.spec(truth), ours.spec(truth, quality=LOWEST_QUALITY)
                lines.append([truth, scene, *_lead(scores, usual), *_lead(scores, cheapest)])
        yield f"`{ours.name}`'s lead in dB on the best rival with no more reads, on {driver}:"
        yield table(["Truth", "Scene", "Default", "Lead", f"`quality={LOWEST_QUALITY}`", "Lead"], lines)


def _defaults_table(by_driver: Mapping[str, Sequence[Point]]) -> str:
    means = [
        (truth, driver, on_scene(points, MEAN, truth))
        for truth in PIXEL_FILTERS
        for driver, points in by_driver.items()
    ]
    lines = (
        [f"`{each.name}`", *(_score(scores.get(each.spec(truth))) for truth, _, scores in means)]
        for each in CONTENDERS
    )
    return table(["Filter", *(f"{truth}, {driver}" for truth, driver, _ in means)], lines)


def point_tables(by_driver: Mapping[str, Sequence[Point]]) -> Iterator[str]:
    """Paragraphs of Markdown."""
    (first, points), *others = by_driver.items()
    yield "Each filter's defaults, as the mean over the scenes:"
    yield _defaults_table(by_driver)
    yield from _lead_tables(points, first)
    known = {(each.scene, each.truth, each.spec): each.psnr for each in points if each.reads is not None}
    for driver, theirs in others:
        gaps = [
            abs(each.psnr - known[key])
            for each in theirs
            if (key := (each.scene, each.truth, each.spec)) in known
        ]
        yield f"On {driver}, shader filters differ by at most {max(gaps):.3f} dB."
