"""`texelscope tour`."""

import os
from pathlib import Path

import click

from viewer.cli.console import warn
from viewer.cli.progress import progress_bar
from viewer.cli.usage import Command
from viewer.cli.view import display_options, show_window
from viewer.errors import InputError
from viewer.settings.kinds import Size
from viewer.settings.records import Settings
from viewer.tour.course import read_course, select
from viewer.tour.lesson import PICTURE_SIZE


def _is_course(word: str) -> bool:
    """A folder does not hide the built-in lesson of its name: exports are often called after one."""
    if word.lower().endswith(".toml") or "/" in word or os.sep in word:
        return True
    names = (
        name
        for each in read_course()
        for name in (each.name, each.chapter.name, each.number, str(each.chapter.number))
    )
    return os.path.isdir(word) and word.lower().lstrip("0") not in names  # noqa: PTH112 (Path.is_dir can raise)


@click.command(
    cls=Command, examples=("tour", "tour trilinear", "tour 5 --export aliasing", "tour my-lessons.toml")
)
@click.argument("first", metavar="[FILE.toml|FOLDER]", required=False)
@click.argument("lesson", required=False)
@click.option("--export", metavar="DIR", help="Write pictures and index.html there, with no display needed.")
@click.option("--lossless", is_flag=True, help="Export every pixel exactly, in about five times the bytes.")
@click.option(
    "--size",
    metavar="WxH",
    help="The window's size, or an exported picture's.  [default: {}x{}; exported, {}x{}]".format(
        *Settings().size, *PICTURE_SIZE
    ),
)
@display_options
def command(
    first: str | None,
    lesson: str | None,
    export: str | None,
    lossless: bool,
    size: str | None,
    ui_scale: float,
    fullscreen: bool,
) -> int:
    """Take the guided tour, from its start or from LESSON.

    LESSON is the name or number of a lesson or a chapter: `texelscope list` has them.
    Given a file or a folder of your own lessons, it runs those.
    With --export, only that lesson or chapter is written.
    """
    course = Path(first) if first is not None and (lesson is not None or _is_course(first)) else None
    word, whole = lesson if course else first, read_course(course)
    lessons = whole if word is None else select(whole, word)
    wanted = None if size is None else Size().parse("size", size)
    if export is None:
        show_window(
            lessons[0].settings_at(wanted or Settings().size),
            watch=True,
            lesson=lessons[0],
            is_size_given=wanted is not None,
            course=course,
            ui_scale=ui_scale,
            fullscreen=fullscreen,
        )
        return 0
    if not export:
        raise InputError("--export needs a folder's name")
    from viewer.tour.export import export_tour

    with progress_bar("Exporting") as bar:
        page = export_tour(lessons, Path(export), wanted or PICTURE_SIZE, warn, bar.report, lossless)
    click.echo(page)
    return 0
