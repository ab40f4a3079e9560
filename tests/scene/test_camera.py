import numpy as np
import pytest

import viewer
from viewer.loaders.builtin import builtin_scenes
from viewer.scene.camera import frame_model
from viewer.scene.material import Material
from viewer.scene.model import Mesh, Model


def test_looking_straight_down_with_whole_numbers():
    pixels = viewer.render("floor", eye=(0, 3, 0), target=(0, 0, 0), size=(16, 16))
    assert np.isfinite(pixels).all()
    assert pixels[..., 3].all()


@pytest.mark.parametrize(("scale", "offset"), [(1e-5, 0), (1, 0), (1e6, 0), (1, 5000)])
@pytest.mark.parametrize("size", [(64, 32), (32, 64)])
def test_any_model_is_framed(tmp_path, scale, offset, size):
    corners = np.array([(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)]) * scale + offset
    text = "".join(f"v {x} {y} {z}\n" for x, y, z in corners) + "vt 0 0\n"
    (tmp_path / "m.obj").write_text(text + "f 1/1 2/1 3/1\nf 2/1 3/1 4/1\nf 1/1 3/1 4/1\nf 1/1 2/1 4/1\n")
    covered = viewer.render(tmp_path / "m.obj", size=size)[..., 3]
    assert covered.mean() > 0.08
    assert covered[1:-1, 1:-1].sum() == covered.sum()


@pytest.mark.parametrize("scene", builtin_scenes())
def test_every_scene_moves_and_loops(scene):
    period = builtin_scenes()[scene]["motion"]["period"]
    start, middle, end = (viewer.render(scene, size="64x36", time=period * t) for t in (0, 0.31, 0.99999))
    assert np.abs(start - end).mean() < np.abs(start - middle).mean() / 5


def test_a_model_on_a_vast_ground_is_framed_without_it():
    points = np.random.default_rng(0).random((900, 3))
    ground = np.array([(-500, 0, -500), (500, 0, -500), (0, 0, 500)])

    def distance(*parts):
        meshes = tuple(Mesh(part, part, (), np.zeros((1, 3), int), Material()) for part in parts)
        return frame_model(Model(meshes), (0, 1, 0), 45, 1.5).distance

    assert distance(points, ground) == pytest.approx(distance(points), rel=0.01)
    assert distance(points[:30], ground) > 500
