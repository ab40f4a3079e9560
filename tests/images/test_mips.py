import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests import oracle
from viewer.images import resample
from viewer.images.image import Image
from viewer.images.mips import Recipe, mip_chain


def levels(pixels, **recipe):
    return [
        level.whole() for level in mip_chain(Image("test", np.asarray(pixels, np.float32)), Recipe(**recipe))
    ]


def test_an_odd_row_is_shared_by_area():
    assert levels(np.reshape([0, 0, 1, 0, 0], (1, 5, 1)))[1][0, :, 0] == pytest.approx([0.2, 0.2])


def test_sizes_round_down():
    assert [level.shape[1::-1] for level in levels(np.zeros((3, 5, 3)))] == [(5, 3), (2, 1), (1, 1)]


@given(st.integers(1, 40), st.integers(1, 40))
def test_box_levels_match_the_model_and_keep_the_mean(width, height):
    pixels = np.random.default_rng(width * 41 + height).random((height, width, 3))
    for ours, theirs in zip(levels(pixels), oracle.pyramid(pixels), strict=True):
        assert ours[..., :3] == pytest.approx(theirs, abs=1e-5)
        assert ours[..., :3].mean() == pytest.approx(pixels.mean(), abs=1e-5)


@pytest.mark.parametrize("kernel", ["box", "kaiser", "point"])
@pytest.mark.parametrize("shape", [(32, 16, 3), (33, 17, 3)])
def test_strips_leave_no_joins(monkeypatch, kernel, shape):
    pixels = np.random.default_rng(1).random(shape)
    whole = levels(pixels, kernel=kernel)
    monkeypatch.setattr(resample, "_STRIP_TEXELS", 40)
    assert all(map(np.array_equal, whole, levels(pixels, kernel=kernel)))


def test_kaiser_keeps_more_detail_and_lets_less_alias():
    def contrast(period, kernel):
        wave = 0.5 + 0.4 * np.sin(2 * np.pi * np.arange(240) / period)
        return levels(wave.reshape(1, -1, 1), kernel=kernel, repeats=(True, True))[1][..., 0].std()

    assert contrast(8, "kaiser") > contrast(8, "box")
    assert contrast(3, "kaiser") < contrast(3, "box") / 4 < contrast(3, "point") / 6


def test_kaiser_makes_no_negative_light_beside_an_edge():
    edge = np.repeat([0, 1], 16).reshape(1, -1, 1)
    assert [level.min() for level in levels(edge, kernel="kaiser")[:3]] == [0, 0, 0]


def test_the_brightest_floats_stay_finite():
    assert all(np.isfinite(level).all() for level in levels(np.full((4, 4, 3), 3e38)))
