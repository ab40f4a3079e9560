"""Rewrites the tables in docs/ that come from declarations in the code."""

import re
from collections.abc import Iterable
from pathlib import Path

from viewer import limits
from viewer.settings.kinds import Choice, Number
from viewer.settings.records import PANE_SETTINGS, PICTURE_SETTINGS, VIEWS, Setting
from viewer.tour.boards import board, board_names
from viewer.tour.course import by_chapter, read_course
from viewer.window.input.actions import key_table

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


_LIMITS = {
    "FILE_BYTES": "Any file",
    "ARCHIVE_BYTES": "A zip, unpacked, with the zips inside it",
    "DENSE_ENTRY_BYTES": "A file that a zip packs to under a hundredth",
    "ARCHIVE_ENTRIES": "Files and folders of a zip",
    "ARCHIVE_DEPTH": "Nesting of zips",
    "FOLDER_ENTRIES": "Files and folders in a folder that is audited",
    "FOLDER_ASSETS": "Models and images among them",
    "IMAGE_SIDE": "An image's side",
    "IMAGE_PIXELS": "An image's pixels",
    "MODEL_PIXELS": "The pixels of all of a model's images",
    "SOLID_SIDE": "A 3D texture's side",
    "TRIANGLES": "Triangles, counting every instance",
    "VERTICES": "Vertices; in glTF and STL, a triangle without normals has three of its own",
    "TILE_CUTS": "Cuts of triangles at the edges of UDIM tiles",
    "MATERIALS": "Materials",
    "MATERIAL_LIBRARIES": "MTL files of one OBJ",
    "LIBRARY_BYTES": "An MTL file; a larger one is skipped with a warning",
    "NODE_INSTANCES": "glTF node instances, primitives, or weighted morph targets",
    "NODE_DEPTH": "Nesting of glTF nodes",
    "MORPHED_VERTICES": "Vertices times weighted morph targets",
    "JOINTS_PER_VERTEX": "Joints of one vertex",
    "JSON_VALUES": "Values in a glTF's JSON",
    "SHADER_BYTES": "A GLSL file",
    "INCLUDES": "Files that a filter includes",
    "COORDINATE": "A camera's coordinates",
    "PICTURE_SIDE": "A picture's side",
    "PICTURE_PIXELS": "A picture's pixels",
    "ANIMATION_FRAMES": "An animation's frames",
    "ANIMATION_PIXELS": "An animation's pixels, in all",
    "LESSON_BYTES": "A file of lessons",
    "LESSONS": "Lessons in a course",
    "LESSON_TEXT": "Characters in one of a lesson's texts",
}


def _limits() -> str:
    """A limit with no words in `_LIMITS` is an error, so that none goes unstated."""
    values = {name: value for name, value in vars(limits).items() if name.isupper()}
    if unstated := values.keys() - _LIMITS.keys():
        raise KeyError(f"describe {', '.join(unstated)} in scripts/make_tables.py")
    rows = (
        (text, f"{values[name] >> 20:,} MiB" if name.endswith("BYTES") else f"{values[name]:,.0f}")
        for name, text in _LIMITS.items()
    )
    return _table(("What", "At most"), *rows)


def _boards() -> str:
    def values(name: str) -> str:
        return ", ".join(f"`{key}`" for key in board(name).VALUES)

    rows = ((f"`{name}`", board(name).ALT, values(name)) for name in board_names())
    return _table(("Board", "Shows", "Values"), *rows)


def tables() -> dict[str, str]:
    return {
        "pane settings": _settings(PANE_SETTINGS, ""),
        "picture settings": _settings(PICTURE_SETTINGS, "--"),
        "limits": _limits(),
        "lessons": _lessons(),
        "boards": _boards(),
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
