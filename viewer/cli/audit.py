"""`texelscope audit`."""

from dataclasses import asdict
from pathlib import Path
from typing import cast

import click

from viewer.analysis.audit.checks import checks
from viewer.analysis.audit.records import Severity
from viewer.analysis.audit.run import rank
from viewer.analysis.audit.sources import audit_source
from viewer.cli.audit_text import counted, print_audit
from viewer.cli.console import note, print_json, warn
from viewer.cli.progress import progress_bar
from viewer.cli.usage import Command
from viewer.errors import unknown
from viewer.output.files import check_report_path

_GATES = ("warning", "error")


class _Command(Command):
    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Checks"):
            formatter.write_dl([(name, check.SUMMARY) for name, check in checks().items()])


@click.command(
    cls=_Command,
    examples=("audit model.glb", "audit leaf.png --json", "audit assets --fail-on warning --ignore density"),
    advice=dict.fromkeys(("-o", "--output"), "audit writes its page with --report FILE.html; bake repairs"),
)
@click.argument("source")
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
@click.option("--report", metavar="FILE.html", help="Also write one self-contained page, with pictures.")
@click.option("--fail-on", metavar="warning|error", help="Exit 1 if there is a finding this bad, or worse.")
@click.option("--ignore", metavar="CHECK", multiple=True, help="Leave a check out; repeat it for more.")
def command(
    source: str, as_json: bool, report: str | None, fail_on: str | None, ignore: tuple[str, ...]
) -> int:
    """Find what will blur, bleed or shimmer in SOURCE: a model, an image, or a folder of them.

    The status is 2 if a file of a folder cannot be read. The rest are still audited.
    """
    if fail_on is not None and fail_on not in _GATES:
        raise unknown("--fail-on severity", fail_on, _GATES)
    if report is not None:
        check_report_path(report)

    with progress_bar("Auditing") as bar:
        outcome = audit_source(source, ignore, bar.log, bar.report)
    audit = outcome.audit
    for warning in audit.warnings:
        warn(warning)
    if as_json:
        print_json(asdict(audit))
    else:
        print_audit(audit, source)
    for error in audit.errors:
        note(f"error: {error}")
    if report is not None:
        from viewer.output.audit_report import write_audit_report

        with progress_bar("Drawing the report") as bar:
            write_audit_report(Path(report), source, audit, outcome.proofs, warn, bar.report)
    failures = [
        each for each in audit.findings if fail_on and rank(each.severity) >= rank(cast(Severity, fail_on))
    ]
    if failures:
        names = ", ".join(dict.fromkeys(each.check for each in failures))
        note(f"--fail-on {fail_on}: {counted(len(failures), 'finding')} ({names})")
    return 2 if audit.errors else int(bool(failures))
