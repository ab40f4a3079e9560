"""Quality and start-up on a model that is not the project's own: Keenan Crane's Spot."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.data import sample
from benchmarks.rows import Point, Row
from benchmarks.scoring import score_contenders
from benchmarks.sections.startup import against_f3d


def measure(folder: Path) -> Iterator[Point | Row]:
    spot = sample("crane/spot/spot.obj")
    yield from score_contenders({"Spot": {"source": spot, "size": "320x180"}})
    yield from against_f3d(Path(spot), folder)
