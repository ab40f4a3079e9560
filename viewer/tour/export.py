"""Lessons as a folder of pictures and one page."""

import os
from collections.abc import Sequence
from pathlib import Path

from viewer.errors import InputError
from viewer.jobs import Report, Warn
from viewer.output.animations import check_animation, save_animation
from viewer.output.files import check_writable
from viewer.output.pictures import save_picture
from viewer.settings.options import quote_command
from viewer.settings.records import Settings
from viewer.tour.lesson import PICTURE_SIZE, Lesson
from viewer.tour.page import PAGE_MARK, Figure, write_tour
from viewer.tour.pictures import lesson_pictures

PAGE = "index.html"
# What a file holds only if an export wrote it.
_MARKS = {".html": PAGE_MARK.encode(), ".png": b"Command\0texelscope tour ", ".webp": b">texelscope tour "}


def _files(lesson: Lesson) -> list[str]:
    """The picture, then any diagram."""
    picture = lesson.name + (".webp" if lesson.animate else ".png")
    return (
        [picture, f"{lesson.name}.diagram.png"]
        if lesson.inspect or (lesson.board and lesson.has_scene)
        else [picture]
    )


def _prepare(folder: Path, names: list[str]) -> None:
    if os.path.lexists(folder) and not os.path.isdir(folder):  # noqa: PTH112 (Path.is_dir can raise)
        raise InputError(f"{folder}: cannot export there: it is not a folder")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for path in (folder / name for name in names):
            check_writable(path)
            if path.exists() and _MARKS[path.suffix] not in path.read_bytes():
                raise InputError(f"{path}: not replacing a file that no tour wrote; choose another folder")
    except OSError as error:
        raise InputError(f"{error.filename or folder}: cannot export there: {error.strerror}") from None


def scaled(lesson: Lesson, size: tuple[int, int]) -> Settings:
    """The lesson's settings, when the usual picture is to have this size."""
    sides = zip(lesson.settings.size, size, PICTURE_SIZE, strict=True)
    width, height = (max(round(own * wanted / usual), 1) for own, wanted, usual in sides)
    return lesson.settings_at((width, height))


def _export_lesson(
    lesson: Lesson, folder: Path, size: tuple[int, int], warn: Warn, report: Report
) -> list[Figure]:
    settings, names = scaled(lesson, size), _files(lesson)
    sizing = [] if size == PICTURE_SIZE else ["--size", "{}x{}".format(*size)]
    again = quote_command(["tour", lesson.name, *sizing, "--export", "."])
    if lesson.animate:
        check_animation(folder / names[0], settings, lesson.animate.frames)
    pictures = lesson_pictures(lesson, settings, warn, report)
    if lesson.animate:
        save_animation(pictures.frames, folder / names[0], pictures.seconds, again)
    else:
        save_picture(pictures.frames[0], folder / names[0], again)
    if not pictures.diagram:
        return [Figure(names[0], settings.size)]
    save_picture(pictures.diagram, folder / names[1], again)
    return [Figure(names[0], settings.size), Figure(names[1], pictures.diagram.size)]


def export_tour(
    lessons: Sequence[Lesson], folder: Path, size: tuple[int, int], warn: Warn, report: Report
) -> Path:
    """Gives the page's path. The page comes last, so that it never names a missing picture."""
    _prepare(folder, [PAGE, *(name for lesson in lessons for name in _files(lesson))])
    figures: dict[str, list[Figure]] = {}

    def report_lesson(fraction: float) -> None:
        report((len(figures) + fraction) / len(lessons))

    for lesson in lessons:
        try:
            figures[lesson.name] = _export_lesson(lesson, folder, size, warn, report_lesson)
        except InputError as error:
            raise InputError(f"lesson {lesson.name}: {error}") from None
    write_tour(folder / PAGE, lessons, figures)
    return folder / PAGE
