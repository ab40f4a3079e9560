"""The options that commands share, derived from the settings' declarations."""

from collections.abc import Callable, Collection
from typing import Any, TypeVar

import click

from viewer.settings.kinds import Choice, Flag
from viewer.settings.options import apply_options
from viewer.settings.records import PANE_SETTINGS, PICTURE_SETTINGS, Setting, Settings

F = TypeVar("F", bound=Callable[..., Any])
# These only arrange several panes in a picture.
LAYOUT_OPTIONS = ("versus", "layout", "split", "gain", "error")


def _option(setting: Setting, defaults: Settings) -> Callable[[F], F]:
    record = defaults.look if setting.name in PANE_SETTINGS else defaults
    text = setting.help
    if isinstance(setting.kind, Choice) and setting.kind.metavar == "NAME":
        text += f" One of: {', '.join(setting.kind.values)}."
    text += f"  [default: {setting.format(getattr(record, setting.attribute))}]"
    if isinstance(setting.kind, Flag):
        return click.option(f"--{setting.name}/--no-{setting.name}", default=None, help=text)
    return click.option(f"--{setting.name}", metavar=setting.kind.metavar, help=text)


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
            **{name: _option(each, defaults) for name, each in (PICTURE_SETTINGS | PANE_SETTINGS).items()},
        }
        for name, option in reversed(options.items()):
            command = command if name in without else option(command)
        return command

    return decorate


def settings_from(defaults: Settings, options: dict[str, Any]) -> Settings:
    return apply_options(defaults, {key: value for key, value in options.items() if value not in (None, ())})
