"""Shader filters' times against the driver's samplers, on the built-in floor."""

from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path

from benchmarks.contenders import FOOTPRINT, STACK
from benchmarks.data import FLOOR
from benchmarks.rows import Row, time_ratio
from benchmarks.shots import load_shot, open_device, pane_job, through
from benchmarks.timing import interleaved

_RACES = (
    (FOOTPRINT.spec("box"), "hw-aniso"),
    (FOOTPRINT.spec("gaussian"), "hw-aniso"),
    (STACK.spec("box"), FOOTPRINT.spec("box")),
    (STACK.spec("gaussian"), FOOTPRINT.spec("gaussian")),
    ("ewa", "hw-aniso"),
    ("aniso", "hw-aniso"),
    ("trilinear", "hw-trilinear"),
)


def measure(folder: Path) -> Iterator[Row]:
    specs = dict.fromkeys(spec for race in _RACES for spec in race)
    with ExitStack() as stack:
        device, shot = open_device(stack), load_shot(FLOOR)
        times = interleaved({spec: pane_job(stack, device, through(shot, spec)) for spec in specs}, 15)
    for ours, theirs in _RACES:
        yield time_ratio(f"`{ours}` / `{theirs}`", times[ours], times[theirs])
