"""The standard floor, on which our filters were tuned: their scores here are no evidence for them."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.data import sample
from benchmarks.rows import Point
from benchmarks.scoring import score_contenders

_CAMERA = {"eye": "0.3,1,0.2", "target": "1.5,0,-2", "fov": 45, "size": "640x360"}
_TEXTURES = {
    "checker": "floor/checker.png",
    "gravel": "floor/gravel.png",
    "bricks": "ambientcg-bricks102/Bricks102_1K-JPG_Color.jpg",
}


def measure(folder: Path) -> Iterator[Point]:
    floor = {"source": sample("floor/floor.obj"), **_CAMERA}
    return score_contenders({name: {**floor, "texture": sample(file)} for name, file in _TEXTURES.items()})
