"""The filters that follow the footprint: shaders against the NumPy model, and the GPU's by what it keeps."""

from functools import partial

import numpy as np
import pytest

import viewer
from tests import oracle
from tests import oracle_footprints as model
from tests.samples import noise, quantity, save, square_on, write_plane

pytestmark = pytest.mark.driver

SMALL = {"size": (48, 36), "reach": 16}
# Between them: magnified to level 5, round to 30 times longer than wide, and long in u and in v.
VIEWS = [
    oracle.PlaneView((0.4, 1.1, 2.3), (0.3, 0, 0.2), (0.45, 1, 0.1), **SMALL, scale=0.125),
    oracle.PlaneView((2.3, 0.3, 0.9), (0.3, 0, 0.2), (0, 1, 0.05), **SMALL, scale=0.25),
]


def chosen_pixels(view, count=60):
    pixels = np.argwhere(view.inside(0.1))
    return pixels[np.linspace(0, len(pixels) - 1, count).astype(int)]


def worst_error(folder, view, stored, spec, expect, wrap="repeat"):
    options = view.options() | {"filter": spec, "wrap": wrap, "derivatives": "ray"}
    picture = viewer.render(write_plane(folder, view, stored), **options)
    levels, uv, sides = oracle.pyramid(oracle.texels(stored)), view.hit()[0], np.stack(view.derivatives(), -1)
    return max(
        np.abs(picture[y, x] - expect(levels, uv[y, x], sides[y, x], wrap)).max()
        for y, x in chosen_pixels(view)
    )


@pytest.mark.parametrize(
    ("spec", "expect", "wrap"),
    [
        ("aniso", model.aniso, "repeat"),
        ("aniso:max=3", partial(model.aniso, most=3), "mirror"),
        ("aniso:weights=gaussian", partial(model.aniso, gaussian=True), "repeat"),
        ("line", model.line, "repeat"),
        ("line:max=3", partial(model.line, most=3), "mirror"),
        ("ewa", model.ewa, "repeat"),
        ("ewa:max=3", partial(model.ewa, most=3), "mirror"),
        ("rgss", model.rgss, "repeat"),
        ("rgss:sharpen=2.5", partial(model.rgss, sharpen=2.5), "mirror"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_filter_is_its_definition(tmp_path, spec, expect, wrap):
    # Taps go through the sampler, whose weights may have only 8 bits.
    allowed = 0.006 if spec.startswith("rgss") else 0.003
    for view in VIEWS:
        assert worst_error(tmp_path, view, noise(141, 87), spec, expect, wrap) < allowed


def test_pixel_art_is_the_mean_of_the_bounding_box(tmp_path):
    view = oracle.PlaneView((0.4, 3, 1), (0.3, 0, 0.2), (1, 0, -1), **SMALL)
    assert worst_error(tmp_path, view, noise(13, 9), "pixel-art", model.pixel_art) < 0.01


@pytest.mark.parametrize(("side", "reads"), [(16, 16), (48, 32)])
def test_a_tap_is_four_reads_on_each_level_that_it_touches(tmp_path, device, side, reads):
    options = {"texture": save(tmp_path, noise(side, side)), "ortho": 2, "size": "16x16"}
    assert quantity(device, "quad", filter="rgss", view="reads", **options)[0] == pytest.approx(reads)


@pytest.fixture
def anisotropic(device):
    if not device.has_anisotropy:
        pytest.skip("this driver has no anisotropic filtering")
    return device


@pytest.mark.parametrize("turned", [False, True])
def test_hw_aniso_keeps_detail_across_the_footprint_and_averages_along_it(tmp_path, anisotropic, turned):
    """OpenGL leaves the kernel to the driver, so this asks only what any anisotropic sampler must do."""
    # A pixel is 16 texels by 1. Red stripes run along it, and level 3 loses them. Green ones cross it.
    y, x = np.indices((64, 1024))
    stored = 255 * np.dstack([y // 4 % 2, x // 3 % 2, 0 * x])

    def keeps(spec):
        picture = square_on(tmp_path, stored.swapaxes(0, 1) if turned else stored, 64, spec)
        return (picture[8:-8, 8:-8, :2].std(axis=(0, 1)) > 0.2).tolist()

    assert keeps("hw-aniso") == [True, False]
    assert keeps("hw-bilinear") == [True, True]
    assert keeps("hw-trilinear") == keeps("hw-aniso:max=1") == [False, False]


@pytest.mark.parametrize(("spec", "most"), [("hw-aniso", 16), ("hw-aniso:max=4", 4), ("hw-trilinear", 1)])
def test_the_sampler_is_given_the_max(anisotropic, monkeypatch, spec, most):
    """Mesa 22.3 can draw the same picture for 2 as for 16, so this looks at the sampler itself."""
    make, made = anisotropic.textures.sampler, []
    monkeypatch.setattr(anisotropic.textures, "sampler", lambda how: made.append(make(how)) or made[-1])
    viewer.render("quad", filter=spec, size="8x8")
    assert max(sampler.anisotropy for sampler in made) == most
