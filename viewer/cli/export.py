"""`texelscope export`."""

import click

from viewer.cli.console import note, print_json
from viewer.cli.usage import Command
from viewer.output.exporting.request import ENTRY, LANGUAGES
from viewer.output.exporting.run import export

_EXAMPLES = (
    "export ewa --to glsl",
    "export aniso:max=8,wrap=clamp --to hlsl -o aniso.hlsl",
    "export mine.glsl --to wgsl --name sample_mine",
)


@click.command(cls=Command, examples=_EXAMPLES)
@click.argument("spec")
@click.option("--to", required=True, metavar="|".join(LANGUAGES), help="The shading language.")
@click.option("-o", "--output", metavar="FILE", help="Write here, and not to standard output.")
@click.option("--name", default=ENTRY, metavar="NAME", help=f"The function's name.  [default: {ENTRY}]")
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
def command(spec: str, to: str, output: str | None, name: str, as_json: bool) -> int:
    """Write a filter as one self-contained function, to paste into an engine's shader.

    SPEC is a filter's name or a .glsl file, then its parameters and any of wrap, bias, level and
    pixel-filter, which are built in. The file's opening comment says how to call it and what it needs.
    """
    source = export(spec, to, output, name=name)
    if as_json:
        print_json({"spec": spec, "language": to, "function": name, "output": output, "source": source})
    elif output is None:
        click.echo(source, nl=False)
    else:
        note(f"wrote {output}; its opening comment says how to call {name}, and what that needs")
    return 0
