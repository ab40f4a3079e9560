"""The arithmetic of the boards on sampling, against values worked out on paper."""

import numpy as np
import pytest

from viewer.tour.boards import (
    aliasing_1d,
    frequency_bands,
    half_size_checker,
    half_texel,
    prefilter,
    samples_and_texels,
    sampling_1d,
    sum_of_waves,
    three_lerps,
    windowed_sinc,
)


def test_near_pixels_share_texels_and_far_ones_do_not():
    # At 0.2, the samples span 11.6 to 13.2 across and 17.6 to 18.6 down.
    assert len(samples_and_texels.texels_read(0.2)) == 3 * 2
    assert len(samples_and_texels.texels_read(2.4)) == 9 * 6


@pytest.mark.parametrize("count", [11, 14, 40])
def test_the_sinc_is_exact_above_two_samples_a_cycle(count):
    assert sampling_1d.error("Sinc", count) < 1e-9
    assert 0.02 < sampling_1d.error("Linear", count) < sampling_1d.error("Step", count)


def test_ten_samples_are_too_few_for_five_cycles():
    assert sampling_1d.error("Sinc", 10) > 0.1


def test_the_step_and_the_tent_a_quarter_of_the_way_between_samples():
    first, second = sampling_1d.signal(np.array([0.5, 1.5]) / 8)
    x = np.array([0.75 / 8])
    assert sampling_1d.rebuilt("Step", 8, x) == pytest.approx(first)
    assert sampling_1d.rebuilt("Linear", 8, x) == pytest.approx(0.75 * first + 0.25 * second)


@pytest.mark.parametrize(("order", "p"), [(0, (0.5, 0.2, 0.4)), (1, (0.2, 0.28, 0.84))])
def test_either_order_of_lerps_gives_the_questions_answer(order, p):
    found = three_lerps.colors(0.5, 0.2, order)
    assert found["P"] == pytest.approx(p)
    assert found["Result"] == pytest.approx((0.51, 0.26, 0.44))
    assert three_lerps.colors(0.7, 0.4, order)["Result"] == pytest.approx((0.568, 0.264, 0.32))
    assert three_lerps.weights(0.7, 0.4) == pytest.approx({"A": 0.18, "B": 0.42, "C": 0.12, "D": 0.28})


def test_forgetting_the_half_slides_the_picture_up_and_left():
    assert half_texel.first_and_share(2.25, 0.5) == (1, 0.75)
    assert half_texel.first_and_share(2.25, 0) == (2, 0.25)
    assert half_texel.filtered(0.5, 4) == pytest.approx(half_texel.TEXTURE)
    assert half_texel.filtered(0, 8)[:-1, :-1] == pytest.approx(half_texel.filtered(0.5, 8)[1:, 1:])


def test_the_windowed_sinc_overshoots_and_more_so_when_wider():
    # Half way between texels the weights are 0.5732 and -0.0637, as 9 to -1: the step gives 17 / 16.
    assert windowed_sinc.edge(np.array([1.0]), 2) == pytest.approx(17 / 16)
    assert windowed_sinc.edge(np.array([-1, 0.25, 1]), None) == pytest.approx([0, 0.75, 1])
    x = np.linspace(0, 3, 100)
    assert windowed_sinc.edge(x, 8).max() > windowed_sinc.edge(x, 2).max() + 0.03


@pytest.mark.parametrize(("real", "seen"), [(0.25, 0.25), (0.9, -0.1), (1.25, 0.25), (2, 0)])
def test_frequencies_fold(real, seen):
    assert aliasing_1d.alias(real) == pytest.approx(seen)


def test_the_bars_are_the_sums_spectrum():
    total = sum_of_waves.waves({"slow": 1, "middle": 0.3, "fast": 0.2}, np.arange(24) / 24).sum(axis=0)
    assert np.abs(np.fft.rfft(total)) / 12 == pytest.approx([0, 0, 1, 0, 0, 0, 0.3, 0, 0, 0, 0.2, 0, 0])


def test_a_ring_keeps_only_the_waves_in_it():
    y, x = np.indices((128, 128)) * 2 * np.pi / 128
    five, thirteen = np.sin(3 * x + 4 * y), np.cos(12 * x - 5 * y)
    assert np.allclose(frequency_bands.band(1 + five + thirteen, 0, 6), 1 + five)
    assert np.allclose(frequency_bands.band(1 + five + thirteen, 12.5, 13.5), thirteen)


def test_the_checker_at_a_half_and_at_a_third():
    assert (half_size_checker.sampled(2, 0) == 0).all() and (half_size_checker.sampled(2, 1) == 1).all()
    assert (half_size_checker.averaged(2) == 0.5).all()
    assert half_size_checker.sampled(3, 0)[0].tolist() == [0, 1, 0, 1]
    assert half_size_checker.averaged(3)[0] == pytest.approx(np.array([4, 5, 4, 5]) / 9)


def test_blur_trades_aliases_for_detail():
    # 24 texels from the middle the rings make a quarter of a cycle a pixel: exp(-2 (pi / 8)^2) is left.
    sharp, soft = (prefilter.blurred(blur)[96, 110:131] - 0.5 for blur in (0.0, 0.5))
    assert soft.std() / sharp.std() == pytest.approx(0.735, abs=0.04)
    assert prefilter.faults(0.0) == (1, 0)
    left, lost = prefilter.faults(1.5)
    assert left < 0.01 and lost > 0.9
