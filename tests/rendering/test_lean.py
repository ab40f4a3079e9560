"""`lean=on`, against the mean of a NumPy model's shading over every normal that a pixel holds."""

from statistics import NormalDist

import numpy as np
import pytest

import viewer
from tests.oracle_lighting import studio, unit
from tests.rendering.test_shading import CORNERS, FRONT, SQUARE_ON, Card, plain
from tests.samples import noise

ROUGHNESS, COLOR = 0.2, (0.8, 0.6, 0.3)
SLOPES = np.array([NormalDist(0, 0.2).inv_cdf((n + 0.5) / 64) for n in range(64)])
# The key light's highlight is where a normal has this slope.
KEY = (-0.271, 0.410)


def grooves(degrees, offset):
    """Slopes that vary along one direction only, about a mean that is `offset` from the highlight."""
    turn = np.radians(degrees)
    along, across = np.array([np.cos(turn), np.sin(turn)]), np.array([-np.sin(turn), np.cos(turn)])
    return KEY + (SLOPES[:, None] + offset[0]) * along + offset[1] * across


def stored(slopes):
    normals = np.array([unit((*slope, 1)) for slope in slopes])
    return np.rint(127.5 + 127.5 * normals).reshape(8, 8, 3)


def expected(slopes):
    return np.mean([studio(unit((*slope, 1)), FRONT, COLOR, ROUGHNESS, 1) for slope in slopes], axis=0)


def drawn(folder, texels, spec="trilinear:lean=on", uvs=(8, -8), fields=None, **options):
    """A pixel that covers whole repeats of the map."""
    card = Card()
    primitive = card.primitive(CORNERS, NORMAL=[FRONT] * 3, TEXCOORD_0=CORNERS[:, :2] * uvs)
    material = plain(ROUGHNESS, 1, COLOR) | {"normalTexture": card.map(texels, **(fields or {}))}
    primitive["material"] = card.add("materials", material)
    return viewer.render(card.write(folder), filter=spec, **SQUARE_ON | options)[..., :3]


@pytest.mark.parametrize("degrees", [0, 35, 90, 125])
def test_the_highlight_stretches_along_the_slopes_and_not_across_them(tmp_path, degrees):
    for offset in [(0, 0), (0.25, 0), (0, 0.25)]:
        slopes = grooves(degrees, offset)
        assert drawn(tmp_path, stored(slopes))[1, 1] == pytest.approx(expected(slopes), rel=0.15)


SLANTED = grooves(35, (0.25, 0))


@pytest.mark.parametrize(
    ("in_map", "how"),
    [
        ((2, 2), {"fields": {"scale": 0.5}}),
        ((1, -1), {"normal_convention": "directx"}),
        ((-1, 1), {"uvs": (-8, -8)}),
        ((-1, 1), {"fields": {"extensions": {"KHR_texture_transform": {"scale": [-1, 1]}}}}),
        ((1, 1), {"spec": "hw-aniso:lean=on"}),
        ((1, 1), {"spec": "sat:lean=on"}),
        ((1, 1), {"spec": "bilinear:lean=on,max-size=1"}),
        ((1, 1), {"spec": "footprint:lean=on,storage=bc1"}),
    ],
)
def test_the_same_surface_stored_or_read_another_way(tmp_path, in_map, how):
    assert drawn(tmp_path, stored(SLANTED * in_map), **how)[1, 1] == pytest.approx(expected(SLANTED), rel=0.2)


def test_a_large_scene_keeps_enough_bits_for_a_tilted_mirror(tmp_path, monkeypatch):
    texels = stored([KEY] * 64)
    before = drawn(tmp_path, texels, "trilinear")
    monkeypatch.setattr("viewer.gpu.storage._LARGE_SCENE_TEXELS", 0)
    assert drawn(tmp_path, texels) == pytest.approx(before, rel=0.05)


@pytest.mark.parametrize("sky", [{}, {"environment": "sunset"}], ids=["rig", "environment"])
def test_a_flat_or_magnified_map_gives_the_plain_picture(tmp_path, sky):
    for texels, uvs in [(stored([(-0.2, 0.3)] * 64), (8, -8)), (noise(8, 8) // 2 + 100, (0.2, -0.2))]:
        without, with_it = (
            drawn(tmp_path, texels, f, uvs, **sky) for f in ("trilinear", "trilinear:lean=on")
        )
        assert with_it == pytest.approx(without, rel=5e-3)


def test_negative_lobes_leave_the_picture_finite(tmp_path):
    picture = drawn(tmp_path, noise(16, 16), "lanczos:lean=on", (3, -3), size=(16, 16))
    assert np.isfinite(picture).all() and picture.min() >= 0


def test_it_takes_the_place_of_toksvig(tmp_path):
    both = drawn(tmp_path, stored(SLANTED), "trilinear:lean=on,toksvig=on")
    assert (both == drawn(tmp_path, stored(SLANTED))).all()


@pytest.mark.parametrize("reflections", [True, False])
def test_it_is_ahead_of_toksvig_on_grooved_metal_and_its_cost_is_counted(reflections):
    specs = ["trilinear:toksvig=on", "trilinear:lean=on"]
    options = {"size": (96, 54), "samples": 64, "shimmer": False, "reflections": reflections}
    toksvig, lean = viewer.compare("grooves", filters=specs, view="shaded", **options).filters
    assert lean.psnr_box > toksvig.psnr_box + 2
    # Two chains at 16 bits, in place of one at 8.
    assert lean.memory - toksvig.memory == 3 * 4 * sum(4**level for level in range(8))
    assert lean.reads > toksvig.reads
