"""The benchmark's command."""

import importlib
import json
import os
import sys
import tempfile
import time
from pathlib import Path

import click

from benchmarks.rows import Row, Skipped, markdown
from benchmarks.timing import METHOD
from viewer.errors import TexelscopeError
from viewer.gpu.headless import headless_device

SECTIONS = ("floor", "speed", "elsewhere", "drawing", "startup", "loading", "scaling", "rest", "switches")


@click.command(epilog=f"Sections: {', '.join(SECTIONS)}.")
@click.argument("names", metavar="[SECTION]...", nargs=-1, type=click.Choice(SECTIONS))
@click.option("--json", "as_json", is_flag=True, help="Print JSON in place of Markdown.")
def main(names: tuple[str, ...], as_json: bool) -> None:
    """Print each measure beside its target. Exits 1 if a section fails to run, but not for a miss."""
    with headless_device() as device:
        renderer = f"{device.name}, OpenGL {device.ctx.info['GL_VERSION']}"
    rows: dict[str, list[Row]] = {}
    skipped, failed, seconds = {}, {}, {}
    with tempfile.TemporaryDirectory(prefix="texelscope-benchmark-") as folder:
        for name in dict.fromkeys(names or SECTIONS):
            began, rows[name] = time.perf_counter(), []
            try:
                for row in importlib.import_module(f"benchmarks.sections.{name}").measure(Path(folder)):
                    rows[name].append(row)
            except Skipped as reason:
                skipped[name] = str(reason)
            except (TexelscopeError, ChildProcessError) as error:
                failed[name] = str(error)
            seconds[name] = round(time.perf_counter() - began, 1)
            click.echo(f"{name}: {seconds[name]} s", err=True)

    if as_json:
        listed = [{"section": name, **row.as_json()} for name, some in rows.items() for row in some]
        facts = {"renderer": renderer, "cores": os.cpu_count(), "method": METHOD, "seconds": seconds}
        click.echo(json.dumps({**facts, "rows": listed, "skipped": skipped, "failed": failed}, indent=2))
    else:
        click.echo(f"Renderer: {renderer}; {os.cpu_count()} cores.\n\nMethod: {METHOD}\n\n{markdown(rows)}")
        for label, reasons in (("Skipped", skipped), ("Failed", failed)):
            for name, why in reasons.items():
                click.echo(f"\n{label} `{name}`: {why}")
    sys.exit(1 if failed else 0)


if __name__ == "__main__":
    main(prog_name="scripts/benchmark")
