"""Rewrites the tables in docs/ that come from declarations in the code."""

import re
from collections.abc import Iterable
from pathlib import Path

from viewer.settings.kinds import Choice, Number
from viewer.settings.records import PANE_SETTINGS, PICTURE_SETTINGS, VIEWS, Setting
from viewer.tour.course import by_chapter, read_course
from viewer.window.actions import key_table

DOCS = Path(__file__).resolve().parents[1] / "docs"


def _table(*rows: Iterable[str]) -> str:
    lines = ["| " + " | ".join(cell.replace("|", r"\|") for cell in row) + " |" for row in rows]
    return "\n".join([lines[0], "|---" * (lines[0].count(" | ") + 1) + "|", *lines[1:]])


def _values(setting: Setting) -> str:
    if isinstance(setting.kind, Choice):
        return ", ".join(f"`{value}`" for value in setting.kind.values)
    if isinstance(setting.kind, Number):
        return f"{setting.kind.low:g} to {setting.kind.high:g}"
    return f"`{setting.kind.metavar}`"


def _settings(table: dict[str, Setting], prefix: str) -> str:
    rows = ((f"`{prefix}{s.name}`", _values(s), f"`{s.format(s.default)}`", s.help) for s in table.values())
    return _table(("Name", "Values", "Default", "Meaning"), *rows)


def _lessons() -> str:
    rows = (
        (str(chapter.number), f"`{chapter.name}`", chapter.title, ", ".join(f"`{each.name}`" for each in own))
        for chapter, own in by_chapter(read_course()).items()
    )
    return _table(("Number", "Chapter", "Subject", "Lessons"), *rows)


def tables() -> dict[str, str]:
    return {
        "pane settings": _settings(PANE_SETTINGS, ""),
        "picture settings": _settings(PICTURE_SETTINGS, "--"),
        "lessons": _lessons(),
        "keys": key_table().strip(),
        "views": _table(("View", "Shows"), *((f"`{name}`", text) for name, text in VIEWS.items())),
    }


def refreshed(page: str) -> str:
    """Each table goes between `<!-- its name -->` and `<!-- end -->`."""
    current = tables()
    marked = re.compile(r"(<!-- (?!end)([\w ]+) -->\n).*?(?=<!-- end -->)", re.DOTALL)
    return marked.sub(lambda match: f"{match[1]}{current[match[2]]}\n", page)


if __name__ == "__main__":
    for path in DOCS.glob("*.md"):
        path.write_text(refreshed(path.read_text(encoding="utf-8")), encoding="utf-8")
