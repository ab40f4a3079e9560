"""Tangent frames, matte surfaces, and the clamping of negative lobes."""

from dataclasses import replace

import numpy as np
import pytest

import viewer
from tests.samples import save
from viewer.images.image import Image
from viewer.loaders.log import LoadLog
from viewer.rendering.draws import Shot
from viewer.rendering.pane_images import render_shot
from viewer.rendering.panes import resolve_pane
from viewer.rendering.scenes import load_scene
from viewer.scene.camera import Camera
from viewer.scene.material import Material, Slot
from viewer.scene.model import Mesh, Model
from viewer.scene.scene import Scene
from viewer.scene.tangents import with_tangents
from viewer.settings.records import Look, Settings, Spec

CORNERS = np.array([[-1, -1, 0], [1, -1, 0], [1, 1, 0], [-1, 1, 0]], np.float32)


def quad(device, material, mirror=1, environment=None, **look):
    uv = (CORNERS[:, :2] * np.float32([0.5 * mirror, -0.5]) + 0.5,)
    mesh = Mesh(CORNERS, np.float32([[0, 0, 1]] * 4), uv, np.uint32([[0, 1, 2], [0, 2, 3]]), material)
    scene = Scene("quad", with_tangents(Model((mesh,))), environment=environment)
    pane = resolve_pane(Spec("nearest"), Look(**look))
    return render_shot(device, Shot(scene, pane, Camera((0, 0, 1), (0, 0, 0), fov=80), (16, 16)))


@pytest.mark.parametrize("mirror", [1, -1])
@pytest.mark.parametrize(
    ("transform", "right", "up"),
    [
        ((0, 1, 0, -1, 0, 0), (0, -1), (1, 0)),
        ((-2, 0, 0, 0, 2, 0), (-1, 0), (0, 1)),
        ((0.6, -0.8, 0, -0.8, -0.6, 0), (0.6, 0.8), (0.8, -0.6)),
    ],
    ids=["turned", "mirrored", "both"],
)
def test_the_tangent_frame_follows_the_maps_transform(device, transform, right, up, mirror):
    tilted = Image("tilted", np.float32([[[0.74, 0.68, 0.9]]]))  # (0.48, 0.36, 0.8)
    material = Material(slots={"normal": Slot(tilted, transform=transform)})
    expected = *(0.48 * np.array(right) + 0.36 * np.array(up)) * [mirror, 1], 0.8
    for tangents in ("vertex", "screen"):
        normal = 2 * quad(device, material, mirror, view="normals", tangents=tangents)[8, 8, :3] - 1
        assert np.allclose(normal, expected, atol=1e-3)


def test_only_a_users_model_with_a_normal_map_is_given_tangents(tmp_path):
    (tmp_path / "a.obj").write_text("v 0 0 0\nv 0 1 0\nv -1 0 0\nvt 0 0\nvt 1 0\nvt 0 1\nf 1/1 2/2 3/3\n")

    def tangents(source, **maps):
        return load_scene(Settings(source=str(source), **maps), LoadLog()).model.meshes[0].tangents

    assert np.allclose(tangents(tmp_path / "a.obj", normal_map="checker"), [0, 1, 0, 1])
    assert tangents(tmp_path / "a.obj") is None
    assert tangents("quad", normal_map="checker") is None


@pytest.mark.parametrize("environment", [None, Image("white", np.ones((2, 4, 3), np.float32))])
def test_a_matte_surface_reflects_nothing_and_a_metal_still_does(device, environment):
    def light(**fields):
        black = Material(color=(0, 0, 0, 1), roughness=0.3)
        return quad(device, replace(black, **fields), environment=environment)[..., :3]

    assert light().min() > 0.005
    assert light(specular=0).max() == 0
    assert np.allclose(light(specular=0.5), light() / 2, atol=1e-6)
    assert np.allclose(light(reflectance=(0.08, 0.04, 0.04))[8, 8], light()[8, 8] * [2, 1, 1], rtol=0.02)
    metal = {"color": (0.5, 0.5, 0.5, 1), "metalness": 1}
    assert np.array_equal(light(specular=0, **metal), light(**metal))


@pytest.mark.parametrize("use", ["texture", "emission_map", "opacity_map"])
@pytest.mark.parametrize("alpha", ["premultiplied", "straight"])
def test_negative_lobes_give_no_negative_light_or_cover(tmp_path, use, alpha):
    stored = np.zeros((8, 8, 4), np.uint8)
    stored[2:5, 2:5] = 255
    maps = {
        "texture": save(tmp_path, np.zeros((1, 1, 3), np.uint8), "black.png"),
        use: save(tmp_path, stored),
    }
    options = {"filter": "lanczos", "size": "48x48", "alpha": alpha, **maps}
    picture = viewer.render("quad", view="unlit" if use == "texture" else "shaded", **options)
    assert picture.min() >= 0
    assert picture[..., 3].max() == 1
    assert use == "opacity_map" or picture[..., 0].max() > 1.1, "the rings are the filter's"


def test_the_inspector_gives_the_weights_and_says_that_it_clamped(tmp_path):
    stored = np.zeros((8, 8, 3), np.uint8)
    stored[:, 4:] = 255
    options = {"texture": save(tmp_path, stored), "filter": "lanczos", "size": "32x32", "wrap": "clamp"}
    options |= {"eye": "0,0,3", "target": "0,0,0", "ortho": 2}
    clamped = viewer.inspect("quad", pixel=(12, 16), **options)
    assert "clamped" in clamped.note
    assert min(each.weight for each in clamped.weights) < -0.01
    assert viewer.inspect("quad", pixel=(28, 16), **options).note is None


def test_a_containers_linear_flag_is_obeyed_only_when_asked(device):
    grey = Image("grey", np.full((1, 1, 3), 128, np.uint8), declared="linear")
    material = Material(slots={"base": Slot(grey)})
    shown = [quad(device, material, view="unlit", color_space=space)[8, 8, 0] for space in ("srgb", "file")]
    assert shown == pytest.approx([0.2159, 128 / 255], abs=1e-3)
