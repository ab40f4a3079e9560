"""Our filters' shimmer against that of the usual filter for each truth."""

from collections.abc import Iterator
from itertools import product
from pathlib import Path

import viewer
from benchmarks.contenders import FOOTPRINT, STACK
from benchmarks.rows import Row

_RIVALS = {"box": "aniso", "gaussian": "ewa"}


def measure(folder: Path) -> Iterator[Row]:
    races = list(product((FOOTPRINT, STACK), _RIVALS))
    specs = [*(contender.spec(truth) for contender, truth in races), *_RIVALS.values()]
    for scene in ("floor", "globe"):
        scores = dict(zip(specs, viewer.compare(scene, filter=specs, size=(320, 180)).filters, strict=True))
        for contender, truth in races:
            rival = _RIVALS[truth]
            ours, theirs = (
                getattr(scores[each], f"shimmer_{truth}") for each in (contender.spec(truth), rival)
            )
            title = f"Shimmer on `{scene}`, {truth}: `{contender.name}` / `{rival}`"
            yield Row(title, ours / theirs, f"{ours:.4f} / {theirs:.4f}")
