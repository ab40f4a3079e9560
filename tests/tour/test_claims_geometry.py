"""What the lessons on interpolation and on time say, measured on their own settings."""

from dataclasses import replace

import numpy as np
import pytest

from tests.tour.claims import film, lesson, panes, rms, smaller

SPOKES = 12


def test_the_triangles_weights_add_up_to_one_and_meet_in_grey():
    (picture,) = panes(lesson("question-centre").answer.settings_at((256, 135)))
    inside = np.abs(picture.sum(axis=2) - 1) < 0.01
    assert inside.mean() > 0.15
    assert picture[inside].max(axis=0).min() > 0.9
    y, x = np.argwhere(inside).mean(axis=0).round().astype(int)
    assert picture[y, x] == pytest.approx([1 / 3] * 3, abs=0.02)


@pytest.mark.parametrize("name", ["affine-crate", "affine-corridor"])
def test_affine_differs_from_perspective(name):
    affine, correct = panes(smaller(name, 4))
    assert (np.abs(affine - correct).max(axis=2) > 0.03).mean() > 0.12


def test_affine_is_right_where_there_is_no_perspective():
    affine, correct = panes(lesson("question-affine").answer.settings_at((256, 135)))
    assert correct.std() > 0.05
    assert rms(affine - correct) < 0.002


def wheel_steps(frames, seconds=None, **changes):
    """Clockwise degrees from each frame to the next: of the mark, and the least that explains the spokes."""
    settings = replace(smaller("wagon-wheel", 4), **changes)
    (pictures,) = film(settings, frames, seconds)
    height, width = pictures.shape[1:3]
    y, x = np.mgrid[:height, :width]
    place = (x + 0.5 - width / 2 + 1j * (y + 0.5 - height / 2)) / height
    red, green = pictures[..., 0], pictures[..., 1]
    mark = ((red > 0.2) & (red > 5 * green)) * place
    spokes = green * (np.abs(np.abs(place) - 0.22) < 0.08) * np.exp(1j * SPOKES * np.angle(place))

    def steps(field):
        phase = field.sum(axis=(1, 2))
        return np.angle(phase[1:] / phase[:-1], deg=True)

    return steps(mark), steps(spokes) / SPOKES


def test_the_wheel_seems_to_turn_backwards_while_it_turns_forwards():
    animate = lesson("wagon-wheel").animate
    mark, spokes = wheel_steps(animate.frames, animate.duration)
    assert mark == pytest.approx(360 / 13, abs=1.5)
    assert spokes == pytest.approx(360 / 13 - 360 / SPOKES, abs=0.5)


@pytest.mark.parametrize(("rate", "seen"), [(6, 0), (14, 180 / 14)])
def test_the_spokes_stand_still_or_go_forwards_as_the_question_says(rate, seen):
    mark, spokes = wheel_steps(3, 3 / rate, frame_rate=rate)
    assert mark == pytest.approx(180 / rate, abs=1.5)
    assert spokes == pytest.approx(seen, abs=0.5)


def test_shimmer_falls_with_filtering():
    animate = lesson("shimmer").animate
    settings = smaller("shimmer", 2)
    far = slice(settings.size[1] // 5, settings.size[1] // 3)
    sampled, averaged = (
        rms(np.diff(frames[:, far], axis=0))
        for frames in film(settings, 3, 3 * animate.duration / animate.frames)
    )
    assert 0 < averaged < sampled / 5
