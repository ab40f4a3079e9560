"""`texelscope` with no command: the window."""

from typing import Any

import click

from viewer.cli.console import note, warn
from viewer.cli.options import picture_options, settings_from
from viewer.errors import NoDisplayError
from viewer.settings.panes import DEFAULT_VERSUS
from viewer.settings.records import Settings, Spec
from viewer.tour.course import Lesson

DEFAULTS = Settings(filter=Spec("footprint"), versus=DEFAULT_VERSUS)


@click.command()
@picture_options(DEFAULTS, f"The left pane; repeat it for a grid.  [default: {DEFAULTS.filter}]")
@click.option("--watch/--no-watch", default=True, help="Reload files that change.  [default: on]")
def command(watch: bool, **options: Any) -> int:
    """Open the window on SOURCE: a built-in scene, a model or an image.

    A SPEC is a filter's name or a .glsl file, with options for its pane: aniso:max=4,wrap=clamp.
    """
    show_window(settings_from(DEFAULTS, options), watch)
    return 0


def show_window(settings: Settings, watch: bool, lesson: Lesson | None = None) -> None:
    """With no display, saves the picture instead."""
    from viewer.window.app import run_window

    try:
        run_window(settings, watch=watch, warn=warn, lesson=lesson)
    except NoDisplayError as reason:
        from viewer.jobs import rendered
        from viewer.output.snapshots import save_screenshot

        with rendered(settings, warn) as canvas:
            path = save_screenshot(canvas)
        note(f"{reason}, so the picture was saved as {path}")
        click.echo(path)
