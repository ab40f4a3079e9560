"""What the lessons on edges and cut-outs say, measured on their own settings."""

import numpy as np
import pytest

from tests.tour.claims import lesson, panes, rms, smaller
from viewer.jobs import rendered


def answer(name, times):
    width, height = lesson(name).settings.size
    return panes(lesson(name).answer.settings_at((width // times, height // times)))


def leafiness(pane):
    """How much greener than blue the far trees are."""
    height, width = pane.shape[:2]
    far = pane[int(height * 0.5) : int(height * 0.58), int(width * 0.33) : int(width * 0.67)]
    return float((far[..., 1] - far[..., 2]).mean())


def with_alpha(name, times):
    with rendered(smaller(name, times), pytest.fail) as canvas:
        return [image.target.read() for image in canvas.images]


def test_msaa_smooths_the_outline_and_only_ssaa_the_squares():
    def greys(pane):
        return int(((pane[..., 3] == 1) & (np.abs(pane[..., 0] - 0.5) < 0.3)).sum())

    plain, multi, supersampled = with_alpha("multisampling", 3)
    assert set(plain[..., 3].flat) == {0, 1} < set(multi[..., 3].flat)
    assert greys(supersampled) > 5 * greys(multi)


def test_coverage_adds_three_shades_between_leaf_and_sky():
    cut, covered = (set(pane[..., 3].round(3).flat) for pane in with_alpha("alpha-to-coverage", 2))
    assert cut == {0, 1}
    assert covered == {0, 0.25, 0.5, 0.75, 1}


def test_hashing_keeps_the_far_trees():
    fixed, hashed = map(leafiness, panes(smaller("hashed-alpha", 3)))
    assert hashed > fixed + 0.05


def test_msaa_leaves_the_moire():
    plain, multi = (pane[pane.shape[0] // 2 :] for pane in answer("question-msaa-floor", 4))
    assert rms(plain - multi) < 0.1 * plain.std()


def test_covered_layers_are_thinner_than_blended_ones():
    blended, covered = map(leafiness, answer("question-two-veils", 2))
    assert blended > covered + 0.01
