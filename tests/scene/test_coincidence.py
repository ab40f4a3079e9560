import numpy as np
import pytest

from viewer.scene.coincidence import back_to_back
from viewer.scene.material import Material
from viewer.scene.model import Mesh, Model


def found(*parts):
    meshes = []
    for corners in parts:
        points = np.float32(corners).reshape(-1, 3)
        triangles = np.arange(len(points), dtype=np.uint32).reshape(-1, 3)
        meshes.append(Mesh(points, points, (points[:, :2],), triangles, Material()))
    return back_to_back(Model(tuple(meshes)))


def test_a_smaller_face_on_the_back_is_found_in_any_plane():
    random = np.random.default_rng(0)
    inner = np.array([[0.6, 0.2, 0.2], [0.2, 0.2, 0.6], [0.2, 0.6, 0.2]])
    for front, other in random.normal(size=(300, 2, 3, 3)):
        assert found(other, front.round(6), (inner @ front).round(6)) == {1, 2}


@pytest.mark.parametrize(("shift", "turn"), [((0, 0, 0), 1), ((3, 0, 0), -1), ((0, 0, 0.001), -1)])
def test_faces_that_agree_or_lie_apart_are_drawn_once(shift, turn):
    face = np.eye(3)
    assert not found(face, face[::turn] + shift - np.multiply((0, 1, 0), shift[0]))


def test_one_pair_is_found_among_many_and_none_is_made_up():
    random = np.random.default_rng(0)
    soup = random.uniform(-1, 1, (40_000, 1, 3)) + random.uniform(-0.01, 0.01, (40_000, 3, 3))
    assert not found(soup)
    assert found(np.concatenate([soup, soup[-5:-4, ::-1]])) == {0}
