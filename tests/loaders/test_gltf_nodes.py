"""KHR_node_visibility and EXT_mesh_gpu_instancing."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.loaders.gltf_builder import CORNERS, Builder
from viewer.errors import InputError
from viewer.loaders.gltf import load_gltf
from viewer.loaders.log import LoadLog

PARENT = {"translation": [1, 2, 3], "rotation": [0.6, 0, 0, 0.8], "scale": [1, 2, 3]}


def visible(flag):
    return {"extensions": {"KHR_node_visibility": {"visible": flag}}}


def instancing(**attributes):
    return {"extensions": {"EXT_mesh_gpu_instancing": {"attributes": attributes}}}


@pytest.fixture
def file():
    file = Builder()
    file.primitive(NORMAL=[[0, 0, 1]] * 3)
    file.json["extensionsRequired"] = ["KHR_node_visibility", "EXT_mesh_gpu_instancing"]
    return file


@pytest.fixture
def log():
    return LoadLog()


@pytest.fixture
def load(file, log, tmp_path):
    def with_nodes(*nodes):
        file.json["nodes"] = nodes
        return load_gltf(file.write(tmp_path), log)

    return with_nodes


def test_a_hidden_node_hides_all_below_it(load, log):
    model = load(
        {"mesh": 0, "children": [1], "extensions": {"KHR_node_visibility": {}}},
        {"mesh": 0, "name": "lid", "translation": [5, 0, 0], "children": [2]} | visible(False),
        {"mesh": 0} | visible(True),
    )
    assert model.triangle_count == 1 and model.bounds[1, 0] == 1 and not log.warnings
    assert [note.split(": ")[-1] for note in log.notes if "hidden" in note] == ['nodes[1] "lid"']


def test_a_scene_that_is_all_hidden_says_so(load):
    with pytest.raises(InputError, match=r"KHR_node_visibility hides nodes\[0\]"):
        load({"mesh": 0} | visible(False))


def test_a_hidden_joint_still_moves_its_skin(file, load):
    attributes = file.json["meshes"][0]["primitives"][0]["attributes"]
    attributes["JOINTS_0"] = file.accessor([[0] * 4] * 3, "uint8")
    attributes["WEIGHTS_0"] = file.accessor([[1, 0, 0, 0]] * 3)
    file.add("skins", {"joints": [1]})
    model = load({"mesh": 0, "skin": 0, "children": [1]}, {"translation": [5, 0, 0]} | visible(False))
    assert model.bounds[:, 0].tolist() == [5, 6]


@pytest.mark.parametrize("kind", ["float32", "int16", "int8"])
def test_instances_are_placed_as_child_nodes_would_be(file, load, log, kind):
    random, top = np.random.default_rng(2), 1 if kind == "float32" else np.iinfo(kind).max
    moves, scales = random.integers(-9, 9, (8, 3)), random.choice([-2, 0.5, 1], (8, 3))
    turns = (random.uniform(-1, 1, (8, 4)) * top).astype(kind)
    children = [
        {"mesh": 0, "translation": move.tolist(), "rotation": (turn / top).tolist(), "scale": scale.tolist()}
        for move, turn, scale in zip(moves, turns, scales, strict=True)
    ]
    (wanted,) = load(PARENT | {"children": list(range(1, 9))}, *children).meshes
    extension = instancing(
        TRANSLATION=file.accessor(moves, kind),
        ROTATION=file.accessor(turns, kind, normalized=kind != "float32"),
        SCALE=file.accessor(scales),
    )
    (found,) = load(PARENT | {"mesh": 0} | extension).meshes
    assert_allclose(found.positions, wanted.positions, atol=1e-5)
    assert_allclose(found.normals, wanted.normals, atol=1e-5)
    assert found.triangles.tolist() == wanted.triangles.tolist() and not log.warnings


def test_many_instances_beside_a_plain_child(file, load):
    moves = np.arange(40_000)[:, None] * (0, 0, 1)
    model = load({"mesh": 0, "children": [1]} | instancing(TRANSLATION=file.accessor(moves)), {"mesh": 0})
    (mesh,) = model.meshes
    assert np.array_equal(mesh.positions[mesh.triangles], np.r_[moves[:1], moves][:, None] + CORNERS)


def test_instances_count_against_the_limits(file, load):
    file.primitive(np.tile(CORNERS, (1000, 1)))
    with pytest.raises(InputError, match=r"over the limit of .* triangles"):
        load({"mesh": 0} | instancing(SCALE=file.accessor(np.ones((30_000, 3)))))


def test_instance_attributes_of_different_lengths_are_refused(file, load):
    with pytest.raises(InputError, match="TRANSLATION has 3, SCALE has 1"):
        load({"mesh": 0} | instancing(TRANSLATION=file.accessor(CORNERS), SCALE=file.accessor([[1, 1, 1]])))


def test_instance_colours_are_named(file, load, log):
    load({"mesh": 0} | instancing(TRANSLATION=file.accessor(CORNERS), _COLOR_0=file.accessor(CORNERS)))
    assert len(log.warnings) == 1 and "_COLOR_0" in log.warnings[0]
