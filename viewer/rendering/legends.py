"""The colours of the views that show a quantity. The shaders and the drawn legends both use these."""

from dataclasses import dataclass, replace

import numpy as np

from viewer.settings.records import Look


@dataclass(frozen=True)
class Legend:
    title: str
    labels: tuple[str, ...]
    colors: tuple[tuple[int, int, int], ...]  # sRGB

    def as_uniform(self) -> np.ndarray:
        return np.array(self.colors) / 255


def _colors(digits: str) -> tuple[tuple[int, int, int], ...]:
    return tuple((c[0], c[1], c[2]) for c in map(bytes.fromhex, digits.split()))


def _legend(title: str, labels: list[str], colors: str) -> Legend:
    return Legend(title, (*labels[:-1], f"{labels[-1]}+"), _colors(colors))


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
# These borrow another's colours.
_LIKE = {
    "mip-level-finest": ("mip-level", "finest level read of each texture", _LEVELS.labels),
    "density": ("mip-level", "texels a unit", (*(f"{2 << n}" for n in range(9)), "1k", "2k", "4k", "8k+")),
    "stretch": ("anisotropy", "a texel's length : width", ("1", "1.4", "2", "2.8", "4", "5.7", "8+")),
}
# Without red-green vision there is only lightness, and blue against yellow. These go round that plane.
_SAFE_COLORS = {
    _LEVELS: "072985 3383ee 8fd8f9 fbf3b0 f7c520 c86018 76240e 3c1344 9d5f96 dd9e8e 2020f0 0f0b06 fffffc",
    LEGENDS["reads"]: "0c0826 281579 2a59e5 42a1f2 93cadf f8f0a0 ffc814 d16b1d 892216 fffff7",
    LEGENDS["anisotropy"]: "141c50 2850d0 58b0f0 d0ecd8 ffd82b ca621e 701212",
}
_SAFE = {legend: replace(legend, colors=_colors(digits)) for legend, digits in _SAFE_COLORS.items()}
for _view, (_other, _title, _labels) in _LIKE.items():
    LEGENDS[_view] = Legend(_title, _labels, LEGENDS[_other].colors)
    _SAFE[LEGENDS[_view]] = Legend(_title, _labels, _SAFE[LEGENDS[_other]].colors)


def legend_of(look: Look) -> Legend | None:
    legend = LEGENDS.get(look.view)
    return _SAFE[legend] if legend and look.palette == "safe" else legend
