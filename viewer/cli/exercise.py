"""`texelscope exercise`."""

import os
from pathlib import Path

import click

from viewer.analysis.exercises.catalogue import EXERCISES, exercise_named, starter
from viewer.cli.console import note, print_json
from viewer.cli.usage import Command
from viewer.errors import InputError
from viewer.output.files import whole_file


@click.command(cls=Command, examples=("exercise", "exercise bilinear -o mine.glsl"))
@click.argument("name", required=False)
@click.option("-o", "--output", metavar="FILE.glsl", help="Write the starter here, if there is no such file.")
@click.option("--json", "as_json", is_flag=True, help="List the exercises as JSON.")
def command(name: str | None, output: str | None, as_json: bool) -> int:
    """Write the starter for the exercise NAME, with the task in its comments. Without -o, print it.

    With no NAME, list the exercises.
    """
    if name is None:
        if output is not None:
            raise InputError(f"name the exercise to write; choose from {', '.join(EXERCISES)}")
        if as_json:
            print_json([{"name": each.name, "summary": each.summary} for each in EXERCISES.values()])
        else:
            click.echo("\n".join(f"{each.name:<14}{each.summary}" for each in EXERCISES.values()))
        return 0
    text = starter(exercise_named(name))
    if as_json:
        raise InputError("--json is for the list of exercises; leave out NAME")
    if output is None:
        click.echo(text, nl=False)
        return 0
    if not output.lower().endswith(".glsl"):
        raise InputError(f"{output}: a filter's name must end in .glsl")
    if os.path.lexists(output):
        raise InputError(f"{output}: already exists, and is left as it is; write to another name")
    with whole_file(Path(output)) as file:
        file.write(text.encode())
    note(f"wrote {output}; its comments give the task, and how to see and mark it")
    return 0
