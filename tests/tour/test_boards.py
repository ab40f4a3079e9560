"""What holds for every board."""

import math
from contextlib import nullcontext

import numpy as np
import pytest

from viewer.diagrams.fonts import font
from viewer.diagrams.formulas import draw_formula
from viewer.diagrams.palette import SERIES
from viewer.diagrams.sketch import Box
from viewer.tour.board_pictures import board_box
from viewer.tour.boards import board, board_names, values_for
from viewer.tour.course import read_course
from viewer.tour.easel import Easel

LESSONS = {view.board: view for lesson in read_course() for view in reversed(lesson.views) if view.board}


class Recorder:
    """A sketch that keeps its text, and refuses a coordinate that is not finite."""

    scale = 1.0

    def __init__(self):
        self.texts, self.marks = [], []

    def clipped(self, box):
        return nullcontext()

    def _mark(self, where, *rest, **options):
        assert np.isfinite(np.array(where, float)).all()
        self.marks.append(
            hash((np.array(where, float).tobytes(), *(np.array(each).tobytes() for each in rest)))
        )

    fill = polygon = line = dot = image = _mark

    def text(self, at, text, color, style="body"):
        size = 15 if isinstance(style, str) else style
        self.texts.append((text, Box(*at, self.text_width(text, style), size), color))

    def text_width(self, text, style="body"):
        return font(100).getlength(text) / 117.2 * (15 if isinstance(style, str) else style)


def drawn(name, values):
    easel, box = Easel(Recorder(), values), board_box(LESSONS[name])
    board(name).draw(easel, box)
    for text, place, _ in easel.sketch.texts:
        is_inside = box.contains(place.x + 2, place.y + 2) and box.contains(place.right - 2, place.bottom - 4)
        assert is_inside or not text.strip(), (text, place, values)
    return easel


def test_every_board_has_a_lesson():
    assert set(LESSONS) == set(board_names())


@pytest.mark.parametrize("name", LESSONS)
def test_dragging_anywhere_keeps_values_in_range_and_text_in_sight(name):
    start = values_for(name, LESSONS[name].values)
    first = drawn(name, start)
    assert len(board(name).ALT) > 30
    for handle in first.handles:
        looks = set()
        for point in [(-500, -500), (3000, 3000), (-500, 3000), (3000, -500), handle.box[:2]]:
            value, declared = handle.value_at(point), board(name).VALUES[handle.name]
            assert all(declared.low - 1e-6 <= each <= declared.high + 1e-6 for each in np.ravel(value)), (
                handle.name
            )
            sketch = drawn(name, start | {handle.name: value}).sketch
            looks.add((tuple(sketch.marks), tuple(sketch.texts)))
        assert looks - {(tuple(first.sketch.marks), tuple(first.sketch.texts))} or value == start[handle.name]


def test_a_formula_has_scripts_fractions_and_colours():
    sketch = Recorder()
    width = draw_formula(sketch, (100, 50), r"x_{i}^{2} = \frac{\2{a}}{long}", size=20, anchor=1)
    at = {text: place for text, place, _ in sketch.texts}
    middle = {text: (place.x + place.width / 2, place.y + place.height / 2) for text, place in at.items()}
    assert middle["2"][1] < middle["x"][1] == 50 < middle["i"][1]
    assert at["a"].bottom < 50 < at["long"].y
    assert math.isclose(middle["a"][0], middle["long"][0])
    assert math.isclose(at["x"].x, 100 - width)
    assert [color for text, _, color in sketch.texts if text == "a"] == [SERIES[1]]


@pytest.mark.parametrize("source", ["}{", r"\frac{a}", "x_", "{" * 2000, "\\"], ids=range(5))
def test_a_faulty_formula_is_drawn_as_far_as_it_goes(source):
    assert draw_formula(Recorder(), (0, 0), source) > 0
