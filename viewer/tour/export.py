"""Lessons as a folder of pictures and one page."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from viewer.jobs import Report, Warn
from viewer.output.animations import check_animation
from viewer.output.pictures import check_output
from viewer.settings.options import quote_command
from viewer.settings.records import Settings
from viewer.tour.course import place_of
from viewer.tour.export_folder import Folder
from viewer.tour.lesson import PICTURE_SIZE, Lesson
from viewer.tour.page import Figure, Files, tour_words, write_tour
from viewer.tour.pictures import lesson_pictures
from viewer.tour.reading import within
from viewer.tour.sounds import true_and_sampled

PAGE = "index.html"


def _stems(lesson: Lesson) -> list[tuple[Lesson, str]]:
    """Each view, and how its files' names begin. No lesson's name has a dot, so none can clash."""
    ends = ["", *(f".{number}" for number in range(2, len(lesson.variants) + 2)), ".answer"]
    return [(view, lesson.name + end) for view, end in zip(lesson.views, ends, strict=False)]


def _sound_names(stem: str) -> list[str]:
    return [f"{stem}.true.wav", f"{stem}.sampled.wav"]


def _names(folder: Folder, view: Lesson, stem: str) -> list[str]:
    """Every name that its files may get, the picture's first."""
    names = folder.names_for(stem, moves=view.has_scene and bool(view.animate))
    if view.has_scene and (view.inspect or view.board):
        names += folder.names_for(f"{stem}.diagram")
    return names + (_sound_names(stem) if view.sound else [])


def scaled(lesson: Lesson, size: tuple[int, int]) -> Settings:
    """The lesson's settings, when the usual picture is to have this size."""
    sides = zip(lesson.settings.size, size, PICTURE_SIZE, strict=True)
    width, height = (max(round(own * wanted / usual), 1) for own, wanted, usual in sides)
    return lesson.settings_at((width, height))


def _without_words(view: Lesson) -> Lesson:
    return replace(view, text="", exercise="", alt="", label="", variants=(), answer=None)


def _export_view(
    view: Lesson, stem: str, folder: Folder, size: tuple[int, int], warn: Warn, report: Report
) -> Files:
    settings, path = scaled(view, size), folder.path / _names(folder, view, stem)[0]
    sizing = [] if size == PICTURE_SIZE else ["--size", "{}x{}".format(*size)]
    again = quote_command([*tour_words(view), *sizing, "--export", "."])
    if view.has_scene and view.animate:
        check_animation(path, settings, view.animate.frames)
    else:
        check_output(path, settings)
    pictures = lesson_pictures(view, settings, warn, report)
    name = folder.save(stem, pictures.frames, again, pictures.seconds, is_diagram=not view.has_scene)
    files = Files(Figure(name, pictures.frames[0].size), pictures.labels)
    if view.sound:
        sounds = map(folder.write, _sound_names(stem), true_and_sampled(view.sound, again))
        files = files._replace(sounds=tuple(sounds))
    if not pictures.diagram:
        return files
    name = folder.save(f"{stem}.diagram", [pictures.diagram], again, is_diagram=True)
    return files._replace(diagram=Figure(name, pictures.diagram.size))


def export_tour(
    lessons: Sequence[Lesson],
    folder: Path,
    size: tuple[int, int],
    warn: Warn,
    report: Report,
    lossless: bool = False,
) -> Path:
    """Gives the page's path. The page comes last, so that it never names a missing picture."""
    target = Folder(folder, is_lossless=lossless or len(lessons) == 1)
    views = [(lesson, *each) for lesson in lessons for each in _stems(lesson)]
    names = [name for _, view, stem in views for name in _names(target, view, stem)]
    target.prepare([PAGE, *names])
    files: dict[str, list[Files]] = {lesson.name: [] for lesson in lessons}

    def report_view(fraction: float) -> None:
        report((sum(map(len, files.values())) + fraction) / len(views))

    for lesson, view, stem in views:
        done = zip(lesson.views, files[lesson.name], strict=False)
        same = next((each for other, each in done if _without_words(other) == _without_words(view)), None)
        with within(place_of(lesson) + ("" if view is lesson else f", '{view.label}'")):
            files[lesson.name].append(same or _export_view(view, stem, target, size, warn, report_view))
    write_tour(folder / PAGE, lessons, files)
    target.remove_outdated(names)
    return folder / PAGE
