"""The colours of the views that show a quantity. The shaders and the drawn legends both use these."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Legend:
    title: str
    labels: tuple[str, ...]
    colors: tuple[tuple[int, int, int], ...]  # sRGB

    def as_uniform(self) -> np.ndarray:
        return np.array(self.colors) / 255


def _legend(title: str, labels: list[str], colors: str) -> Legend:
    triples = tuple((c[0], c[1], c[2]) for c in map(bytes.fromhex, colors.split()))
    return Legend(title, (*labels[:-1], f"{labels[-1]}+"), triples)


# Neighbours differ in lightness as well as hue, so that they part for colour-blind readers too.
_LEVELS = _legend(
    "mip level",
    [str(level) for level in range(13)],
    "27408f 2f8fd8 4fd6c2 2f9e4f d3e34a f2a030 d9442f 8f1d5a e070c8 7a4fd0 c9c2ff 77808c ffffff",
)
LEGENDS = {
    "mip-level": _LEVELS,
    "mip-level-nearest": _LEVELS,
    "reads": _legend(
        "texels read (grey: hidden in the hardware)",
        [f"{1 << n}" for n in range(10)],
        "140b3a 3b1f7a 33509e 1f80a8 1fab94 62c95a c9dc3a f9b233 f2622e ffe9e0",
    ),
    "anisotropy": _legend(
        "long : short", [f"{1 << n}" for n in range(7)], "1d2b53 24609e 1fa39a 8fd14f f7d23e f2762e ffe9e0"
    ),
}
