"""Adding the current view to a file of lessons."""

import itertools
import json
import os
import tomllib
from pathlib import Path

from viewer.errors import InputError
from viewer.output.files import whole_file
from viewer.settings.records import PANE_SETTINGS, PICTURE_SETTINGS, Settings
from viewer.tour.course import chapter_files
from viewer.tour.lesson import Inspect
from viewer.tour.lesson_files import with_each_file
from viewer.tour.reading import LESSON_DEFAULTS, VERSION, read_chapter, read_toml

DEFAULT_FILE = Path("my-lessons.toml")


def _value(value: object) -> str:
    """JSON's strings and lists are TOML's too, but for one control character."""
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def _options(settings: Settings) -> dict[str, object]:
    """Those that differ from the defaults. The size is left to whoever shows the lesson."""
    specs = [str(spec) for spec in (settings.filter, *settings.more)]
    options: dict[str, object] = {"source": settings.source, "filter": specs if settings.more else specs[0]}
    if settings.versus:
        options["versus"] = str(settings.versus)
    pairs = (
        (settings.look, LESSON_DEFAULTS.look, PANE_SETTINGS),
        (settings, LESSON_DEFAULTS, PICTURE_SETTINGS),
    )
    for record, usual, table in pairs:
        for setting in table.values():
            value = getattr(record, setting.attribute)
            if value != getattr(usual, setting.attribute) and setting.name != "size":
                options[setting.name] = value if isinstance(value, int | float) else setting.format(value)
    return options


def _relative(name: str, folder: Path) -> str:
    try:
        return Path(os.path.relpath(Path(name).absolute(), folder)).as_posix()
    except ValueError:  # on another drive
        return Path(name).absolute().as_posix()


def _taken_names(file: Path) -> str:
    """The text of the file and its neighbours, which may be one course."""
    texts = []
    for each in chapter_files(file.parent):
        try:
            texts.append(read_toml(each)[0])
        except InputError:
            continue
    return "".join(texts)


def save_lesson(file: Path | None, settings: Settings, inspect: Inspect | None = None) -> tuple[Path, str]:
    """Gives the file and the new lesson's name. What the file holds already stays as it is."""
    file = file or DEFAULT_FILE
    text = f'version = {VERSION}\ntitle = "My lessons"\n'
    if os.path.lexists(file):
        read_chapter(file, 1)
        text = read_toml(file)[0]
    taken = _taken_names(file)
    number = next(n for n in itertools.count(1) if f"view-{n}" not in taken)
    lesson = {"name": f"view-{number}", "title": f"View {number}", "text": "Say what to look for here."}
    options = _options(with_each_file(settings, lambda name: _relative(name, file.parent.resolve())))
    tables: dict[str, dict[str, object]] = {"[[lesson]]": dict(lesson), "[lesson.settings]": options}
    if inspect:
        fit = "texture" if inspect.shows_whole_texture else "footprint"
        tables["[lesson.inspect]"] = {"at": [round(x, 5) for x in inspect.at], "tab": inspect.tab, "fit": fit}
    for heading, table in tables.items():
        text = (
            text.rstrip("\n") + f"\n\n{heading}\n" + "".join(f"{k} = {_value(v)}\n" for k, v in table.items())
        )
    try:
        tomllib.loads(text)
        data = text.encode()
    except ValueError as error:
        raise InputError(f"{file}: cannot add a lesson to it: {error}") from None
    with whole_file(file) as output:
        output.write(data)
    return file, lesson["name"]
