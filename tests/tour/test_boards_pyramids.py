"""The arithmetic of the boards on supersampling, mipmaps and hardware, and the answers to their questions."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from tests.tour.claims import lesson, panes, rms
from viewer.jobs import rendered
from viewer.rendering.pane_images import render_shot
from viewer.tour.boards import (
    bandwidth,
    coverage,
    fixed_function,
    jaggies,
    level_by_hand,
    odd_sizes,
    pyramid_packing,
    ray_differentials,
    trilinear_cost,
)
from viewer.tour.boards._pinhole import Pinhole, level_of
from viewer.tour.boards._sample_grids import covered, hits, shares


def quantity(settings):
    """What the first pane's legend stands for, where there is a surface; else NaN."""
    with rendered(settings, pytest.fail) as canvas:
        pixels = render_shot(canvas.device, replace(canvas.images[0].shot, numeric=True))
    return np.where(pixels[..., 3] > 0, pixels[..., 0], np.nan)


@pytest.mark.parametrize("turn", [1, -1])
def test_hits_and_areas_are_those_of_a_triangle_on_paper(turn):
    corners = [(0, 0), (2, 0), (0, 1)][::turn]
    assert shares(hits(corners, (3, 1), 1), 1).tolist() == [[1, 0, 0]]
    assert shares(hits(corners, (3, 1), 2), 2).tolist() == [[0.75, 0.25, 0]]
    assert [covered(corners, x, 0) for x in range(3)] == pytest.approx([0.75, 0.25, 0])


def test_a_triangle_with_no_area_covers_nothing():
    assert not hits([(0.5, 0.5)] * 3, (2, 2), 1).any()


def test_edge_error_falls_as_samples_rise():
    left, right = (jaggies.VALUES[side].start for side in ("left", "right"))
    shape = [(0, left), (24, right), (24, 9), (0, 9)]
    truth = [[covered(shape, x, y) for x in range(24)] for y in range(9)]
    errors = [rms(jaggies.shades(left, right, samples) - truth) for samples in jaggies.GRIDS]
    assert all(finer < 0.6 * coarser for coarser, finer in pairwise(errors))


def test_the_sliver_is_in_every_column_until_there_is_one_sample():
    corners = [dict(lesson("thin-triangle").values)[name] for name in "abc"]
    assert shares(hits(corners, coverage.SIZE, 4), 4).any(axis=0).all()
    assert not hits(corners, coverage.SIZE, 1).any()


def test_the_level_is_log2_of_the_longer_step():
    assert level_of(np.array([(3, 4), (4.8, -6.4)])) == pytest.approx(3)


def test_the_middle_ray_lands_where_its_pitch_says():
    assert Pinhole(6, 10).hit(3, 3) == pytest.approx([0, 12.799], abs=1e-3)  # 10 / tan 38 degrees


def test_differences_of_small_pixels_are_the_differentials():
    camera = Pinhole(6000, 20000)
    assert camera.differences(1000, 700) == pytest.approx(camera.differentials(1000, 700), rel=2e-3)


def test_the_near_variant_of_the_level_by_hand_is_a_finer_level():
    near = dict(lesson("level-by-hand").variants[0].values)["pixel"]
    far = level_by_hand.VALUES["pixel"].start
    assert [round(level_of(level_by_hand.CAMERA.differences(*at))) for at in (far, near)] == [3, 1]


def test_a_block_shares_one_level_and_rays_do_not():
    by_block, by_ray = (grid.reshape(3, 2, 3, 2) for grid in ray_differentials.levels())
    assert np.ptp(by_block, axis=(1, 3)).max() == 0
    assert np.ptp(by_ray, axis=(1, 3)).min() > 0.2


def test_real_rays_and_neighbours_choose_nearly_the_same_levels():
    settings = replace(lesson("ray-differentials").variants[0].settings, size=(512, 270))
    screen, ray = panes(settings)
    assert 0.9 < (screen == ray).all(axis=2).mean() < 1


@pytest.mark.parametrize(("level", "kept"), [(1, 46), (2, 44), (3, 40)])
def test_dropped_rows_stretch_the_picture_and_areas_do_not(level, kept):
    dropped, by_area = (odd_sizes.disc_centre(odd_sizes.picture(level, drops)) for drops in (True, False))
    assert dropped == pytest.approx(31.5 * 47 / kept, abs=0.2)
    assert by_area == pytest.approx(31.5, abs=0.3)


def test_the_levels_add_up_to_a_third_more():
    assert [pyramid_packing.memory(level) for level in (0, 1, 2, 5)] == [1, 5 / 4, 21 / 16, 1365 / 1024]


def test_seven_lerps_give_trilinear_weights():
    found = trilinear_cost.rounds(np.eye(8), trilinear_cost.fractions((0.5, 0), 0.2))
    assert [len(each) for each in found] == [8, 4, 2, 1]
    # On the coarser level, the same point is half way across and a quarter of the way down.
    assert found[-1][0] == pytest.approx([0.4, 0.4, 0, 0, 0.075, 0.075, 0.025, 0.025])


@pytest.mark.parametrize(
    ("name", "step", "read", "moved"),
    [
        ("nearest", 4, 4, 64),
        ("bilinear", 1, 16, 16),
        ("bilinear", 4, 16, 128),
        ("trilinear", 1, 16, 1),
        ("trilinear", 4, 16, 1),
        ("trilinear", 2**0.5, 32, 2.5),
        ("aniso", 2**0.5, 128, 40),
    ],
)
def test_bytes_a_pixel(name, step, read, moved):
    found, pixels = bandwidth.fetches(name, step), 1920 * 1080
    assert bandwidth.read_bytes(found) == read * pixels
    assert bandwidth.moved_bytes(found) / pixels == pytest.approx(moved, rel=0.03)


def test_the_bars_of_reads_are_counted_in_the_scene():
    with rendered(replace(lesson("fixed-function").settings, size=(32, 32)), pytest.fail) as canvas:
        reads = [cost.reads for cost in fixed_function.measure(canvas, (48, 27))]
    assert reads[:3] == pytest.approx([1, 4, 8], abs=0.2)
    assert 16 < reads[3] < 128


def test_256_pixels_of_1024_texels_read_level_2():
    levels = quantity(lesson("which-level").answer.settings)
    assert (levels == 2).sum() == np.isfinite(levels).sum() == 256**2


def test_the_last_level_of_a_checkerboard_is_half_of_white():
    last = panes(replace(lesson("last-level").answer.settings, size=(64, 32)))[1]
    assert last[8:24, 8:24] == pytest.approx(0.5, abs=0.005)


def test_trilinear_magnifies_as_bilinear_does():
    bilinear, trilinear = panes(replace(lesson("trilinear-close-up").answer.settings, size=(64, 32)))
    assert rms(bilinear - trilinear) < 1e-5 < bilinear.std()


def test_anisotropic_reads_rise_towards_the_horizon():
    reads = quantity(replace(lesson("where-the-reads-go").answer.settings, size=(192, 100)))[:, 96]
    reads = reads[np.isfinite(reads)]
    assert reads[:10].max() == reads.max() == 128 > 4 * reads[-1]
