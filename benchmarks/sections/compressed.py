"""A million triangles in meshopt and in Draco, against the plain glTF."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.glb import terrains
from benchmarks.processes import child, in_turns, texelscope
from benchmarks.rows import Row, time_ratio


def measure(folder: Path) -> Iterator[Row]:
    models = terrains(folder, 1_000_000)
    output = ("--size", "320x180", "-o", str(folder / "out.png"))
    for title, commands, whole in (
        ("the whole `render`", [texelscope("render", model, *output) for model in models.values()], True),
        ("the load alone", [child("work", "gltf", model) for model in models.values()], False),
    ):
        costs = dict(zip(models, in_turns(commands, 3, whole), strict=True))
        plain = costs.pop("plain")
        for kind, cost in costs.items():
            yield time_ratio(f"1M triangles in {kind} / plain glTF, {title}", cost.seconds, plain.seconds)
