"""Filters against their hardware rivals on the standard floor, as the mean time over its textures."""

from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from statistics import fmean

from benchmarks.data import FLOOR_TEXTURES, sample, standard_floor
from benchmarks.rows import Row, time_ratio
from benchmarks.shots import footprint, load_shot, open_device, pane_job, through
from benchmarks.timing import interleaved

_RACES = (
    (footprint("box"), "hw-aniso", 0.6),
    (footprint("gaussian"), "hw-aniso", 0.6),
    ("trilinear", "hw-trilinear", 2.2),
    ("aniso", "hw-aniso", 0.5),
)


def measure(folder: Path) -> Iterator[Row]:
    specs = dict.fromkeys(spec for race in _RACES for spec in race[:2])
    times = []
    for texture in FLOOR_TEXTURES:
        shot = load_shot(standard_floor(sample(texture)))
        with ExitStack() as stack:
            device = open_device(stack)
            times.append(interleaved({s: pane_job(stack, device, through(shot, s)) for s in specs}, 15))
    mean = {spec: fmean(each[spec] for each in times) for spec in specs}
    for ours, theirs, target in _RACES:
        yield time_ratio(f"`{ours}` / `{theirs}`", mean[ours], mean[theirs], target)
