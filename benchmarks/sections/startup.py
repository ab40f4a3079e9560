"""From the start of a process to a PNG of a textured model, against f3d."""

from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

from benchmarks.data import ROOT
from benchmarks.processes import Cost, child, in_turns, texelscope
from benchmarks.rows import Row, Skipped, memory_ratio, time_ratio


def f3d_command(model: str, folder: Path) -> list[str]:
    if not find_spec("f3d"):
        raise Skipped("f3d is not installed; it comes with the `bench` extra")
    return child("f3d_render", model, str(folder / "out.png"))


def f3d_ratios(title: str, ours: Cost, f3d: Cost) -> Iterator[Row]:
    yield time_ratio(f"{title} / f3d, time", ours.seconds, f3d.seconds)
    yield memory_ratio(f"{title} / f3d, memory", ours.peak, f3d.peak)


def against_f3d(model: Path, folder: Path, title: str = "", turns: int = 7) -> Iterator[Row]:
    render = texelscope("render", str(model), "-o", str(folder / "out.png"))
    ours, f3d = in_turns([render, f3d_command(str(model), folder)], turns)
    return f3d_ratios(title or f"`texelscope render {model.name}`", ours, f3d)


def measure(folder: Path) -> Iterator[Row]:
    return against_f3d(ROOT / "models" / "globe.obj", folder)
