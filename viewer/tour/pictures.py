"""One lesson as pictures, with no display."""

from dataclasses import dataclass

from PIL import Image, ImageDraw

from viewer.analysis.costs import frame_times
from viewer.analysis.pane_scores import judged_panes
from viewer.errors import InputError
from viewer.images.rect import Rect
from viewer.jobs import Report, Warn, filmed, rendered
from viewer.output.labels import draw_label, labelled, pane_labels
from viewer.output.snapshots import snapshot
from viewer.rendering.canvas import Canvas
from viewer.settings.records import Settings
from viewer.tour.board_pictures import DENSITY, board_picture
from viewer.tour.diagrams import diagram_of
from viewer.tour.insets import insets, leader, pixel_at
from viewer.tour.lesson import PICTURE_SIZE, Lesson

_MARK, _HALO = (92, 200, 255), (16, 18, 22)
_PIN_REACH = 9
_MOST_SCALE = 4.0


@dataclass(frozen=True)
class Pictures:
    frames: list[Image.Image]  # one, for a still
    seconds: float = 0.0
    diagram: Image.Image | None = None
    labels: tuple[str, ...] = ()


def _outline(draw: ImageDraw.ImageDraw, box: Rect) -> None:
    """Outside the box, so that none of its pixels is hidden."""
    for reach, color in ((3, _HALO), (2, _MARK)):
        corners = box.x - reach, box.y - reach, box.x + box.width + reach - 1, box.y + box.height + reach - 1
        draw.rectangle(corners, outline=color, width=reach)


def _names(lesson: Lesson, canvas: Canvas) -> list[str]:
    names = pane_labels(canvas)
    if lesson.captions and len(lesson.captions) != len(names):
        raise InputError(f"it has {len(lesson.captions)} captions for {len(names)} labels")
    names = list(lesson.captions) or names
    if lesson.scores:
        scores = [" \u00b7 ".join(("", *score.figures)) if score else "" for score in judged_panes(canvas)]
        scores = ["".join(scores)] if len(names) == 1 else scores
        names = [name + score for name, score in zip(names, scores, strict=True)]
    if not lesson.timing:
        return names
    times = frame_times(canvas.device, [image.shot for image in canvas.images if image.shot], lambda _: None)
    figures = [f"{time:.1f} ms" for time in times]
    if len(names) == 1:
        figures = [" and ".join(figures)]
    return [f"{name} \u00b7 {figure}" for name, figure in zip(names, figures, strict=True)]


def _annotated(lesson: Lesson, canvas: Canvas, names: list[str]) -> Image.Image:
    bare, settings = snapshot(canvas, labels=False).convert("RGBA"), canvas.settings
    size = max(bare.height // 32, 12)
    picture = labelled(bare, settings, canvas.cells, names, size)
    draw, whole = ImageDraw.Draw(picture, "RGBA"), Rect(0, 0, *bare.size)
    foot = whole._replace(y=whole.height - 5 * size // 2)
    bounds = whole._replace(height=foot.y + size // 2) if lesson.timing else whole
    for inset in insets(lesson, settings, canvas.cells, bounds, 4 * size):
        (x, y, width, height), place = inset
        draw.line(leader(inset), _HALO, 3)
        draw.line(leader(inset), _MARK, 1)
        _outline(draw, inset.source)
        near = bare.crop((x, y, x + width, y + height))
        picture.paste(near.resize(place[2:], Image.Resampling.NEAREST), place[:2])
        _outline(draw, place)
    if lesson.inspect and lesson.inspect.is_about_a_pixel:
        x, y = pixel_at(lesson, lesson.inspect.at, canvas.cells[0].frame)
        for cell in canvas.cells:
            left, top = cell.frame.x + x - _PIN_REACH, cell.frame.y + y - _PIN_REACH
            _outline(draw, Rect(left, top, 2 * _PIN_REACH + 1, 2 * _PIN_REACH + 1))
    if lesson.timing:
        note = Image.new("RGBA", bare.size)
        draw_label(ImageDraw.Draw(note), f"Timed on {canvas.device.name}", foot, size - 2, right=True)
        picture.alpha_composite(note)
    return picture.convert("RGB") if settings.background[3] else picture


def lesson_pictures(
    lesson: Lesson, settings: Settings, warn: Warn, report: Report = lambda _: None
) -> Pictures:
    """`settings` are the lesson's, at the size wanted."""
    if not lesson.has_scene:
        return Pictures(
            [board_picture(lesson, min(DENSITY * settings.size[0] / PICTURE_SIZE[0], _MOST_SCALE))]
        )
    if not lesson.animate:
        with rendered(settings, warn, report) as canvas:
            names = _names(lesson, canvas)
            return Pictures(
                [_annotated(lesson, canvas, names)], 0.0, diagram_of(lesson, canvas), tuple(names)
            )
    frames: list[Image.Image] = []
    with filmed(settings, lesson.animate.frames, lesson.animate.duration, warn, report) as (seconds, film):
        for canvas in film:
            if not frames:
                names = _names(lesson, canvas)
                diagram = diagram_of(lesson, canvas)
            frames.append(_annotated(lesson, canvas, names))
    return Pictures(frames, seconds, diagram, tuple(names))
