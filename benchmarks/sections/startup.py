"""From the start of a process to a PNG of a textured model, against f3d."""

from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

from benchmarks.data import ROOT
from benchmarks.processes import child, in_turns, texelscope
from benchmarks.rows import Row, Skipped, memory_ratio, time_ratio


def against_f3d(model: Path, folder: Path) -> Iterator[Row]:
    if not find_spec("f3d"):
        raise Skipped("f3d is not installed; it comes with the `bench` extra")
    source, output = str(model), str(folder / "out.png")
    ours, f3d = in_turns([texelscope("render", source, "-o", output), child("f3d_render", source, output)], 7)
    yield time_ratio(f"`texelscope render {model.name}` / f3d, time", ours.seconds, f3d.seconds)
    yield memory_ratio(f"`texelscope render {model.name}` / f3d, memory", ours.peak, f3d.peak)


def measure(folder: Path) -> Iterator[Row]:
    return against_f3d(ROOT / "models" / "globe.obj", folder)
