"""`shading=per-tap`, against a NumPy model's mean over a pixel, and against the truth."""

import numpy as np
import pytest

import viewer
from tests.oracle_lighting import studio, unit
from tests.rendering.test_shading import COLOR, CORNERS, FRONT, SQUARE_ON, Card, plain
from tests.samples import noise, quantity
from viewer.errors import InputError

PER_TAP = "footprint:shading=per-tap"
TRUTH = "reference:samples=128"
# Two facets: one in the key light's highlight, and one far from it.
FACETS = np.array([unit((-0.271, 0.410, 1)), unit((0.4, -0.4, 1))])


def repeated(folder, card, material, times=8):
    """In SQUARE_ON, 8 times gives each pixel four whole repeats of the maps across and down."""
    primitive = card.primitive(CORNERS, NORMAL=[FRONT] * 3, TEXCOORD_0=CORNERS[:, :2] * (times, -times))
    primitive["material"] = card.add("materials", material)
    return card.write(folder)


def drawn(model, spec=PER_TAP, **options):
    return viewer.render(model, filter=spec, **SQUARE_ON | options)


def error(model, spec, **options):
    difference = drawn(model, spec, **options) - drawn(model, TRUTH, **options)
    # A bell reaches past the card from the outer pixels.
    return float(np.sqrt(np.mean(difference[2:-2, 2:-2] ** 2)))


def leaf(folder, cutoff, layers=1):
    """Alpha is 1 in the right half of each pixel, and falls to 0 over a 32nd of it."""
    card, texels = Card(), np.full((1, 32, 4), 255)
    texels[:, :16, 3] = 0
    material = {"alphaMode": "MASK", "alphaCutoff": cutoff}
    material["pbrMetallicRoughness"] = {"baseColorTexture": card.map(texels)}
    for layer in range(layers):
        primitive = card.primitive(CORNERS - (0, 0, layer), TEXCOORD_0=CORNERS[:, :2] * 2)
        primitive["material"] = card.add("materials", material)
    return card.write(folder)


@pytest.mark.driver
def test_a_pixel_is_the_mean_of_its_facets_light(tmp_path):
    card, texels = Card(), np.rint(127.5 + 127.5 * FACETS).repeat(64, axis=0)[None]
    model = repeated(tmp_path, card, plain(0.3, 1) | {"normalTexture": card.map(texels)}, 2)
    expected = np.mean([studio(normal, FRONT, COLOR, 0.3, 1) for normal in FACETS], axis=0)
    assert drawn(model, PER_TAP + ",quality=4")[1, 1, :3] == pytest.approx(expected, rel=0.04)
    assert drawn(model, "footprint")[1, 1, 0] < 0.3 * expected[0]


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"environment": "sunset"},
        {"environment": "sunset", "color_space": "raw"},
        {"pixel_filter": "gaussian"},
    ],
    ids=str,
)
def test_every_map_at_once_tends_to_the_truth(tmp_path, options):
    card, material = Card(), plain(0.8, 1)
    texels = [noise(8, 8, seed=seed)[..., :3] for seed in range(4)]
    texels[0][..., 2] = 255
    material["pbrMetallicRoughness"] |= {
        "baseColorTexture": card.map(texels[1]),
        "metallicRoughnessTexture": card.map(texels[2] // 2 + 100),
    }
    material |= {"normalTexture": card.map(texels[0]), "occlusionTexture": card.map(texels[3])}
    material |= {"emissiveTexture": card.map(texels[3]), "emissiveFactor": [0.1] * 3}
    model = repeated(tmp_path, card, material, 1.3)
    options = {**options, "size": (8, 8)}
    assert error(model, PER_TAP + ",quality=4", **options) < 0.35 * error(model, "footprint", **options)


@pytest.mark.parametrize("scene", ["sparkle", "foliage", "chrome"])
def test_it_is_far_nearer_the_truth_than_shading_once(scene):
    specs = ["footprint", PER_TAP]
    found = viewer.compare(scene, filter=specs, view="shaded", size=(64, 36), samples=64, shimmer=False)
    once, each = found.filters
    assert each.psnr_box > once.psnr_box + 2.5


@pytest.mark.driver
@pytest.mark.parametrize("cutoff", [0.2, 0.8])
def test_a_cut_out_covers_the_share_that_passes(tmp_path, cutoff):
    model = leaf(tmp_path, cutoff)
    for view in ("unlit", "shaded"):
        assert drawn(model, view=view)[..., 3] == pytest.approx(0.5, abs=0.05)


def test_a_leaf_hides_the_same_leaf_behind_it(tmp_path):
    # Blending whole pixels would give three quarters.
    assert drawn(leaf(tmp_path, 0.5, layers=2), view="unlit")[..., 3] == pytest.approx(0.5, abs=0.05)


def test_reads_count_the_taps_that_the_footprint_needs(tmp_path, device):
    def reads(times, spec=PER_TAP, **fields):
        card, material = Card(), plain(1, 0) | fields
        material["pbrMetallicRoughness"]["baseColorTexture"] = card.map(noise(16, 16))
        model = str(repeated(tmp_path, card, material, times))
        return quantity(device, model, filter=spec, view="reads", **SQUARE_ON)[0][1, 1]

    assert (reads(0.01), reads(8), reads(8, PER_TAP + ",quality=2")) == (4, 21 * 4, 42 * 4)
    # All four quarters of a cut-out's pixel.
    assert reads(8, alphaMode="MASK") == 24 * 4


@pytest.mark.parametrize(
    ("spec", "reason"),
    [
        ("hw-aniso:shading=per-tap", "hw-aniso cannot .* the sampler blends"),
        ("ewa:shading=per-tap", "ewa cannot .* use footprint"),
        (PER_TAP + ",lean=on", "lean=on: .* widened twice"),
        (PER_TAP + ",toksvig=on", "toksvig=on: .* widened twice"),
        (PER_TAP + ",alpha-mode=hashed", "hashed: .* coverage"),
        (PER_TAP + ",alpha-mode=coverage,msaa=4", "coverage: .* coverage"),
    ],
)
def test_what_cannot_do_it_is_refused_with_the_reason(spec, reason):
    with pytest.raises(InputError, match=reason):
        viewer.render("quad", filter=spec, size=(8, 8))
