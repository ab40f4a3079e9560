"""The tour as one HTML page, beside its pictures."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from viewer import __version__
from viewer.output.pages import Markup, escaped, fill, page_file, write_page
from viewer.settings.options import window_command
from viewer.settings.records import Settings
from viewer.tour.course import by_chapter
from viewer.tour.diagrams import DENSITY
from viewer.tour.lesson import Chapter, Lesson, spans

PAGE_MARK = '<header id="texelscope-tour">'
_LESSON = """<article id="$name">
<h3><a href="#$name">$number</a> $title</h3>
<p class="text">$text</p>
<figure>$images</figure>
<div class="notes">
<p class="try"><b>Try</b> $exercise</p>
<details><summary><code>texelscope tour $name</code></summary><pre>$command</pre></details>
</div>
</article>
"""
_CHAPTER = """<section id="chapter-$number">
<div class="bar"><p class="eyebrow">Chapter $number</p><a href="#contents">Contents</a></div>
<h2>$title</h2>
$lessons</section>
"""
_IMAGE = '<img class="$kind" src="$file" width="$width" height="$height" alt="$alt" loading="lazy">'


class Figure(NamedTuple):
    file: str
    size: tuple[int, int]


def _prose(text: str) -> Markup:
    return escaped(
        [fill("<kbd>$part</kbd>", part=part) if is_code else part for part, is_code in spans(text)]
    )


def _image(figure: Figure, kind: str, alt: str, density: int = 1) -> Markup:
    width, height = (side // density for side in figure.size)
    return fill(_IMAGE, kind=kind, file=figure.file, width=width, height=height, alt=alt)


def _lesson(lesson: Lesson, figures: list[Figure]) -> Markup:
    images = [fill('<div class="frame">$image</div>', image=_image(figures[0], "exact", lesson.summary))]
    images += [
        _image(each, "diagram", "The inspector's view of the marked pixel", DENSITY) for each in figures[1:]
    ]
    settings = lesson.settings if lesson.keep_scale else replace(lesson.settings, size=Settings().size)
    return fill(
        _LESSON,
        name=lesson.name,
        number=lesson.number,
        title=lesson.title,
        text=_prose(lesson.text),
        images=images,
        exercise=_prose(lesson.exercise),
        command=window_command(settings),
    )


def _entry(chapter: Chapter, lessons: list[Lesson]) -> Markup:
    link = '<a href="#$name"><span>$number</span>$title</a>'
    heading = fill(link, name=f"chapter-{chapter.number}", number=chapter.number, title=chapter.title)
    links = [fill(link, name=each.name, number=each.number, title=each.title) for each in lessons]
    return fill("<li><b>$heading</b>$links</li>\n", heading=heading, links=links)


def write_tour(path: Path, lessons: Sequence[Lesson], figures: Mapping[str, list[Figure]]) -> None:
    chapters = by_chapter(lessons).items()
    sections = [
        fill(
            _CHAPTER,
            number=chapter.number,
            title=chapter.title,
            lessons=[_lesson(lesson, figures[lesson.name]) for lesson in own],
        )
        for chapter, own in chapters
    ]
    body = fill(
        page_file("tour.html"),
        header=Markup(PAGE_MARK),
        contents=[_entry(*each) for each in chapters],
        chapters=sections,
        version=__version__,
    )
    write_page(path, "A tour of textures", body, ["tour.css"], ["tour.js"], has_files=True)
