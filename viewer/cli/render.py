"""`texelscope render`."""

import os
from pathlib import Path
from typing import Any

import click

from viewer.cli.console import note, progress_bar, warn
from viewer.cli.options import picture_options, settings_from
from viewer.errors import InputError
from viewer.jobs import rendered
from viewer.output.pictures import check_output
from viewer.output.snapshots import save_canvas, snapshot
from viewer.settings.kinds import Number
from viewer.settings.records import Settings


@click.command()
@click.option("-o", "--output", metavar="FILE", help="The file to write: .png, .jpg, .webp or .npy.")
@picture_options(Settings(), "The left or only pane; repeat it for a grid.  [default: aniso]")
@click.option("--labels/--no-labels", default=None, help="Names and legends.  [default: with several panes]")
@click.option(
    "--expect", metavar="FILE.png", help="Exit 1 with a difference picture, unless the result is this."
)
@click.option(
    "--tolerance", metavar="X", default="2", help="How far off a channel may be, of 255.  [default: 2]"
)
def command(
    output: str | None, labels: bool | None, expect: str | None, tolerance: str, **options: Any
) -> int:
    """Write a picture, with no display needed."""
    settings = settings_from(Settings(), options)
    allowed = Number(0, 255).parse("tolerance", tolerance)
    if not (output or expect):
        raise InputError("render needs -o FILE, or --expect FILE.png")
    if output:
        check_output(Path(output), settings)
    if expect:
        from viewer.output.expect import load_expected, mismatch

        expected = load_expected(Path(expect))
        if output and os.path.realpath(output) == os.path.realpath(expect):
            raise InputError(f"{output}: the output would overwrite the expected picture")

    with progress_bar("Rendering") as report, rendered(settings, warn, report) as canvas:
        if output:
            save_canvas(canvas, Path(output), labels)
        if not expect:
            return 0
        difference = Path(output or Path(expect).name).with_suffix(".diff.png")
        fault = mismatch(snapshot(canvas, labels), expected, allowed, difference)
    if fault:
        note(f"the picture is not {expect}: {fault}")
    return 1 if fault else 0
