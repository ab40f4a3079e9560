"""An audit, for a terminal."""

import shutil
import sys
import textwrap
from collections import Counter
from dataclasses import replace

import click

from viewer.analysis.audit.results import Audit, AuditedTexture, AuditFinding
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


def _guess(texture: AuditedTexture) -> str:
    reason = "default" if texture.guessed_from == "default" else f"its {texture.guessed_from}"
    return f"as {texture.uses[0]} by {reason}"


def _heading(group: list[AuditFinding], alone: AuditedTexture | None, source: str) -> str:
    finding = group[0]
    if alone:
        where = finding.texture if finding.file == source else f"{finding.file}, taken {_guess(alone)}"
    else:
        materials = list(dict.fromkeys(str(each.material) for each in group))
        more = len(materials) - _MOST_MATERIALS
        named = ", ".join(materials[:_MOST_MATERIALS])
        where = f"{finding.texture}, material{'s' * (len(materials) > 1)} {named}"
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
    alone = {texture.file: texture for texture in audit.textures if texture.guessed_from}
    fixes: dict[str, str] = {}
    for group in alike.values():
        finding = group[0]
        click.echo(_heading(group, alone.get(finding.file), source))
        click.echo(_paragraph("", finding.message))
        is_repeated = fixes.get(finding.check) == finding.fix
        click.echo(_paragraph("Fix: ", f"As for the last {finding.check}." if is_repeated else finding.fix))
        click.echo(f"  See: {one_line(finding.show)}\n")
        fixes[finding.check] = finding.fix
    if source in alone:
        click.echo(f"Taken {_guess(alone[source])}, since no material says what it is for.")
    elif alone:
        uses = Counter(texture.uses[0] for texture in alone.values()).most_common()
        guesses = ", ".join(f"{use} ({count:,})" for use, count in uses)
        click.echo(f"Images that no model uses were taken as: {guesses}. --json lists them.")
    click.echo(click.style(_totals(audit), bold=True))
