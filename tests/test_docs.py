"""The manual agrees with the product."""

import re
import shlex
from pathlib import Path

import pytest

from scripts.make_tables import refreshed
from viewer.loaders.gltf import container
from viewer.loaders.images import formats

ROOT = Path(__file__).parents[1]
PAGES = pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda p: p.name
)


@PAGES
def test_tables_are_current(page):
    text = page.read_text(encoding="utf-8")
    assert refreshed(text) == text, "run scripts/make_tables.py"


@PAGES
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


@PAGES
def test_links_to_headings_find_them(page):
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#([^)]+)\)", page.read_text(encoding="utf-8")):
        text = (page.parent / name if name else page).read_text(encoding="utf-8")
        headings = re.findall(r"^#+ (.*)", text, re.M)
        assert anchor in {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}, name


@PAGES
def test_examples_run(page, cli, tmp_path, monkeypatch):
    """In order, and small. With no display, the window's commands save their picture."""
    for variable in ("DISPLAY", "WAYLAND_DISPLAY"):
        monkeypatch.delenv(variable, raising=False)
    (tmp_path / "docs").symlink_to(ROOT / "docs")
    for language, block in re.findall(r"```(sh|python)\n(.*?)```", page.read_text(encoding="utf-8"), re.S):
        if language == "python":
            exec(block, {})
            continue
        for words in (shlex.split(line, comments=True) for line in block.splitlines()):
            if words[:1] == ["texelscope"]:
                is_sized = not {
                    "list",
                    "info",
                    "inspect",
                    "tour",
                    "audit",
                    "bake",
                    "export",
                    "exercise",
                    "check",
                } & set(words[1:2])
                status, _, errors = cli(*words[1:], *(["--size", "64x36"] if is_sized else []))
                assert status == 0, (words, errors)


def test_the_formats_page_lists_what_the_readers_know():
    pages = (ROOT / f"docs/{name}.md" for name in ("formats", "gltf", "images"))
    text = "".join(page.read_text(encoding="utf-8") for page in pages)
    rows = " ".join(re.findall(r"^\| ([^|]+) \|", text, re.M))
    names = {"OBJ", "glTF", "PLY", "STL", *formats.READABLE}
    assert {name for name in names if not re.search(rf"\b{name}1?\b", rows, re.I)} == set()
    refused = re.search(r"^Refused by name: (.*)\.$", text, re.M)[1].split(", ")
    assert set(refused) == formats._SIGNATURES.keys() - set(formats.READABLE)
    read, passed_over = (set(re.findall(r"`(\w+)`", row)) for row in re.findall(r"^\| `KHR.*", text, re.M))
    assert (read, passed_over) == (set(container.EXTENSIONS), set(container._NEEDLESS))
