"""The panel's section on what an audit found."""

from typing import TYPE_CHECKING

from slimgui import imgui

from viewer.analysis.contents_text import counted
from viewer.diagrams.sketch import Box
from viewer.window.gui import theme
from viewer.window.gui.painter import Painter
from viewer.window.gui.widgets import Form

if TYPE_CHECKING:
    from viewer.analysis.audit.results import AuditFinding

_TITLE = "Findings"
_SEVERITIES = {"error": theme.ERROR, "warning": theme.WARNING, "info": theme.ACCENT}
_ROW_HEIGHT = 40
_INDENT = 22


def draw_findings(form: Form) -> None:
    ui, findings = form.ui, form.ui.workspace.findings
    must_scroll, findings.wants_showing = findings.wants_showing, False
    if must_scroll:
        ui.flipped_folds.add(f"findings/{_TITLE}")
        ui.redraws.request()
    found = findings.found
    is_open = form.section(_TITLE, starts_open=False, alert=counted(len(found), "finding") if found else "")
    if must_scroll and findings.chosen is None:
        imgui.set_scroll_here_y(0.5)
    if not is_open:
        return
    if findings.progress is not None:
        _progress(form, findings.progress)
        return
    if found == []:
        text = f"Nothing found in {counted(findings.texture_count, 'texture')}."
        form.lines([text], ui.faces.body, theme.INK)
    for index, finding in enumerate(found or []):
        if _row(form, index, finding, index == findings.chosen):
            findings.choose(index)
            findings.wants_showing = True
            ui.redraws.request()
        if index == findings.chosen:
            if must_scroll:
                imgui.set_scroll_here_y(0.3)
            _details(form, finding)
    label = "Audit the textures" if found is None else "Audit again"
    form.button(label, "Finds what will blur, bleed or shimmer in the file (A).", findings.start)


def _progress(form: Form, fraction: float) -> None:
    form.lines([f"Auditing: {fraction:.0%}"], form.ui.faces.body, theme.MUTED)
    track = Box(*imgui.get_cursor_screen_pos(), imgui.get_content_region_avail()[0], 3)
    paint = Painter(imgui.get_window_draw_list())
    paint.fill(track, theme.EDGE)
    paint.fill(track._replace(width=track.width * max(fraction, 0.03)), theme.ACCENT)
    imgui.dummy((1, 6))


def _row(form: Form, index: int, finding: "AuditFinding", is_chosen: bool) -> bool:
    """Tells whether it was clicked."""
    faces, key = form.ui.faces, f"findings/{index}"
    box = Box(*imgui.get_cursor_screen_pos(), max(imgui.get_content_region_avail()[0], 1), _ROW_HEIGHT)
    is_clicked = imgui.invisible_button(key, (box.width, box.height))
    form.ui.places[key] = box
    if imgui.is_item_visible():
        paint, color = Painter(imgui.get_window_draw_list()), _SEVERITIES[finding.severity]
        if is_chosen or imgui.is_item_hovered():
            paint.fill(box, theme.HOVERED if is_chosen else theme.FIELD, 5)
        paint.fill(Box(box.x + 8, box.y + 8, 7, 7), color, 3.5)
        paint.text(faces.body, box.x + _INDENT, box.y + 4, finding.check)
        right = box.right - 8 - faces.small.width(finding.severity)
        paint.text(faces.small, right, box.y + 5, finding.severity, color)
        name = faces.small.fitted(finding.texture, box.width - _INDENT - 8)
        paint.text(faces.small, box.x + _INDENT, box.y + 22, name, theme.MUTED)
    return is_clicked


def _details(form: Form, finding: "AuditFinding") -> None:
    faces = form.ui.faces
    form.lines([finding.message[:1].upper() + finding.message[1:]], faces.body, theme.INK, indent=8)
    form.lines([finding.fix], faces.small, theme.MUTED, title="What to do", indent=8)
    if finding.material:
        form.lines([f"Material: {finding.material}"], faces.small, theme.MUTED, indent=8)
