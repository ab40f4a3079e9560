"""Which panes the settings show, and where each goes."""

import math
from dataclasses import dataclass

from viewer.glsl.filters import load_filter
from viewer.images.rect import Rect
from viewer.rendering.panes import FilterSource, Pane, resolve_pane, switch_filter
from viewer.settings.records import Settings, Spec

DEFAULT_VERSUS = Spec("hw-trilinear")
_GRID_FILTERS = ("nearest", "bilinear-mip", "ewa", "sat", "aniso", "hw-trilinear")
_GRID_PANES = 6


@dataclass(frozen=True)
class Cell:
    """A pane's place: its whole view spans `frame`, of which `shown` is visible."""

    pane: Pane
    frame: Rect
    shown: Rect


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
