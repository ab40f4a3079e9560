"""The sample files, and the standard floor."""

from pathlib import Path
from typing import Any

from benchmarks.rows import Skipped

ROOT = Path(__file__).resolve().parent.parent
CHECKER, GRAVEL = "floor/checker.png", "floor/gravel.png"
BRICKS = "ambientcg-bricks102/Bricks102_1K-JPG_Color.jpg"
FLOOR_TEXTURES = (CHECKER, GRAVEL, BRICKS)
SPOT = "crane/spot/spot.obj"


def sample(name: str) -> str:
    path = ROOT.parent / "shared" / "data" / name
    if not path.is_file():
        raise Skipped(f"the sample file {name} is not in ../shared/data")
    return str(path.resolve())


def standard_floor(texture: str, **changes: Any) -> dict[str, Any]:
    """As options of `render`."""
    camera = {"eye": "0.3,1,0.2", "target": "1.5,0,-2", "fov": 45}
    return {"source": sample("floor/floor.obj"), "texture": texture, "size": "640x360", **camera, **changes}
