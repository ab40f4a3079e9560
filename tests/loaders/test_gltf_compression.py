"""meshopt and Draco, against the plain file of the same mesh."""

import random
import struct
import subprocess
import sys
from pathlib import Path

import DracoPy
import meshopt
import numpy as np
import pytest

from tests.loaders.gltf_builder import CODES, TYPES, Builder
from viewer import limits
from viewer.errors import InputError
from viewer.loaders.gltf import load_gltf
from viewer.loaders.gltf.draco.header import read_counts
from viewer.loaders.gltf.records import Invalid
from viewer.loaders.log import LoadLog

DRACO, MESHOPT = "KHR_draco_mesh_compression", "EXT_meshopt_compression"
ENGINE = Path(__file__).parents[3] / "shared" / "engine"
SIDE = 20  # over 256 vertices, which is one block of meshopt's
UV = np.mgrid[:SIDE, :SIDE].reshape(2, -1).T.astype(np.float32, order="C") / 32
POSITIONS = np.column_stack([UV, UV[:, 0] * UV[:, 1]])
NORMALS = np.float32((POSITIONS - 0.3) / np.linalg.norm(POSITIONS - 0.3, axis=1, keepdims=True))
COLORS = np.random.default_rng(0).integers(0, 256, (len(UV), 4), np.uint8)
FIRST = np.arange(SIDE * SIDE).reshape(SIDE, SIDE)[:-1, :-1].reshape(-1, 1)
TRIANGLES = np.uint32(FIRST + np.array([0, SIDE, 1, 1, SIDE, SIDE + 1])).reshape(-1, 3)


def load(file, folder, container="glb"):
    log = LoadLog()
    (mesh,) = load_gltf(file.write(folder, container), log).meshes
    assert not log.warnings
    return mesh


def assert_is_the_grid(mesh, tolerance=0.0):
    """Whatever the order of its vertices and triangles, and whichever corner comes first."""
    rows = np.rint(mesh.positions[:, :2] * 32).astype(int) @ [SIDE, 1]

    def turned(triangles):
        return sorted(np.roll(each, -each.argmin()).tolist() for each in triangles)

    assert turned(rows[mesh.triangles]) == turned(TRIANGLES)
    np.testing.assert_allclose(mesh.positions, POSITIONS[rows], atol=tolerance)
    np.testing.assert_allclose(mesh.uvs[0], UV[rows], atol=tolerance)
    np.testing.assert_allclose(mesh.normals, NORMALS[rows], atol=0.02)
    np.testing.assert_allclose(mesh.colors, COLORS[rows] / 255, atol=0.01)


def bare_accessor(file, count, width, dtype, **fields):
    shape = {"count": count, "type": TYPES[width], "componentType": CODES[dtype]}
    return file.add("accessors", shape | fields)


def meshopt_file(name=MESHOPT, version=0, index_mode="TRIANGLES", index_type="uint16"):
    file = Builder()

    def packed(values, width, dtype, mode="ATTRIBUTES", filter="NONE", **fields):
        content, stride = meshopt.encode_gltf_buffer(values, mode, version), values[0].nbytes
        index = file.view(content)
        view = file.json["bufferViews"][index]
        packing = view | {"count": len(values), "byteStride": stride, "mode": mode, "filter": filter}
        view |= {"buffer": 1, "byteLength": values.nbytes, "byteStride": stride}
        view["extensions"] = {name: packing}
        return bare_accessor(file, len(values), width, dtype, bufferView=index, **fields)

    normals = meshopt.encode_filter_oct(np.pad(NORMALS, ((0, 0), (0, 1))), 4, 8)
    colors = meshopt.encode_filter_color(COLORS / 255, 4, 8)
    primitive = file.primitive(
        packed(meshopt.encode_filter_exp(POSITIONS, 20), 3, "float32", filter="EXPONENTIAL"),
        TEXCOORD_0=packed(UV, 2, "float32"),
        NORMAL=packed(normals, 3, "int8", filter="OCTAHEDRAL", normalized=True),
        COLOR_0=packed(colors, 4, "uint8", filter="COLOR", normalized=True),
    )
    primitive["indices"] = packed(TRIANGLES.astype(index_type).ravel(), 1, index_type, index_mode)
    fallback = {"byteLength": 1 << 20, "uri": "absent.bin", "extensions": {name: {"fallback": True}}}
    file.json |= {"buffers": [{"byteLength": len(file.binary)}, fallback], "extensionsRequired": [name]}
    return file


