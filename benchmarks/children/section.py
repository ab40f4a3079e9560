"""Runs one section on the driver that this process has, and prints what it found as a line of JSON."""

import importlib
import json
import sys
from dataclasses import asdict
from pathlib import Path
from typing import Any

from benchmarks.rows import Row, Skipped

if __name__ == "__main__":
    name, folder = sys.argv[1:]
    found: dict[str, Any] = {"rows": [], "points": []}
    try:
        for each in importlib.import_module(f"benchmarks.sections.{name}").measure(Path(folder)):
            found["rows" if isinstance(each, Row) else "points"].append(asdict(each))
    except Skipped as reason:
        found["skipped"] = str(reason)
    print(json.dumps(found))
