"""`texelscope bake`."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

from viewer.cli.console import print_json, warn
from viewer.cli.progress import progress_bar
from viewer.cli.usage import Command
from viewer.errors import one_line
from viewer.output.baking.results import Baked, Change

_EXAMPLES = (
    "bake wall.png -o wall.ktx2 --storage bc7",
    "bake leaves.png -o leaves.dds --keep-coverage",
    "bake wall.png -f stack -o wall.ktx2",
    "bake chair.gltf -o fixed.glb",
)


def _figure(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.3g}"


def _figures(change: Change) -> str:
    if change.before is None:
        return ""
    after = "no longer found" if change.after is None else _figure(change.after)
    return f" ({_figure(change.before)} -> {after})"


def _print(baked: Baked) -> None:
    click.echo(one_line(f"Wrote {baked.output}{': ' if baked.summary else ''}{baked.summary}"))
    click.secho("\nChanged:" if baked.changes else "\nNo finding was repaired.", bold=bool(baked.changes))
    for change in baked.changes:
        click.echo(one_line(f"  {change.texture}: {change.check}: {change.change}{_figures(change)}"))
    if baked.unfixed:
        click.secho("\nNot fixed:", bold=True)
    for each in baked.unfixed:
        click.echo(one_line(f"  {each.texture}: {each.check}: {each.message}"))
        click.echo(one_line(f"    {each.why}"))


@click.command(cls=Command, examples=_EXAMPLES)
@click.argument("source")
@click.option("-o", "--output", required=True, metavar="FILE", help="Its suffix chooses the format.")
@click.option("-f", "--filter", metavar="SPEC", help="Write the texture that this filter reads.")
@click.option("--role", metavar="color|normal|data", help="What the image holds.  [default: guessed]")
@click.option(
    "--storage",
    metavar="NAME",
    help="One of: auto, float, 8bit, bc1, bc3, bc5, bc7; in KTX2 also etc2, astc-4x4, astc-6x6, astc-8x8.  "
    "[default: auto, the source's depth]",
)
@click.option(
    "--mip-kernel",
    metavar="NAME",
    help="One of: box, kaiser (sharper), point, stored or file (the source's own levels).  [default: box]",
)
@click.option("--keep-coverage", is_flag=True, help="Scale each level's alpha so that cut-outs do not thin.")
@click.option("--alpha-cutoff", metavar="NUMBER", help="The cutoff whose coverage is kept.  [default: 0.5]")
@click.option("--max-size", metavar="N", help="Drop the levels that are larger.")
@click.option(
    "--wrap",
    metavar="MODE",
    help="What kaiser and a stack's blurs read past an edge: repeat, mirror, clamp or border.  "
    "[default: repeat]",
)
@click.option(
    "--normal-convention", metavar="opengl|directx", help="The source's; directx has its green flipped."
)
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
def command(source: str, output: str, as_json: bool, **options: Any) -> int:
    """Write an image with its mip levels, or a model with the audit's findings repaired.

    An image becomes .ktx2, .dds or .png, and takes the options below. A model becomes .glb or .gltf.
    The source is never overwritten.
    """
    from viewer.output.baking.run import run_bake

    with progress_bar("Baking") as bar:
        baked = run_bake(source, Path(output), options, warn, bar.report)
    if as_json:
        print_json({**asdict(baked), "output": str(baked.output)})
    else:
        _print(baked)
    return 0
