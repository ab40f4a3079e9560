"""The tour as one HTML page, beside its pictures."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from viewer import __version__
from viewer.output.pages import Markup, fill, page_file, write_page
from viewer.settings.options import quote_command, window_command
from viewer.settings.records import Settings
from viewer.tour.alt_text import diagram_alt, picture_alt
from viewer.tour.board_pictures import DENSITY
from viewer.tour.course import FOLDER, by_chapter
from viewer.tour.lesson import Chapter, Lesson
from viewer.tour.page_text import needs_window, prose
from viewer.tour.sounds import descriptions

PAGE_MARK = '<header id="texelscope-tour">'
_CHAPTER = """<section id="chapter-$number">
<div class="bar"><p class="eyebrow">Chapter $number</p><a href="#contents">Contents</a></div>
<h2>$title</h2>
$lessons</section>
"""
_LESSON = """<article id="$name">
<h3><a href="#$name">$number</a> $title$badge</h3>
<p class="text">$text</p>
$switch<div class="views">$views</div>
$answer</article>
"""
_BADGE = ' <span class="badge">Question</span>'
_SWITCH = '<div class="switch" role="radiogroup" aria-label="Pictures for $title">$buttons</div>\n'
_BUTTON = '<label><input type="radio" name="$name" autocomplete="off"$checked>$label</label>'
_VIEW = '<div class="view$shown">$heading$figure$text$exercise$command</div>\n'
_IMAGE = '<img class="$kind" src="$file" width="$width" height="$height" style="--width: $width" alt="$alt">'
_SOUND = '<div><p>$about</p><audio controls src="$file" aria-label="$about"></audio></div>'
_COMMAND = '<details class="command"><summary><code>$opens</code></summary><pre>$settings</pre></details>'
_ANSWER = '<details class="answer"><summary>Answer</summary>$body</details>\n'
_ANSWERS = '<section class="answers"><h2>Answers</h2>\n$answers</section>'
_PRINTED_ANSWER = "<article><h3><a>$number</a> $title</h3>$body</article>\n"


class Figure(NamedTuple):
    file: str
    size: tuple[int, int]


class Files(NamedTuple):
    """What was written for one view of a lesson."""

    picture: Figure
    labels: tuple[str, ...]  # those drawn on the picture
    diagram: Figure | None = None
    sounds: tuple[str, ...] = ()  # the true tone, and the sampled one


def _is_built_in(lesson: Lesson) -> bool:
    return lesson.chapter.file.parent == FOLDER


def tour_words(lesson: Lesson) -> list[str]:
    """The command that opens it."""
    return ["tour", *([] if _is_built_in(lesson) else [str(lesson.chapter.file)]), lesson.name]


def _image(figure: Figure, kind: str, alt: str, density: int = 1) -> Markup:
    width, height = (max(side // density, 1) for side in figure.size)
    return fill(_IMAGE, kind=kind, file=figure.file, width=width, height=height, alt=alt)


def _sounds(view: Lesson, files: Files) -> Markup:
    if not view.sound:
        return Markup()
    pairs = zip(descriptions(view.sound), files.sounds, strict=True)
    return fill(
        '<div class="sounds">$all</div>', all=[fill(_SOUND, about=about, file=file) for about, file in pairs]
    )


def _figure(lesson: Lesson, view: Lesson, files: Files) -> Markup:
    alt = picture_alt(lesson, view, files.labels)
    if view.has_scene:
        frame = '<div class="frame$moving" style="--width: $width">$image</div>'
        image, moving = _image(files.picture, "exact", alt), " moving" if view.animate else ""
        images = [fill(frame, image=image, moving=moving, width=files.picture.size[0])]
    else:
        images = [_image(files.picture, "diagram", alt, DENSITY)]
    if files.diagram:
        images.append(_image(files.diagram, "diagram", diagram_alt(lesson, view, files.labels), DENSITY))
    return fill("<figure>$images</figure>$sounds", images=images, sounds=_sounds(view, files))


def _exercise(view: Lesson, is_repeated: bool) -> Markup:
    if not view.exercise:
        return Markup()
    return fill(
        '<p class="try$again"><b>$heading</b> $text</p>',
        again=" again" if is_repeated else "",
        heading="Try in the window" if needs_window(view.exercise) else "Try",
        text=prose(view.exercise),
    )


def _command(view: Lesson) -> Markup:
    opens = quote_command(tour_words(view))
    if not view.has_scene:
        return fill('<p class="command"><code>$opens</code></p>', opens=opens)
    settings = view.settings if view.keep_scale else replace(view.settings, size=Settings().size)
    return fill(_COMMAND, opens=opens, settings=window_command(settings))


def _own_text(lesson: Lesson, view: Lesson) -> Markup:
    return Markup() if view.text == lesson.text else fill('<p class="text">$text</p>', text=prose(view.text))


def _view(lesson: Lesson, view: Lesson, files: Files) -> Markup:
    return fill(
        _VIEW,
        shown=" shown" if view is lesson else "",
        heading=fill("<h4>$label</h4>", label=view.label) if lesson.variants else "",
        figure=_figure(lesson, view, files),
        text=_own_text(lesson, view),
        exercise=_exercise(view, view is not lesson and view.exercise == lesson.exercise),
        command=_command(view),
    )


def _answer(lesson: Lesson, files: list[Files]) -> Markup:
    answer = lesson.answer
    assert answer
    return fill(
        '<p class="text">$text</p>$figure$exercise',
        text=prose(answer.text),
        figure="" if files[-1] == files[0] else _figure(lesson, answer, files[-1]),
        exercise="" if answer.exercise == lesson.exercise else _exercise(answer, False),
    )


def _lesson(lesson: Lesson, files: list[Files]) -> Markup:
    views = lesson, *lesson.variants
    buttons = [
        fill(_BUTTON, name=lesson.name, checked=" checked" if view is lesson else "", label=view.label)
        for view in views
    ]
    return fill(
        _LESSON,
        name=lesson.name,
        number=lesson.number,
        title=lesson.title,
        badge=Markup(_BADGE if lesson.answer and not lesson.title.startswith("Question") else ""),
        text=prose(lesson.text),
        switch=fill(_SWITCH, title=lesson.title, buttons=buttons) if lesson.variants else "",
        views=[_view(lesson, *each) for each in zip(views, files, strict=False)],
        answer=fill(_ANSWER, body=_answer(lesson, files)) if lesson.answer else "",
    )


def _entry(chapter: Chapter, lessons: list[Lesson]) -> Markup:
    link = '<a href="#$name"><span>$number</span>$title</a>'
    heading = fill(link, name=f"chapter-{chapter.number}", number=chapter.number, title=chapter.title)
    links = [fill(link, name=each.name, number=each.number, title=each.title) for each in lessons]
    return fill("<li><b>$heading</b>$links</li>\n", heading=heading, links=links)


def _title(chapters: list[Chapter], is_built_in: bool) -> str:
    if is_built_in:
        return "A tour of textures"
    return chapters[0].title if len(chapters) == 1 else chapters[0].file.resolve().parent.name


def write_tour(path: Path, lessons: Sequence[Lesson], files: Mapping[str, list[Files]]) -> None:
    """`files` has an entry for each of a lesson's views, by the lesson's name."""
    chapters = by_chapter(lessons)
    sections = [
        fill(
            _CHAPTER,
            number=chapter.number,
            title=chapter.title,
            lessons=[_lesson(lesson, files[lesson.name]) for lesson in own],
        )
        for chapter, own in chapters.items()
    ]
    answers = [
        fill(_PRINTED_ANSWER, number=each.number, title=each.title, body=_answer(each, files[each.name]))
        for each in lessons
        if each.answer
    ]
    title = _title(list(chapters), _is_built_in(lessons[0]))
    body = fill(
        page_file("tour.html"),
        header=Markup(PAGE_MARK),
        title=title,
        contents=[_entry(*each) for each in chapters.items()],
        chapters=sections,
        answers=fill(_ANSWERS, answers=answers) if answers else "",
        version=__version__,
    )
    write_page(path, title, body, ["tour.css", "tour-print.css"], ["tour.js"], has_files=True)
