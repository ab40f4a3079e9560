"""What a lesson's pictures show, for those who cannot see them."""

from collections.abc import Sequence

from viewer.tour.boards import board
from viewer.tour.lesson import Lesson

_TABS = {
    "texture": "The marked pixel's footprint and samples, drawn on the texture",
    "weights": "The weight of each texel that the marked pixel reads, and the filter's whole kernel",
    "pyramid": "The mip pyramid, with the levels and texels that the marked pixel reads",
    "spectrum": "The spectrum of each pane, with the Nyquist limit",
    "steps": "The marked pixel's lookup, step by step, with its numbers",
}


def _of_view(lesson: Lesson, view: Lesson, text: str) -> str:
    """A variant inherits its lesson's words, so its label tells it apart."""
    return text if view is lesson else f"{view.label}: {text}"


def picture_alt(lesson: Lesson, view: Lesson, labels: Sequence[str]) -> str:
    if not view.has_scene:
        assert view.board
        return _of_view(lesson, view, view.alt or board(view.board).ALT)
    # A question's summary could give its answer away.
    about = view.alt or ("" if lesson.answer else view.summary) or f"{view.title}."
    kind = "An animation labelled" if view.animate else "Labelled"
    return _of_view(lesson, view, f"{about} {kind}: {'; '.join(labels)}.")


def diagram_alt(lesson: Lesson, view: Lesson, labels: Sequence[str]) -> str:
    if view.board:
        return _of_view(lesson, view, board(view.board).ALT)
    assert view.inspect
    return _of_view(lesson, view, f'{_TABS[view.inspect.tab]}, in "{view.title}" ({"; ".join(labels)}).')
