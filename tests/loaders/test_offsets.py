"""Far coordinates and huge UVs look as their twins near zero do."""

import struct
from pathlib import Path

import numpy as np
import PIL.Image
import pytest
from numpy.testing import assert_allclose

from tests.loaders.gltf_builder import Builder
from viewer.api import render
from viewer.loaders.geometry import finish_mesh, finish_model
from viewer.loaders.log import LoadLog
from viewer.loaders.sources import load_model, load_source
from viewer.scene.material import Material
from viewer.settings.records import Settings
from viewer.window.input.cameras import OrbitCamera

UTM = np.array([431000.25, 5412000.5, 310])
SQUARE = np.array([[0, 0], [1, 0], [1, 1], [0, 1]], float)
PATCH = np.c_[SQUARE * 0.07, [0, 0.01, 0.02, 0.01]]
FAN = [0, 1, 2, 0, 2, 3]
REPEAT, MIRROR, CLAMP = 10497, 33648, 33071


def rows(form, values):
    return "".join(form.format(*row) + "\n" for row in np.asarray(values).tolist())


def obj(points, uvs=SQUARE):
    faces = np.arange(len(points)).reshape(-1, 4) + 1
    text = rows("v {} {} {}", points) + rows("vt {} {}", uvs)
    return (text + rows("f {0}/{0} {1}/{1} {2}/{2} {3}/{3}", faces)).encode()


def ply(points, kind):
    head = f"ply\nformat {kind} 1.0\nelement vertex 4\n" + rows("property double {}", [["x"], ["y"], ["z"]])
    head += "element face 1\nproperty list uchar int vertex_indices\nend_header\n"
    if kind == "ascii":
        return (head + rows("{} {} {}", points) + "4 0 1 2 3\n").encode()
    return head.encode() + points.astype("<f8").tobytes() + struct.pack("<B4i", 4, 0, 1, 2, 3)


def stl(points):
    loops = [rows("vertex {} {} {}", corners) for corners in points[FAN].reshape(2, 3, 3)]
    facets = "".join(f"facet normal 0 0 1\nouter loop\n{loop}endloop\nendfacet\n" for loop in loops)
    return f"solid s\n{facets}endsolid s\n".encode()


def assert_holds(path, wanted):
    log = LoadLog()
    model = load_model(path, log)
    (mesh,) = model.meshes
    assert mesh.positions.dtype == np.float32 and not log.warnings
    assert_allclose(mesh.positions[mesh.triangles.ravel()] + model.origin, wanted, rtol=0, atol=1e-6)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.obj", obj(PATCH + UTM)),
        ("a.ply", ply(PATCH + UTM, "ascii")),
        ("b.ply", ply(PATCH + UTM, "binary_little_endian")),
        ("a.stl", stl(PATCH + UTM)),
    ],
    ids=["obj", "ply-text", "ply-binary", "stl"],
)
def test_georeferenced_vertices_keep_their_detail(tmp_path, name, content):
    (tmp_path / name).write_bytes(content)
    assert_holds(tmp_path / name, PATCH[FAN] + UTM)


@pytest.mark.parametrize(("outer", "inner"), [(UTM, 0 * UTM), (UTM, -UTM), (-UTM, 3 * UTM)])
def test_node_offsets_add_up_before_rounding(tmp_path, outer, inner):
    file = Builder()
    file.primitive(PATCH[FAN])
    file.json["nodes"] = [
        {"translation": outer.tolist(), "children": [1]},
        {"translation": inner.tolist(), "mesh": 0},
    ]
    assert_holds(file.write(tmp_path), PATCH[FAN] + outer + inner)


def test_a_node_may_cancel_the_offset_in_its_vertices(tmp_path):
    file, points = Builder(), np.c_[SQUARE, np.zeros(4)][FAN]
    file.primitive(points + 4e6, TEXCOORD_0=SQUARE[FAN])
    file.json["nodes"][0] |= {"scale": [0.3] * 3, "translation": [-1.2e6] * 3}
    assert_holds(file.write(tmp_path), points * 0.3)


def test_distant_joints_keep_a_skins_detail(tmp_path):
    file = Builder()
    file.primitive(PATCH[FAN], JOINTS_0=file.accessor([[0] * 4] * 6, "uint8"), WEIGHTS_0=[[1, 0, 0, 0]] * 6)
    file.json["nodes"] = [{"mesh": 0, "skin": 0, "children": [1]}, {"translation": UTM.tolist()}]
    file.add("skins", {"joints": [1]})
    assert_holds(file.write(tmp_path), PATCH[FAN] + UTM)


def finished(*parts):
    path, log = Path("a"), LoadLog()
    meshes = [finish_mesh(path, log, Material(), part, np.arange(len(part))) for part in parts]
    return finish_model(path, meshes, log)


