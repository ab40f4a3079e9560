"""`texelscope render`."""

import os
from pathlib import Path
from typing import Any

import click

from viewer import limits
from viewer.cli.console import note, warn
from viewer.cli.options import SOURCE_AND_SPEC, picture_options, settings_from
from viewer.cli.progress import progress_bar
from viewer.cli.usage import Command
from viewer.errors import InputError
from viewer.jobs import filmed, rendered
from viewer.output.files import check_not_input
from viewer.output.pictures import check_output
from viewer.output.snapshots import label_options, save_canvas, snapshot
from viewer.rendering.layouts import layout_of
from viewer.settings.kinds import Number
from viewer.settings.options import render_command
from viewer.settings.records import Settings


def _warn_of_unused(settings: Settings) -> None:
    layout, defaults = layout_of(settings), Settings()
    if settings.more and layout != "grid":
        warn(f"the {layout} layout leaves out {', '.join(map(str, settings.more))}; --layout grid shows all")
    for name, needed in (("split", "wipe"), ("gain", "difference"), ("error", "difference")):
        if layout != needed and getattr(settings, name) != getattr(defaults, name):
            warn(f"--{name} does nothing without --layout {needed}")


def _animate(settings: Settings, output: str, frames: str, duration: str | None, labels: bool | None) -> None:
    from viewer.output.animations import check_animation, save_animation

    count = int(Number(2, limits.ANIMATION_FRAMES, whole=True).parse("animate", frames))
    seconds = None if duration is None else Number(0.001, 3600).parse("duration", duration)
    check_animation(Path(output), settings, count)
    extra = ["--animate", frames, *(["--duration", duration] if duration else []), *label_options(labels)]
    with (
        progress_bar("Rendering") as bar,
        filmed(settings, count, seconds, warn, bar.report, bar.log) as (length, film),
    ):
        check_not_input(Path(output), bar.log.files)
        pictures = [snapshot(canvas, labels) for canvas in film]
        save_animation(pictures, Path(output), length, render_command(settings, output, *extra))


@click.command(
    cls=Command,
    help=f"Write a picture or an animation, with no display needed.\n\n{SOURCE_AND_SPEC}",
    examples=(
        "render model.obj -f aniso:max=4 --versus hw-aniso:max=4 -o model.png",
        "render floor -f nearest --versus trilinear --animate 12 --duration 0.5 -o shimmer.webp",
        "render crate --expect expected.png",
    ),
)
@click.option("-o", "--output", metavar="FILE", help="The file to write: .png, .jpg, .webp or .npy.")
@picture_options(Settings(), "The left or only pane; repeat it for a grid.  [default: aniso]")
@click.option("--labels/--no-labels", default=None, help="Names and legends.  [default: with several panes]")
@click.option(
    "--expect", metavar="FILE.png", help="Exit 1 with a difference picture, unless the result is this."
)
@click.option(
    "--tolerance", metavar="X", default="2", help="How far off a channel may be, of 255.  [default: 2]"
)
@click.option("--animate", metavar="FRAMES", help="Write the scene's motion as .gif, .webp, .png or .apng.")
@click.option(
    "--duration", metavar="SECONDS", help="How much of the motion, from --time.  [default: one period]"
)
def command(
    output: str | None,
    labels: bool | None,
    expect: str | None,
    tolerance: str,
    animate: str | None,
    duration: str | None,
    **options: Any,
) -> int:
    settings = settings_from(Settings(), options)
    allowed = Number(0, 255).parse("tolerance", tolerance)
    _warn_of_unused(settings)
    if animate is not None:
        if expect:
            raise InputError("--expect checks one picture, so it cannot go with --animate")
        if not output:
            raise InputError("--animate needs -o FILE: .gif, .webp, .png or .apng")
        _animate(settings, output, animate, duration, labels)
        return 0
    if duration is not None:
        raise InputError("--duration needs --animate FRAMES")
    if output and Path(output).suffix.lower() in (".gif", ".apng"):
        raise InputError(
            f"{output}: an animation needs --animate FRAMES; a still is .png, .jpg, .webp or .npy"
        )
    if not (output or expect):
        raise InputError("render needs -o FILE, or --expect FILE.png")
    if output:
        check_output(Path(output), settings)
    if expect:
        from viewer.output.expect import load_expected, mismatch

        expected = load_expected(Path(expect))
        if output and os.path.realpath(output) == os.path.realpath(expect):
            raise InputError(f"{output}: the output would overwrite the expected picture")

    with progress_bar("Rendering") as bar, rendered(settings, warn, bar.report, bar.log) as canvas:
        if (settings.eye or settings.target) and not canvas.linear().any():
            warn("the picture is empty; check --eye and --target")
        if output:
            check_not_input(Path(output), bar.log.files)
            save_canvas(canvas, Path(output), labels)
        if not expect:
            return 0
        difference = Path(output or Path(expect).name).with_suffix(".diff.png")
        fault = mismatch(snapshot(canvas, labels), expected, allowed, difference)
    if fault:
        note(f"the picture is not {expect}: {fault}")
    return 1 if fault else 0
