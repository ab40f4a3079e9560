"""The scene that is timed, and the optional sample files."""

from pathlib import Path

from benchmarks.rows import Skipped

ROOT = Path(__file__).resolve().parent.parent
FLOOR = {"source": "floor", "size": "640x360"}


def sample(name: str) -> str:
    path = ROOT.parent / "shared" / "data" / name
    if not path.is_file():
        raise Skipped(f"the sample file {name} is not in ../shared/data")
    return str(path.resolve())
