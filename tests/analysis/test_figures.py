"""Figures that can be worked out on paper."""

from dataclasses import replace

import numpy as np
import pytest

from viewer.analysis import metrics
from viewer.analysis.camera_move import moving_cameras, watched_region
from viewer.analysis.ranking import unbeaten
from viewer.analysis.request import DEFAULTS, truth_pane
from viewer.analysis.results import Score
from viewer.loaders.log import LoadLog
from viewer.rendering.draws import Shot
from viewer.rendering.jitter import sample_offsets
from viewer.rendering.scenes import load_scene
from viewer.scene.camera import Camera

EVERYWHERE = np.ones((2, 2), bool)


def flat(value):
    return np.full((2, 2, 3), value)


def test_psnr_ignores_unscored_pixels_and_is_capped():
    errors = flat(0.1)
    errors[0] = 1
    assert metrics.psnr(errors, np.array([[False, False], [True, True]])) == pytest.approx(20)
    assert metrics.psnr(flat(0), EVERYWHERE) == metrics.psnr(flat(1e-9), EVERYWHERE) == 100


def test_a_steady_error_does_not_shimmer():
    assert metrics.shimmer([flat(0.3)] * 4, EVERYWHERE) == 0
    assert metrics.shimmer([flat(0.1), flat(-0.1)] * 2, EVERYWHERE) == pytest.approx(0.2)


def test_shimmer_is_the_root_mean_square_of_every_change():
    assert metrics.shimmer([flat(0), flat(0.1), flat(0.8)], EVERYWHERE) == pytest.approx(0.5)


def test_the_truth_ignores_what_would_spoil_it():
    spoilt = replace(DEFAULTS.look, bias=2.0, level=3.0, ssaa=4, wrap="mirror")
    look = truth_pane(spoilt).look
    assert (look.bias, look.level, look.ssaa, look.wrap) == (0, None, 1, "mirror")


@pytest.mark.parametrize(("name", "deviation", "reach"), [("box", 12**-0.5, 0.5), ("gaussian", 0.5, 2)])
def test_the_truths_samples_have_their_pixel_filters_spread(name, deviation, reach):
    offsets = sample_offsets(512, name)
    assert offsets.mean(axis=0) == pytest.approx([0, 0], abs=1e-9)
    assert np.cov(offsets.T) == pytest.approx(deviation**2 * np.eye(2), abs=0.004)
    assert 0.75 * reach < np.abs(offsets).max() < reach


def test_unbeaten_filters_come_quickest_first():
    rows = [("best", 40, 20, 9), ("wasteful", 29, 35, 5), ("quick", 20, 21, 1), ("fair", 30, 21, 3)]
    scores = [Score(name, box, gauss, *[None] * 5, ms, None) for name, box, gauss, ms in rows]
    assert unbeaten(scores, "box") == ["quick", "fair", "best"]
    assert unbeaten(scores, "gaussian") == ["quick", "wasteful"]


@pytest.mark.parametrize("ortho", [None, 3.0])
@pytest.mark.parametrize("target", [-500.0, 0.0, 1.99])
def test_the_picture_drifts_a_quarter_of_a_pixel_a_frame(ortho, target):
    camera = Camera((0, 0, 2), (0, 0, target), fov=90, ortho=ortho)
    shot = Shot(load_scene(DEFAULTS, LoadLog()), truth_pane(DEFAULTS.look), camera, (200, 100))
    eyes = np.array([each.eye for each in moving_cameras(shot, np.zeros((1, 3)))])
    origin_on_screen = eyes[:, :2] * 100 / (ortho or 2 * eyes[:, 2:])
    assert np.linalg.norm(np.diff(origin_on_screen, axis=0), axis=1) == pytest.approx([0.25] * 3, rel=0.05)


def test_shimmer_watches_all_of_a_small_model_and_the_middle_of_a_large_one():
    scored = np.zeros((300, 700), bool)
    scored[10:266, 40:90] = True
    assert watched_region(scored) == (40, 10, 50, 256)
    scored[10:266, 40:552] = True
    assert watched_region(scored) == (168, 10, 256, 256)
