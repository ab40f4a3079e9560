"""Quality against texel reads, on built-in scenes that played no part in fitting any filter."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.rows import Point
from benchmarks.scoring import score_contenders

SCENES = {
    "floor": {"source": "floor"},
    "rolled text": {"source": "floor", "texture": "text", "up": "0.5,1,0"},
    "corridor": {"source": "corridor"},
    "colonnade": {"source": "colonnade"},
    "crate": {"source": "crate"},
    "globe": {"source": "globe"},
}


def measure(folder: Path) -> Iterator[Point]:
    return score_contenders({name: {**options, "size": "320x180"} for name, options in SCENES.items()})
