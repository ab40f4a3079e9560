"""The inspector shows what a technique did, or says what it leaves out."""

import numpy as np
import pytest

import viewer
from tests.samples import save

pytestmark = pytest.mark.driver


def test_a_scaled_pane_is_followed_at_the_size_that_it_is_drawn(cli):
    small = viewer.inspect("floor", pixel=(20, 25), size="48x32", filter="trilinear")
    found = viewer.inspect("floor", pixel=(41, 50), size="96x64", filter="trilinear:render-scale=0.5,taa=on")
    assert (found.pixel, found.weights, found.reference) == ((41, 50), small.weights, small.reference)
    assert "drawn at 48x32: this is its pixel 20,25" in found.note
    assert "before taa" in found.note
    text = cli(
        "inspect",
        "--size=96x64",
        "--pixel=41,50",
        "-f",
        "bilinear:taa=on",
        "--versus",
        "bilinear:render-scale=0.5",
    )[1]
    assert "bilinear:taa=on, without taa, is off by" in text
    assert text.count("off by") == 1
    assert "The other pane's value is without enlarging." in text


@pytest.mark.parametrize(("setting", "words"), [("shading=per-tap", "plain lookup"), ("lean=on", "moments")])
def test_what_shading_adds_is_named(setting, words):
    options = {"pixel": (40, 25), "size": "80x45"}
    plain = viewer.inspect("sparkle", filter="footprint", **options)
    found = viewer.inspect("sparkle", filter=f"footprint:{setting}", **options)
    assert found.weights == plain.weights
    assert words in found.note


def test_weights_stay_in_their_tile():
    options = {"pixel": (19, 20), "size": "40x40", "ortho": 2, "texture": "checker", "bias": 3}
    spans = []
    for spec in ("trilinear", "trilinear:clamp-tile=64"):
        found = viewer.inspect("quad", filter=spec, **options)
        spans.append(len({(each.x << each.level) // 64 for each in found.weights}))
    assert spans[0] > spans[1] == 1
    found = viewer.inspect("quad", filter="hw-trilinear:clamp-tile=64", **options)
    assert (found.linear, "cannot be weighed under clamp-tile" in found.note) == (None, True)


def test_hashed_alpha_is_cut_as_the_picture_cuts_it(tmp_path):
    texture = save(tmp_path, np.full((2, 2, 4), (255, 255, 255, 128)))
    options = {"size": "16x16", "ortho": 2, "texture": texture, "filter": "bilinear:alpha-mode=hashed"}
    row = viewer.render("quad", view="unlit", **options)[8, :, 3]
    for x in (row.argmin(), row.argmax()):
        found = viewer.inspect("quad", pixel=(x, 8), **options)
        assert found.hit == (x == row.argmax())
        assert "chance" in found.note
