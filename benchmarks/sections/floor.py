"""`footprint`'s error and shimmer on the standard floor."""

from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from statistics import fmean

from benchmarks.data import FLOOR_TEXTURES, sample, standard_floor
from benchmarks.rows import Row
from benchmarks.scoring import score
from benchmarks.shots import footprint, load_shot, open_device

# For each pixel filter: the dB to reach, and the filter to shimmer no more than.
_TARGETS = {"box": (50, "aniso"), "gaussian": (48, "ewa")}


def _finer(pixel_filter: str) -> str:
    return f"{footprint(pixel_filter)},quality=4"


def measure(folder: Path) -> Iterator[Row]:
    shots = [load_shot(standard_floor(sample(texture))) for texture in FLOOR_TEXTURES]
    specs = [*map(footprint, _TARGETS), *map(_finer, _TARGETS), "aniso", "ewa", "hw-aniso"]
    with ExitStack() as stack:
        device = open_device(stack)
        scores = [score(device, shot, specs, moving=True) for shot in shots]
    for name, (decibels, rival) in _TARGETS.items():
        psnr = {spec: fmean(each[spec, name].psnr for each in scores) for spec in specs}
        detail = ", ".join(f"`{spec}` {psnr[spec]:.1f} dB" for spec in (rival, "hw-aniso"))
        detail += f"; with `quality=4`, {psnr[_finer(name)]:.1f} dB"
        yield Row(f"`footprint` against {name}", psnr[footprint(name)], "at least", decibels, detail, " dB")
        ours, theirs = (
            fmean(shimmer for each in scores if (shimmer := each[spec, name].shimmer) is not None)
            for spec in (footprint(name), rival)
        )
        yield Row(
            f"Its shimmer / `{rival}`'s, {name}", ours / theirs, "at most", 1, f"{ours:.5f} / {theirs:.5f}"
        )
