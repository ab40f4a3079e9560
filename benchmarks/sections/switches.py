"""Growth over 200 switches of scene, texture and filter."""

import json
from collections.abc import Iterator
from pathlib import Path

from benchmarks.children.switching import LAP
from benchmarks.processes import child, output_of
from benchmarks.rows import Row, Skipped

# The caches are full after one lap; two more let the allocator settle.
_FILLING_LAPS = 3
_SWITCHES = 200


def measure(folder: Path) -> Iterator[Row]:
    if not Path("/proc/self/statm").exists():
        raise Skipped("it needs Linux")
    lines = output_of(child("switching", str(_FILLING_LAPS + _SWITCHES // LAP)))
    objects, resident = zip(*map(json.loads, lines[_FILLING_LAPS - 1 :]), strict=True)
    title = f"{_SWITCHES} switches after the first {_FILLING_LAPS * LAP}, growth in"
    yield Row(f"{title} GL objects", objects[-1] - objects[0], f"{objects[0]} to {objects[-1]}")
    detail = f"MiB every {LAP} switches: {', '.join(str(each >> 20) for each in resident)}"
    growth = 100 * (resident[-1] / resident[0] - 1)
    yield Row(f"{title} memory", growth, detail, "%")
