from dataclasses import replace

import numpy as np
import pytest

from viewer.analysis.audit.checks import checks
from viewer.analysis.audit.textures import textures_of
from viewer.images.color import decode_srgb, encode_srgb
from viewer.images.image import Image
from viewer.scene.material import Material, Slot
from viewer.scene.model import Mesh, Model
from viewer.scene.scene import Scene


def bumps(size=(150, 97), wavelength=12, steepness=0.4):
    """Unit normals of a sum of waves, with green up, packed into 0 to 1."""
    rng, (y, x) = np.random.default_rng(1), np.mgrid[: size[1], : size[0]]
    slopes = np.zeros((*x.shape, 2))
    for angle, phase in rng.uniform(0, 2 * np.pi, (12, 2)):
        way = np.array([np.cos(angle), np.sin(angle)])
        slopes += np.cos(2 * np.pi * (way[0] * x - way[1] * y) / wavelength + phase)[..., None] * way
    normals = np.dstack([-slopes * steepness / 2, np.ones(x.shape)])
    return 0.5 + 0.5 * normals / np.linalg.norm(normals, axis=-1, keepdims=True)


def image(values):
    return Image("map.png", np.rint(values * 255).astype(np.uint8))


def quad(material, width=1.0, height=1.0, reach=1.0):
    uv = np.float32([[0, 1], [1, 1], [1, 0], [0, 0]])
    positions = np.float32([[0, 0, 0], [width, 0, 0], [width, height, 0], [0, height, 0]])
    triangles = np.uint32([[0, 1, 2], [0, 2, 3]])
    return Mesh(positions, np.float32([[0, 0, 1]] * 4), (uv * np.float32([reach, 1]),), triangles, material)


def found(check, *meshes):
    textures = textures_of(Scene("a.gltf", Model(meshes)))
    return [(texture, finding) for texture in textures for finding in checks()[check].find(texture)]


def bumpy(values, reach=1.0, **fields):
    return quad(Material(slots={"normal": Slot(image(values))}, **fields), reach=reach)


def flipped(values):
    return values * [1, -1, 1] + [0, 1, 0]


@pytest.mark.parametrize(("wavelength", "steepness"), [(6, 0.6), (40, 0.15)])
def test_flipped_green_is_found_and_flipped_back(wavelength, steepness):
    clean = bumps(wavelength=wavelength, steepness=steepness)
    assert found("normal-convention", bumpy(clean)) == []
    ((texture, finding),) = found("normal-convention", bumpy(flipped(clean)))
    assert (finding.severity, finding.figure < -0.7) == ("warning", True)
    repaired = checks()["normal-convention"].repair(texture, finding).image
    assert np.abs(repaired.pixels - 255 * clean).max() < 0.51


def test_noise_and_unused_texels_say_nothing_of_the_convention():
    noise = np.random.default_rng(0).uniform([0.4, 0.4, 0.99], [0.6, 0.6, 1], (128, 128, 3))
    assert found("normal-convention", bumpy(noise)) == []
    mixed = bumps((256, 64))
    mixed[:, 64:] = flipped(mixed[:, 64:])
    assert [len(found("normal-convention", bumpy(mixed, reach))) for reach in (0.24, 1)] == [0, 1]


@pytest.mark.parametrize("steepness", [0.05, 0.4])
@pytest.mark.parametrize(
    ("spoil", "words"),
    [(encode_srgb, "through the sRGB"), (decode_srgb, "to linear"), (lambda v: 0.2 + 0.6 * v, "unit length")],
)
def test_spoiled_normals_are_named_and_mended(spoil, words, steepness):
    clean = bumps(steepness=steepness)
    assert found("bad-normals", bumpy(clean)) == []
    ((texture, finding),) = found("bad-normals", bumpy(spoil(clean)))
    assert words in finding.message
    assert np.abs(checks()["bad-normals"].repair(texture, finding).image.pixels - 255 * clean).max() < 3


@pytest.mark.parametrize("channels", [1, 3])
def test_a_height_map_is_named_and_left(channels):
    ((texture, finding),) = found("bad-normals", bumpy(bumps()[..., :1].repeat(channels, axis=-1)))
    assert "heights" in finding.message
    assert checks()["bad-normals"].repair(texture, finding) is None


def test_only_fast_normals_under_a_low_roughness_sparkle():
    fast = bumps(wavelength=5)
    ((_, finding),) = found("sparkle", bumpy(fast, roughness=0.15))
    assert (finding.severity, finding.proof.level) == ("warning", 1)
    assert found("sparkle", bumpy(fast, roughness=0.7)) == []
    assert found("sparkle", bumpy(fast, roughness=0.15, specular=0)) == []
    assert found("sparkle", bumpy(fast, roughness=0.15, normal_scale=0.05)) == []
    assert found("sparkle", bumpy(bumps(wavelength=200), roughness=0.15)) == []
    for green, count in ((0.1, 1), (0.9, 0)):
        mesh = bumpy(fast, roughness=1)
        mesh.material.slots["roughness"] = Slot(image(np.full((4, 4, 3), [1 - green, green, 0])), channel=1)
        assert len(found("sparkle", mesh)) == count


def coloured(size, **slot):
    return Material(slots={"base": Slot(Image("a.png", np.zeros((*size[::-1], 3), np.uint8)), **slot)})


def test_stretch_counts_the_images_shape_and_its_transform():
    ((_, finding),) = found("stretch", quad(coloured((64, 64)), width=6))
    assert (finding.severity, finding.figure) == ("warning", pytest.approx(6))
    assert found("stretch", quad(coloured((384, 64)), width=6)) == []
    assert found("stretch", quad(coloured((64, 64), transform=(6, 0, 0, 0, 1, 0)), width=6)) == []
    beyond = coloured((64, 64), transform=(1, 0, 1, 0, 1, 0), wrap=("clamp", "clamp"))
    assert found("stretch", quad(beyond, width=6)) == []
    assert found("stretch", quad(coloured((256, 4)), width=6)) == []


def test_density_is_judged_against_the_rest_of_the_model():
    even = [quad(coloured((512, 512))), quad(coloured((1024, 1024)), 2, 2)]
    assert found("density", *even, quad(coloured((256, 256)))) == []
    poor = replace(coloured((64, 64)), name="poor")
    ((_, finding),) = found("density", *even, quad(poor))
    assert (finding.use.material.name, finding.figure) == ("poor", pytest.approx(1 / 8))
