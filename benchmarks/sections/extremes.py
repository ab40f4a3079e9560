"""`render` with a few huge maps, and with many small meshes, against f3d."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.levels import Level, write_level
from benchmarks.rows import Row
from benchmarks.sections.startup import against_f3d

_LEVELS = {
    "Two materials with 4096² maps": Level(spheres=2, materials=2, side=4096),
    "5,000 small meshes": Level(spheres=5000, side=64, segments=8),
}


def measure(folder: Path) -> Iterator[Row]:
    for title, level in _LEVELS.items():
        yield from against_f3d(Path(write_level(folder, level)), folder, title, turns=2)