def packing_of(file, index):
    return file.json["bufferViews"][index]["extensions"][MESHOPT]


@pytest.mark.parametrize(
    "options",
    [
        (MESHOPT, 0, "TRIANGLES", "uint16"),
        (MESHOPT, 0, "INDICES", "uint32"),
        ("KHR_meshopt_compression", 1, "TRIANGLES", "uint32"),
        ("KHR_meshopt_compression", 1, "INDICES", "uint16"),
    ],
)
def test_meshopt_gives_the_plain_mesh(tmp_path, options):
    assert_is_the_grid(load(meshopt_file(*options), tmp_path))


@pytest.mark.parametrize(
    ("view", "change", "message"),
    [
        (0, {"byteStride": 6}, "byteStride cannot be 6 for ATTRIBUTES"),
        (0, {"filter": "OCTAHEDRAL"}, "byteStride cannot be 12 for OCTAHEDRAL"),
        (0, {"filter": "BLUR"}, "filter should be one of NONE"),
        (0, {"count": 401}, "claims 4,800 bytes, but unpacks to 4,812"),
        (0, {"byteLength": 100}, r"meshopt data of bufferViews\[0\] is damaged"),
        (0, {"byteLength": 4}, "from only 4 of meshopt data"),
        (0, {"byteOffset": 1 << 20}, "ends at byte"),
        (4, {"count": 7}, "multiple of 3"),
        (4, {"byteStride": 4, "filter": "COLOR"}, "should be NONE for TRIANGLES"),
    ],
)
def test_meshopt_counts_are_checked(tmp_path, view, change, message):
    file = meshopt_file()
    packing_of(file, view).update(change)
    with pytest.raises(InputError, match=message):
        load(file, tmp_path)


