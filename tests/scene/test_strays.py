from pathlib import Path

import numpy as np
import pytest

from viewer.loaders.geometry import finish_mesh, finish_model
from viewer.loaders.log import LoadLog
from viewer.scene.camera import Camera, box_corners, frame_model
from viewer.scene.material import Material

QUAD = np.array([[-1, -1, 0], [1, -1, 0], [1, 1, 0], [-1, -1, 0], [1, 1, 0], [-1, 1, 0]], float)
FLOOR, SCRAP = QUAD[:, [0, 2, 1]], QUAD[:3]
BOX = np.concatenate(
    [np.roll(QUAD + np.array([0, 0, z]), turn, axis=1) for z in (-1, 1) for turn in range(3)]
)
CLOUD = np.random.default_rng(0).uniform(-1, 1, (9000, 3))


def load(main, *others):
    path, log = Path("a.obj"), LoadLog()
    parts = [("body", main), *(("other", part) for part in others)]
    meshes = [finish_mesh(path, log, Material(name), part, np.arange(len(part))) for name, part in parts]
    return finish_model(path, meshes, log), log.warnings


def depths(model, camera, points):
    clip = np.c_[points, np.ones(len(points))] @ camera.matrix(1, model.bounds, whole=model.whole_bounds).T
    return clip[:, 2] / clip[:, 3]


@pytest.mark.parametrize("main", [QUAD, BOX, CLOUD], ids=["quad", "box", "cloud"])
@pytest.mark.parametrize(
    "stray",
    [
        SCRAP + 100,
        SCRAP - 1e6,
        SCRAP + 1e12,
        SCRAP * 1e4 + 1e6,
        np.array([[0, 0, 0], [0.5, 0, 0], [0, 0, 1e6]]),
    ],
    ids=["near", "far", "vast", "large", "spike"],
)
def test_strays_are_named_and_left_out_of_the_framing(main, stray):
    (model, warnings), (clean, _) = load(main, stray), load(main)
    assert model.bounds.tolist() == clean.bounds.tolist()
    found, wanted = (frame_model(each, (0, 1, 0), 45, 1) for each in (model, clean))
    assert found.eye == pytest.approx(wanted.eye, rel=0.05) and found.target == wanted.target
    assert len(warnings) == 1 and "a stray triangle of material 'other'" in warnings[0]


def test_strays_at_several_distances_are_all_found():
    model, (warning,) = load(BOX, SCRAP + 1e3, SCRAP - 1e7)
    assert np.abs(model.bounds).max() == 1 and "2 stray triangles" in warning and "999,999,1000" in warning


@pytest.mark.parametrize(
    "setting",
    [FLOOR * 1e2, FLOOR * 1e5 - (0, 1, 0), FLOOR * (1, 1, 5e3), FLOOR * (1, 1, 5e3) + (0, 0, 5e3), BOX * 1e4],
    ids=["ground", "vast-ground", "road", "road-ahead", "sky"],
)
def test_a_ground_or_a_sky_is_no_stray(setting):
    model, warnings = load(CLOUD, setting)
    assert not warnings and model.bounds.tolist() == model.whole_bounds.tolist()


def test_a_scrap_beyond_a_ground_leaves_the_ground_in():
    model, warnings = load(CLOUD, FLOOR * 100, SCRAP + 1e6)
    assert len(warnings) == 1 and model.bounds[1, 0] == 100


def test_neither_of_two_equals_is_a_stray():
    assert not load(BOX, BOX + 1e3)[1]


@pytest.mark.parametrize("ortho", [None, 3.0])
@pytest.mark.parametrize("away", [-1e6, 1e6])
def test_strays_cost_no_depth(ortho, away):
    model, _ = load(BOX, SCRAP + np.array([0, 0, away]))
    camera = Camera((0, 0, 2), (0, 0, 0), ortho=ortho)
    assert (np.abs(depths(model, camera, box_corners(model.bounds))) < 1).all()
    label, wall = depths(model, camera, [[0, 0, 1.002], [0, 0, 1]])
    assert wall - label > 100 / 2**23


@pytest.mark.parametrize("ortho", [None, 3.0])
def test_strays_can_still_be_seen(ortho):
    behind, aside = SCRAP + np.array([0, 0, -100]), SCRAP + np.array([0, 0, 1e4])
    assert (np.abs(depths(load(BOX, behind)[0], Camera((0, 0, 5), (0, 0, 0), ortho=ortho), behind)) < 1).all()
    aimed = Camera((0, 0, 1e4 + 5), (0, 0, 1e4), ortho=ortho)
    assert (np.abs(depths(load(BOX, aside)[0], aimed, aside)) < 1).all()


def test_strays_do_not_stretch_a_box_projection():
    (found,), (wanted,) = load(np.r_[BOX, SCRAP + 1e6])[0].meshes, load(BOX)[0].meshes
    assert found.uvs[0][found.triangles[:-1]].tolist() == wanted.uvs[0][wanted.triangles].tolist()
