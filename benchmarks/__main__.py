"""The benchmark's command."""

import json
import os
import sys
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from pathlib import Path

import click

from benchmarks.curves import point_tables
from benchmarks.drivers import DRIVERS, Driver, Result, find_driver
from benchmarks.plot import plot
from benchmarks.rows import Skipped, row_table
from benchmarks.sections import SECTIONS
from benchmarks.timing import METHOD

_DEFAULTS = [name for name, section in SECTIONS.items() if section.is_default]
_OPTIONAL = [name for name in SECTIONS if name not in _DEFAULTS]


def _find_drivers(names: Sequence[str]) -> tuple[list[Driver], dict[str, str]]:
    """Those that run, and why each of the others does not."""
    found: dict[str, Driver] = {}
    skipped = {}
    for name in dict.fromkeys(names):
        try:
            driver = find_driver(name)
        except Skipped as reason:
            skipped[name] = str(reason)
        else:
            if found.setdefault(driver.label, driver) is not driver:
                skipped[name] = f"{driver.label} is measured already"
    return list(found.values()), skipped


def _paragraphs(results: Sequence[Result]) -> Iterator[str]:
    for section in dict.fromkeys(each.section for each in results):
        own = [each for each in results if each.section == section]
        yield f"## {section}"
        if points := {each.driver: each.points for each in own if each.points}:
            yield from point_tables(points)
        if rows := {each.driver: each.rows for each in own if each.rows}:
            yield row_table(rows)
        for each in own:
            if why := each.failed or each.skipped:
                yield f"{'Failed' if each.failed else 'Skipped'} on {each.driver}: {why}"


@click.command(epilog=f"Sections: {', '.join(_DEFAULTS)}. Only when named: {', '.join(_OPTIONAL)}.")
@click.argument("names", metavar="[SECTION]...", nargs=-1, type=click.Choice(list(SECTIONS)))
@click.option("--driver", "chosen", multiple=True, type=click.Choice(list(DRIVERS)), help="Only this driver.")
@click.option(
    "--plot",
    "picture",
    metavar="FILE.png",
    type=click.Path(dir_okay=False, writable=True, path_type=Path),
    help="Also draw the quality section.",
)
@click.option("--json", "as_json", is_flag=True, help="Print JSON in place of Markdown.")
def main(names: tuple[str, ...], chosen: tuple[str, ...], picture: Path | None, as_json: bool) -> None:
    """Measure quality, speed and memory on each driver. Exits 1 if a section fails to run."""
    if picture and not (picture.suffix.lower() == ".png" and picture.parent.is_dir()):
        raise click.BadParameter(f"{picture} is not a .png in a folder that exists", param_hint="--plot")
    drivers, skipped = _find_drivers(chosen or list(DRIVERS))
    reasons = [f"Skipped the driver {name}: {why}" for name, why in skipped.items()]
    if not drivers:
        raise click.ClickException("\n".join(["no driver runs here", *reasons]))

    results = []
    with tempfile.TemporaryDirectory(prefix="texelscope-benchmark-") as folder:
        for name in dict.fromkeys([*(names or _DEFAULTS), *(["quality"] if picture else [])]):
            for driver in drivers if SECTIONS[name].on_every_driver else drivers[:1]:
                results.append(driver.run(name, Path(folder)))
                click.echo(f"{name} on {driver.label}: {results[-1].seconds} s", err=True)

    renderers = {driver.label: driver.renderer for driver in drivers}
    if as_json:
        facts = {"drivers": renderers, "skipped_drivers": skipped, "cores": os.cpu_count(), "method": METHOD}
        click.echo(json.dumps({**facts, "results": [asdict(each) for each in results]}, indent=2))
    else:
        heads = [f"{label}: {renderer}; {os.cpu_count()} cores." for label, renderer in renderers.items()]
        click.echo("\n\n".join([*heads, *reasons, f"Method: {METHOD}", *_paragraphs(results)]))
    if picture:
        points = {each.driver: each.points for each in results if each.section == "quality" and each.points}
        if not points:
            raise click.ClickException(f"{picture} was not drawn, since the quality section did not run")
        plot(points).save(picture, optimize=True)
    sys.exit(1 if any(each.failed for each in results) else 0)


if __name__ == "__main__":
    main(prog_name="scripts/benchmark")
