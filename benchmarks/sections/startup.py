"""From the start of a process to a PNG of Spot, against f3d."""

from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

from benchmarks.data import SPOT, sample
from benchmarks.processes import child, in_turns, texelscope
from benchmarks.rows import Row, Skipped, memory_ratio, time_ratio


def measure(folder: Path) -> Iterator[Row]:
    if not find_spec("f3d"):
        raise Skipped("f3d is not installed; it comes with the `bench` extra")
    spot, output = sample(SPOT), str(folder / "spot.png")
    ours, f3d = in_turns([texelscope("render", spot, "-o", output), child("f3d_render", spot, output)], 7)
    yield time_ratio("`texelscope render spot.obj` / f3d, time", ours.seconds, f3d.seconds, 1)
    yield memory_ratio("`texelscope render spot.obj` / f3d, memory", ours.peak, f3d.peak, 1)
