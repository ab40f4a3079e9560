"""Shader filters against the NumPy model, and hardware against the shaders, under a rolled camera."""

import numpy as np
import pytest

import viewer
from tests import oracle
from tests.samples import TILTED, WRAPS, noise, quantity, write_plane

pytestmark = pytest.mark.driver

SIZES = [(64, 64), (37, 23)]
INSIDE = TILTED.inside()
UV = TILTED.hit()[0]


def draw(folder, stored, spec, **options):
    return viewer.render(write_plane(folder, TILTED, stored), filter=spec, **TILTED.options() | options)


@pytest.mark.parametrize("wrap", WRAPS)
@pytest.mark.parametrize("size", SIZES)
def test_bilinear(tmp_path, size, wrap):
    expected = oracle.bilinear(oracle.texels(noise(*size)), UV, wrap)
    actual = draw(tmp_path, noise(*size), "bilinear", wrap=wrap)
    assert oracle.psnr(actual, expected, INSIDE) >= 55
    assert np.abs(actual - expected)[INSIDE, 3].max() < 0.01


@pytest.mark.parametrize("wrap", WRAPS)
@pytest.mark.parametrize(
    ("size", "kernel"), [(SIZES[0], "catmull-rom"), *((SIZES[1], k) for k in oracle.CUBICS)]
)
def test_bicubic(tmp_path, size, kernel, wrap):
    expected = oracle.convolve(oracle.texels(noise(*size)), UV, oracle.CUBICS[kernel], 2, wrap)
    actual = draw(tmp_path, noise(*size), f"bicubic:kernel={kernel}", wrap=wrap)
    assert oracle.psnr(actual, expected, INSIDE) >= 55


@pytest.mark.parametrize("wrap", WRAPS)
@pytest.mark.parametrize("size", [(128, 128), (141, 87)])
def test_trilinear(tmp_path, size, wrap):
    image = oracle.texels(noise(*size))
    level = oracle.isotropic_level(image, TILTED)
    assert np.ptp(level[INSIDE]) > 3
    expected = oracle.across_levels(image, UV, level, oracle.bilinear, wrap)
    assert oracle.psnr(draw(tmp_path, noise(*size), "trilinear", wrap=wrap), expected, INSIDE) >= 45


@pytest.mark.parametrize(
    ("spec", "lookup", "choose"),
    [
        ("nearest", oracle.nearest, np.zeros_like),
        ("nearest-mip", oracle.nearest, np.round),
        ("bilinear-mip", oracle.bilinear, np.round),
        ("nearest-mip-blend", oracle.nearest, lambda d: d),
        ("trilinear:bias=1.5", oracle.bilinear, lambda d: d + 1.5),
        ("hw-trilinear:level=1.25", oracle.bilinear, lambda d: np.full_like(d, 1.25)),
        ("trilinear:level=1.25", oracle.bilinear, lambda d: np.full_like(d, 1.25)),
        ("bilinear:level=2", oracle.bilinear, lambda d: np.full_like(d, 2)),
        ("hw-bilinear:level=2", oracle.bilinear, lambda d: np.full_like(d, 2)),
        ("nearest:level=16", oracle.nearest, lambda d: np.full_like(d, 16)),
    ],
)
def test_the_level_and_the_lookup(tmp_path, spec, lookup, choose):
    image = oracle.texels(noise(141, 87))
    expected = oracle.across_levels(image, UV, choose(oracle.isotropic_level(image, TILTED)), lookup)
    error = np.abs(draw(tmp_path, noise(141, 87), spec) - expected)[INSIDE].max(axis=-1)
    # A sample on the very edge of a texel or a level may fall either way.
    assert np.mean(error < 0.02) > 0.97


@pytest.mark.parametrize("wrap", WRAPS)
@pytest.mark.parametrize(
    "name", ["nearest", "bilinear", "nearest-mip", "bilinear-mip", "nearest-mip-blend", "trilinear"]
)
def test_hardware_agrees_with_its_twin(tmp_path, device, name, wrap):
    stored = noise(141, 87)
    options = TILTED.options() | {"view": "mip-level"}
    plane = write_plane(tmp_path, TILTED, stored)
    ours, theirs = (quantity(device, plane, filter=spec, **options)[0] for spec in (name, f"hw-{name}"))
    # OpenGL lets the level be off by one. On the level that it did choose, Direct3D's 8 bits must hold.
    assert np.abs(ours - theirs)[INSIDE].max() <= 1.001
    lookup = oracle.nearest if "nearest" in name else oracle.bilinear
    expected = oracle.across_levels(oracle.texels(stored), UV, theirs, lookup, wrap)
    error = np.abs(draw(tmp_path, stored, f"hw-{name}", wrap=wrap) - expected)[INSIDE].max(axis=-1)
    assert np.mean(error < 3 / 256) > 0.99


def test_affine_is_linear_on_screen(tmp_path):
    (tmp_path / "t.obj").write_text("v -1 -1 0\nv 3 -3 -4\nv 0 1 0\nvt 0 1\nvt 1 1\nvt 0 0\nf 1/1 2/2 3/3\n")
    options = {"eye": "0,0,2", "target": "0,0,0", "fov": 60, "size": "64x64", "view": "uv"}

    def bend(interpolation):
        row = viewer.render(tmp_path / "t.obj", interpolation=interpolation, **options)[50, 14:50]
        assert row[:, 3].all()
        return np.abs(np.diff(row[:, 0], 2)).max()

    assert bend("affine") < 1e-5 < 1e-3 < bend("perspective")


def test_affine_survives_clipping():
    for time in (0, 3, 7):
        assert np.isfinite(viewer.render("corridor", time=time, interpolation="affine", size="160x90")).all()
