"""What commands print. Results go to standard output, and everything else to standard error."""

import json
import sys
from typing import Any

import click

from viewer.errors import one_line


def note(message: str) -> None:
    # Not click.echo, which goes around the stream that keeps lines clear of a progress bar.
    print(f"texelscope: {one_line(message)}", file=sys.stderr, flush=True)


def warn(message: str) -> None:
    note(f"warning: {message}")


def print_json(content: Any) -> None:
    click.echo(json.dumps(content, indent=2, allow_nan=False))
