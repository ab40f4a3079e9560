"""`render` with ten times the input. Start-up is left out of both time and memory."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.generated import square_texture, terrain
from benchmarks.levels import Level, write_level
from benchmarks.processes import child, in_turns
from benchmarks.rows import Row, memory_ratio, time_ratio


def measure(folder: Path) -> Iterator[Row]:
    # A small picture, so that the triangles and the texels are most of the work.
    small = "--size=320x180"
    cases = {
        "1M / 100k triangles in OBJ": [(terrain(folder, count), small) for count in (1_000_000, 100_000)],
        "1M / 100k triangles in glTF, with normal maps": [
            (write_level(folder, Level(count, 1, 64)), small) for count in (450, 45)
        ],
        "1,000 / 100 materials with 64² maps": [
            (write_level(folder, Level(count, count, 64, 8)), small) for count in (1000, 100)
        ],
        "40 / 4 materials with 1024² maps": [
            (write_level(folder, Level(count, count, 1024, 8)), small) for count in (40, 4)
        ],
        "8192² / 2591² texels": [(square_texture(folder, side), small) for side in (8192, 2591)],
        "4048 x 2277 / 1280 x 720 pixels": [
            ("floor", f"--size={size}") for size in ("4048x2277", "1280x720")
        ],
    }
    for case, pair in cases.items():
        commands = [child("work", "render", str(folder / "out.png"), *words) for words in pair]
        more, less = in_turns(commands, 2, whole=False)
        yield time_ratio(f"{case}, time after start-up", more.seconds, less.seconds)
        yield memory_ratio(f"{case}, memory after start-up", more.peak, less.peak)
