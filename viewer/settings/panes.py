"""From settings to the panes that they show, and where each goes."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

from viewer.errors import InputError, unknown
from viewer.settings.filters import Filter, load_filter
from viewer.settings.records import MAP_SWITCHES, PANE_SETTINGS, PICTURE_SETTINGS, Look, Settings, Spec

FilterSource = Callable[[str], Filter]
DEFAULT_VERSUS = Spec("hw-trilinear")
_GRID_FILTERS = ("nearest", "bilinear-mip", "ewa", "sat", "aniso", "hw-trilinear")
_GRID_PANES = 6


class Rect(NamedTuple):
    """In pixels, from the top left."""

    x: int
    y: int
    width: int
    height: int

    def contains(self, x: float, y: float) -> bool:
        return self.x <= x < self.x + self.width and self.y <= y < self.y + self.height

    def covers(self, other: "Rect") -> bool:
        last = other.x + other.width - 1, other.y + other.height - 1
        return self.contains(other.x, other.y) and self.contains(*last)


@dataclass(frozen=True)
class Pane:
    """A SPEC with everything looked up and checked."""

    spec: Spec
    filter: Filter
    parameters: tuple[tuple[str, Any], ...]
    look: Look

    def parameter(self, name: str, default: Any = None) -> Any:
        return dict(self.parameters).get(name, default)

    @property
    def repeats(self) -> int:
        """How many draws are averaged."""
        return max(self.parameter(self.filter.tags.get("repeat", ""), 1), 1)

    def with_look(self, **changes: Any) -> "Pane":
        return replace(self, look=replace(self.look, **changes))

    @property
    def label(self) -> str:
        return str(Spec(Path(self.spec.name).name, self.spec.options))


@dataclass(frozen=True)
class Cell:
    """A pane's place: its whole view spans `frame`, of which `shown` is visible."""

    pane: Pane
    frame: Rect
    shown: Rect


def resolve_pane(spec: Spec, shared: Look, filters: FilterSource = load_filter) -> Pane:
    if spec.name == "hardware":
        raise InputError(
            "'hardware' follows another pane, so it goes after --versus; or name one, as hw-aniso"
        )
    chosen = filters(spec.name)
    parameters = {name: parameter.default for name, parameter in chosen.parameters.items()}
    own = {}
    for key, value in spec.options:
        if key in chosen.parameters:
            parameters[key] = chosen.parameters[key].parse(value)
        elif key in PANE_SETTINGS:
            own[PANE_SETTINGS[key].attribute] = PANE_SETTINGS[key].parse(value)
        elif key in PICTURE_SETTINGS:
            switch = f"; one pane does without by {MAP_SWITCHES[key]}=off" if key in MAP_SWITCHES else ""
            raise InputError(f"'{spec}': {key} holds for every pane, as the option --{key}{switch}")
        else:
            raise unknown(f"{spec.name} setting", key, [*chosen.parameters, *PANE_SETTINGS])
    look = replace(shared, **own)
    look = replace(
        look,
        derivatives=look.derivatives or chosen.tags.get("derivatives", "screen"),
        mip_kernel=look.mip_kernel or chosen.tags.get("mip-kernel", "box"),
    )
    if chosen.is_truth:
        # The truth has no mip levels to choose from and does its own sampling.
        look = replace(look, derivatives="screen", mip_kernel="box", bias=0.0, level=None, ssaa=1)
    return Pane(spec, chosen, tuple(parameters.items()), look)


def switch_filter(spec: Spec, name: str, filters: FilterSource = load_filter) -> Spec:
    """`spec` with another filter, keeping its pane settings and the parameters that still apply."""
    parameters = filters(name).parameters

    def applies(key: str, value: str) -> bool:
        try:
            (parameters.get(key) or PANE_SETTINGS[key]).parse(value)
        except (KeyError, ValueError):
            return False
        return True

    return Spec(name, tuple(option for option in spec.options if applies(*option)))


def right_spec(settings: Settings, filters: FilterSource = load_filter) -> Spec:
    """The right pane's SPEC, with `hardware` replaced by the mode that follows the left pane."""
    spec = settings.versus or DEFAULT_VERSUS
    if spec.name != "hardware":
        return spec
    left = filters(settings.filter.name)
    twin = switch_filter(settings.filter, left.name if left.is_hardware else left.twin, filters)
    for key, value in spec.options:
        twin = twin.with_option(key, value)
    return twin


def layout_of(settings: Settings) -> str:
    return settings.layout or ("grid" if settings.more else "wipe" if settings.versus else "single")


def _specs(settings: Settings, filters: FilterSource) -> list[Spec]:
    layout = layout_of(settings)
    if layout == "single":
        return [settings.filter]
    specs = [settings.filter, right_spec(settings, filters)]
    if layout != "grid":
        return specs
    if settings.more:
        return [*specs, *settings.more]
    return [*specs, *(Spec(name) for name in _GRID_FILTERS if Spec(name) not in specs)][:_GRID_PANES]


def arrange(settings: Settings, filters: FilterSource = load_filter) -> tuple[Cell, ...]:
    """The cells, left pane first. Those of the difference layout lie on top of each other."""
    panes = [resolve_pane(spec, settings.look, filters) for spec in _specs(settings, filters)]
    layout = layout_of(settings)
    width, height = settings.size
    whole = Rect(0, 0, width, height)
    if layout == "single" and settings.versus:
        # A mistake in a hidden pane is still a mistake.
        resolve_pane(right_spec(settings, filters), settings.look, filters)
    if layout in ("single", "difference"):
        return tuple(Cell(pane, whole, whole) for pane in panes)
    if layout == "wipe":
        split = round(settings.split * width)
        parts = Rect(0, 0, split, height), Rect(split, 0, width - split, height)
        return tuple(Cell(pane, whole, part) for pane, part in zip(panes, parts, strict=True))
    columns = len(panes) if len(panes) <= 3 else math.ceil(math.sqrt(len(panes)))
    rows = math.ceil(len(panes) / columns)
    # Equal frames, so that the same pixel of each sees the same point; the last ones may be cropped.
    across, down = math.ceil(width / columns), math.ceil(height / rows)
    cells = []
    for index, pane in enumerate(panes):
        x, y = index % columns * across, index // columns * down
        shown = Rect(x, y, max(min(across, width - x), 0), max(min(down, height - y), 0))
        cells.append(Cell(pane, Rect(x, y, across, down), shown))
    return tuple(cells)