def test_the_limit_is_on_all_meshopt_views_together(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", POSITIONS.nbytes + 1)
    with pytest.raises(InputError, match="unpacks to over the limit"):
        load(meshopt_file(), tmp_path)


def test_damaged_meshopt_data_opens_or_is_refused(tmp_path):
    chance, file, refused = random.Random(0), meshopt_file(version=1), 0
    whole = file.binary
    for _ in range(60):
        at = chance.randrange(len(whole) - 4)
        file.binary = whole[:at] + chance.randbytes(4) + whole[at + 4 :]
        try:
            load_gltf(file.write(tmp_path), LoadLog())
        except InputError:
            refused += 1
    assert refused > 10


def draco_stream(shift=0, **options):
    # Ids in an order of their own, and no attribute but the position has a kind that gives it away.
    extra = {7: UV, 5: NORMALS, 9: COLORS}
    return DracoPy.encode(POSITIONS + shift, TRIANGLES, 16, generic_attributes=extra, **options)


def add_draco(file, stream, vertices=SIDE * SIDE, indices=TRIANGLES.size):
    primitive = file.primitive(
        bare_accessor(file, vertices, 3, "float32"),
        TEXCOORD_0=bare_accessor(file, vertices, 2, "float32"),
        NORMAL=bare_accessor(file, vertices, 3, "float32"),
        COLOR_0=bare_accessor(file, vertices, 4, "uint8", normalized=True),
    )
    known = DracoPy.decode(draco_stream()).attributes
    position = next(each["unique_id"] for each in known if each["attribute_type"] == 0)
    ids = {"POSITION": position, "TEXCOORD_0": 7, "NORMAL": 5, "COLOR_0": 9}
    primitive["indices"] = bare_accessor(file, indices, 1, "uint32")
    primitive["extensions"] = {DRACO: {"bufferView": file.view(stream), "attributes": ids}}
    return primitive


@pytest.fixture
def file():
    return Builder()


@pytest.mark.parametrize(
    "options", [{"compression_level": 7}, {"preserve_order": True, "create_metadata": True}]
)
def test_draco_gives_the_plain_mesh(file, tmp_path, options):
    add_draco(file, draco_stream(**options))
    assert_is_the_grid(load(file, tmp_path), 1e-4)


def test_draco_overrules_stale_counts_and_the_strip_mode(file, tmp_path):
    add_draco(file, draco_stream(), vertices=450, indices=TRIANGLES.size + 30)["mode"] = 5
    assert_is_the_grid(load(file, tmp_path), 1e-4)


@pytest.mark.parametrize(
    ("dtype", "stored"),
    [("uint16", np.uint16(UV * 65535)), ("int16", np.rint(UV * 32767)), ("int16", UV)],
)
def test_quantised_draco_attributes_become_fractions(file, tmp_path, dtype, stored):
    """DracoPy cannot write signed integers, but it reads them as one of these two kinds of float."""
    stream = DracoPy.encode(POSITIONS, TRIANGLES, 16, generic_attributes={7: stored, 5: NORMALS, 9: COLORS})
    attributes = add_draco(file, stream)["attributes"]
    attributes["TEXCOORD_0"] = bare_accessor(file, len(UV), 2, dtype, normalized=True)
    assert_is_the_grid(load(file, tmp_path), 1e-4)


def test_an_attribute_outside_the_draco_stream_is_read_plainly(file, tmp_path):
    primitive = add_draco(file, draco_stream(preserve_order=True))
    del primitive["extensions"][DRACO]["attributes"]["TEXCOORD_0"]
    primitive["attributes"]["TEXCOORD_0"] = file.accessor(np.full_like(UV, 0.25))
    assert (load(file, tmp_path).uvs[0] == 0.25).all()


def test_streams_shared_between_children_return_to_their_primitives(file, tmp_path, monkeypatch):
    monkeypatch.setattr("viewer.loaders.gltf.draco.streams._TRIANGLES_PER_CHILD", 1)
    monkeypatch.setattr("os.cpu_count", lambda: 2)
    for shift in range(3):
        add_draco(file, draco_stream(shift))
    lowest = load(file, tmp_path).positions.reshape(3, -1).min(axis=1)
    np.testing.assert_allclose(lowest, [0, 1, 2], atol=1e-4)


def test_a_plain_fallback_spares_the_draco_decoder(file, tmp_path):
    file.primitive()["extensions"] = {
        DRACO: {"bufferView": file.view(b"junk"), "attributes": {"POSITION": 0}}
    }
    assert len(load(file, tmp_path).triangles) == 1


def header(triangles, version=b"\2\2"):
    groups = [triangles >> shift & 0x7F for shift in range(0, 35, 7)]
    return (
        b"DRACO" + version + b"\1\0\0\0" + bytes(group | 0x80 for group in groups[:4]) + bytes([groups[4], 3])
    )


@pytest.mark.parametrize(
    ("stream", "indices", "message"),
    [
        (b"PK", 3, "does not hold Draco data"),
        (header(1)[:12], 3, "damaged or truncated"),
        (header(1, b"\3\0"), 3, "version 2.2"),
        (header(1 << 30), 3, "claims more than"),
        (header(1 << 30), 3 << 30, "over the limit of 20,000,000 triangles"),
    ],
)
def test_draco_counts_are_checked_before_decoding(file, tmp_path, monkeypatch, stream, indices, message):
    add_draco(file, stream, indices=indices)
    monkeypatch.delattr(subprocess, "Popen")
    with pytest.raises(InputError, match=message):
        load(file, tmp_path)


def test_nested_draco_metadata_is_skipped():
    leaf, name = b"\1" + b"\1k\2vv" + b"\0", b"\3abc"
    tree = b"\0\2" + name + (b"\0\1" + name + leaf) + name + leaf
    start = b"DRACO\2\2\1\1" + struct.pack("<H", 0x8000)
    assert read_counts(memoryview(start + b"\1\x09" + tree + tree + b"\0\x05\x07"), "") == (7, 5)
    with pytest.raises(Invalid, match="entries of metadata"):
        read_counts(memoryview(start + b"\0\xff\x7f"), "")


def test_a_truncated_draco_stream_is_named(file, tmp_path):
    add_draco(file, draco_stream())
    add_draco(file, draco_stream()[:200])
    with pytest.raises(InputError, match=r"Draco data of bufferViews\[1\] is damaged"):
        load(file, tmp_path)


def test_an_absent_draco_attribute_is_named(file, tmp_path):
    add_draco(file, draco_stream())["extensions"][DRACO]["attributes"]["NORMAL"] = 70
    with pytest.raises(InputError, match="NORMAL is 70, but the Draco data has no such attribute"):
        load(file, tmp_path)


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ("import os; os.abort()", "is damaged or truncated"),
        ("sum(range(10**9)); raise MemoryError", "is damaged or truncated"),  # never lets go of the lock
        pytest.param(
            "bytes(1 << 30)",
            "needs more memory",
            marks=pytest.mark.skipif(sys.platform != "linux", reason="only Linux limits memory"),
        ),
    ],
)
def test_a_failing_draco_decoder_is_contained(file, tmp_path, monkeypatch, fault, message):
    add_draco(file, draco_stream())
    hurry = "import __main__\n__main__._BASE_SECONDS = 0.5\n"
    (tmp_path / "DracoPy.py").write_text(f"{hurry}def decode(data):\n    {fault}\n")
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(InputError, match=message):
        load(file, tmp_path)


