"""An audit, for a terminal."""

import shutil
import sys
import textwrap
from collections import Counter
from dataclasses import replace

import click

from viewer.analysis.audit.results import Audit, AuditFinding
from viewer.errors import one_line

_COLORS = {"error": "red", "warning": "yellow", "info": "cyan"}
_WIDEST = 110
_MOST_MATERIALS = 4


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + "s" * (count != 1 and noun != "info")


def _paragraph(label: str, text: str) -> str:
    """Wrapped only for a terminal: in a log, a whole line is easier to search."""
    first = f"  {label}"
    if not sys.stdout.isatty():
        return first + one_line(text)
    width = min(shutil.get_terminal_size().columns, _WIDEST)
    return textwrap.fill(
        one_line(text),
        width,
        initial_indent=first,
        subsequent_indent=" " * len(first),
        break_on_hyphens=False,
    )


def _heading(finding: AuditFinding, materials: list[str], source: str) -> str:
    where = finding.texture if finding.material is not None or finding.file == source else finding.file
    if materials:
        more = len(materials) - _MOST_MATERIALS
        where += f", material{'s' * (len(materials) > 1)} {', '.join(materials[:_MOST_MATERIALS])}"
        where += f" and {more} more" * (more > 0) + f", in {finding.file}" * (finding.file != source)
    severity = click.style(finding.severity, fg=_COLORS[finding.severity], bold=True)
    return f"{severity} {click.style(finding.check, bold=True)}: {one_line(where)}"


def _totals(audit: Audit) -> str:
    counts = Counter(str(finding.severity) for finding in audit.findings)
    found = ", ".join(counted(counts[each], each) for each in _COLORS if counts[each]) or "No findings"
    if not audit.textures:
        return "No textures to audit."
    memory = sum(texture.memory for texture in audit.textures)
    size = f"{memory / 2**20:,.1f} MiB" if memory >= 2**20 else f"{memory / 2**10:.1f} KiB"
    files = len({texture.file for texture in audit.textures})
    within = f" from {files:,} files" if files > 1 else ""
    return f"{found} in {counted(len(audit.textures), 'texture')}{within} ({size} on a GPU)."


def print_audit(audit: Audit, source: str) -> None:
    # Materials that share a texture often share its fault.
    alike: dict[AuditFinding, list[AuditFinding]] = {}
    for finding in audit.findings:
        alike.setdefault(replace(finding, material=None, show=""), []).append(finding)
    fixes: dict[str, str] = {}
    for group in alike.values():
        finding = group[0]
        materials = dict.fromkeys(each.material for each in group if each.material is not None)
        click.echo(_heading(finding, list(materials), source))
        click.echo(_paragraph("", finding.message))
        is_repeated = fixes.get(finding.check) == finding.fix
        click.echo(_paragraph("Fix: ", f"As for the last {finding.check}." if is_repeated else finding.fix))
        click.echo(f"  See: {one_line(finding.show)}\n")
        fixes[finding.check] = finding.fix
    guesses = [texture for texture in audit.textures if texture.guessed_from]
    for texture in guesses:
        click.echo(one_line(f"{texture.file}: taken as {texture.uses[0]}, from {texture.guessed_from}."))
    click.echo("\n" * (len(guesses) > 1) + click.style(_totals(audit), bold=True))
