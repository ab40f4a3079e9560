"""Depth from a texel's width to the horizon, with clip control and without."""

import os
import subprocess
import sys

import numpy as np
import pytest

import viewer
from tests.rendering.test_faces import BLUE, GREEN, RED, SIDE, aimed, colors, reverse, square, write
from viewer.loaders.log import LoadLog
from viewer.rendering import draws
from viewer.rendering.depth import DepthPlan
from viewer.rendering.scenes import load_scene
from viewer.scene.clearance import clearance
from viewer.settings.cameras import camera_for
from viewer.settings.records import Settings

pytestmark = [pytest.mark.driver, pytest.mark.filterwarnings("ignore:.*no colour texture")]

TEXEL = 1e-3
TURN = np.linalg.qr(np.random.default_rng(3).normal(size=(3, 3)))[0]
TURN *= np.linalg.det(TURN)
LEFT, RIGHT = np.s_[:, : SIDE // 2 - 2], np.s_[:, SIDE // 2 + 2 :]


@pytest.fixture(params=["clip-control", "plain"])
def driver(request, monkeypatch):
    if request.param == "plain":
        monkeypatch.setattr(draws, "CLIP_CONTROL", "none")


def hall(folder, *parts, place=(1, 2, 3), target=1.0):
    """Turned and moved, with the eye at the parts' zero, looking along their -z."""
    path = write(folder, *((shape @ TURN + place, *rest) for shape, *rest in parts))
    up = ",".join(map(str, TURN[1]))
    return path, aimed(place, place - target * TURN[2], up=up, fov=45)


def near_wall(z=-TEXEL, cuts=1):
    """Hides the left half of the view."""
    return square(1, z, cuts) - np.array([1, 0, 0])


def opaque(shape, color):
    return shape, color, "OPAQUE", False


@pytest.mark.parametrize("target", [1e-4, 500])
@pytest.mark.parametrize("options", [{}, {"filter": "reference:samples=4"}, {"ssaa": 2}])
def test_a_wall_at_a_texel_is_whole_and_far_walls_a_hair_apart_do_not_fight(
    tmp_path, driver, target, options
):
    near = opaque(near_wall(), GREEN), opaque(near_wall(-1.1 * TEXEL, 3), BLUE)
    far = opaque(square(600, -1000, 3), RED), opaque(square(600, -1000.02, 2), BLUE)
    for parts in (near + far, (near + far)[::-1]):
        path, view = hall(tmp_path, *parts, target=target)
        picture = viewer.render(path, **view, **options)
        assert (colors(picture[LEFT]), colors(picture[RIGHT])) == ({GREEN}, {RED})


def test_a_near_target_in_an_empty_hall_costs_no_precision(tmp_path, driver):
    parts = opaque(square(20, -25, 3), RED), opaque(square(20, -25.001), BLUE), opaque(square(20, 5), GREEN)
    path, view = hall(tmp_path, *parts, target=1e-4)
    assert colors(viewer.render(path, **view)) == {RED}


@pytest.mark.parametrize("place", [(0, 0, 0), (10, -20, 5)])
@pytest.mark.parametrize("mode", ["MASK", "BLEND"])
def test_decals_hold_near_and_far_at_once(tmp_path, driver, mode, place):
    near = (near_wall(cuts=3), GREEN, mode, False), opaque(near_wall(), BLUE)
    far = (square(60, -100, 3), RED, mode, False), opaque(square(60, -100), BLUE)
    path, view = hall(tmp_path, *near, *far, place=place)
    picture = viewer.render(path, **view)
    assert (colors(picture[LEFT]), colors(picture[RIGHT])) == ({GREEN}, {RED})
    path, view = hall(tmp_path, *near, *far, opaque(square(60, -99.99, 2), GREEN), place=place)
    assert colors(viewer.render(path, **view)) == {GREEN}


def test_the_near_side_of_a_card_wins_at_a_texel(tmp_path, driver):
    front, back = square(1, -TEXEL), reverse(square(1, -TEXEL, 3))
    path, view = hall(tmp_path, (front, RED, "OPAQUE", True), (back, BLUE, "OPAQUE", True))
    assert colors(viewer.render(path, **view)) == {RED}


def test_glass_at_a_texel_is_blended_once(tmp_path, driver):
    glass = square(1, -TEXEL), (1, 0, 0, 0.5), "BLEND", False
    path, view = hall(tmp_path, glass, opaque(square(600, -1000), BLUE))
    assert colors(viewer.render(path, **view)) == {(0.5, 0, 0.5, 1)}


def test_the_inspector_and_the_wireframe_see_the_same(tmp_path, driver):
    shapes = near_wall(), square(600, -1000), square(600, -1000.02, 8)
    path, view = hall(tmp_path, opaque(np.concatenate(shapes), RED))
    assert viewer.inspect(path, pixel="5,20", texture="checker", **view).triangle in (0, 1)
    assert viewer.inspect(path, pixel="40,20", texture="checker", **view).triangle in (2, 3)
    lines = viewer.render(path, wireframe=True, **view)
    path, view = hall(tmp_path, opaque(np.concatenate(shapes[:2]), RED))
    assert len(colors(lines)) > 2
    assert np.abs(viewer.render(path, wireframe=True, **view) - lines).max() < 0.02


def test_an_edge_at_a_texel_moves_smoothly_far_from_the_origin(tmp_path):
    turn = np.array([[0.8, 0, -0.6], [0, 1, 0], [0.6, 0, 0.8]])
    corner = np.array([96.0, 0, 80])
    card = (square(0.01) - np.array([0.01, 0, 0])) @ turn + corner
    path = write(tmp_path, opaque(card, RED), opaque(square() - corner, BLUE))
    for pixels in range(-6, 7):
        eye = corner + np.array([-pixels * 2 * TEXEL / 512, 0, TEXEL]) @ turn
        view = aimed(eye, eye - turn[2], fov=90, size="512x512")
        assert viewer.render(path, **view)[256, :, 0].sum() == 256 + pixels


def test_a_driver_without_clip_control_is_not_asked_for_it(tmp_path):
    parts = opaque(near_wall(), GREEN), opaque(square(600, -1000), RED), opaque(square(600, -1000.02), BLUE)
    path, view = hall(tmp_path, *parts)
    view["eye"], view["target"] = (tuple(map(float, view[key].split(","))) for key in ("eye", "target"))
    code = (
        f"import viewer; print(viewer.render({str(path)!r}, **{view!r})[..., :3].mean(axis=(0, 1)).tolist())"
    )
    hidden = {**os.environ, "MESA_EXTENSION_OVERRIDE": "-GL_ARB_clip_control"}
    done = subprocess.run([sys.executable, "-c", code], env=hidden, capture_output=True, text=True)
    assert done.stdout.strip() == "[0.5, 0.5, 0.0]", done.stderr


@pytest.mark.parametrize("has_clip_control", [True, False])
@pytest.mark.parametrize("source", ["colonnade", "floor"])
def test_an_ordinary_view_takes_no_slow_path(source, has_clip_control):
    settings = Settings(source=source)
    scene = load_scene(settings, LoadLog())
    plan = DepthPlan(scene.model, camera_for(scene, settings, 1.5), 1.5, has_clip_control, source != "floor")
    assert not plan.writes_depth(is_layered=True) and not plan.close_ups(scene.model)


def test_clearance_never_reaches_past_a_surface():
    model = load_scene(Settings(source="colonnade"), LoadLog()).model
    random = np.random.default_rng(0)
    corners = np.concatenate([mesh.positions[mesh.triangles] for mesh in model.meshes]).astype(float)
    for triangle in random.choice(corners, 100):
        away = random.normal(size=3) * 10 ** random.uniform(-4, 0)
        point = random.dirichlet((1, 1, 1)) @ triangle + away
        assert clearance(model, point, 50) <= np.linalg.norm(away)
    assert clearance(model, np.array([0, 0.25, -10]), 1) == pytest.approx(0.25)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    "options",
    [{"view": "normals"}, {"view": "anisotropy"}],
)
def test_derivatives_are_not_noise_at_a_texel(options):
    scene = load_scene(Settings(source="armor"), LoadLog())
    mesh = scene.model.meshes[0]
    a, b, c = mesh.positions[mesh.triangles[100]].astype(float)
    point, normal = 0.2 * a + 0.3 * b + 0.5 * c, mesh.normals[mesh.triangles[100, 0]]
    view = aimed(point + 3e-4 * normal, point, size="200x200", fov=10, **options)
    picture = viewer.render("armor", **view)
    assert picture[..., 3].all()
    assert np.abs(np.diff(picture, axis=0)).mean() < 1e-3
