"""Our own filter: close to the truth that it aims at, and steady as the footprint changes."""

from functools import cache

import numpy as np
import pytest

import viewer
from tests import oracle
from tests.samples import TILTED, noise, save, write_plane
from viewer.glsl.filters import load_filter

pytestmark = pytest.mark.driver

AIMS = pytest.mark.parametrize("aim", ["box", "gaussian"])
STORED = noise(75, 43)


@cache
def truth(aim, wrap):
    if aim == "box":
        steps = (np.arange(144) + 0.5) / 144
        offsets, weights = np.stack([steps, steps * 12 % 1], axis=1) - 0.5, np.ones(144)
    else:
        offsets = np.mgrid[-8:9, -8:9].reshape(2, -1).T / 5
        weights = np.exp(-2 * (offsets**2).sum(axis=1))
    texels = oracle.texels(STORED)
    lookups = (oracle.bilinear(texels, np.nan_to_num(TILTED.hit(*at)[0]), wrap) for at in offsets)
    return sum(weight * lookup for weight, lookup in zip(weights, lookups, strict=True)) / weights.sum()


def score(folder, spec, aim, wrap="repeat"):
    options = TILTED.options() | {"pixel_filter": aim, "wrap": wrap}
    picture = viewer.render(write_plane(folder, TILTED, STORED), filter=spec, **options)
    return oracle.psnr(picture, truth(aim, wrap), TILTED.inside())


@pytest.mark.parametrize("wrap", ["repeat", "mirror"])
@pytest.mark.parametrize(("aim", "rival", "lead"), [("box", "aniso", 5), ("gaussian", "ewa", 1)])
def test_it_leads_under_a_rolled_camera_on_an_odd_texture(tmp_path, aim, rival, lead, wrap):
    assert score(tmp_path, "footprint", aim, wrap) > score(tmp_path, rival, aim, wrap) + lead


@AIMS
def test_quality_buys_accuracy(tmp_path, aim):
    low, usual, high = (score(tmp_path, f"footprint:quality={q}", aim) for q in (0.25, 1, 8))
    assert low + 2 < usual < high - 0.5


SWEEP = """
vec4 filter_texture(Texture tex, vec2 uv, vec2 unused_dx, vec2 unused_dy) {
    vec2 at = vec2(pixel_position());
    vec2 a = vec2(cos(at.y), sin(at.y)) * exp2(at.x / 2048.0) / 64.0;
    return inner(tex, fract(at.y * vec2(0.618, 0.755)), a, vec2(-a.y, a.x) * (1.0 + mod(at.y, 5.0)));
}
"""


@AIMS
def test_it_does_not_pop_as_the_footprint_grows(tmp_path, aim):
    """Along each row, one lookup's footprint grows through four levels, too slowly for a ramp to show."""

    def largest_step(name):
        path = tmp_path / f"sweep-{name}.glsl"
        path.write_text(load_filter(name).path.read_text().replace("filter_texture", "inner") + SWEEP)
        options = {"view": "unlit", "pixel_filter": aim, "ortho": 0.0019, "size": (8192, 8)}
        pixels = viewer.render("quad", texture=save(tmp_path, noise(64, 64)), filter=str(path), **options)
        return np.abs(np.diff(pixels, axis=1)).max()

    assert largest_step("footprint") < 0.015 < largest_step("bilinear-mip") / 5
