"""The lessons, read from the chapters' files. `lessons/README.md` describes the format."""

import difflib
import re
import tomllib
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

from viewer.diagrams import TABS
from viewer.errors import InputError, unknown
from viewer.settings.kinds import Choice, Number
from viewer.settings.options import apply_options
from viewer.settings.records import Settings

FOLDER = Path(__file__).with_name("lessons")
PICTURE_SIZE = 1024, 540
_WORDS = ("name", "title", "summary", "text", "try")
_EXTRAS = ("captions", "play", "animate", "inspect", "zoom", "timing", "keep-scale")


@dataclass(frozen=True)
class Chapter:
    number: int
    name: str
    title: str


@dataclass(frozen=True)
class Animate:
    """A lesson's motion."""

    frames: int
    duration: float | None


@dataclass(frozen=True)
class Inspect:
    """The pixel that a lesson inspects."""

    at: tuple[float, float]
    tab: str
    shows_whole_texture: bool

    @property
    def is_about_a_pixel(self) -> bool:
        """Spectra are of whole pictures, so a mark on one pixel would only puzzle."""
        return self.tab != "spectrum"


@dataclass(frozen=True)
class Zoom:
    """The part of a lesson's picture that is enlarged."""

    at: tuple[float, float]
    pixels: int
    is_at_right: bool


@dataclass(frozen=True)
class Lesson:
    chapter: Chapter
    number: str  # such as 5.2
    name: str
    title: str
    summary: str
    text: str
    exercise: str
    settings: Settings  # at the size of the exported picture
    captions: tuple[str, ...] = ()
    play: bool = False
    animate: Animate | None = None
    inspect: Inspect | None = None
    zoom: Zoom | None = None
    timing: bool = False
    keep_scale: bool = False

    def settings_at(self, size: tuple[int, int]) -> Settings:
        ortho = self.settings.ortho
        if ortho and self.keep_scale:
            ortho *= size[1] / self.settings.size[1]
        return replace(self.settings, size=size, ortho=ortho)


def spans(text: str) -> list[tuple[str, bool]]:
    """The text's stretches, each with whether it stood between backticks."""
    return [(part, index % 2 == 1) for index, part in enumerate(text.split("`")) if part]


def _table(what: str, value: Any, needed: Collection[str], optional: Collection[str] = ()) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise InputError(f"{what} must be a table")
    for key in value:
        if key not in needed and key not in optional:
            raise unknown(f"{what} key", key, [*needed, *optional])
    for key in needed:
        if key not in value:
            raise InputError(f"{what} needs '{key}'")
    return value


def _words(key: str, value: Any) -> str:
    if not (isinstance(value, str) and value.strip()):
        raise InputError(f"{key} must be some text")
    return re.sub(r"[ \t\n]+", " ", value.strip())


def _point(value: Any) -> tuple[float, float]:
    if not (isinstance(value, list) and len(value) == 2):
        raise InputError("at must be two fractions, [x, y]")
    return Number(0, 1).parse("at", value[0]), Number(0, 1).parse("at", value[1])


def _animate(value: Any) -> Animate:
    table = _table("animate", value, ["frames"], ["duration"])
    duration = Number(0.001, 3600).parse("duration", table["duration"]) if "duration" in table else None
    return Animate(int(Number(2, 240, whole=True).parse("frames", table["frames"])), duration)


def _inspect(value: Any) -> Inspect:
    table = _table("inspect", value, ["at"], ["tab", "fit"])
    fit = Choice(("footprint", "texture")).parse("fit", table.get("fit", "footprint"))
    return Inspect(
        _point(table["at"]), Choice(TABS).parse("tab", table.get("tab", TABS[0])), fit == "texture"
    )


def _zoom(value: Any) -> Zoom:
    table = _table("zoom", value, ["at"], ["pixels", "corner"])
    at = _point(table["at"])
    corner = Choice(("left", "right")).parse(
        "corner", table.get("corner", "left" if at[0] > 0.5 else "right")
    )
    pixels = Number(2, 128, whole=True).parse("pixels", table.get("pixels", 24))
    return Zoom(at, int(pixels), corner == "right")


