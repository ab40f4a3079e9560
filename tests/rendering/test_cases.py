"""Inputs that trip other viewers, each with its right result."""

import numpy as np
import pytest

import viewer
from tests import oracle
from tests.samples import FILTERS, noise, quantity, save, square_on
from viewer.gpu import storage

CHECKER = np.indices((64, 64)).sum(axis=0) % 2 * 255
MIPPED = ["trilinear", "bilinear-mip", "nearest-mip", "nearest-mip-blend", "aniso", "hw-trilinear"]


@pytest.mark.parametrize("spec", ["bilinear", *MIPPED])
@pytest.mark.parametrize(("space", "grey"), [("srgb", 188), ("raw", 128)])
def test_half_size_checker_is_flat_grey(cli, tmp_path, spec, space, grey):
    from PIL import Image

    options = ["--view", "unlit", "--size", "32x32", "-f", spec, "--color-space", space]
    assert cli("render", "quad", "--texture", save(tmp_path, CHECKER), *options, "-o", "out.png")[0] == 0
    assert np.unique(Image.open("out.png")).tolist() == [grey]


def test_emission_is_decoded_before_filtering(data):
    model = data / "khronos/TextureLinearInterpolationTest/TextureLinearInterpolationTest.glb"
    pixels = viewer.render(model, size="200x100", eye="0,-1,9", target="0,-1,0", ortho=4)
    left, right = pixels[50, 100 - 38], pixels[50, 100 + 37]
    assert left[1] == pytest.approx(right[1], abs=0.03)
    assert left[1] - left[0] == pytest.approx(0.5, abs=0.03)


@pytest.mark.parametrize("spec", ["nearest", "bilinear", "bicubic", "trilinear", "aniso", "hw-bilinear"])
def test_one_to_one_returns_the_image(tmp_path, spec):
    stored = noise(61, 61)
    assert np.abs(oracle.to_srgb(square_on(tmp_path, stored, 61, spec)[..., :3]) * 255 - stored).max() <= 1


@pytest.mark.parametrize("up", ["0,1,0", "1,1,0"])
@pytest.mark.parametrize("spec", MIPPED)
def test_quarter_size_is_level_two_at_any_angle(tmp_path, device, spec, up):
    options = {"texture": save(tmp_path, noise(256, 256)), "size": "64x64", "view": "mip-level"}
    level, covered = quantity(device, "quad", filter=spec, up=up, **options)
    assert level[covered] == pytest.approx(2, abs=0.02)


def test_a_turned_footprint_keeps_its_true_axes(tmp_path, device):
    options = {"texture": save(tmp_path, noise(1024, 64)), "size": "64x64", "up": "1,1,0"}
    for spec, view, expected in [
        ("aniso", "mip-level", 0),
        ("trilinear", "mip-level", 3.5),
        ("aniso", "anisotropy", 16),
    ]:
        value, covered = quantity(device, "quad", filter=spec, view=view, **options)
        assert value[covered] == pytest.approx(expected, abs=0.02)


@pytest.mark.parametrize("spec", FILTERS)
@pytest.mark.parametrize(
    ("scene", "camera"),
    [
        ("tunnel", {"eye": "0.2,0.013,-3", "target": "-1,0.2,-3.4", "up": "0,1,0.4"}),
        ("globe", {"eye": "0.1,0.2,-2", "target": "0,0,0", "fov": 30}),
    ],
)
def test_no_line_at_the_seam(device, spec, scene, camera):
    options = {"texture": "checker"} if spec == "exact" else {}
    spec += ":samples=2" if spec == "reference" else ""
    level, covered = quantity(device, scene, filter=spec, view="mip-level", size="96x96", **camera, **options)
    assert covered.all()
    # A line stands out from both of its sides; a step between whole levels does not, but for a stray pixel.
    for turned in (level, level.T):
        assert (turned[2:-2] - np.maximum(turned[:-4], turned[4:]) > 0.5).sum() <= 4


