"""A course: the built-in one, or a teacher's own file or folder."""

import difflib
import os
import re
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from viewer import limits
from viewer.errors import InputError, unknown
from viewer.loaders.builtin import builtin_scenes, builtin_textures
from viewer.loaders.files import check_file
from viewer.rendering.layouts import arrange, layout_of
from viewer.settings.records import MAP_SETTINGS
from viewer.tour.lesson import Chapter, Lesson
from viewer.tour.reading import lesson_place, read_chapter, within

FOLDER = Path(__file__).with_name("lessons")


def chapter_files(path: Path) -> list[Path]:
    """A folder's in the order of their names, with 9 before 10."""
    if not os.path.isdir(path):  # noqa: PTH112 (Path.is_dir can raise)
        return [path]
    files = (file for file in path.glob("*.[tT][oO][mM][lL]") if not file.name.startswith("."))
    return sorted(files, key=lambda file: re.sub(r"\d+", lambda n: n[0].zfill(9), file.name.lower()))


def _read(path: Path) -> tuple[Lesson, ...]:
    lessons: dict[str, Lesson] = {}
    for number, file in enumerate(chapter_files(path), 1):
        for lesson in read_chapter(file, number):
            if lesson.name in lessons:
                raise InputError(f"{place_of(lesson)}: name: two lessons are called '{lesson.name}'")
            lessons[lesson.name] = lesson
        if len(lessons) > limits.LESSONS:
            raise InputError(f"{path}: over the limit of {limits.LESSONS:,} lessons")
    if not lessons:
        raise InputError(f"{path}: holds no .toml file of lessons")
    return tuple(lessons.values())


_read_once = cache(_read)


def place_of(lesson: Lesson) -> str:
    """Its file, number and name, to begin a message with."""
    return lesson_place(lesson.chapter.file, lesson.number.partition(".")[2], lesson.name)


def _check_source(name: str, known: Sequence[str]) -> None:
    path = Path(name)
    if not path.suffix and len(path.parts) == 1:
        if name not in known:
            raise unknown("name", name, known)
    elif not re.search("[<%]", path.name):  # a UDIM set has no one file
        check_file(path)


def _check(view: Lesson) -> None:
    """What would otherwise go wrong only in the middle of a lecture."""
    settings = view.settings
    with within("settings"):
        cells = arrange(settings)
        with within("source"):
            _check_source(settings.source, [*builtin_scenes(), *builtin_textures()])
        for setting in MAP_SETTINGS.values():
            if name := getattr(settings, setting.attribute):
                with within(setting.name):
                    _check_source(name, list(builtin_textures()))
    labels = 1 if layout_of(settings) == "difference" else len(cells)
    if view.captions and len(view.captions) != labels:
        raise InputError(f"captions: there are {len(view.captions)}, for {labels} labels")


def read_course(path: Path | None = None) -> tuple[Lesson, ...]:
    """The built-in course, or a file or folder as it is now."""
    if path is None:
        return _read_once(FOLDER)
    lessons = _read(path)
    for lesson in lessons:
        for view in lesson.views:
            with within(place_of(lesson) + ("" if view is lesson else f", '{view.label}'")):
                _check(view)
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
