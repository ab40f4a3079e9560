import numpy as np
import pytest

from viewer.analysis.spectrum import screen_limit, spectrum


def test_a_wave_peaks_at_its_frequency_and_amplitude():
    y, x = np.mgrid[:64, :1000]
    wave = 0.5 + 0.2 * np.cos(2 * np.pi * (x / 8 + y / 4))
    decibels = spectrum(np.dstack([wave] * 4))
    assert decibels.shape == (64, 512)
    assert decibels[32 + 16, 256 + 64] == pytest.approx(decibels.max()) == pytest.approx(-20, abs=0.1)
    assert decibels[32, 256] < -80


@pytest.mark.parametrize("value", [0.0, 0.7, np.nan])
@pytest.mark.parametrize("side", [1, 2, 33])
def test_a_flat_picture_is_silent(value, side):
    assert spectrum(np.full((side, side, 4), value, np.float32)).max() < -100


def test_at_the_screens_limit_a_wave_turns_half_a_cycle_a_pixel():
    steps = np.array([[3.0, 1.0], [-2.0, 7.0]])
    assert np.abs(screen_limit(*steps) @ steps.T) == pytest.approx(np.full((4, 2), 0.5))
    assert screen_limit(steps[0], 2 * steps[0]) is None
