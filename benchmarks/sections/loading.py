"""A large model against trimesh, and the memory of a large texture."""

from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

from benchmarks.generated import square_texture, terrain
from benchmarks.processes import child, in_turns, texelscope
from benchmarks.rows import Row, Skipped, memory_ratio, time_ratio


def measure(folder: Path) -> Iterator[Row]:
    (cost,) = in_turns([texelscope("render", square_texture(folder, 8192), "-o", str(folder / "out.png"))], 1)
    yield memory_ratio("Rendering an 8192 x 8192 texture, memory / its texels", cost.peak, 8192 * 8192 * 4)

    if not find_spec("trimesh"):
        raise Skipped("trimesh is not installed; it comes with the `bench` extra")
    model = terrain(folder, 1_000_000)
    ours, trimesh = in_turns([child("work", "load", model), child("work", "trimesh", model)], 2, whole=False)
    title = "Loading a 1M-triangle OBJ / trimesh, imports left out"
    yield time_ratio(f"{title}, time", ours.seconds, trimesh.seconds)
    yield memory_ratio(f"{title}, memory", ours.peak, trimesh.peak)
