"""`texelscope inspect`."""

from pathlib import Path
from typing import Any

import click

from viewer.analysis.inspection.results import Probe
from viewer.analysis.inspection.run import in_full, inspected, parse_pixel
from viewer.analysis.inspection.steps import shown_bytes, steps
from viewer.cli.console import print_json, warn
from viewer.cli.options import picture_options, settings_from
from viewer.errors import InputError, one_line
from viewer.output.pictures import check_output, save_picture
from viewer.rendering.panes import render_shot
from viewer.settings.options import arguments, quote_command
from viewer.settings.records import Settings


def _print_steps(probe: Probe) -> None:
    facts, is_raw = probe.facts, probe.shot.pane.look.color_space == "raw"
    title = f"Pixel {facts.pixel[0]},{facts.pixel[1]} of {probe.shot.scene.name} under {facts.filter}"
    click.secho(one_line(title + (f", in {facts.texture}" if facts.texture else "")), bold=True)
    for number, step in enumerate(steps(probe), 1):
        click.secho(f"\n{number}. {step.title}", bold=True)
        width = max((len(label) for label, _ in step.colors), default=0)
        for label, color in step.colors:
            red, green, blue = shown_bytes(color, is_raw)
            numbers = " ".join(f"{value:.4f}" for value in color)
            swatch = click.style("  ", bg=(red, green, blue))
            click.echo(
                f"   {one_line(label):{width}}  {numbers}  #{red:02x}{green:02x}{blue:02x} {swatch}".rstrip()
            )
        for line in step.lines:
            click.echo("   " + one_line(line).replace("\u00d7", "x"))


@click.command()
@picture_options(Settings(), "The filter to inspect.  [default: aniso]", ("layout", "split", "gain", "error"))
@click.option("--pixel", metavar="X,Y", required=True, help="The pixel; 0,0 is the top left one.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON, with every weight, in place of the steps.")
@click.option("-o", "--output", metavar="FILE.png", help="Also write a figure, 1920 x 1080.")
def command(pixel: str, as_json: bool, output: str | None, **options: Any) -> int:
    """Explain one pixel: its footprint, its texels and their measured weights."""
    settings = settings_from(Settings(), options)
    if output is not None and check_output(Path(output)) == "NPY":
        raise InputError(f"{output}: the figure must be .png, .jpg or .webp")
    with inspected(settings, parse_pixel(pixel), warn) as (device, probe):
        if output is not None:
            from viewer.output.figure import inspection_figure

            again = quote_command(["inspect", *arguments(settings), "--pixel", pixel, "-o", output])
            save_picture(inspection_figure(probe, render_shot(device, probe.shot)), Path(output), again)
        if as_json:
            found = in_full(probe)
            print_json(vars(found) | {"weights": [vars(weight) for weight in found.weights]})
        else:
            _print_steps(probe)
    return 0
