"""What commands print. Results go to standard output, and everything else to standard error."""

import io
import json
import sys
from typing import Any

import click

from viewer.errors import one_line


def escape_what_cannot_be_encoded() -> None:
    """A redirected stream has the system's code page, which may lack the letters of a file's name."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper) and stream.errors != "backslashreplace":
            stream.reconfigure(errors="backslashreplace")


def note(message: str) -> None:
    # Not click.echo, which goes around the stream that keeps lines clear of a progress bar.
    print(f"texelscope: {one_line(message)}", file=sys.stderr, flush=True)


def warn(message: str) -> None:
    note(f"warning: {message}")


def print_json(content: Any) -> None:
    click.echo(json.dumps(content, indent=2, allow_nan=False))
