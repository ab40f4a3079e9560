import numpy as np
import pytest

from viewer.loaders.log import LoadLog
from viewer.loaders.sources import load_model
from viewer.rendering.scenes import load_scene
from viewer.scene.material import Material, Slot
from viewer.scene.model import Mesh, Model
from viewer.scene.tangents import with_tangents
from viewer.settings.records import Look, Settings

MATERIAL = Material(slots={"normal": Slot(None)})


def unit(v):
    return v / np.linalg.norm(v, axis=-1, keepdims=True)


def generated(positions, normals, uv, triangles):
    """For each corner of each triangle."""
    arrays = (np.asarray(a, np.float32) for a in (positions, normals))
    mesh = Mesh(*arrays, (np.asarray(uv, np.float32),), np.asarray(triangles, np.uint32), MATERIAL)
    (done,) = with_tangents(Model((mesh,))).meshes
    assert np.array_equal(done.positions[done.triangles], mesh.positions[mesh.triangles])
    return done.tangents[done.triangles]


def by_the_thesis(positions, normals, uv, triangles):
    """One corner at a time, flooding its fan."""
    frames = []
    for corners in triangles:
        steps = (uv[corners[1:]] - uv[corners[0]]) * [1, -1]
        along_u = np.linalg.solve(steps, positions[corners[1:]] - positions[corners[0]])[0]
        frames.append((along_u, np.sign(np.linalg.det(steps))))
    result = np.zeros((len(triangles), 3, 4))
    for first, corner in np.ndindex(len(triangles), 3):
        vertex, hand, fan = triangles[first, corner], frames[first][1], [first]
        around = [t for t, corners in enumerate(triangles) if vertex in corners and frames[t][1] == hand]
        for member in fan:
            fan += [t for t in around if t not in fan and len({*triangles[t]} & {*triangles[member]}) == 2]
        flatten, total = np.eye(3) - np.outer(normals[vertex], normals[vertex]), 0
        for member in fan:
            a, b = (
                unit(flatten @ (positions[v] - positions[vertex])) for v in {*triangles[member]} - {vertex}
            )
            total = total + np.arccos(a @ b) * unit(flatten @ frames[member][0])
        result[first, corner] = *unit(total), hand
    return result


def crumpled_sheet(seed, side=7):
    """Mirrored down its middle, and full of holes."""
    rng = np.random.default_rng(seed)
    grid = np.mgrid[:side, :side].reshape(2, -1).T.astype(float)
    positions = np.column_stack([grid, np.zeros(len(grid))]) + rng.uniform(-0.3, 0.3, (len(grid), 3))
    normals = unit(rng.uniform(-0.4, 0.4, (len(grid), 3)) + np.array([0, 0, 1]))
    uv = np.column_stack([np.abs(grid[:, 0] - side // 2), grid[:, 1]]) + rng.uniform(-0.2, 0.2, grid.shape)
    first = np.arange(side * side).reshape(side, side)[:-1, :-1].reshape(-1, 1)
    triangles = np.concatenate([first + np.array([0, side, side + 1]), first + np.array([0, side + 1, 1])])
    return positions, normals, uv, triangles[rng.random(len(triangles)) < 0.8]


@pytest.mark.parametrize("part", [5, 1000])
@pytest.mark.parametrize("seed", range(3))
def test_fans_are_split_at_mirrors_and_holes_and_weighted_by_angle(seed, part, monkeypatch):
    monkeypatch.setattr("viewer.scene.tangents._PART", part)
    positions, normals, uv, triangles = sheet = crumpled_sheet(seed)
    expected = by_the_thesis(*sheet)
    assert np.allclose(generated(*sheet), expected, atol=1e-4)
    # How the file indexes its vertices makes no difference.
    corners, in_order = triangles.ravel(), np.arange(triangles.size).reshape(-1, 3)
    assert np.allclose(
        generated(positions[corners], normals[corners], uv[corners], in_order), expected, atol=1e-4
    )


def test_a_fan_of_many_triangles_has_one_tangent_at_its_hub():
    angles = np.linspace(0, 2 * np.pi, 100, endpoint=False)
    positions = np.vstack([[0, 0, 0], np.column_stack([np.cos(angles), np.sin(angles), 0 * angles])])
    uv = positions[:, :2] + 0.2 * positions[:, 1::-1] ** 2
    triangles = [[0, 1 + i, 1 + (i + 1) % 100] for i in range(100)]
    hubs = generated(positions, [[0, 0, 1]] * 101, uv, triangles)[:, 0]
    assert len(np.unique(hubs, axis=0)) == 1


def test_a_triangle_with_no_area_in_the_texture_borrows():
    positions, uv = [[0, 0, 0], [1, 0, 0], [0, 1, 0], [1, 1, 0]], [[0, 1], [1, 1], [0, 0], [0.5, 0.5]]
    tangents = generated(positions, [[0, 0, 1]] * 4, uv, [[0, 1, 2], [2, 1, 3]])
    assert np.allclose(tangents.reshape(6, 4)[:5], [1, 0, 0, 1])
    assert np.isfinite(tangents).all()


def test_blenders_tangents_are_reproduced(data):
    (path,) = data.glob("*/NormalTangentMirrorTest/**/*.gl*")
    (mesh,) = load_model(path, LoadLog()).meshes
    ours, theirs = generated(mesh.positions, mesh.normals, mesh.uvs[0], mesh.triangles), mesh.tangents
    agreement = (ours * theirs[mesh.triangles]).sum(axis=-1) / 2
    assert np.quantile(agreement, 0.02) > 0.999


@pytest.mark.parametrize(
    ("views", "are_made"),
    [((), True), (("unlit", "normals"), True), (("shaded",), True), (("unlit", "mip-level"), False)],
)
def test_tangents_are_made_only_if_some_view_may_read_them(tmp_path, views, are_made):
    path = tmp_path / "leaf.obj"
    path.write_text("v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 0 1\nf 1/1 2/2 3/3\n")
    settings = Settings(source=str(path), normal_map="checker")
    (mesh,) = load_scene(settings, LoadLog(), [Look(view=view) for view in views]).model.meshes
    assert (mesh.tangents is not None) == are_made
