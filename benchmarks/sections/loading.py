"""A large model against trimesh, and the memory of a large texture."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.generated import square_texture, terrain
from benchmarks.processes import child, in_turns, texelscope
from benchmarks.rows import Row, memory_ratio, time_ratio


def measure(folder: Path) -> Iterator[Row]:
    model = terrain(folder, 1_000_000)
    ours, trimesh = in_turns([child("work", "load", model), child("work", "trimesh", model)], 2, whole=False)
    title = "Loading a 1M-triangle OBJ / trimesh, imports left out"
    yield time_ratio(f"{title}, time", ours.seconds, trimesh.seconds, 0.6)
    yield memory_ratio(f"{title}, memory", ours.peak, trimesh.peak, 1)

    (cost,) = in_turns([texelscope("render", square_texture(folder, 8192), "-o", str(folder / "out.png"))], 1)
    yield memory_ratio("Rendering an 8192 x 8192 texture, memory / its texels", cost.peak, 8192 * 8192 * 4, 6)