@pytest.mark.parametrize("size", [(5, 3), (7, 2), (1, 9), (1, 1)])
def test_every_level_reads_back(tmp_path, size):
    stored = noise(*size)
    for number, level in enumerate(oracle.pyramid(oracle.texels(stored))):
        height, width = level.shape[:2]
        pixels = square_on(tmp_path, stored, width * height, f"nearest:level={number}")
        assert pixels[::width, ::height] == pytest.approx(level, abs=1e-6)


def test_transparent_black_leaves_no_dark_rim(tmp_path):
    stored = [[(255, 255, 0, 255), (0, 0, 0, 0)]] * 2
    assert square_on(tmp_path, stored, 1, "trilinear")[0, 0] == pytest.approx([0.5, 0.5, 0, 0.5], abs=1e-3)
    halo = square_on(tmp_path, stored, 1, "trilinear:alpha=straight")[0, 0]
    assert halo == pytest.approx([0.25, 0.25, 0, 0.5], abs=1e-3)


def test_leaves_keep_their_colour_when_small(data):
    leaves = data / "godot-truck-town/tree/textures/Leav_material_baseColor.png"

    def mean_color(size, alpha):
        pixels = viewer.render("quad", texture=leaves, view="unlit", size=(size, size), alpha=alpha)
        return pixels[..., :3].sum() / pixels[..., 3].sum()

    assert mean_color(8, "premultiplied") == pytest.approx(mean_color(512, "premultiplied"), rel=0.03)
    assert mean_color(8, "straight") < 0.85 * mean_color(512, "premultiplied")


def test_stored_levels_are_the_files_own(data):
    options = {"texture": data / "openexr/ColorCodedLevels.exr", "view": "unlit", "size": "8x8"}
    hues = set()
    for level in (1, 2, 3):
        stored = viewer.render("quad", mip_kernel="stored", level=level, **options)[..., :3].mean(axis=(0, 1))
        hues.add(tuple(np.round(stored / stored.max(), 1)))
    assert len(hues) == 3


def test_stored_without_levels_warns(tmp_path):
    with pytest.warns(viewer.TexelscopeWarning, match="stores no mip levels"):
        square_on(tmp_path, noise(8, 8), 4, "trilinear:mip-kernel=stored")


def test_an_image_over_the_limit_is_shrunk(tmp_path, device):
    stored = np.zeros((2, device.textures.largest + 2, 3))
    stored[:, stored.shape[1] // 2 :] = 255
    with pytest.warns(viewer.TexelscopeWarning, match="shrunk"):
        pixels = square_on(tmp_path, stored, 8, "bilinear")
    assert pixels[4, :, 0] == pytest.approx([0] * 4 + [1] * 4, abs=1e-3)


@pytest.mark.parametrize("channels", [3, 4])
@pytest.mark.parametrize("spec", ["trilinear", "trilinear:color-space=raw", "hw-trilinear", "nearest"])
def test_compact_storage_shows_the_same(tmp_path, monkeypatch, spec, channels):
    stored = np.dstack([noise(50, 30), noise(50, 30, 1)])[..., :channels]
    exact = square_on(tmp_path, stored, 12, spec)
    monkeypatch.setattr(storage, "_FLOAT_TEXELS", 0)
    compact = square_on(tmp_path, stored, 12, spec)
    assert compact == pytest.approx(exact, abs=2.5 / 255)
    assert not np.array_equal(compact, exact)


def test_back_faces_show_unless_single_sided(data):
    behind = viewer.render("quad", eye="0,0,-3", target="0,0,0", size="16x16")
    assert behind[..., :3].mean() > 0.1
    marks = viewer.render(
        data / "khronos/TextureSettingsTest/glTF-Binary/TextureSettingsTest.glb", view="unlit"
    )
    assert not ((marks[..., 0] > 0.4) & (marks[..., 1] < 0.1)).any()
    assert ((marks[..., 1] > 0.3) & (marks[..., 0] < 0.1)).sum() > 5000
