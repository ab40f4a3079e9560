"""Each map of a material is inspected through its own coordinates, sampler and channel."""

import json

import numpy as np
import pytest
from PIL import Image

import viewer
from tests import oracle
from tests.loaders.gltf_builder import Builder
from tests.samples import noise, save

pytestmark = pytest.mark.driver

HEAD_ON = {"size": "20x20", "eye": "0.5,0.5,5", "target": "0.5,0.5,0", "ortho": 1, "filter": "bilinear"}
PIXEL = (6, 15)
SQUARE = np.array([[0, 0], [1, 0], [1, 1], [0, 0], [1, 1], [0, 1]], float)
PACKED, EMITTED, SHADE = noise(16, 16, 1), noise(24, 12, 2), noise(8, 8, 3)
VECTORS = np.dstack([np.random.default_rng(4).uniform(-0.6, 0.6, (32, 32, 2)), np.ones((32, 32))])
BUMPS = np.rint(127.5 + 127.5 * VECTORS / np.linalg.norm(VECTORS, axis=2, keepdims=True))


@pytest.fixture
def model(tmp_path):
    gltf = Builder()

    def texture(name, stored, **fields):
        return gltf.texture({"uri": save(tmp_path, stored, f"{name}.png").name}, **fields)

    moved = {"KHR_texture_transform": {"scale": [3, 2], "offset": [0.25, 0.5]}}
    mirror = gltf.add("samplers", {"wrapS": 33648, "wrapT": 33648})
    material = {
        "name": "busy",
        "pbrMetallicRoughness": {
            "baseColorTexture": texture("base", noise(4, 4)),
            "metallicRoughnessTexture": texture("packed", PACKED),
        },
        "normalTexture": texture("bumps", BUMPS) | {"extensions": moved},
        "emissiveTexture": texture("emitted", EMITTED, sampler=mirror) | {"extensions": moved},
        "emissiveFactor": [1, 1, 1],
        "occlusionTexture": texture("shade", SHADE) | {"texCoord": 1},
    }
    primitive = gltf.primitive(np.pad(SQUARE, ((0, 0), (0, 1))), TEXCOORD_1=0.5 * SQUARE[:, ::-1])
    primitive["material"] = gltf.add("materials", material)
    return gltf.write(tmp_path)


def expected(role, right=0.0, down=0.0):
    uv = np.stack([(PIXEL[0] + 0.5 + right) / 20, 1 - (PIXEL[1] + 0.5 + down) / 20], axis=-1)
    moved = uv * (3, 2) + (0.25, 0.5)
    image, at, wrap = {
        "roughness": (PACKED[..., 1:2] / 255, uv, "repeat"),
        "metalness": (PACKED[..., 2:] / 255, uv, "repeat"),
        "occlusion": (SHADE[..., :1] / 255, 0.5 * uv[..., ::-1], "repeat"),
        "emission": (oracle.texels(EMITTED), moved, "mirror"),
        "normal": (BUMPS / 127.5 - 1, moved, "repeat"),
    }[role]
    return oracle.bilinear(image, at.reshape(1, -1, 2), wrap).mean(axis=(0, 1))


@pytest.mark.parametrize("role", ["normal", "roughness", "metalness", "occlusion", "emission"])
def test_each_map_and_its_truth(model, role):
    found = viewer.inspect(model, pixel=PIXEL, map=role, **HEAD_ON)
    assert (found.map, found.linear, found.note) == (role, True, None)
    assert found.value == pytest.approx(expected(role), abs=0.008)
    within = (np.indices((32, 32)) + 0.5) / 32 - 0.5
    assert found.reference_value == pytest.approx(expected(role, *within), abs=0.008)
    assert sum(each.weight * np.array(each.color) for each in found.weights) == pytest.approx(
        found.color, abs=1e-3
    )
    # Roughness and metalness share one lookup.
    assert found.reads == 5 * 4


def test_the_command(cli, model, tmp_path):
    words = ["inspect", str(model), "--pixel", "6,15", *(f"--{k}={v}" for k, v in HEAD_ON.items()), "--map"]
    text = cli(*words, "normal", "-o", "a.png")[1]
    assert f"length {np.linalg.norm(expected('normal')):.2f}"[:-1] in text
    assert "degrees" in text
    assert "#" not in text
    assert "--map normal" in Image.open(tmp_path / "a.png").info["Command"]
    found = json.loads(cli(*words, "roughness", "--json", "--versus", "bilinear:reflectance-maps=off")[1])
    assert found["maps"] == ["base", "normal", "roughness", "metalness", "occlusion", "emission"]
    assert found["versus_color"] is None
    for asked, cause in [
        (["height"], "has no height map; its maps are base, normal, roughness,"),
        (["normal", "--normal-mapping=off"], "do not read"),
        (["norml"], "unknown map"),
    ]:
        status, _, errors = cli(*words, *asked)
        assert (status, errors.count("\n")) == (2, 1)
        assert cause in errors


def test_a_material_with_no_base_opens_on_its_first_map():
    found = viewer.inspect("sparkle", pixel=(40, 30), size="80x45", filter="trilinear")
    assert (found.map, len(found.weights)) == ("normal", 8)


def test_the_environment_is_read_along_the_mirrored_ray(tmp_path):
    sky, flat = noise(64, 32), np.zeros((2, 2, 3))
    maps = {"environment": save(tmp_path, sky), "roughness_map": save(tmp_path, flat, "smooth.png")}
    options = {"size": "21x21", "eye": "3,2,4", "target": "0,0,0", "filter": "bilinear", **maps}
    found = viewer.inspect("quad", pixel=(10, 10), map="environment", **options)
    # The ray leaves the plane z = 0 along (-3, -2, 4).
    uv = np.array([np.arctan2(-3, -4) / (2 * np.pi) + 0.5, np.arctan2(5, -2) / np.pi])
    assert found.uv == pytest.approx(uv, abs=1e-4)
    assert found.color == pytest.approx(oracle.bilinear(oracle.texels(sky), uv[None, None])[0, 0], abs=0.01)
