"""Per-tap shading against sixteen samples a pixel, on lit materials and cut-outs."""

from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

import viewer
from benchmarks.rows import Row, time_ratio
from benchmarks.shots import load_shot, open_device, pane_job, through
from benchmarks.timing import interleaved

_SPECS = ["footprint:shading=per-tap", "hw-bilinear:ssaa=4"]
_SIZE = (240, 135)


def measure(folder: Path) -> Iterator[Row]:
    for scene in ("sparkle", "armor", "wall", "foliage"):
        found = viewer.compare(scene, filter=_SPECS, view="shaded", size=_SIZE, shimmer=False)
        ours, theirs = (score.psnr_box for score in found.filters)
        assert ours is not None and theirs is not None
        yield Row(
            f"`{scene}`: per-tap's lead on `ssaa=4`", ours - theirs, f"{ours:.1f} - {theirs:.1f}", " dB"
        )
        with ExitStack() as stack:
            device, shot = open_device(stack), load_shot({"source": scene, "size": _SIZE, "view": "shaded"})
            panes = {spec: through(shot, spec).pane.with_look(view="shaded") for spec in _SPECS}
            jobs = {spec: pane_job(stack, device, replace(shot, pane=pane)) for spec, pane in panes.items()}
            times = interleaved(jobs, 15)
        yield time_ratio(f"`{scene}`: per-tap / `ssaa=4`", *(times[spec] for spec in _SPECS))
