"""`texelscope tour`."""

from pathlib import Path

import click

from viewer.cli.console import warn
from viewer.cli.progress import progress_bar
from viewer.cli.usage import Command
from viewer.cli.view import show_window
from viewer.errors import InputError
from viewer.settings.kinds import Size
from viewer.settings.records import Settings
from viewer.tour.course import read_course, select
from viewer.tour.lesson import PICTURE_SIZE


@click.command(cls=Command, examples=("tour", "tour trilinear", "tour 5 --export aliasing"))
@click.argument("lesson", required=False)
@click.option("--export", metavar="DIR", help="Write pictures and index.html there, with no display needed.")
@click.option(
    "--size",
    metavar="WxH",
    help="The window's size, or an exported picture's.  [default: {}x{}; exported, {}x{}]".format(
        *Settings().size, *PICTURE_SIZE
    ),
)
def command(lesson: str | None, export: str | None, size: str | None) -> int:
    """Take the guided tour, from its start or from LESSON.

    LESSON is the name or number of a lesson or a chapter: `texelscope list` has them.
    With --export, only that lesson or chapter is written.
    """
    lessons = read_course() if lesson is None else select(read_course(), lesson)
    wanted = None if size is None else Size().parse("size", size)
    if export is None:
        show_window(
            lessons[0].settings_at(wanted or Settings().size),
            watch=True,
            lesson=lessons[0],
            is_size_given=wanted is not None,
        )
        return 0
    if not export:
        raise InputError("--export needs a folder's name")
    from viewer.tour.export import export_tour

    with progress_bar("Exporting") as bar:
        page = export_tour(lessons, Path(export), wanted or PICTURE_SIZE, warn, bar.report)
    click.echo(page)
    return 0
