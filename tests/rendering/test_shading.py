"""What a glTF material's numbers do to one pixel, against values worked out here."""

import io

import numpy as np
import pytest
from PIL import Image

import viewer
from tests import oracle
from tests.loaders.gltf_builder import Builder
from tests.oracle_lighting import studio, unit
from tests.samples import noise, quantity, save

CORNERS = np.array([(-1, -1, 0), (3, -1, 0), (-1, 3, 0)])
UPRIGHT = (CORNERS[:, :2] * (1, -1) + 1) / 2
FRONT = np.array([0, 0, 1])
# From here the rig's frame is the world's, and UPRIGHT's texture fills the picture.
SQUARE_ON = {"eye": (0, 0, 5), "target": (0, 0, 0), "ortho": 2, "size": (4, 4)}
COLOR = (0.8, 0.4, 0.1)
WHITE_ABOVE = np.repeat([255, 0], 8)[:, None, None] * np.ones((32, 3))


class Card(Builder):
    """One triangle that covers the picture."""

    def map(self, stored, **fields):
        file = io.BytesIO()
        Image.fromarray(np.array(stored, np.uint8, ndmin=3)).save(file, "PNG")
        return self.texture({"bufferView": self.view(file.getvalue())}) | fields

    def saved(self, folder, material, normal=FRONT, **attributes):
        primitive = self.primitive(CORNERS, NORMAL=[normal] * 3, TEXCOORD_0=UPRIGHT, **attributes)
        primitive["material"] = self.add("materials", material)
        return self.write(folder)


@pytest.fixture
def card():
    return Card()


def draw(model, **options):
    return viewer.render(model, **{"filter": "nearest"} | SQUARE_ON | options)[..., :3]


def plain(roughness, metalness, color=COLOR):
    factors = {"baseColorFactor": [*color, 1], "roughnessFactor": roughness, "metallicFactor": metalness}
    return {"pbrMetallicRoughness": factors}


@pytest.mark.parametrize("normal", [(-0.2, 0.35, 0.9), (0.8, 0.5, 0.2)], ids=["highlight", "grazing"])
@pytest.mark.parametrize(("roughness", "metalness"), [(0.3, 0), (0.5, 1), (0.9, 0.4)])
def test_the_studio_is_lambert_plus_ggx(tmp_path, card, normal, roughness, metalness):
    model = card.saved(tmp_path, plain(roughness, metalness), unit(normal))
    expected = studio(unit(normal), FRONT, COLOR, roughness, metalness)
    assert draw(model)[1, 1] == pytest.approx(expected, rel=1e-3)


def test_a_highlight_follows_the_eye(tmp_path, card):
    picture = draw(card.saved(tmp_path, plain(0.4, 1)), eye=(0, 0, 1), fov=90, ortho=None)
    expected = studio(FRONT, unit((0.75, -0.75, 1)), COLOR, 0.4, 1)
    assert picture[0, 0] == pytest.approx(expected, rel=1e-3)


def test_each_map_scales_its_factor_by_its_own_channel(tmp_path, card):
    packed, material = card.map((51, 153, 204)), plain(0.5, 0.75)
    material["pbrMetallicRoughness"]["metallicRoughnessTexture"] = packed
    material["occlusionTexture"] = packed | {"strength": 0.5}
    material |= {"emissiveTexture": card.map((255, 128, 64)), "emissiveFactor": [0.1, 0.5, 1]}
    lit = studio(FRONT, FRONT, COLOR, 0.5 * 0.6, 0.75 * 0.8)
    # Occlusion dims the light that falls on a surface, and not the light that it gives off.
    expected = lit * (1 + 0.5 * (0.2 - 1)) + oracle.to_linear(np.array([255, 128, 64]) / 255) * (0.1, 0.5, 1)
    assert draw(card.saved(tmp_path, material))[1, 1] == pytest.approx(expected, rel=1e-3)


