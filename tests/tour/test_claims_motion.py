"""What the lessons on temporal anti-aliasing say, measured on their own settings."""

from dataclasses import replace

import pytest

from tests.tour.claims import lesson, smaller
from viewer.analysis.pane_scores import pane_scores
from viewer.jobs import rendered


def scores(settings):
    """Against the Gaussian truth, which a blend of jittered frames tends to."""
    settings = replace(settings, look=replace(settings.look, pixel_filter="gaussian"))
    with rendered(settings, pytest.fail) as canvas:
        return pane_scores(canvas)


def test_taa_calms_the_moire():
    plain, blended = scores(smaller("temporal-anti-aliasing", 6))
    assert blended > plain + 6


def test_only_the_biased_pane_has_the_detail():
    enlarged, blended, biased = scores(smaller("render-scale", 4))
    assert biased > max(enlarged, blended) + 1


def test_taa_averages_the_random_texels():
    noisy, blended = scores(lesson("question-taa-noise").answer.settings_at((128, 68)))
    assert blended > noisy + 6
