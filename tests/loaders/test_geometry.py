from pathlib import Path

import numpy as np
import pytest

from viewer.errors import InputError
from viewer.loaders.geometry import finish_mesh, finish_model
from viewer.loaders.log import LoadLog
from viewer.scene.material import Material

SOURCE = Path("thing.obj")
TRIANGLE = [(0, 0, 0), (1, 0, 0), (0, 1, 0)]


def finish(positions, triangles, log=None, **extras):
    extras.setdefault("uvs", [np.zeros((len(positions), 2))])
    return finish_mesh(
        SOURCE, log or LoadLog(), Material(), np.array(positions), np.array(triangles), **extras
    )


def test_bad_triangles_go_with_their_vertices_and_one_warning():
    log = LoadLog()
    positions = [*TRIANGLE, (np.nan, 0, 0), (1e300, 0, 0), (9, 0, 0), (7, 7, 7)]
    triangles = [(0, 1, 2), (0, 1, 3), (0, 2, 4), (0, 1, 5), (1, 1, 2)]
    model = finish_model(SOURCE, [finish(positions, triangles, log), finish(positions, triangles[1:], log)])
    assert model.triangle_count == 1
    assert model.bounds.tolist() == [[0, 0, 0], [1, 1, 0]]
    assert len(log.warnings) == 1 and "thing.obj" in log.warnings[0]


@pytest.mark.parametrize("scale", [1e-30, 1e30])
def test_size_does_not_make_a_triangle_degenerate(scale):
    assert finish(np.array(TRIANGLE) * scale, [(0, 1, 2)]).normals.tolist() == [[0, 0, 1]] * 3


def test_broken_attributes_are_repaired_and_the_rest_kept():
    normals = np.array([(0, 2, 0), (0, 0, 0), (np.nan, 0, 0)])
    uv = np.array([(0.5, np.inf), (1, 1), (1, 0)])
    mesh = finish(TRIANGLE, [(0, 1, 2)], normals=normals, uvs=[uv], colors=np.zeros((3, 3)))
    assert mesh.normals[mesh.triangles[0]].tolist() == [[0, 1, 0], [0, 0, 1], [0, 0, 1]]
    assert mesh.uvs[0][mesh.triangles[0]].tolist() == [[0.5, 0], [1, 1], [1, 0]]
    assert mesh.colors.tolist() == [[0, 0, 0, 1]] * 3
    assert mesh.triangles.dtype == np.uint32
    for array in (mesh.positions, mesh.normals, mesh.uvs[0], mesh.colors):
        assert array.dtype == np.float32 and array.flags.c_contiguous


@pytest.mark.parametrize(("smooth", "normal"), [(False, (0, 0, 1)), (True, (0, 0.5**0.5, 0.5**0.5))])
def test_normals_at_a_right_angle_whose_vertices_are_split(smooth, normal):
    mesh = finish([*TRIANGLE, (0, 0, 0), (0, 0, 1), (1, 0, 0)], [(0, 1, 2), (3, 4, 5)], smooth=smooth)
    assert mesh.normals[mesh.triangles[0, 0]] == pytest.approx(normal)


@pytest.mark.parametrize(
    ("right", "up"),
    [
        ((1, 0, 0), (0, 1, 0)),
        ((-1, 0, 0), (0, 1, 0)),
        ((0, 0, -1), (0, 1, 0)),
        ((0, 0, 1), (0, 1, 0)),
        ((1, 0, 0), (0, 0, -1)),
        ((1, 0, 0), (0, 0, 1)),
    ],
    ids=["front", "back", "right", "left", "top", "bottom"],
)
def test_box_projection_is_upright_and_unmirrored_from_outside(right, up):
    mesh = finish([(0, 0, 0), right, up], [(0, 1, 2)], uvs=())
    assert mesh.uvs[0][mesh.triangles[0]].tolist() == [[0, 1], [1, 1], [0, 0]]
    assert mesh.projected == 1


def test_a_stray_too_many_boxes_away_for_a_float32_gets_finite_uvs():
    small, far = np.array(TRIANGLE) * 1e-3, np.array(TRIANGLE) * 1e32 + 3e38
    mesh = finish(np.concatenate([small, far]), [(0, 1, 2)] * 5 + [(3, 4, 5)], uvs=())
    assert np.isfinite(mesh.uvs[0]).all()
    assert mesh.uvs[0][mesh.triangles[0]].round(5).tolist() == [[0, 1], [1, 1], [0, 0]]


def test_refusals():
    with pytest.raises(InputError, match=r"thing\.obj: has no triangles"):
        finish_model(SOURCE, [None])
    with pytest.raises(InputError, match="outside the 3 vertices"):
        finish(TRIANGLE, [(0, 1, 3)])
