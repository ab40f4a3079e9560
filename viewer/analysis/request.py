"""What `compare` is asked to do, checked before anything is loaded."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from viewer.analysis.mask import PIXEL_SETS
from viewer.analysis.truth import truth_pane
from viewer.errors import InputError
from viewer.rendering.materials import SURFACE_VIEWS
from viewer.rendering.panes import Pane, resolve_pane
from viewer.settings.kinds import Choice, Flag
from viewer.settings.options import apply_options, arguments, parse_specs, quote_command
from viewer.settings.records import Look, Settings

DEFAULTS = Settings(look=Look(view="unlit"), size=(640, 360))
DEFAULT_FILTERS = (
    "nearest",
    "bilinear",
    "bicubic",
    "trilinear",
    "aniso",
    "line",
    "ewa",
    "sat",
    "rgss",
    "footprint:pixel-filter=box",
    "footprint:pixel-filter=gaussian",
    "hw-bilinear",
    "hw-trilinear",
    "hw-aniso",
)
# These arrange panes or draw over them, and each filter is scored alone.
UNUSED_OPTIONS = ("versus", "layout", "split", "gain", "error", "wireframe")


@dataclass(frozen=True)
class Request:
    """What to compare, and how."""

    settings: Settings
    panes: tuple[Pane, ...]
    # False for the default filters, which are skipped where they cannot run.
    is_chosen: bool
    truth: Pane
    shimmer: bool
    pixels: str = "interior"

    def command(self, panes: list[Pane]) -> str:
        """The command that scores these panes again."""
        first, *more = (pane.spec for pane in panes)
        words = ["compare", *arguments(replace(self.settings, filter=first, more=tuple(more)))]
        # `arguments` leaves out the defaults of `render`, and these two are not ours.
        if "--size" not in words:
            words += ["--size", "{}x{}".format(*self.settings.size)]
        if "--view" not in words:
            words += ["--view", self.settings.look.view]
        for key, value in self.truth.spec.options:
            words += [f"--{key}", value]
        if self.pixels != "interior":
            words += ["--pixels", self.pixels]
        return quote_command(words if self.shimmer else [*words, "--no-shimmer"])


def read_request(options: Mapping[str, Any]) -> Request:
    rest = dict(options)
    given = (rest.pop(key, None) for key in ("filter", "filters"))
    specs = [spec for value in given if value is not None for spec in parse_specs(value)]
    samples, shimmer = rest.pop("samples", None), Flag().parse("shimmer", rest.pop("shimmer", True))
    if Flag().parse("no_shimmer", rest.pop("no_shimmer", False)):
        shimmer = False
    pixels = Choice(PIXEL_SETS).parse("pixels", rest.pop("pixels", "interior"))
    for name in UNUSED_OPTIONS:
        if name in rest:
            raise InputError(f"compare has no option '{name}': it scores each filter's picture alone")
    settings = apply_options(DEFAULTS, rest)
    panes = tuple(resolve_pane(spec, settings.look) for spec in specs or parse_specs(DEFAULT_FILTERS))
    for look in (settings.look, *(pane.look for pane in panes)):
        if look.view not in SURFACE_VIEWS:
            raise InputError(f"compare scores the unlit or the shaded view, not '{look.view}'")
    return Request(settings, panes, bool(specs), truth_pane(settings.look, samples), shimmer, pixels)
