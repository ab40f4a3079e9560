"""Rules that a whole picture hides, each on a scene where the right value is plain."""

import numpy as np
import pytest
from PIL import Image

import viewer
from tests import oracle
from tests.samples import TILTED, noise, quantity, save, square_on, write_plane

pytestmark = pytest.mark.driver


@pytest.mark.parametrize("derivatives", ["screen", "ray"])
@pytest.mark.parametrize("size", [(64, 16), (16, 64)])
def test_the_sampler_takes_the_bias_and_both_derivatives(tmp_path, device, size, derivatives):
    options = {"texture": save(tmp_path, noise(*size)), "size": "16x16", "view": "mip-level", "bias": 1}
    level, _ = quantity(device, "quad", filter="hw-trilinear", derivatives=derivatives, **options)
    assert level == pytest.approx(2 + 1, abs=0.05)


def test_the_uv_view_repeats(tmp_path):
    picture = viewer.render(write_plane(tmp_path, TILTED, noise(2, 2)), **TILTED.options() | {"view": "uv"})
    uv = TILTED.hit()[0]
    clear = TILTED.inside() & (np.abs(uv - uv.round()) > 0.01).all(axis=-1)
    assert uv[clear].min() < -1
    assert np.abs(picture[..., :2] - uv % 1)[clear].max() < 0.005


@pytest.mark.parametrize("view", ["barycentric", "unlit"])
def test_affine_weights_and_colours_are_the_screens_own(tmp_path, view):
    # Red, green and blue corners at depths of 1, 2 and 4, which land on three corners of the picture.
    corners = "v -1 -1 -1 1 0 0\nv 2 -2 -2 0 1 0\nv -4 4 -4 0 0 1\n"
    (tmp_path / "t.obj").write_text(corners + "vt 0 0\nf 1/1 2/1 3/1\n")
    camera = {"eye": "0,0,0", "target": "0,0,-1", "fov": 90, "size": "8x8"}
    picture = viewer.render(tmp_path / "t.obj", view=view, interpolation="affine", **camera)
    assert picture[5, 1] == pytest.approx(np.array([8 - 1.5 - 2.5, 1.5, 2.5, 8]) / 8, abs=1e-3)


def test_a_cut_out_keeps_its_whole_colour(tmp_path):
    picture = square_on(tmp_path, [[(255, 0, 0, 153)]], 1, "nearest", alpha_mode="mask")
    assert picture[0, 0] == pytest.approx((1, 0, 0, 1), abs=1e-3)


def test_a_solid_takes_the_bias(tmp_path, device):
    options = {"solid": save(tmp_path, noise(16, 256)), "size": "8x8", "view": "mip-level"}
    assert quantity(device, "quad", filter="trilinear", bias=1.5, **options)[0] == pytest.approx(
        2.5, abs=0.01
    )


def test_probes_average_a_solid_along_the_footprint_only(tmp_path):
    _, y, x = np.indices((32, 32, 32)).reshape(3, -1, 32)
    solid = save(tmp_path, 255 * np.dstack([x // 2 % 2, (y + 1) // 2 % 2, 0 * x]))
    # From here a pixel is 1 texel wide and 8 high.
    camera = {"eye": (0, 63**0.5, 1), "target": (0, 0, 0), "ortho": 2, "size": "32x32"}
    row = viewer.render("quad", solid=solid, filter="aniso", view="unlit", **camera)[15]
    assert row[:, 0] == pytest.approx(np.arange(32) // 2 % 2, abs=0.02)
    assert row[:, 1] == pytest.approx(0.5, abs=0.02)


@pytest.fixture
def saved_pixel(cli, tmp_path):
    def draw(texel, *words):
        texture = save(tmp_path, [[texel]])
        options = ("--texture", texture, "--view", "unlit", "--size", "2x2", "--alpha-mode", "blend")
        assert cli("render", "quad", *options, *words, "--no-labels", "-o", "out.png")[0] == 0
        return np.asarray(Image.open("out.png"))[0, 0]

    return draw


def test_the_background_is_blended_in_linear_light(saved_pixel):
    front, behind = oracle.to_linear(np.array([(200, 0, 100), (0x40, 0x80, 0xC0)]) / 255)
    expected = 255 * oracle.to_srgb(0.4 * front + 0.6 * behind)
    assert saved_pixel((200, 0, 100, 102), "--background", "#4080c0")[:3] == pytest.approx(expected, abs=1)


def test_a_transparent_file_has_straight_alpha(saved_pixel):
    texel = (200, 0, 100, 102)
    assert saved_pixel(texel, "--background", "transparent") == pytest.approx(texel, abs=1)


def test_a_difference_is_multiplied_by_the_gain(saved_pixel):
    words = ("-f", "nearest", "--versus", "nearest:alpha-mode=opaque", "--layout", "difference", "--gain", 3)
    expected = 3 * 255 * (1 - oracle.to_srgb(0.8))
    found = saved_pixel((255, 0, 0, 204), *words, "--error", "absolute", "--background", "#000000")
    assert found[:3] == pytest.approx((expected, 0, 0), abs=1)