@pytest.mark.skipif(not ENGINE.is_dir(), reason="the files of gltfpack and glTF-Transform are not here")
@pytest.mark.parametrize("name", ["draco", "meshopt", "meshopt-khr", "meshopt-transform"])
def test_the_usual_tools_files_match_their_twin(name):
    def moments(path):
        (mesh,) = load_gltf(path, LoadLog()).meshes
        corners = np.hstack([mesh.positions, mesh.normals])[mesh.triangles.ravel()]
        return corners.T @ corners / len(corners)

    np.testing.assert_allclose(moments(ENGINE / f"spot-{name}.glb"), moments(ENGINE / "spot.glb"), atol=2e-3)


@pytest.mark.parametrize(
    ("uri", "name"),
    [
        ("a%20b.bin?v=2", "a b.bin"),
        ("a.bin#x?y", "a.bin"),
        ("a#1.bin", "a#1.bin"),
        ("a%231.bin?v", "a#1.bin"),
    ],
)
def test_a_uri_may_have_a_query_or_a_fragment(file, tmp_path, uri, name):
    file.primitive()
    (tmp_path / name).write_bytes(file.binary)
    file.json["buffers"] = [{"uri": uri, "byteLength": len(file.binary)}]
    assert len(load(file, tmp_path, "separate").triangles) == 1


@pytest.mark.parametrize("used", [[], ["KHR_materials_fur"]])
def test_a_required_material_extension_warns_once(file, tmp_path, used):
    file.primitive()["material"] = file.add("materials", {"extensions": {name: {} for name in used}})
    file.json["extensionsRequired"] = ["KHR_materials_fur"]
    log = LoadLog()
    load_gltf(file.write(tmp_path), log)
    (warning,) = log.warnings
    assert '"KHR_materials_fur" is not supported' in warning
