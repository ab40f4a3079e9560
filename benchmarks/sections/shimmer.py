"""`footprint`'s shimmer against that of the usual filter for each truth."""

from collections.abc import Iterator
from pathlib import Path

import viewer
from benchmarks.contenders import FOOTPRINT
from benchmarks.rows import Row

_RIVALS = {"box": "aniso", "gaussian": "ewa"}


def measure(folder: Path) -> Iterator[Row]:
    specs = [*map(FOOTPRINT.spec, _RIVALS), *_RIVALS.values()]
    for scene in ("floor", "globe"):
        scores = dict(zip(specs, viewer.compare(scene, filter=specs, size=(320, 180)).filters, strict=True))
        for truth, rival in _RIVALS.items():
            ours, theirs = (
                getattr(scores[each], f"shimmer_{truth}") for each in (FOOTPRINT.spec(truth), rival)
            )
            title = f"Shimmer on `{scene}`, {truth}: `footprint` / `{rival}`"
            yield Row(title, ours / theirs, f"{ours:.4f} / {theirs:.4f}")
