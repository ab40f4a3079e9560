"""One TOML file to a chapter's lessons. Each mistake is reported with its file, lesson and key."""

import re
import tomllib
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from viewer import limits
from viewer.diagrams import TABS
from viewer.errors import InputError, unknown
from viewer.loaders.files import decode_text, read_bytes
from viewer.settings.kinds import Choice, Flag, Number
from viewer.settings.options import apply_options
from viewer.settings.records import Look, Settings
from viewer.tour.boards import board_names, start_values
from viewer.tour.lesson import PICTURE_SIZE, Animate, Chapter, Inspect, Lesson, Sound, Zoom
from viewer.tour.lesson_files import with_files_from

VERSION = 1
LESSON_DEFAULTS = Settings(size=PICTURE_SIZE, look=Look(palette="safe"))
Table = dict[str, Any]
_MOST_VARIANTS = 8


@contextmanager
def within(place: str) -> Iterator[None]:
    """Puts `place` before the message of any fault, unless that begins with it."""
    try:
        yield
    except InputError as error:
        is_named = re.match(rf"{re.escape(place)}\b", str(error))
        raise InputError(str(error) if is_named else f"{place}: {error}") from None


def _table(value: Any, needed: Collection[str], optional: Collection[str] = ()) -> Table:
    for key in _mapping(value):
        if key not in needed and key not in optional:
            raise unknown("key", key, [*needed, *optional])
    for key in needed:
        if key not in value:
            raise InputError(f"needs '{key}'")
    return value


def _mapping(value: Any) -> Table:
    if not isinstance(value, dict):
        raise InputError("must be a table")
    return value


def _list(value: Any, most: int) -> list[Any]:
    if not isinstance(value, list) or len(value) > most:
        raise InputError(f"must be a list of at most {most:,}")
    return value


def _words(value: Any) -> str:
    if not (isinstance(value, str) and value.strip() and len(value) <= limits.LESSON_TEXT):
        raise InputError(f"must be some text, of at most {limits.LESSON_TEXT:,} characters")
    return re.sub(r"[ \t\n]+", " ", value.strip())


def _name(value: Any) -> str:
    # It names the exported files too.
    if not (isinstance(value, str) and re.fullmatch(r"[a-z][a-z0-9-]{0,63}", value)):
        raise InputError("a name is a small letter, then up to 63 small letters, digits and hyphens")
    return value


def _point(value: Any) -> tuple[float, float]:
    if not (isinstance(value, list) and len(value) == 2):
        raise InputError("at must be two fractions, [x, y]")
    return Number(0, 1).parse("at", value[0]), Number(0, 1).parse("at", value[1])


def _animate(value: Any) -> Animate:
    table = _table(value, ["frames"], ["duration"])
    duration = Number(0.001, 3600).parse("duration", table["duration"]) if "duration" in table else None
    return Animate(int(Number(2, 240, whole=True).parse("frames", table["frames"])), duration)


def _inspect(value: Any) -> Inspect:
    table = _table(value, ["at"], ["tab", "fit"])
    fit = Choice(("footprint", "texture")).parse("fit", table.get("fit", "footprint"))
    return Inspect(
        _point(table["at"]), Choice(TABS).parse("tab", table.get("tab", TABS[0])), fit == "texture"
    )


def _zoom(value: Any) -> Zoom:
    table = _table(value, ["at"], ["pixels", "corner"])
    at = _point(table["at"])
    corner = Choice(("left", "right")).parse(
        "corner", table.get("corner", "left" if at[0] > 0.5 else "right")
    )
    pixels = Number(2, 128, whole=True).parse("pixels", table.get("pixels", 24))
    return Zoom(at, int(pixels), corner == "right")


def _sound(value: Any) -> Sound:
    table = _table(value, ["tone", "rate"])
    ends = table["tone"] if isinstance(table["tone"], list) else [table["tone"]] * 2
    if len(ends) != 2:
        raise InputError("tone must be a pitch in hertz, or the two ends of a sweep")
    start, end = (Number(20, 16_000).parse("tone", each) for each in ends)
    return Sound((start, end), int(Number(100, 48_000, whole=True).parse("rate", table["rate"])))


