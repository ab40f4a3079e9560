"""The panel's section on what the file holds."""

from viewer.analysis.contents_text import WARNINGS, counted
from viewer.window.gui import theme
from viewer.window.gui.widgets import Form

_MOST_ITEMS = 24


def draw_contents(form: Form) -> None:
    load, faces = form.ui.session.loaded, form.ui.faces
    if load is None:
        return
    count = len(load.warnings)
    if not form.section("Contents", starts_open=False, alert=counted(count, "warning") if count else ""):
        return
    summary, sections = load.described
    form.lines(summary, faces.small, theme.INK)
    # What went wrong comes first here, where the rest may run off the screen.
    for title in sorted(sections, key=lambda title: title != WARNINGS):
        items = sections[title]
        form.lines([title], faces.heading, theme.WARNING if title == WARNINGS else theme.INK)
        for name, details in items[:_MOST_ITEMS]:
            form.lines(details, faces.small, theme.MUTED, title=name, indent=8)
        if len(items) > _MOST_ITEMS:
            more = f"and {len(items) - _MOST_ITEMS:,} more, which texelscope info lists"
            form.lines([more], faces.small, theme.MUTED, indent=8)
