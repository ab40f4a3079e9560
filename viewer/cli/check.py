"""`texelscope check`."""

from contextlib import closing
from dataclasses import asdict
from typing import Any

import click

from viewer.analysis.exercises.catalogue import EXERCISES, exercise_named
from viewer.analysis.exercises.marker import Marker
from viewer.analysis.exercises.verdict import Verdict
from viewer.cli.console import note, print_json
from viewer.cli.progress import progress_bar
from viewer.cli.usage import Command
from viewer.errors import InputError, one_line


def _print(file: str, verdict: Verdict) -> None:
    outcome = "passed" if verdict.passed else f"not passed ({verdict.psnr:.1f} dB)"
    click.echo(f"{one_line(file)}: {click.style(outcome, bold=True)}")
    for mistake in verdict.mistakes:
        click.echo(f"  {mistake.id}: " + mistake.message.replace("\n", "\n    "))


@click.command(
    cls=Command, examples=("check mine.glsl --as bilinear", "check class/*.glsl --as aniso --json")
)
@click.argument("files", nargs=-1, required=True, metavar="FILE.glsl...")
@click.option(
    "--as", "name", metavar="NAME", help=f"{', '.join(EXERCISES)}.  [default: each file's // @exercise line]"
)
@click.option("--json", "as_json", is_flag=True, help="Print JSON: an object, or a list for several files.")
def command(files: tuple[str, ...], name: str | None, as_json: bool) -> int:
    """Mark filters as answers to an exercise, and name their mistakes.

    The status is 1 if any is wrong, and 2 if any cannot be read or compiled. The rest are still marked.
    """
    if name is not None:
        exercise_named(name)
    results: list[tuple[str, Verdict | InputError]] = []
    with closing(Marker()) as marker, progress_bar("Marking") as bar:
        for index, file in enumerate(files):
            bar.report(index / len(files))
            try:
                results.append((file, marker.mark(file, name)))
            except InputError as error:
                if len(files) == 1:
                    raise
                results.append((file, error))
    rows: list[dict[str, Any]] = []
    for file, result in results:
        if isinstance(result, InputError):
            note(f"error: {result}")
            rows.append({"file": file, "passed": False, "psnr": None, "mistakes": [], "error": str(result)})
        else:
            rows.append({"file": file, **asdict(result)} if len(files) > 1 else asdict(result))
            if not as_json:
                _print(file, result)
    passes = sum(row["passed"] for row in rows)
    if as_json:
        print_json(rows if len(files) > 1 else rows[0])
    elif len(files) > 1:
        click.echo(f"{passes} of {len(files)} passed")
    return 2 if any("error" in row for row in rows) else int(passes < len(rows))
