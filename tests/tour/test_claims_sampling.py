"""What the lessons on magnification and minification say, measured on their own settings."""

from dataclasses import replace

import numpy as np
import pytest

from tests.tour.claims import lesson, panes, panes_of, smaller
from viewer.jobs import rendered
from viewer.settings.records import Spec
from viewer.tour.insets import pixel_at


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
