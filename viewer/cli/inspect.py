"""`texelscope inspect`."""

import sys
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

from viewer.analysis.inspection.maps import MAPS, in_numbers, is_color, parse_map
from viewer.analysis.inspection.results import Probe
from viewer.analysis.inspection.run import in_full, inspected, parse_pixel
from viewer.analysis.inspection.steps import shown_bytes, steps
from viewer.cli.console import print_json, warn
from viewer.cli.options import SOURCE_AND_SPEC, picture_options, settings_from
from viewer.cli.progress import progress_bar
from viewer.cli.usage import Command
from viewer.errors import InputError, one_line
from viewer.output.files import check_not_input
from viewer.output.pictures import check_output, save_picture
from viewer.rendering.pane_images import render_shot
from viewer.settings.options import arguments, quote_command
from viewer.settings.records import Settings


def _as_json(probe: Probe) -> dict[str, Any]:
    found = in_full(probe)
    weights, taps = [vars(weight) for weight in found.weights], [vars(tap) for tap in found.taps]
    return vars(found) | {"weights": weights, "taps": taps, "edge": found.edge and asdict(found.edge)}


def _as_lines(probe: Probe) -> Iterator[str]:
    inspection = probe.inspection
    title = "Pixel {},{} of {} under {}".format(*inspection.pixel, probe.shot.scene.name, inspection.filter)
    yield click.style(
        one_line(title + (f", in {inspection.texture}" if inspection.texture else "")), bold=True
    )
    if inspection.maps not in ([], ["base"]):
        yield "Maps, for --map: " + ", ".join(
            name + " (shown)" * (name == inspection.map) for name in inspection.maps
        )
    for number, step in enumerate(steps(probe), 1):
        yield click.style(f"\n{number}. {step.title}", bold=True)
        width = max((len(label) for label, _ in step.colors), default=0)
        for label, color in step.colors:
            red, green, blue = shown_bytes(color, probe.is_raw)
            numbers = in_numbers(probe.role, color, 4)
            numbers += f"  #{red:02x}{green:02x}{blue:02x}" if is_color(probe.role) else ""
            swatch = " " + click.style("  ", bg=(red, green, blue)) if sys.stdout.isatty() else ""
            yield f"   {one_line(label):{width}}  {numbers}{swatch}"
        for line in step.lines:
            yield "   " + one_line(line).replace("\u00d7", "x")


@click.command(
    cls=Command,
    help=f"Explain one pixel: its footprint, its texels and their measured weights.\n\n{SOURCE_AND_SPEC}",
    examples=(
        "inspect floor --pixel 700,300 -f hw-aniso -o lookup.png",
        "inspect wall --pixel 640,360 --map normal",
    ),
)
@click.option("--pixel", metavar="X,Y", required=True, help="The pixel; 0,0 is the top left one.")
@click.option(
    "--map",
    "role",
    metavar="ROLE",
    help=f"The material's map: {', '.join(MAPS)}.  [default: the first that it has]",
)
@picture_options(Settings(), "The filter to inspect.  [default: aniso]", ("layout", "split", "gain", "error"))
@click.option("--json", "as_json", is_flag=True, help="Print JSON, with every weight, in place of the steps.")
@click.option("-o", "--output", metavar="FILE.png", help="Also write a figure, 1920 x 1080.")
def command(pixel: str, role: str | None, as_json: bool, output: str | None, **options: Any) -> int:
    settings = settings_from(Settings(), options)
    if output is not None and check_output(Path(output)) == "NPY":
        raise InputError(f"{output}: the figure must be .png, .jpg or .webp")
    if settings.more:
        raise InputError("inspect explains one filter and compares it with one other; leave out the rest")
    with (
        progress_bar("Inspecting") as bar,
        inspected(settings, parse_pixel(pixel), warn, bar.log, parse_map(role)) as (device, probe),
    ):
        if output is not None:
            check_not_input(Path(output), bar.log.files)
            from viewer.output.figure import inspection_figure

            asked = ["--pixel", pixel, *(("--map", role) if role else ())]
            again = quote_command(["inspect", *arguments(settings), *asked, "-o", output])
            save_picture(inspection_figure(probe, render_shot(device, probe.shot)), Path(output), again)
        # Texels are read back while the device is current, and printed once the bar has gone.
        found = _as_json(probe) if as_json else "\n".join(_as_lines(probe))
    (print_json if as_json else click.echo)(found)
    return 0
