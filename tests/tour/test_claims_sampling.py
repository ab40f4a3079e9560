"""What the lessons on magnification and minification say, measured on their own settings."""

from dataclasses import replace

import numpy as np
import pytest

from tests.tour.claims import lesson, panes, panes_of
from viewer.images.color import decode_srgb
from viewer.jobs import rendered
from viewer.loaders.log import LoadLog
from viewer.loaders.sources import load_texture
from viewer.settings.records import Spec
from viewer.tour.insets import pixel_at


def test_bilinear_keeps_the_colour_at_each_texels_centre():
    # Nine pixels a texel, so that a pixel's centre falls on each texel's.
    settings = replace(
        lesson("nearest").settings, versus=Spec("bilinear"), layout="side", size=(144, 72), ortho=2.0
    )
    nearest, bilinear = panes(settings)
    assert np.abs(nearest - bilinear)[4::9, 4::9].max() < 0.005
    assert np.abs(nearest - bilinear)[::9, ::9].max() > 0.3


def test_the_windowed_sinc_rings_and_bilinear_does_not():
    settings = replace(lesson("windowed-sinc").variants[0].settings, size=(256, 128))
    sinc, bilinear, texels = (
        panes(replace(settings, filter=spec))[0]
        for spec in (settings.versus, settings.filter, Spec("nearest"))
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


@pytest.mark.parametrize("size", [(743, 540), (744, 541)])
def test_the_zone_plate_is_not_torn_in_a_pane_of_odd_size(size):
    (pane,) = panes(lesson("zone-plate").settings_at(size))
    plate = decode_srgb(load_texture("zone-plate", LoadLog()).pixels[..., 0] / 255)
    top, left = ((side - 512) // 2 for side in pane.shape[:2])
    # Rounding may put the whole plate one pixel over, but not a part of it.
    errors = [
        np.abs(pane[top + y :, left + x :, 0][:512, :512] - plate)[1:-1, 1:-1].max()
        for y in (0, 1)
        for x in (0, 1)
    ]
    assert min(errors) < 0.01
