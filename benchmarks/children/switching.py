"""Switches the window's scene, texture and filter; prints GL objects and resident bytes after each lap."""

import json
import os
import sys
from pathlib import Path
from typing import Any

from benchmarks.glnames import count_objects
from viewer.gpu.headless import headless_device
from viewer.settings.records import Settings, Spec
from viewer.window.state.heap import share_one_heap
from viewer.window.state.session import Session

LAP = 25
_FILTERS = ("aniso", "hw-trilinear", "sat", "ewa", "bicubic", "hw-aniso", "trilinear", "nearest")


def lap_of(session: Session) -> list[dict[str, Any]]:
    """Every lap is the same, so the caches hold the same things at the end of each."""
    choices: list[tuple[str, list[Any]]] = [
        ("source", session.catalogue.sources),
        ("texture", session.catalogue.textures),
        ("filter", [Spec(name) for name in _FILTERS]),
    ]
    steps = (divmod(step, 3) for step in range(LAP))
    return [{choices[kind][0]: choices[kind][1][turn % len(choices[kind][1])]} for turn, kind in steps]


def switch(session: Session, change: dict[str, Any]) -> None:
    if not session.change(**change):
        sys.exit(f"the window refused {change}")
    while session.load or session.is_drawing:
        session.wait_for_load(30)
        session.tick()


def main(laps: int) -> None:
    # The window's own first step.
    share_one_heap()
    with headless_device() as device:
        session = Session(device, Settings(size=(320, 180)), watch=False, warn=lambda _: None)
        for _ in range(laps):
            for change in lap_of(session):
                switch(session, change)
            pages = int(Path("/proc/self/statm").read_text().split()[1])
            print(json.dumps([sum(count_objects(device.ctx).values()), pages * os.sysconf("SC_PAGE_SIZE")]))


if __name__ == "__main__":
    main(int(sys.argv[1]))
