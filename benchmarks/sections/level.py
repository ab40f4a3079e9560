"""A game level, in `render` and in the real window, against f3d; and `audit` against `render`."""

from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path

from benchmarks.display import on_own_display
from benchmarks.levels import Level, write_level
from benchmarks.processes import child, in_turns, texelscope
from benchmarks.rows import Row, memory_ratio, time_ratio
from benchmarks.sections.startup import f3d_command, f3d_ratios


def measure(folder: Path) -> Iterator[Row]:
    model = write_level(folder, Level())
    commands = [f3d_command(model, folder), texelscope("render", model, "-o", str(folder / "out.png"))]
    commands.append(texelscope("audit", model))
    with ExitStack() as stack:
        f3d, render, audit, window = in_turns(
            [*commands, [*on_own_display(stack), *child("window", model)]], 2
        )
    yield from f3d_ratios("The level in `render`", render, f3d)
    yield from f3d_ratios("The level in the window", window, f3d)
    yield time_ratio("The level in `audit` / `render`, time", audit.seconds, render.seconds)
    yield memory_ratio("The level in `audit` / `render`, memory", audit.peak, render.peak)
