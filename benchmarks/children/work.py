"""Prints the seconds and the added peak bytes of one piece of work, with start-up left out."""

import resource
import sys
import time
from collections.abc import Callable
from pathlib import Path

from benchmarks.children.launcher import RSS_UNIT


def _ours(model: str) -> Callable[[], object]:
    from viewer.loaders.log import LoadLog
    from viewer.loaders.obj import load_obj

    return lambda: load_obj(Path(model), LoadLog())


def _gltf(model: str) -> Callable[[], object]:
    from viewer.loaders.gltf import load_gltf
    from viewer.loaders.log import LoadLog

    return lambda: load_gltf(Path(model), LoadLog())


def _trimesh(model: str) -> Callable[[], object]:
    import trimesh

    return lambda: trimesh.load(model)


def _render(output: str, *arguments: str) -> Callable[[], object]:
    from viewer.cli.main import run

    def render(*words: str) -> None:
        if status := run(["render", "-o", output, *words]):
            sys.exit(status)

    # Start-up is the same at every size, and would flatter the ratio.
    render("triangle", "--size", "16x16")
    return lambda: render(*arguments)


def _peak() -> int:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * RSS_UNIT


if __name__ == "__main__":
    kinds: dict[str, Callable[..., Callable[[], object]]] = {
        "load": _ours,
        "gltf": _gltf,
        "trimesh": _trimesh,
        "render": _render,
    }
    work = kinds[sys.argv[1]](*sys.argv[2:])
    before, began = _peak(), time.perf_counter()
    work()
    print([time.perf_counter() - began, _peak() - before])