def test_raw_numbers_are_lit_as_the_light_that_they_stand_for(tmp_path, card):
    material, stored = plain(0.5, 0, (1, 1, 1)), np.array([200, 90, 8])
    material["pbrMetallicRoughness"]["baseColorTexture"] = card.map(stored)
    expected = oracle.to_srgb(studio(FRONT, FRONT, oracle.to_linear(stored / 255), 0.5, 0))
    assert draw(card.saved(tmp_path, material), color_space="raw")[1, 1] == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("tangent", "right", "up"),
    [((1, 0, 0, 1), (1, 0), (0, 1)), ((1, 0, 0, -1), (1, 0), (0, -1)), ((0, 1, 0, 1), (0, 1), (-1, 0))],
)
def test_a_normal_map_is_scaled_in_the_files_tangent_frame(tmp_path, card, tangent, right, up):
    stored = np.array([190, 160, 230])
    model = card.saved(tmp_path, {"normalTexture": card.map(stored, scale=0.5)}, TANGENT=[tangent] * 3)
    x, y, z = stored / 127.5 - 1
    expected = unit([*0.5 * (x * np.array(right) + y * np.array(up)), z])
    assert 2 * draw(model, view="normals")[1, 1] - 1 == pytest.approx(expected, abs=0.002)


def test_heights_that_rise_down_the_image_tilt_the_normal_up(tmp_path):
    heights = save(tmp_path, np.tile(np.arange(256)[:, None], (1, 4)))
    # The quad is 2 high, and a height of 1 is 4% of that.
    picture = viewer.render("quad", height_map=heights, relief=25, view="normals", size="32x32")
    assert 2 * picture[16, 16, :3] - 1 == pytest.approx((0, 0.707, 0.707), abs=0.02)


def test_a_map_reads_its_own_set_of_coordinates(tmp_path, card):
    material = {"pbrMetallicRoughness": {"baseColorTexture": card.map(noise(4, 4), texCoord=1)}}
    model = card.saved(tmp_path, material, TEXCOORD_1=UPRIGHT[:, ::-1])
    expected = oracle.texels(noise(4, 4)).swapaxes(0, 1)[..., :3]
    assert draw(model, view="unlit") == pytest.approx(expected, abs=1e-5)


def test_a_texture_transform_scales_the_footprint_too(tmp_path, device, card):
    tiled = card.map(noise(16, 16), extensions={"KHR_texture_transform": {"scale": [2, 0.5], "rotation": 1}})
    model = card.saved(tmp_path, {"pbrMetallicRoughness": {"baseColorTexture": tiled}})
    # A pixel was 4 texels square, and is now 8 by 2.
    for view, expected in [("mip-level", 3), ("anisotropy", 4)]:
        found, _ = quantity(device, model, filter="trilinear", view=view, **SQUARE_ON)
        assert found == pytest.approx(expected, abs=0.01)


def test_looking_into_an_environment_its_right_is_on_the_right(tmp_path):
    sky = noise(8, 3)
    options = {"eye": (0, 0, -5), "target": (0, 0, -6), "fov": 60, "size": (4, 3), "filter": "nearest"}
    picture = viewer.render("quad", environment=save(tmp_path, sky), **options)
    assert picture[1, 1:3] == pytest.approx(oracle.texels(sky)[1, 3:5], abs=1e-4)


@pytest.mark.parametrize("rise", [-0.6, 0, 0.6])
def test_a_matt_surface_takes_the_sky_around_its_normal(tmp_path, card, rise):
    model = card.saved(tmp_path, plain(1, 0), (0, rise, np.sqrt(1 - rise**2)))
    red, _, blue = draw(model, environment=save(tmp_path, WHITE_ABOVE))[1, 1]
    # Under a white upper half, irradiance is (1 + n.y) / 2. The gloss takes 4%, and is grey.
    assert (red - blue) / (COLOR[0] - COLOR[2]) == pytest.approx(0.96 * (1 + rise) / 2, abs=0.01)


def test_a_wholly_rough_metal_mirrors_the_sky_through_a_cosine(tmp_path, card):
    model = card.saved(tmp_path, plain(1, 1), (0, np.sin(0.25), np.cos(0.25)))
    expected = np.multiply(COLOR, (1 + np.sin(2 * 0.25)) / 2)
    assert draw(model, environment=save(tmp_path, WHITE_ABOVE))[1, 1] == pytest.approx(expected, abs=0.01)
