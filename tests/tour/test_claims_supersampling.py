"""What the lessons on supersampling say, measured on their own settings."""

from dataclasses import replace

from tests.tour.claims import panes, rms, smaller
from viewer.settings.records import Spec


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
