"""What commands print. Results go to standard output, and everything else to standard error."""

import json
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

import click

from viewer.errors import one_line

_PATIENCE_SECONDS = 0.5


def note(message: str) -> None:
    click.echo(f"texelscope: {one_line(message)}", err=True)


def warn(message: str) -> None:
    note(f"warning: {message}")


def print_json(content: Any) -> None:
    click.echo(json.dumps(content, indent=2, allow_nan=False))


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[float], None]]:
    """Shown on a terminal, and only once the work has proved slow."""
    began = time.monotonic()
    bar = None
    with ExitStack() as stack:

        def report(fraction: float) -> None:
            nonlocal bar
            if (
                bar is None
                and fraction < 1
                and time.monotonic() - began > _PATIENCE_SECONDS
                and sys.stderr.isatty()
            ):
                from rich.console import Console
                from rich.progress import Progress

                bar = stack.enter_context(Progress(console=Console(stderr=True), transient=True))
                bar.add_task(title, total=1)
            if bar is not None:
                bar.update(bar.task_ids[0], completed=fraction)

        yield report
