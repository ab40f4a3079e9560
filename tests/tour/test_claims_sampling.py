"""What the lessons on interpolation, sampling and aliasing say, measured on their own settings."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from viewer.jobs import filmed, rendered
from viewer.settings.records import Spec
from viewer.tour.course import read_course, select
from viewer.tour.insets import pixel_at

SPOKES = 12


def lesson(name):
    (found,) = select(read_course(), name)
    return found


def panes_of(canvas):
    """Each pane's own pixels, in linear RGB."""
    picture = canvas.linear()[..., :3]
    return [picture[y : y + height, x : x + width] for x, y, width, height in (c.shown for c in canvas.cells)]


def panes(settings):
    with rendered(settings, pytest.fail) as canvas:
        return panes_of(canvas)


def film(settings, frames, seconds):
    """For each pane, its frames."""
    with filmed(settings, frames, seconds, pytest.fail, lambda _: None) as (_, canvases):
        return [np.array(pane) for pane in zip(*map(panes_of, canvases), strict=True)]


def smaller(name, times):
    width, height = lesson(name).settings.size
    return lesson(name).settings_at((width // times, height // times))


def rms(difference):
    return float(np.sqrt(np.mean(np.square(difference))))


def test_the_triangles_weights_add_up_to_one_and_meet_in_grey():
    (picture,) = panes(smaller("barycentric", 4))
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
    affine, correct = panes(replace(smaller("affine-crate", 4), fov=None, ortho=4.0))
    assert correct.std() > 0.05
    assert rms(affine - correct) < 0.002


def test_bilinear_keeps_the_colour_at_each_texels_centre():
    # Nine pixels a texel, so that a pixel's centre falls on each texel's.
    settings = replace(lesson("half-texel").settings, layout="side", size=(144, 72), ortho=2.0)
    nearest, bilinear = panes(settings)
    assert np.abs(nearest - bilinear)[4::9, 4::9].max() < 0.005
    assert np.abs(nearest - bilinear)[::9, ::9].max() > 0.3


def test_the_windowed_sinc_rings_and_bilinear_does_not():
    settings = smaller("windowed-sinc", 4)
    sinc, bilinear, texels = (
        panes(replace(settings, filter=spec))[0]
        for spec in (settings.filter, Spec("bilinear"), Spec("nearest"))
    )
    darkest = texels.min(axis=(0, 1))
    assert (sinc < darkest - 0.005).mean() > 0.01
    assert not (bilinear < darkest - 0.005).any()


def test_moire_stands_where_the_average_is_grey():
    moire = lesson("moire")
    with rendered(moire.settings, pytest.fail) as canvas:
        x, y = pixel_at(moire, moire.zoom.at, canvas.cells[0].frame)
        sampled, averaged = (pane[y - 20 : y, x - 20 : x + 20] for pane in panes_of(canvas))
    assert sampled.std() > 0.4
    assert averaged.mean() == pytest.approx(0.5, abs=0.02)
    assert averaged.std() < 0.1


def test_the_half_size_zone_plate_has_eight_ghosts_until_it_is_filtered():
    sampled, filtered = panes(lesson("nyquist").settings)

    def contrasts(pane):
        """At the corners, edges and centre of the 256-pixel plate."""
        top, left = ((side - 256) // 2 for side in pane.shape[:2])
        starts = 0, 116, 232
        return [pane[top + y :, left + x :][:24, :24].std() for y in starts for x in starts]

    assert min(contrasts(sampled)) > 0.3
    ghosts = contrasts(filtered)
    assert ghosts.pop(4) > 0.3
    assert max(ghosts) < min(contrasts(sampled)) / 5


@pytest.mark.parametrize("size", [None, (902, 611)], ids=["exported", "in a window"])
def test_the_half_size_checker_is_grey_only_when_averaged(size):
    checker = lesson("half-size-checker")
    sampled, averaged = panes(checker.settings_at(size or checker.settings.size))
    assert sampled.max() < 0.01 or sampled.min() > 0.99
    assert np.abs(averaged - 0.5).max() < 0.01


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
def test_the_spokes_stand_still_or_go_forwards_at_the_rates_to_try(rate, seen):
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


def test_edge_error_falls_as_samples_rise():
    settings = smaller("jaggies", 6)
    settings = replace(settings, size=(settings.size[0] // 2 * 2, settings.size[1] // 2 * 2))
    sampled = panes(settings)
    truth = panes(replace(settings, filter=Spec("reference", (("samples", "2048"),))))[0]
    errors = [rms(pane - truth) for pane in sampled]
    assert len(errors) == 4
    assert all(finer < 0.6 * coarser for coarser, finer in pairwise(errors))


def test_the_exact_checkerboard_is_nearer_the_truth_than_sixteen_samples():
    settings = smaller("exact-checkerboard", 4)
    sampled, exact = panes(settings)
    truth = panes(replace(settings, filter=Spec("reference")))[0]
    # Below the horizon, whose edge is geometry and not texture.
    far = slice(settings.size[1] // 6, settings.size[1] // 3)
    assert rms((exact - truth)[far]) < rms((sampled - truth)[far]) / 2


def test_the_truth_has_settled_at_512_samples():
    settings = smaller("ground-truth", 8)
    one, many = panes(settings)
    more = panes(replace(settings, filter=Spec("reference", (("samples", "2048"),))))[0]
    assert rms(many - more) < rms(one - more) / 15
