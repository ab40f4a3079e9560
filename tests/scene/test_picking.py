import numpy as np
import pytest

from viewer.images.image import Image
from viewer.scene.material import Material, Slot
from viewer.scene.model import Mesh, Model
from viewer.scene.picking import Ray, Sight, pick


def square(z, **material):
    uv = np.array([(0, 0), (1, 0), (1, 1), (0, 1)], np.float32)
    positions = np.column_stack([uv, np.full(4, z)]).astype(np.float32)
    triangles = np.array([(0, 1, 2), (0, 2, 3)], np.uint32)
    return Mesh(positions, positions, (uv,), triangles, Material(**material))


def depth(model, x, z=5, way=-1, **sight):
    hit = pick(model, Ray(np.array([x, 0.5, z]), np.array([0.0, 0, way])), Sight(**sight))
    return hit and round(hit.depth, 9)


def test_the_nearest_surface_ahead_is_met_even_on_an_edge():
    model = Model((square(0), square(2), square(9)))
    assert [depth(model, x) for x in (0.2, 0.5, 1.0, 1.1)] == [3, 3, 3, None]


@pytest.mark.parametrize(("faces", "wanted"), [("file", 7), ("both", 5), ("front", None)])
def test_culled_backs_are_passed(faces, wanted):
    model = Model((square(0, double_sided=False), square(2)))
    assert depth(model, 0.2, z=-5, way=1, faces=faces) == wanted
    assert depth(model, 0.2, faces=faces) == 3


def test_the_gaps_of_a_cut_out_are_passed():
    leaf = Image("leaf", np.array([[(9, 0), (9, 255)]], np.uint8))
    model = Model((square(0), square(2, alpha_mode="mask", slots={"base": Slot(leaf)})))
    assert [depth(model, 0.2), depth(model, 0.8), depth(model, 0.2, alpha_mode="opaque")] == [5, 3, 3]
