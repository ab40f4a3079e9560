"""The OpenGL drivers. A process keeps the one that it starts with, so each section runs in its own."""

import json
import re
import subprocess
import time
from dataclasses import dataclass, field
from pathlib import Path

from benchmarks.data import ROOT
from benchmarks.processes import child, output_of
from benchmarks.rows import Point, Row, Skipped

# What to put before a command.
DRIVERS = {"system": [], "mesa25": [str(ROOT / "scripts" / "mesa25")]}


@dataclass
class Result:
    """One section on one driver."""

    section: str
    driver: str
    seconds: float = 0.0
    rows: list[Row] = field(default_factory=list)
    points: list[Point] = field(default_factory=list)
    skipped: str | None = None
    failed: str | None = None


@dataclass(frozen=True)
class Driver:
    label: str
    renderer: str
    prefix: list[str]

    def run(self, section: str, folder: Path) -> Result:
        result, began = Result(section, self.label), time.perf_counter()
        try:
            found = json.loads(output_of([*self.prefix, *child("section", section, str(folder))])[-1])
        except ChildProcessError as error:
            result.failed = str(error)
        else:
            result.rows = [Row(**each) for each in found["rows"]]
            result.points = [Point(**each) for each in found["points"]]
            result.skipped = found.get("skipped")
        result.seconds = round(time.perf_counter() - began, 1)
        return result


def find_driver(name: str) -> Driver:
    prefix = DRIVERS[name]
    try:
        done = subprocess.run([*prefix, *child("driver_name")], cwd=ROOT, capture_output=True, text=True)
    except OSError as error:
        raise Skipped(f"it cannot be started: {error}") from None
    if done.returncode:
        raise Skipped(done.stderr.strip().rpartition("\n")[2] or f"it stopped with status {done.returncode}")
    renderer, version = done.stdout.splitlines()[-2:]
    # Mesa's version tells two llvmpipes apart, and says nothing of a GPU.
    mesa = re.search(r"Mesa \d+\.\d+", version)
    label = mesa[0] if mesa and renderer.startswith("llvmpipe") else renderer
    return Driver(label, f"{renderer}, OpenGL {version}", prefix)
