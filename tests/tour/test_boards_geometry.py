"""The arithmetic of the boards on triangles, mappings, perspective and time, against sums on paper."""

import math

import numpy as np
import pytest

from tests.tour.claims import lesson
from viewer.diagrams.pillow import PillowSketch
from viewer.tour.boards import (
    barycentric,
    barycentric_areas,
    board,
    corner_coordinates,
    globe_maps,
    perspective_divide,
    tone_sweep,
    warped_grid,
    wheel_frames,
    wrap_modes,
)
from viewer.tour.boards import values_for as values
from viewer.tour.boards._globes import MAPPINGS, Globe
from viewer.tour.boards._triangles import foot, shares, signed
from viewer.tour.easel import WHOLE, Easel


@pytest.mark.parametrize(
    ("point", "expected"),
    [((0.35, 0.3), (0.5, 0.2, 0.3)), ((0.5, 1), (0, 0, 1)), ((0, 1), (1 / 3, 0, 2 / 3))],
)
def test_weights_of_a_point_kept_in_the_triangle(point, expected):
    assert barycentric.weights_inside(point) == pytest.approx(expected)


def test_areas_are_signed():
    corners = barycentric_areas.CORNERS
    assert shares(corners, [(6, 3.5), (10, 7.5)]).tolist() == [[14, 16, 10], [-14, 24, 30]]
    assert foot((6, 3.5), *corners[1:]) == pytest.approx((8.24, 5.18))
    assert (signed(-0.001), signed(-0.35)) == ("0.00", "\N{MINUS SIGN}0.35")


def test_a_point_of_the_mesh_blends_only_its_own_triangle():
    blend = corner_coordinates.blend_of(np.array([(0.375, 0.25), (0.875, 0.75)]))
    assert blend.tolist() == [[0.25, 0.5, 0, 0, 0.25, 0], [0, 0, 0.25, 0, 0.25, 0.5]]


@pytest.mark.parametrize(
    ("mode", "expected"),
    [
        ("repeat", (0.75, 0.4, 0.3)),
        ("mirror", (0.25, 0.4, 0.7)),
        ("clamp", (0, 0.4, 1)),
        ("border", (math.nan, 0.4, math.nan)),
    ],
)
def test_wrapping(mode, expected):
    assert wrap_modes.wrapped(mode, (-0.25, 0.4, 1.3)) == pytest.approx(expected, nan_ok=True)


@pytest.mark.parametrize(("mapping", "stretch"), list(zip(MAPPINGS, [(2, 1), (2, 2)], strict=True)))
def test_a_small_circle_at_60_degrees_is_stretched_as_the_labels_say(mapping, stretch):
    longitudes, latitudes = globe_maps.circle(math.pi / 3, 0.001)
    heights = mapping.height_of(latitudes)
    assert (np.ptp(longitudes) / 0.002, np.ptp(heights) / 0.002) == pytest.approx(stretch, rel=1e-3)
    assert 1 / np.array(mapping.texel(math.pi / 3)) == pytest.approx(stretch)
    assert mapping.latitude_of(heights) == pytest.approx(latitudes)


def test_a_drag_on_the_globe_finds_the_latitude_drawn_there():
    globe = Globe((200, 200), 100)
    assert globe.degrees_at(*globe.points(0.0, math.radians(25)), 84) == 25
    assert globe.points(math.pi, 0.0) == []


def test_the_divide():
    assert perspective_divide.u_at(np.array([0, 0.5, 0.75, 1]), 2, 6) == pytest.approx([0, 0.25, 0.5, 1])


def test_the_grid_scales_turns_and_fans_out():
    assert warped_grid.texel_at(2, 0, zoom=2, turn=90, tilt=0) == pytest.approx([0, 3])
    # Half the focal length up a plane at 45 degrees, the depth has doubled.
    assert warped_grid.texel_at(1, -4.4, zoom=1, turn=0, tilt=45) == pytest.approx([6, -26.4 * math.sqrt(2)])
    assert warped_grid.area(np.array([(0, 0), (4, 0), (3, 2), (1, 2)])) == pytest.approx(6)


def test_wheels_and_tones_fold_back():
    assert [wheel_frames.seen_step(n) for n in (6, 10, 12, 18, 36)] == [0, 6, 0, -10, 10]
    assert tone_sweep.heard([1500, 2500, 3800, 4300], 4000).tolist() == [1500, 1500, 200, 300]


@pytest.mark.parametrize(
    ("name", "shown"),
    [
        ("question-signs", ["\N{MINUS SIGN}0.05", "1.10"]),
        ("question-wrap", ["(0.75, 0.50)", "(0.25, 0.50)", "(0.00, 0.50)", "no texel"]),
        ("question-half-way", ["0.125", "0.375", "0.33"]),
        ("question-still-wheel", ["still"]),
        ("question-tone", ["1,200 hertz"]),
    ],
)
def test_an_answers_board_shows_what_its_text_says(name, shown):
    def written(view):
        sketch, texts = PillowSketch((256, 115), 0.25), []
        sketch.text = lambda _, text, *style: texts.append(text)
        board(view.board).draw(Easel(sketch, values(view.board, view.values)), WHOLE)
        return [each in " ".join(texts) for each in shown]

    assert all(written(lesson(name).answer))
    assert not written(lesson(name))[0]


def test_the_sound_is_the_sweep_that_is_plotted():
    for view in lesson("audio-aliasing").views:
        plotted = (tone_sweep.LOWEST, tone_sweep.HIGHEST), values(view.board, view.values)["rate"]
        assert (view.sound.tone, view.sound.rate) == plotted
