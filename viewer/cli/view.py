"""`texelscope` with no command: the window."""

from pathlib import Path
from typing import Any

import click

from viewer import __version__
from viewer.cli.console import note, warn
from viewer.cli.options import SOURCE_AND_SPEC, F, picture_options, settings_from
from viewer.cli.progress import progress_bar
from viewer.cli.usage import Command
from viewer.errors import NoDisplayError
from viewer.rendering.layouts import DEFAULT_VERSUS
from viewer.settings.kinds import Number
from viewer.settings.records import Look, Settings, Spec
from viewer.tour.lesson import Lesson

DEFAULTS = Settings(filter=Spec("footprint"), versus=DEFAULT_VERSUS, look=Look(palette="safe"))
_UI_SCALE = Number(0.5, 4)


def display_options(command: F) -> F:
    """Gives the command `ui_scale` and `fullscreen`, ready for `show_window`."""
    ui_scale = click.option(
        "--ui-scale",
        metavar="N",
        default="1",
        callback=lambda _, __, text: _UI_SCALE.parse("ui-scale", text),
        help="The size of the window's text and controls.  "
        f"[{_UI_SCALE.low:g} to {_UI_SCALE.high:g}; default: 1]",
    )
    fullscreen = click.option("--fullscreen", is_flag=True, help="Fill the screen; F11 switches.")
    return ui_scale(fullscreen(command))


@click.command(
    cls=Command,
    help=f"See what a texture filter does. With no command, this opens the window.\n\n{SOURCE_AND_SPEC}",
    examples=("model.gltf", "floor -f ewa --versus hardware --layout side", "tour"),
    advice=dict.fromkeys(
        ("-o", "--output", "--animate", "--expect"), "files are written by: texelscope render SOURCE -o FILE"
    ),
)
@picture_options(DEFAULTS, f"The left pane; repeat it for a grid.  [default: {DEFAULTS.filter}]")
@click.option("--watch/--no-watch", default=True, help="Reload files that change.  [default: on]")
@display_options
@click.version_option(
    __version__, "-V", "--version", message="texelscope %(version)s", help="Show the version."
)
def command(watch: bool, ui_scale: float, fullscreen: bool, **options: Any) -> int:
    settings, is_size_given = settings_from(DEFAULTS, options), options["size"] is not None
    show_window(settings, watch, is_size_given=is_size_given, ui_scale=ui_scale, fullscreen=fullscreen)
    return 0


def show_window(
    settings: Settings,
    watch: bool,
    lesson: Lesson | None = None,
    is_size_given: bool = False,
    *,
    course: Path | None = None,
    ui_scale: float = 1.0,
    fullscreen: bool = False,
) -> None:
    """With no display, saves the picture instead."""
    from viewer.window.app import run_window

    is_size_exact = is_size_given or settings.size != DEFAULTS.size
    try:
        run_window(
            settings,
            watch=watch,
            warn=warn,
            is_size_exact=is_size_exact,
            lesson=lesson,
            course=course,
            ui_scale=ui_scale,
            fullscreen=fullscreen,
        )
    except NoDisplayError as reason:
        from viewer.jobs import rendered
        from viewer.output.snapshots import save_screenshot

        with progress_bar("Rendering") as bar, rendered(settings, warn, bar.report, bar.log) as canvas:
            path = save_screenshot(canvas)
        note(f"{reason}, so the picture was saved as {path}")
        click.echo(path)
