"""HTML pages, filled from the files beside this one. Text is escaped unless it is `Markup`."""

import base64
import html
import io
import json
from importlib.resources import files
from pathlib import Path
from string import Template

from PIL import Image

from viewer.output.files import whole_file


class Markup(str):
    """HTML that goes into a page as it is."""


def escaped(value: object) -> Markup:
    if isinstance(value, Markup):
        return value
    if isinstance(value, list):
        return Markup("".join(map(escaped, value)))
    return Markup(html.escape(str(value)))


def fill(template: str, **values: object) -> Markup:
    """Replaces each `$name` in one pass, so that a value is never read as a template."""
    return Markup(Template(template).substitute({name: escaped(value) for name, value in values.items()}))


def page_file(name: str) -> str:
    return files(__name__).joinpath(name).read_text(encoding="utf-8")


def png_url(image: Image.Image) -> str:
    buffer = io.BytesIO()
    image.save(buffer, "PNG")
    return "data:image/png;base64," + base64.b64encode(buffer.getvalue()).decode()


def write_page(
    path: Path,
    title: str,
    body: Markup,
    styles: list[str],
    scripts: list[str],
    data: object = None,
    has_files: bool = False,
) -> None:
    """Inlines base.css and the named files. The scripts share one scope, where `data` is defined.

    Only with `has_files` may the page load pictures and sounds that lie beside it.
    """
    page = fill(
        page_file("base.html"),
        title=title,
        body=body,
        images=Markup("data: 'self' file:" if has_files else "data:"),
        style=Markup("\n".join(map(page_file, ["base.css", *styles]))),
        script=Markup("\n".join(map(page_file, ["base.js", *scripts]))),
        # Entities mean nothing inside a script element; without a "<", nothing can close it.
        data=Markup(json.dumps(data, allow_nan=False).replace("<", "\\u003c")),
    )
    with whole_file(path) as file:
        # A file's name may hold bytes that are not UTF-8.
        file.write(page.encode(errors="replace"))