def _lesson(chapter: Chapter, place: int, value: Any) -> Lesson:
    table = _table("a lesson", value, [*_WORDS, "settings"], _EXTRAS)
    name, title, summary, text, exercise = (_words(key, table[key]) for key in _WORDS)
    # It names the exported files too.
    if not re.fullmatch(r"[a-z][a-z0-9-]*", name):
        raise InputError("a name is a small letter, then small letters, digits and hyphens")
    options, captions = table["settings"], table.get("captions", [])
    if not (isinstance(options, dict) and isinstance(captions, list)):
        raise InputError("settings must be a table, and captions a list")
    settings = apply_options(Settings(size=PICTURE_SIZE), options)
    if "inspect" in table and "size" not in options and not settings.versus:
        settings = replace(settings, size=(PICTURE_SIZE[0] // 2, PICTURE_SIZE[1]))
    return Lesson(
        *(chapter, f"{chapter.number}.{place}", name, title, summary, text, exercise, settings),
        captions=tuple(_words("a caption", caption) for caption in captions),
        play=table.get("play") is True,
        animate=_animate(table["animate"]) if "animate" in table else None,
        inspect=_inspect(table["inspect"]) if "inspect" in table else None,
        zoom=_zoom(table["zoom"]) if "zoom" in table else None,
        timing=table.get("timing") is True,
        keep_scale=table.get("keep-scale") is True,
    )


def _read_chapter(path: Path) -> list[Lesson]:
    where, lessons = path.name, []
    try:
        named = re.fullmatch(r"(\d+)-(.+)", path.stem)
        if not named:
            raise InputError("a chapter's file is called NN-name.toml")
        table = _table("a chapter", tomllib.loads(path.read_text(encoding="utf-8")), ["title", "lesson"])
        chapter = Chapter(int(named[1]), named[2], _words("title", table["title"]))
        for place, value in enumerate(table["lesson"], 1):
            where = f"{path.name}, lesson {place}"
            lessons.append(_lesson(chapter, place, value))
    except ValueError as error:  # InputError and TOML's and Unicode's faults alike
        raise InputError(f"{where}: {error}") from None
    return lessons


def read_course() -> tuple[Lesson, ...]:
    return _read_folder(FOLDER)


@cache
def _read_folder(folder: Path) -> tuple[Lesson, ...]:
    lessons = tuple(lesson for path in sorted(folder.glob("*.toml")) for lesson in _read_chapter(path))
    names = [lesson.name for lesson in lessons]
    if twice := next((name for name in names if names.count(name) > 1), None):
        raise InputError(f"{folder}: two lessons are called '{twice}'")
    return lessons


def by_chapter(lessons: Sequence[Lesson]) -> dict[Chapter, list[Lesson]]:
    chapters: dict[Chapter, list[Lesson]] = {}
    for lesson in lessons:
        chapters.setdefault(lesson.chapter, []).append(lesson)
    return chapters


def select(lessons: Sequence[Lesson], word: str) -> list[Lesson]:
    """One lesson, or else a chapter's, by name or number."""
    key = word.lower().lstrip("0")
    found = [each for each in lessons if key in (each.name, each.number)] or [
        each for each in lessons if key in (each.chapter.name, str(each.chapter.number))
    ]
    if found:
        return found
    if re.fullmatch(r"[\d.]+", word):
        raise InputError(
            f"there is no lesson {word}; they run from {lessons[0].number} to {lessons[-1].number}"
        )
    chapters = [chapter.name for chapter in by_chapter(lessons)]
    if difflib.get_close_matches(key, names := [*(each.name for each in lessons), *chapters], cutoff=0.5):
        raise unknown("lesson", word, names)
    raise InputError(f"unknown lesson '{word}'; `texelscope list` names them all")
