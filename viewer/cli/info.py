"""`texelscope info`."""

from dataclasses import asdict

import click

from viewer.cli.console import print_json
from viewer.cli.usage import Command
from viewer.errors import one_line


def _print_blocks(blocks: dict[str, list[str]]) -> None:
    lines = (
        [click.style(one_line(title), bold=True), *map(one_line, rest)] for title, rest in blocks.items()
    )
    click.echo("\n\n".join("\n  ".join(block) for block in lines))


def _show_driver(as_json: bool) -> None:
    from viewer.analysis.driver.survey import survey
    from viewer.analysis.driver.text import sections
    from viewer.gpu.headless import headless_device

    with headless_device() as device:
        found = survey(device)
    if as_json:
        print_json(asdict(found))
    else:
        _print_blocks(sections(found))


def _show_source(source: str, as_json: bool) -> None:
    from viewer.analysis.contents import contents_of
    from viewer.analysis.contents_text import sections, summary
    from viewer.cli.progress import progress_bar
    from viewer.loaders.lookup import placeholder
    from viewer.loaders.sources import load_source
    from viewer.scene.tiles import split_by_tile

    with progress_bar("Reading") as bar:
        scene = load_source(source, bar.log)
        split_by_tile(scene.model, placeholder(), bar.log.warn)  # only this finds the tiles that are missing
        found = contents_of(source, scene, bar.log)
    if as_json:
        print_json(asdict(found))
        return
    blocks = {f"{found.name}:": summary(found)}
    for title, items in sections(found).items():
        blocks[title] = []
        for name, details in items:
            blocks[title] += [name, *(f"  {detail}" for detail in details)] if name else details
    _print_blocks(blocks)


@click.command(cls=Command, examples=("info", "info armor", "info armor --json"))
@click.argument("source", required=False)
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
def command(source: str | None, as_json: bool) -> int:
    """Show what SOURCE holds: its meshes, materials and textures, and what was left out.

    With no SOURCE, show the OpenGL driver and its limits, and measure its texture sampler.
    """
    if source is None:
        _show_driver(as_json)
    else:
        _show_source(source, as_json)
    return 0
