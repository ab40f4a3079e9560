"""`texelscope list`."""

from typing import Any

import click

from viewer.cli.console import print_json
from viewer.cli.usage import Command
from viewer.errors import unknown
from viewer.glsl.filters import Filter, builtin_filters
from viewer.loaders.builtin import builtin_scenes, builtin_textures
from viewer.settings.records import VIEWS
from viewer.tour.course import read_course


def _describe(chosen: Filter) -> dict[str, Any]:
    parameters = {name: parameter.default for name, parameter in chosen.parameters.items()}
    return {"name": chosen.name, "summary": chosen.summary, "parameters": parameters}


def catalogue() -> dict[str, list[dict[str, Any]]]:
    return {
        "filters": [_describe(chosen) for chosen in builtin_filters().values()],
        "views": [{"name": name, "summary": summary} for name, summary in VIEWS.items()],
        "scenes": [{"name": name, "summary": entry["summary"]} for name, entry in builtin_scenes().items()],
        "textures": [
            {"name": name, "summary": entry["summary"]} for name, entry in builtin_textures().items()
        ],
        "lessons": [
            {"name": each.name, "summary": each.summary, "number": each.number, "chapter": each.chapter.name}
            for each in read_course()
        ],
    }


@click.command(cls=Command, examples=("list filters", "list --json"))
@click.argument("kind", required=False)
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
def command(kind: str | None, as_json: bool) -> int:
    """List the filters, views, scenes, textures and lessons, or one KIND of them."""
    sections = catalogue()
    if kind is not None:
        if kind not in sections:
            raise unknown("list", kind, sections)
        sections = {kind: sections[kind]}
    if as_json:
        print_json(sections)
        return 0
    width = max(len(entry["name"]) for entries in sections.values() for entry in entries)
    for title, entries in sections.items():
        if entries:
            click.secho(title.capitalize(), bold=True)
            for entry in entries:
                aside = " ".join(f"{key}={value}" for key, value in entry.get("parameters", {}).items())
                aside = aside or entry.get("number", "")
                line = f"  {entry['name']:{width}}  {entry['summary']}"
                click.echo(line + click.style(f"  [{aside}]", dim=True) if aside else line)
            click.echo()
    return 0
