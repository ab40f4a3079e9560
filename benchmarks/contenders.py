"""The filters that are scored, and the settings that trace each one's curve. Add a filter here."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import product

from viewer.analysis.ranking import PIXEL_FILTERS

# What `footprint` asks for. Its rivals get them too, so that only the filtering differs.
_MATCHED = {"mip-kernel": ["kaiser"], "derivatives": ["ray"]}
# A bias below 0 narrows a rival's kernel, which brings it nearer to the box.
_NARROWED = [0, -0.25, -0.5]
_LONGEST = [2, 4, 8, 16, 32, 64]

Grid = Mapping[str, Iterable[object]]


@dataclass(frozen=True)
class Contender:
    """A filter, and for each truth that it competes for, the grid of settings to try."""

    name: str
    grids: Mapping[str, Grid]
    # One of ours is told which truth to aim at, and has a `quality` that sets its cost.
    is_ours: bool = False

    def spec(self, truth: str, **settings: object) -> str:
        """With no settings, the filter as a user gets it."""
        chosen = {"pixel-filter": truth, **settings} if self.is_ours else settings
        return self.name + (":" if chosen else "") + ",".join(f"{key}={each}" for key, each in chosen.items())

    def specs(self, truth: str) -> list[str]:
        if truth not in self.grids:
            return []
        grid = self.grids[truth]
        tried = (self.spec(truth, **dict(zip(grid, each, strict=True))) for each in product(*grid.values()))
        return list(dict.fromkeys([self.spec(truth), *tried]))


def _for_both(grid: Grid) -> dict[str, Grid]:
    return dict.fromkeys(PIXEL_FILTERS, grid)


LOWEST_QUALITY = 0.25
FOOTPRINT = Contender("footprint", _for_both({"quality": [LOWEST_QUALITY, 0.35, 0.5, 0.7, 1.4, 2]}), True)
STACK = Contender("stack", _for_both({"quality": [LOWEST_QUALITY, 0.5, 0.7, 1.4, 2]}), True)
CONTENDERS = (
    FOOTPRINT,
    STACK,
    Contender(
        "ewa",
        {
            "box": {**_MATCHED, "max": _LONGEST[:-1], "bias": [-0.5, -0.625, -0.75]},
            "gaussian": {**_MATCHED, "max": _LONGEST},
        },
    ),
    Contender(
        "aniso",
        {
            "box": {**_MATCHED, "max": _LONGEST, "bias": _NARROWED},
            "gaussian": {**_MATCHED, "max": _LONGEST, "weights": ["gaussian"]},
        },
    ),
    Contender(
        "line",
        {
            "box": {**_MATCHED, "max": [2, 8, 32], "bias": _NARROWED},
            "gaussian": {**_MATCHED, "max": [2, 8, 32], "bias": [0, 0.25, 0.5]},
        },
    ),
    Contender("trilinear", _for_both({**_MATCHED, "bias": [0, -0.5, -1]})),
    Contender("hw-aniso", _for_both({})),
)
