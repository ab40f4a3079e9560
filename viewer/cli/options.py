"""The options that commands share, derived from the settings' declarations."""

from collections.abc import Callable, Collection
from typing import Any, TypeVar

import click

from viewer.cli.usage import Option
from viewer.settings.kinds import Choice, Flag, Number
from viewer.settings.options import apply_options
from viewer.settings.records import (
    MAP_SETTINGS,
    MATERIAL_SETTINGS,
    PANE_SETTINGS,
    PICTURE_SETTINGS,
    Setting,
    Settings,
)

F = TypeVar("F", bound=Callable[..., Any])
# These only arrange several panes in a picture.
LAYOUT_OPTIONS = ("versus", "layout", "split", "gain", "error")
SOURCE_AND_SPEC = (
    "SOURCE is a model, an image, or a built-in scene (by default, floor). A SPEC is a filter's name or a "
    ".glsl file, then any settings for its pane: aniso:max=4,wrap=clamp. `texelscope list` has the names."
)
_MAIN = ("texture", "size", "layout", "view")
_SECTIONS = {
    "Camera and time": ("eye", "target", "up", "fov", "ortho", "time", "frame-rate"),
    "Picture": ("split", "gain", "error", "background", "wireframe"),
    "Sampling, also as key=value in a SPEC": [
        name for name in PANE_SETTINGS if name not in MATERIAL_SETTINGS
    ],
    "Material, also as key=value in a SPEC": MATERIAL_SETTINGS,
    "Maps, each an image or a built-in texture": [setting.name for setting in MAP_SETTINGS.values()],
}


def _section(name: str) -> str:
    titles = (title for title, names in _SECTIONS.items() if name in names and name not in _MAIN)
    return next(titles, "")


def _in_help_order() -> list[Setting]:
    titles = ["", *_SECTIONS]
    settings = (PICTURE_SETTINGS | PANE_SETTINGS).values()
    return sorted(settings, key=lambda setting: titles.index(_section(setting.name)))


def _option(setting: Setting, defaults: Settings) -> Callable[[F], F]:
    record = defaults.look if setting.name in PANE_SETTINGS else defaults
    text = setting.help
    if isinstance(setting.kind, Choice) and setting.kind.metavar == "NAME":
        text += f" One of: {', '.join(setting.kind.values)}."
    if setting not in MAP_SETTINGS.values():
        kind, default = setting.kind, setting.format(getattr(record, setting.attribute))
        limits = f"{kind.low:g} to {kind.high:g}; " if isinstance(kind, Number) else ""
        text += f"  [{limits}default: {default}]"
    shared: dict[str, Any] = {"cls": Option, "section": _section(setting.name), "help": text}
    if isinstance(setting.kind, Flag):
        return click.option(f"--{setting.name}/--no-{setting.name}", default=None, **shared)
    return click.option(f"--{setting.name}", metavar=setting.kind.metavar, **shared)


def picture_options(defaults: Settings, filter_help: str, without: Collection[str] = ()) -> Callable[[F], F]:
    """SOURCE, the filters and every setting. Values stay text, for `settings_from` to check."""

    def decorate(command: F) -> F:
        versus_help = (
            "The right pane; 'hardware' follows the left one with its closest fixed-function mode.  "
            f"[default: {defaults.versus or 'none'}]"
        )
        options: dict[str, Callable[[F], F]] = {
            "source": click.argument("source", required=False),
            "filter": click.option("-f", "--filter", metavar="SPEC", multiple=True, help=filter_help),
            "versus": click.option("--versus", metavar="SPEC", help=versus_help),
            **{each.name: _option(each, defaults) for each in _in_help_order()},
        }
        for name, option in reversed(options.items()):
            command = command if name in without else option(command)
        return command

    return decorate


def settings_from(defaults: Settings, options: dict[str, Any]) -> Settings:
    return apply_options(defaults, {key: value for key, value in options.items() if value not in (None, ())})
