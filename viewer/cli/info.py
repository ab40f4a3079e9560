"""`texelscope info`."""

from dataclasses import asdict

import click

from viewer.analysis.driver.survey import survey
from viewer.analysis.driver.text import sections
from viewer.cli.console import print_json
from viewer.cli.usage import Command
from viewer.gpu.headless import headless_device


@click.command(cls=Command)
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
def command(as_json: bool) -> int:
    """Show the OpenGL driver and its limits, and measure its texture sampler."""
    with headless_device() as device:
        found = survey(device)
    if as_json:
        print_json(asdict(found))
        return 0
    blocks = ([click.style(title, bold=True), *lines] for title, lines in sections(found).items())
    click.echo("\n\n".join("\n  ".join(block) for block in blocks))
    return 0
