"""Bleeding, halos and thinning, each on a faulty asset and on its clean twin."""

from dataclasses import replace

import numpy as np
import pytest

from viewer.analysis.audit.checks import bleeding, halo, thinning
from viewer.analysis.audit.records import Texture, Use
from viewer.analysis.audit.used import used_texels
from viewer.images.image import Image
from viewer.scene.material import Material, Slot
from viewer.scene.model import Mesh


def on_quad(pixels, low=0.0, high=1.0, mode="opaque", wrap="repeat"):
    image = Image("a.png", pixels)
    material = Material(alpha_mode=mode, slots={"base": Slot(image, wrap=(wrap, wrap))})
    corners = np.float32([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]])
    uv = low + corners[:, :2] * (high - low)
    mesh = Mesh(corners, corners, (uv,), np.uint32([[0, 1, 2], [0, 2, 3]]), material)
    return Texture(image, (Use(material, "base", (mesh,)),), None)


@pytest.mark.parametrize(("wrap", "used"), [("repeat", [0, 1, 7]), ("mirror", [6, 7]), ("clamp", [7])])
def test_used_texels_follow_the_wrap(wrap, used):
    texture = on_quad(np.zeros((8, 8, 3), np.uint8), 0.875, 1.25, wrap=wrap)
    line = np.isin(np.arange(8), used)
    assert (used_texels(texture, texture.uses[0], (8, 8)) == np.outer(line, line)).all()


@pytest.mark.parametrize("side", [128, 100])
@pytest.mark.parametrize(("padding", "level"), [(0, 0), (2, 2), (5, None), (8, None)])
def test_bleeding_starts_where_the_padding_ends(side, padding, level):
    pixels = np.zeros((side, side, 3), np.uint8)
    island = np.s_[32 - padding : 64 + padding]
    pixels[island, island] = np.random.default_rng(0).integers(180, 220, pixels[island, island].shape)
    texture = on_quad(pixels, 32 / side, 64 / side)
    found = list(bleeding.find(texture))
    assert len(found) == (level is not None)
    for finding in found:
        assert f"from level {level}" in finding.message
        image = bleeding.repair(texture, finding).image
        assert (image.pixels[32:64, 32:64] == pixels[32:64, 32:64]).all()
        assert not list(bleeding.find(on_quad(image.pixels, 32 / side, 64 / side)))


def leaf(side, under):
    y, x = np.mgrid[:side, :side] - side / 2
    return np.where((np.hypot(x, y) < side / 3)[..., None], (60, 170, 40, 255), (*under, 0)).astype(np.uint8)


@pytest.mark.parametrize(("side", "mode", "under"), [(64, "mask", (0, 0, 0)), (91, "blend", (255, 255, 255))])
def test_halo(side, mode, under):
    texture = on_quad(leaf(side, under), mode=mode)
    (finding,) = halo.find(texture)
    clean = leaf(side, (60, 170, 40))
    assert (halo.repair(texture, finding).image.pixels == clean).all()
    assert not list(halo.find(on_quad(clean, mode=mode)))
    assert not list(halo.find(on_quad(leaf(side, under))))


@pytest.mark.parametrize("side", [128, 115])
def test_wires_thin_and_a_solid_leaf_does_not(side):
    wires = np.full((side, side, 4), 255, np.uint8)
    wires[:, np.arange(side) % 8 > 0, 3] = 0
    (finding,) = thinning.find(on_quad(wires, mode="mask"))
    assert finding.figure > 0.9
    assert not list(thinning.find(on_quad(wires, mode="blend")))
    assert not list(thinning.find(on_quad(leaf(side, (0, 0, 0)), mode="mask")))


@pytest.mark.parametrize(("other", "count"), [((20, 40, 220), 1), ((220, 60, 20), 0)])
def test_a_near_island_bleeds_only_if_its_colour_differs(other, count):
    """Four tiles, each padded by one texel."""
    pixels = np.full((64, 64, 3), (220, 60, 20), np.uint8)
    pixels[:30, 30:] = pixels[30:, :30] = other
    texture = on_quad(pixels, wrap="clamp")
    (use,) = texture.uses
    (quad,), spans = use.meshes, ((0, 29), (31, 64))
    tiles = [
        replace(quad, uvs=(np.float32(([x0, y0] + quad.uvs[0] * [x1 - x0, y1 - y0]) / 64),))
        for x0, x1 in spans
        for y0, y1 in spans
    ]
    assert len(list(bleeding.find(replace(texture, uses=(replace(use, meshes=tuple(tiles)),))))) == count
