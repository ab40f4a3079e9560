"""The page that `audit --report` writes."""

from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path

from viewer import __version__
from viewer.analysis.audit.results import Audit, AuditedTexture, AuditFinding
from viewer.analysis.audit.showing import is_measurement
from viewer.analysis.contents_text import counted
from viewer.glsl.filters import load_filter
from viewer.output.audit_pictures import Pair, draw_proofs
from viewer.output.files import check_writable
from viewer.output.pages import Markup, fill, page_file, png_url, write_page
from viewer.rendering.legends import legend_of
from viewer.rendering.panes import resolve_pane
from viewer.settings.records import Settings, Spec

MOST_PICTURED = 24
_FINDING = """<article class="card $severity" id="finding-$number">
<div class="bar"><h3>$check <span>$texture</span></h3><span class="badge $severity">$severity</span></div>
<p class="where">$where</p><p class="message">$message</p>$pictures
<h4>What to do</h4><p>$fix</p><h4>See it in the window</h4><pre>$show</pre></article>"""
_FIGURE = """<figure><img src="$url" alt="$side" width="$width" height="$height">
<figcaption><b>$side</b> $note$legend</figcaption></figure>"""


def write_audit_report(
    path: Path,
    source: str,
    audit: Audit,
    proofs: Sequence[Settings],
    warn: Callable[[str], None],
    report: Callable[[float], None],
) -> None:
    """`proofs` has each finding's picture, in order."""
    check_writable(path)
    findings = audit.findings
    drawn = draw_proofs({index: proofs[index] for index in _pictured(findings)}, warn, report)
    is_folder = any(each.file != source for each in audit.textures)
    notes = [*audit.errors, *audit.warnings]
    if len(findings) > MOST_PICTURED:
        notes.append(f"{MOST_PICTURED} of the findings have pictures. The others' commands show them.")
    counts = Counter(each.severity for each in findings)
    title = Path(source).name or source
    body = fill(
        page_file("audit.html"),
        title=title,
        summary=f"{counted(len(findings), 'finding')} in {counted(len(audit.textures), 'texture')}",
        badges=[
            fill('<span class="badge $name">$text</span>', name=name, text=_tally(name, n))
            for name, n in counts.items()
        ],
        notes=[fill('<p class="caveat">$text</p>', text=text) for text in notes],
        contents=_contents(findings) if len(findings) > 1 else "",
        findings=[
            _finding(n, each, proofs[n], drawn.get(n, []), is_folder) for n, each in enumerate(findings)
        ]
        or Markup('<p class="card clean">No check found anything to mend.</p>'),
        textures=[_texture(each) for each in audit.textures],
        version=__version__,
    )
    write_page(path, f"{title}: texture audit", body, ["audit.css"], [])


def _tally(severity: str, count: int) -> str:
    return f"{count:,} info" if severity == "info" else counted(count, severity)


def _pictured(findings: Sequence[AuditFinding]) -> list[int]:
    """Each check's worst finding, then each one's second, and so on, so that no check crowds out the rest."""
    seen: Counter[str] = Counter()
    turns = []
    for finding in findings:
        seen[finding.check] += 1
        turns.append(seen[finding.check])
    return sorted(range(len(findings)), key=turns.__getitem__)[:MOST_PICTURED]


def _contents(findings: Sequence[AuditFinding]) -> Markup:
    link = '<a class="$severity" href="#finding-$number"><b>$check</b> $texture</a>'
    links = [fill(link, number=n + 1, **vars(each)) for n, each in enumerate(findings)]
    return fill("<nav>$links</nav>", links=links)


def _legend(proof: Settings, spec: Spec) -> Markup:
    legend = legend_of(resolve_pane(spec, proof.look, load_filter).look)
    if legend is None:
        return Markup()
    swatch = '<span style="border-color: rgb$color">$label</span>'
    swatches = [
        fill(swatch, color=c, label=text) for c, text in zip(legend.colors, legend.labels, strict=True)
    ]
    return fill('<div class="legend">$swatches</div>$title', swatches=swatches, title=legend.title)


def _pair(pair: Pair, proof: Settings) -> Markup:
    notes = [f"enlarged {pair.zoom}\N{MULTIPLICATION SIGN}"] * (pair.zoom > 1)
    notes += [f"bias {proof.look.bias:+g}, as from further off"] * (proof.look.bias > 0)
    sides = ("As it is", "Measured") if is_measurement(proof) else ("Before", "After")
    specs = proof.filter, proof.versus or proof.filter
    figures = [
        fill(
            _FIGURE,
            url=png_url(picture),
            side=side,
            width=picture.width,
            height=picture.height,
            note=" \N{MIDDLE DOT} ".join([str(spec), *notes]),
            legend=_legend(proof, spec),
        )
        for side, picture, spec in zip(sides, (pair.before, pair.after), specs, strict=True)
    ]
    return fill('<div class="pair">$figures</div>', figures=figures)


def _finding(
    index: int, finding: AuditFinding, proof: Settings, pairs: list[Pair], is_folder: bool
) -> Markup:
    where = [finding.material and f"Material {finding.material}", is_folder and finding.file]
    return fill(
        _FINDING,
        number=index + 1,
        where=" \N{MIDDLE DOT} ".join(part for part in where if part),
        pictures=[_pair(pair, proof) for pair in pairs],
        **vars(finding),
    )


def _texture(texture: AuditedTexture) -> Markup:
    mebibytes = texture.memory / 2**20
    return fill(
        '<tr><th scope="row">$name</th><td>$width &times; $height</td><td>$uses</td><td>$levels</td>'
        "<td>$memory</td></tr>",
        name=texture.name,
        width=texture.size[0],
        height=texture.size[1],
        uses=", ".join(texture.uses),
        levels=texture.levels,
        memory=f"{mebibytes:,.2f}" if mebibytes >= 0.01 else "< 0.01",
    )
