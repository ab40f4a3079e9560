"""Files that ask for too much, or for what is not a file."""

import os
import struct
import subprocess
import sys
import tracemalloc

import pytest

from tests.loaders.gltf_builder import CORNERS, Builder
from viewer import limits
from viewer.errors import InputError
from viewer.loaders.gltf import load_gltf
from viewer.loaders.log import LoadLog
from viewer.loaders.lookup import placeholder

linux = pytest.mark.skipif(sys.platform != "linux", reason="needs named pipes and a cap on memory")


def repeated(triangles, copies, **attributes):
    file = Builder()
    file.primitive(**attributes)["indices"] = file.accessor([0, 1, 2] * triangles, "uint8")
    file.json["scenes"][0]["nodes"] = [0] * copies
    return file


def assert_refused_early(path, cause):
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=cause):
            load_gltf(path, LoadLog())
        assert tracemalloc.get_traced_memory()[1] < 20 << 20
    finally:
        tracemalloc.stop()


def test_flat_shading_counts_three_vertices_a_triangle(tmp_path):
    assert_refused_early(repeated(10_000, 1970).write(tmp_path), f"limit of {limits.VERTICES:,} vertices")


def test_only_the_used_part_of_a_shared_buffer_counts(tmp_path, monkeypatch):
    path = repeated(5, 2, positions=CORNERS * 50, NORMAL=[[0, 0, 1]] * 150).write(tmp_path)
    monkeypatch.setattr(limits, "VERTICES", 6)
    assert len(load_gltf(path, LoadLog()).meshes[0].positions) == 6
    monkeypatch.setattr(limits, "VERTICES", 5)
    assert_refused_early(path, "limit of 5 vertices")


@pytest.mark.parametrize(
    ("triangles", "primitives", "cause"), [(10_000, 1, "morphed vertices"), (1, 21, "weighted morph targets")]
)
def test_morph_targets_that_share_one_accessor(tmp_path, triangles, primitives, cause):
    file = Builder()
    file.primitive(CORNERS * triangles)["targets"] = [{"POSITION": 0}] + [{}] * 9999
    file.json["meshes"][0]["primitives"] *= primitives
    file.json["meshes"][0]["weights"] = [1] * 10_000
    assert_refused_early(file.write(tmp_path), f"limit of .* {cause}")


@pytest.mark.parametrize(("accessor", "offset", "cause"), [(-1, 4, "holds the index"), (-2, 32, "needs")])
def test_a_fault_in_the_last_primitive_is_found_before_the_first_is_built(tmp_path, accessor, offset, cause):
    file = repeated(10_000, 100)
    last = file.primitive()
    last["indices"] = file.accessor([0, 1, 2], "uint32")
    file.json["accessors"][accessor] |= {"bufferView": file.view(b"\7" * 16), "byteOffset": offset}
    assert_refused_early(file.write(tmp_path), cause)


def test_too_many_joints(tmp_path):
    file = Builder()
    joints, weights = file.accessor([[0] * 4] * 3, "uint8"), file.accessor([[1] * 4] * 3)
    record = file.primitive()
    for n in range(limits.JOINTS_PER_VERTEX // 4 + 1):
        record["attributes"] |= {f"JOINTS_{n}": joints, f"WEIGHTS_{n}": weights}
    file.json["nodes"][0]["skin"] = file.add("skins", {"joints": [0]})
    assert_refused_early(file.write(tmp_path), "joints for a vertex")


@pytest.mark.parametrize(
    ("limit", "cause"),
    [("MATERIALS", "materials"), ("NODE_INSTANCES", "primitives"), ("JSON_VALUES", "values")],
)
def test_other_counts(tmp_path, monkeypatch, limit, cause):
    file = Builder()
    for _ in range(3):
        file.primitive()["material"] = file.add("materials", {})
    monkeypatch.setattr(limits, limit, 2)
    assert_refused_early(file.write(tmp_path), f"limit of 2 {cause}")


def test_a_large_truncated_glb_is_not_read(tmp_path):
    with (path := tmp_path / "cut.glb").open("wb") as file:
        file.write(struct.pack("<4sII", b"glTF", 2, 200 << 20))
        file.truncate(100 << 20)
    assert_refused_early(path, "truncated")


@linux
def test_a_scene_too_large_for_the_memory_says_so_before_it_is_built(tmp_path):
    path = repeated(10_000, 990, COLOR_0=[[1, 1, 1]] * 3).write(tmp_path)
    command = [sys.executable, "-m", "viewer", "render", path, "-o", tmp_path / "out.png"]
    capped = ["sh", "-c", 'ulimit -v 2097152 && exec "$@"', "sh", *command]
    done = subprocess.run(capped, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "model.gltf: not enough memory: its meshes need about" in done.stderr


@linux
@pytest.mark.parametrize("uri", ["pipe", "link", "folder", "file://{}/pipe"])
def test_only_regular_files_are_read(tmp_path, uri):
    os.mkfifo(tmp_path / "pipe")
    (tmp_path / "link").symlink_to("pipe")
    (tmp_path / "folder").mkdir()
    file, log, uri = Builder(), LoadLog(), uri.format(tmp_path)
    pbr = {"baseColorTexture": file.texture({"uri": uri})}
    file.primitive()["material"] = file.add("materials", {"pbrMetallicRoughness": pbr})
    assert load_gltf(file.write(tmp_path), log).meshes[0].material.slots["base"].image is placeholder()
    assert uri in log.warnings[0]
    file.json["buffers"] = [{"byteLength": 60, "uri": uri}]
    assert_refused_early(file.write(tmp_path), rf"buffers\[0\]: .*{uri}")
    assert_refused_early(tmp_path / "pipe", "device or pipe")
