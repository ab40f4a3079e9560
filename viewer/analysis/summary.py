"""A comparison as text for a terminal."""

import textwrap

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from viewer.analysis.doubts import left_out_text
from viewer.analysis.driver.text import caveats
from viewer.analysis.results import Comparison
from viewer.errors import one_line

# Heading, field, format, and which end is best.
_COLUMNS = (
    ("dB box", "psnr_box", ".1f", max),
    ("dB Gaussian", "psnr_gaussian", ".1f", max),
    ("FLIP", "flip", ".4f", min),
    ("Shimmer", "shimmer", ".4f", min),
    ("ms", "ms", ".2f", min),
    ("Reads", "reads", ".1f", min),
    ("MiB", "memory", ".2f", min),
)
# Wider than any table: a narrow terminal may wrap a line, but no figure is ever cut short.
_WIDTH = 100_000


def _table(comparison: Comparison) -> Table:
    table = Table("Filter", box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    columns = [[Text(one_line(score.filter)) for score in comparison.filters]]
    for heading, field, form, choose in _COLUMNS:
        table.add_column(heading, justify="right")
        values = [getattr(score, field) for score in comparison.filters]
        if field == "memory":
            values = [value and value / 2**20 for value in values]
        best = choose((value for value in values if value is not None), default=None)
        columns.append(
            [
                Text("-") if value is None else Text(format(value, form), "bold" if value == best else "")
                for value in values
            ]
        )
    for row in zip(*columns, strict=True):
        table.add_row(*row)
    return table


def _wrapped(text: str) -> str:
    """Options and SPECs stay whole."""
    return textwrap.fill(text, 80, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False)


def print_comparison(comparison: Comparison) -> None:
    console = Console(width=_WIDTH, markup=False, emoji=False, highlight=False)
    # Captured, because rich would turn a closed pipe into exit status 1, which means a failed check.
    with console.capture() as captured:
        console.print(_table(comparison))
        width, height = comparison.size
        scored = f"{comparison.scored_fraction:.1%} of pixels scored (--pixels {comparison.pixels})"
        console.print(f"\n{width}x{height}, {scored}.")
        console.print(_wrapped(left_out_text(comparison)))
        for warning in comparison.warnings:
            console.print(_wrapped(f"Warning: {one_line(warning)}."), style="yellow")
        console.print("Higher dB is better. FLIP and shimmer are against each filter's closer truth.")
        console.print(f"Renderer: {one_line(comparison.renderer)}")
        for caveat in caveats(comparison.renderer, comparison.sampler):
            console.print(textwrap.fill(caveat, 80))
        console.print("\nUnbeaten on both quality and time, quickest first:", style="bold")
        for name, filters in comparison.unbeaten.items():
            console.print(f"  against {name}: {one_line(', '.join(filters))}")
    print(captured.get(), end="")
