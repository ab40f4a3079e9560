"""`texelscope compare`."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

from viewer.analysis.compare import Outcome, run_comparison
from viewer.analysis.mask import PIXEL_SETS
from viewer.analysis.ranking import psnr_against
from viewer.analysis.request import DEFAULTS, UNUSED_OPTIONS, read_request
from viewer.analysis.summary import print_comparison
from viewer.cli.console import note, print_json, warn
from viewer.cli.options import SOURCE_AND_SPEC, picture_options
from viewer.cli.progress import progress_bar
from viewer.cli.usage import Command
from viewer.output.files import check_report_path
from viewer.settings.kinds import Number

_FILTER_HELP = "A filter to score; repeat it for more.  [default: the main shader and hardware filters]"


def _shortfalls(outcome: Outcome, lowest: float) -> list[str]:
    found = []
    for score, pane in zip(outcome.comparison.filters, outcome.panes, strict=True):
        aim = pane.look.pixel_filter
        psnr = psnr_against(score, aim) or 0.0
        if psnr < lowest:
            found.append(f"{score.filter} scores {psnr:.2f} dB against {aim}, below --min-psnr {lowest:g}")
    return found


@click.command(
    cls=Command,
    help=f"Score filters against ground truth, unlit or shaded, and time them.\n\n{SOURCE_AND_SPEC}",
    examples=(
        "compare --samples 64 --no-shimmer",
        "compare model.gltf -f ewa -f hw-aniso -f mine.glsl --report scores.html",
    ),
    advice={
        "--versus": "compare takes another -f for each filter",
        **dict.fromkeys(("-o", "--output"), "compare writes its page with --report FILE.html"),
    },
)
@picture_options(DEFAULTS, _FILTER_HELP, without=UNUSED_OPTIONS)
@click.option(
    "--samples",
    metavar="N",
    help="Renders averaged for each ground truth, which is most of the wait.  [default: 512]",
)
@click.option(
    "--shimmer/--no-shimmer",
    default=True,
    help="Measure shimmer, which takes 4 frames.  [default: on]",
)
@click.option(
    "--pixels",
    metavar="|".join(PIXEL_SETS),
    help="Which to score: covered adds seams and inner edges, and all adds silhouettes and the background."
    "  [default: interior]",
)
@click.option("--json", "as_json", is_flag=True, help="Print JSON in place of the table.")
@click.option("--report", metavar="FILE.html", help="Also write one self-contained page, with pictures.")
@click.option(
    "--min-psnr", metavar="DB", help="Exit 1 if a filter scores less against its own pixel-filter's truth."
)
def command(as_json: bool, report: str | None, min_psnr: str | None, **options: Any) -> int:
    request = read_request({key: value for key, value in options.items() if value is not None})
    lowest = 0.0 if min_psnr is None else Number(0, 1000).parse("min-psnr", min_psnr)
    if report is not None:
        check_report_path(report)

    with progress_bar("Scoring") as bar:
        outcome = run_comparison(request, warn, bar.report, bar.log)
    if as_json:
        print_json(asdict(outcome.comparison))
        for warning in outcome.comparison.warnings:
            warn(warning)
    else:
        print_comparison(outcome.comparison)
    if report is not None:
        from viewer.output.report import write_report

        write_report(Path(report), outcome.comparison, outcome.evidence)
    shortfalls = _shortfalls(outcome, lowest)
    for shortfall in shortfalls:
        note(shortfall)
    return 1 if shortfalls else 0