# Each key that stands alone, and how it is read.
_READERS: dict[str, Callable[[Any], Any]] = {
    "name": _name,
    **dict.fromkeys(("title", "summary", "text", "try", "alt", "label"), _words),
    **{key: partial(Flag().parse, key) for key in ("play", "timing", "keep-scale", "scores")},
    "captions": lambda value: tuple(map(_words, _list(value, 64))),
    "animate": _animate,
    "inspect": _inspect,
    "zoom": _zoom,
    "sound": _sound,
    "board": lambda value: Choice(board_names()).parse("board", value),
}
# A variant or an answer may change these, and drop one with `false`.
_CHANGEABLE = [*(key for key in _READERS if key not in ("name", "title", "summary")), "settings", "values"]


def _settings(table: Table, folder: Path) -> Settings:
    # Behind a board that stands alone lies the quickest of scenes.
    options = _mapping(table.get("settings", {"source": "quad", "filter": "hw-nearest"}))
    settings = with_files_from(folder, apply_options(LESSON_DEFAULTS, options))
    shares = "inspect" in table or ("board" in table and "settings" in table)
    if shares and "size" not in options and not settings.versus:
        settings = replace(settings, size=(PICTURE_SIZE[0] // 2, PICTURE_SIZE[1]))
    return settings


def _view(chapter: Chapter, number: str, table: Table) -> Lesson:
    found: Table = {"summary": "", "try": ""}
    for key, read in _READERS.items():
        if key in table:
            with within(key):
                found[key] = read(table[key])
    if "settings" not in table and "board" not in table:
        raise InputError("needs 'settings' or 'board'")
    with within("settings"):
        settings = _settings(table, chapter.file.parent)
    with within("values"):
        values = start_values(found.get("board"), _mapping(table.get("values", {})))
    fields = {"exercise" if key == "try" else key.replace("-", "_"): value for key, value in found.items()}
    return Lesson(chapter, number, settings=settings, has_scene="settings" in table, values=values, **fields)


def _changed(table: Table, changes: Table) -> Table:
    merged = table | changes
    for key in ("settings", "values"):
        if isinstance(table.get(key), dict) and isinstance(changes.get(key), dict):
            merged[key] = table[key] | changes[key]
    if "board" in changes and changes["board"] != table.get("board"):
        merged["values"] = changes.get("values", {})
    return {key: value for key, value in merged.items() if value is not False}


def _lesson(chapter: Chapter, place: int, value: Any) -> Lesson:
    table = _table(value, ["name", "title", "text"], [*_CHANGEABLE, "summary", "variant", "answer"])
    view = partial(_view, chapter, f"{chapter.number}.{place}")
    lesson, variants, answer = view(table), [], None
    with within("variant"):
        listed = _list(table.get("variant", []), _MOST_VARIANTS)
    for count, changes in enumerate(listed, 1):
        with within(f"variant {count}"):
            variants.append(view(_changed(table, _table(changes, ["label"], _CHANGEABLE))))
    if "answer" in table:
        with within("answer"):
            answer = view(
                _changed(table | {"label": "Answer"}, _table(table["answer"], ["text"], _CHANGEABLE))
            )
    label = lesson.label or ("Question" if answer else "Start")
    return replace(lesson, label=label, variants=tuple(variants), answer=answer)


def lesson_place(path: Path, place: object, name: object) -> str:
    return f"{path}, lesson {place}" + (f" ({name[:64]})" if isinstance(name, str) else "")


def read_toml(path: Path) -> tuple[str, Table]:
    text = decode_text(read_bytes(path, limits.LESSON_BYTES))
    try:
        return text, tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: not valid TOML: {error}") from None


def read_chapter(path: Path, number: int) -> list[Lesson]:
    """A number at the start of the file's name wins over `number`."""
    table = read_toml(path)[1]
    named = re.fullmatch(r"(\d{1,4})-(.+)", path.stem)
    with within(str(path)):
        # First, since a later version may have keys that this one does not know.
        if (version := table.get("version", VERSION)) != VERSION or isinstance(version, bool):
            raise InputError(f"version: this release reads version {VERSION} (no quotes), not {version!r}")
        _table(table, ["title", "lesson"], ["version"])
        with within("title"):
            title = _words(table["title"])
        if not (isinstance(table["lesson"], list) and 0 < len(table["lesson"]) <= limits.LESSONS):
            raise InputError(f"lesson: write from 1 to {limits.LESSONS:,} tables, each headed [[lesson]]")
    chapter = Chapter(
        int(named[1]) if named else number, (named[2] if named else path.stem).lower(), title, path
    )
    lessons = []
    for place, value in enumerate(table["lesson"], 1):
        with within(lesson_place(path, place, isinstance(value, dict) and value.get("name"))):
            lessons.append(_lesson(chapter, place, value))
    return lessons