def test_an_ordinary_model_stays_where_it_is():
    parts = PATCH[FAN] * 100, PATCH[FAN] + 6
    model = finished(*parts)
    assert not model.origin.any()
    for mesh, part in zip(model.meshes, parts, strict=True):
        assert mesh.positions[mesh.triangles.ravel()].tobytes() == part.astype(np.float32).tobytes()


def test_a_scrap_at_zero_does_not_hold_a_scan_there():
    model = finished(np.r_[PATCH[FAN] + UTM, np.eye(3)])
    assert_allclose(model.bounds + model.origin - UTM, [[0, 0, 0], [0.07, 0.07, 0.02]], atol=1e-6)


@pytest.fixture
def noise(tmp_path):
    texels = np.random.default_rng(1).integers(0, 256, (32, 32, 3), np.uint8)
    PIL.Image.fromarray(texels).save(tmp_path / "noise.png")
    return str(tmp_path / "noise.png")


def picture(path, **options):
    return render(path, size=(48, 48), filter="bilinear", **options).astype(float)


def assert_alike(found, wanted):
    assert wanted.std() > 0 and np.abs(found - wanted).max() <= 0.008 * wanted.max()


def test_cameras_are_given_and_moved_in_the_files_coordinates(tmp_path, noise):
    pictures, moves = [], []
    for offset in (UTM, 0 * UTM):
        (path := tmp_path / f"{offset[2]}.obj").write_bytes(obj(PATCH + offset))
        camera = {"eye": tuple(offset + np.array([0.0213, 0.03, 0.05])), "target": tuple(offset + 0.0317)}
        pictures.append(picture(path, texture=noise, **camera))
        orbit = OrbitCamera(load_source(str(path), LoadLog()), Settings(**camera), (48, 48))
        changes = orbit.orbit(5, 3), orbit.pan(5, 3), orbit.zoom(2)
        moves.append(np.array([[each["eye"], each["target"]] for each in changes]) - offset)
    assert_alike(*pictures)
    assert_allclose(*moves, atol=2e-5)


FACING = {"view": "unlit", "eye": (0.5, 0.5, 2), "target": (0.5, 0.5, 0), "ortho": 1.0}


@pytest.mark.parametrize("wrap", ["repeat", "mirror", "clamp"])
def test_huge_uvs_read_the_same_texels_under_any_wrap(tmp_path, noise, wrap):
    """Two islands, each with an offset of its own; the odd ones matter to a mirror."""
    halves = np.c_[np.r_[SQUARE, SQUARE + np.array([1, 0])] * (0.5, 1), np.zeros(8)]
    uvs = np.tile(SQUARE * 0.37 + 0.013, (2, 1))
    pictures = []
    for offsets in ([[70000, 0], [1000001, -300001]], [[4, 0], [5, -5]]):
        (tmp_path / "a.obj").write_bytes(obj(halves, uvs + np.repeat(offsets, 4, axis=0)))
        pictures.append(picture(tmp_path / "a.obj", texture=noise, wrap=wrap, **FACING))
    assert_alike(*pictures)


@pytest.mark.parametrize("wrap", [REPEAT, MIRROR, CLAMP])
@pytest.mark.parametrize(
    ("far", "near"),
    [((0, 1000001.3), (0, 5.3)), ((100002, 0.3), (0, 5.3)), ((100000, -49999.7), (0, 0.3))],
    ids=["in-the-transform", "in-the-uvs", "cancelling"],
)
def test_huge_offsets_under_a_texture_transform(tmp_path, noise, wrap, far, near):
    pictures = []
    for in_uvs, in_transform in (far, near):
        file = Builder()
        uvs = SQUARE[FAN] + (in_uvs, 0)
        file.primitive(np.c_[SQUARE, np.zeros(4)][FAN], TEXCOORD_0=uvs)["material"] = 0
        texture = file.texture({"uri": "noise.png"}, sampler=file.add("samplers", {"wrapS": wrap}))
        texture["extensions"] = {"KHR_texture_transform": {"offset": [in_transform, 0], "scale": [0.5, 1]}}
        file.add("materials", {"pbrMetallicRoughness": {"baseColorTexture": texture}})
        pictures.append(picture(file.write(tmp_path), **FACING))
    assert_alike(*pictures)


def test_udim_tiles_stay_where_they_are():
    uvs = SQUARE + np.array([9, -99])
    mesh = finish_mesh(Path("a"), LoadLog(), Material(), PATCH, FAN, normals=np.ones((4, 3)), uvs=[uvs])
    assert mesh.uvs[0].tolist() == uvs.tolist()
