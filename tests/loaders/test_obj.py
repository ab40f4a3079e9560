from pathlib import Path
from unittest import mock

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from viewer import limits
from viewer.errors import InputError
from viewer.loaders import text as wavefront_text
from viewer.loaders.log import LoadLog
from viewer.loaders.obj import load_obj
from viewer.loaders.obj.numbers import Lines, read_corners, read_floats

POINTS = "v 0 0 0\nv 1 0 0\nv 0 1 0\n"
UVS = "vt 0 0\nvt 1 0\nvt 0 0.75\n"


@pytest.fixture
def load(tmp_path):
    def load(text):
        path, log = tmp_path / "a.obj", LoadLog()
        path.write_bytes(text.encode())
        return load_obj(path, log).meshes[0], log.warnings

    return load


def area(model):
    corners = np.concatenate([mesh.positions[mesh.triangles] for mesh in model.meshes])
    a, b, c = corners.transpose(1, 0, 2)
    return np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2


@pytest.mark.parametrize(
    "text",
    [
        POINTS + UVS + "f 1/1 2/2 3/3",
        "f 1/1 2/2 3/3\n" + POINTS + UVS,
        POINTS + UVS + "f -3/-3 -2/-2 -1/-1\nv 9 9 9\nvt 9 9\n",
        POINTS + UVS + "f +1/1/ 2/2/ 3/3/\n\x1a",
        POINTS + UVS + "f 1/1/0 2/2/0 3/3/0\nl 1 2\np 1\nvp 1 2\n",
        "# from C:\\models\\\n" + POINTS + "\ufeff" + UVS + "f 1/1 2/2 3/3#done\n",
        "v 0 0 0 1\nv 1. -0 0e0\nv .0\u00a0+1 0\nvt 0\nvt 1 0 0\nvt 0 75E-2\nf 1/1 2/2 3/3\n",
    ],
)
def test_ways_to_write_one_triangle(load, text):
    mesh, warnings = load(text)
    assert mesh.positions[mesh.triangles].tolist() == [[[0, 0, 0], [1, 0, 0], [0, 1, 0]]]
    assert mesh.uvs[0][mesh.triangles].tolist() == [[[0, 1], [1, 1], [0, 0.25]]]
    assert mesh.normals.tolist() == [[0, 0, 1]] * 3
    assert mesh.material.color == (0.8, 0.8, 0.8, 1)
    assert not warnings


@pytest.mark.parametrize(
    ("last", "cause"),
    [
        ("v 0,5 1 2\n", "'0,5' has a decimal comma"),
        ("v 1 2 3x\n", "'3x' is not a number"),
        ("v 1 2-3 4\n", "'2-3' is not a number"),
        ("v 1 2 -\n", "'-' is not a number"),
        ("v 1.0 2.0 3-.0\n", "'3-.0' is not a number"),
        ("v 1.0.0 2 3.0\n", "'1.0.0' is not a number"),
        ("v 1 2\n", "has 2 numbers"),
        ("v 1 2", "cut short"),
        ("vt 0.2", "cut short"),
        ("v1 2 3\n", "not an OBJ statement"),
        ("usem", "not an OBJ statement"),
        ("f 1 2", "cut short"),
        ("f 1/1 2/2 3", "cut short"),
        ("f 1 2 4\n", "vertex 4 is out of range"),
        ("f 1 2 4294967299\n", "out of range"),
        ("f 1 2 " + "9" * 30 + "\n", "out of range"),
        ("f 0 1 2\n", "indices start at 1"),
        ("f 1 2 -4\n", "only 3 come before"),
        ("f 1/1 2/2 3/4\n", "texture coordinate 4 is out of range"),
        ("f 1 2 3.5\n", "'3.5' is not a face's corner"),
        ("f 1 2 - 3\n", "'-' is not a face's corner"),
        ("f 1 2 3 -\n", "'-' is not a face's corner"),
        ("f 1 /2 3\n", "'/2' is not a face's corner"),
        ("f 1/1/1/1 2 3\n", "not a face's corner"),
        ("\0\1\2\n", "binary"),
    ],
)
@pytest.mark.parametrize("chunk", [8, 1000])
def test_a_fault_names_its_line(load, monkeypatch, last, cause, chunk):
    monkeypatch.setattr(wavefront_text, "CHUNK_BYTES", chunk)
    with pytest.raises(InputError, match=rf"a\.obj: line 9: .*{cause}"):
        load(POINTS + UVS + "f 1 2 \\\r\n 3\r\n" + last)


@pytest.mark.parametrize(
    ("text", "cause"), [(POINTS, "has no triangles"), ("\n", "has no triangles"), ("<html>\n", "line 1")]
)
def test_nothing_to_show(load, text, cause):
    with pytest.raises(InputError, match=cause):
        load(text)


@pytest.mark.parametrize(
    ("limit", "line"),
    [("VERTICES", "v 0 0 {}"), ("MATERIALS", "usemtl {}"), ("MATERIAL_LIBRARIES", "mtllib {}")],
)
def test_counted_limits(load, monkeypatch, limit, line):
    monkeypatch.setattr(limits, limit, 4)
    with pytest.raises(InputError, match="over the limit of 4"):
        load(POINTS + "f 1 2 3\n" + "".join(line.format(n) + "\n" for n in range(5)))


def test_a_large_file_is_counted_before_it_is_parsed(load, monkeypatch):
    quads = POINTS + "v 1 1 0\n" + "f 1 2  4 3 \r\n\ng a b c d e\n" * 5
    monkeypatch.setattr(limits, "TRIANGLES", 10)
    assert len(load(quads)[0].triangles) == 10
    with pytest.raises(InputError, match="limit of 10 triangles"):
        load("v junk\n" + quads + "f 1 2 3\n")


def test_limits(load, monkeypatch):
    monkeypatch.setattr(limits, "TRIANGLES", 2)
    with pytest.raises(InputError, match="limit of 2 triangles"):
        load(POINTS + "f 1 2 3\n" * 3)
    monkeypatch.setattr(wavefront_text, "CHUNK_BYTES", 8)
    monkeypatch.setattr(wavefront_text, "LINE_BYTES", 64)
    with pytest.raises(InputError, match=r"line 4: .* long"):
        load(POINTS + "f" + " 1" * 99)


@pytest.mark.parametrize(
    ("extra", "warning"),
    [
        ("v -1.#IND00 0 0\nf 1/1 2/2 4/3\n", "NaN"),
        ("v nan inf 0\nf 1 2 4 3\n", "NaN"),
        ("f 1 2\n", "fewer than three"),
        ("teapot 1\n", "line 8: skipped"),
        ("surf 0 1 0 1 1 2 3\n", "free-form"),
    ],
)
def test_what_is_left_out_is_reported(load, extra, warning):
    mesh, warnings = load(POINTS + UVS + "f 1/1 2/2 3/3\n" + extra)
    assert np.isfinite(mesh.positions).all()
    assert any(warning in text for text in warnings)


def test_faces_with_uvs_keep_them_beside_faces_without(load):
    mesh, warnings = load(POINTS + UVS + "f 1/3 2/2 3/1\nf 1 2 3\n")
    assert mesh.uvs[0][mesh.triangles].tolist() == [[[0, 0.25], [1, 1], [0, 1]], [[0, 1], [1, 1], [0, 0]]]
    assert mesh.projected == 0.5 and not warnings


@pytest.mark.parametrize("color", ["1 0.50196 0", "255 128 0", "255 128 0 255"])
def test_vertex_colours_become_linear(load, color):
    mesh, _ = load(f"v 0 0 0 {color}\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")
    expected = np.array([(1, 0.2159, 0, 1), (1, 1, 1, 1), (1, 1, 1, 1)])
    assert mesh.colors[mesh.triangles[0]] == pytest.approx(expected, abs=1e-4)
    assert mesh.material.color == (1, 1, 1, 1)


@pytest.mark.parametrize(
    ("first", "second", "fourth", "smooth"),
    [
        ("s 1", "", "0 0 1", True),
        ("s 1", "s 2", "0 -1 0.1", False),
        ("s off", "", "0 -1 0.1", False),
        ("", "", "0 0 1", False),
        ("", "", "0 -1 0.1", True),
    ],
)
def test_smoothing_follows_groups_or_else_the_angle(load, first, second, fourth, smooth):
    mesh, _ = load(f"{POINTS}v {fourth}\n{first}\nf 1 2 3\n{second}\nf 1 4 2\n")
    one, other = mesh.normals[mesh.triangles[:, 0]].tolist()
    assert (one == other) == smooth
    assert (one == [0, 0, 1]) != smooth


@given(
    seed=st.integers(0, 2**32),
    newline=st.sampled_from(["\n", "\r\n", "\r"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]),
    chunk=st.sampled_from([1, 200, 1 << 20]),
)
def test_a_random_mesh_in_a_random_style_reads_back(tmp_path_factory, seed, newline, encoding, chunk):
    rng = np.random.default_rng(seed)
    tables = [rng.normal(size=(6, width)).astype(np.float32).astype(float) for width in (3, 2, 3)]
    tables[2] /= np.linalg.norm(tables[2], axis=1, keepdims=True)

    def pick(*choices):
        return choices[rng.integers(len(choices))]

    def line(keyword, words):
        text = pick("", "", " ", "\t") + pick(keyword, keyword.upper())
        text += "".join(pick(" ", " ", "\t", "   ", " \\\n") + word for word in words)
        return text + pick("", " ", " # café") + pick("\n", "\n\n", "\n# v 1 2 3\n", "\ng é\n")

    text = "# made up\n"
    for rows in zip(*tables, strict=True):
        for keyword, row in zip(("v", "vt", "vn"), rows, strict=True):
            text += line(keyword, [pick("%.9g", "%+.9e", "%.12f") % value for value in row])
    faces = {}
    for _ in range(rng.integers(1, 12)):
        name, form = pick("a", "bois é"), pick("{0}", "{0}/{1}", "{0}//{2}", "{0}/{1}/{2}")
        corners = np.array([rng.permutation(6)[:3] for _ in tables])
        faces.setdefault(name, []).append((form, corners))
        text += f"usemtl {name}\n" + line("f", [form.format(*(c + pick(1, -6))) for c in corners.T])
    path = tmp_path_factory.mktemp("obj") / "a.obj"
    path.write_bytes(text.replace("\n", newline).encode(encoding))

    with mock.patch.object(wavefront_text, "CHUNK_BYTES", chunk):
        model = load_obj(path, LoadLog())
    assert [mesh.material.name for mesh in model.meshes] == list(faces)
    for mesh in model.meshes:
        for triangle, (form, (v, vt, vn)) in zip(mesh.triangles, faces[mesh.material.name], strict=True):
            assert mesh.positions[triangle] == pytest.approx(tables[0][v], abs=1e-6)
            if "{1}" in form:
                assert mesh.uvs[0][triangle] == pytest.approx(tables[1][vt] * (1, -1) + (0, 1), abs=1e-6)
            if "{2}" in form:
                assert mesh.normals[triangle] == pytest.approx(tables[2][vn], abs=1e-6)


def test_every_public_file_opens_unless_it_has_no_faces(data):
    refused = set()
    for path in data.rglob("*.[oO][bB][jJ]"):
        try:
            load_obj(path, LoadLog())
        except InputError as error:
            assert "has no triangles" in str(error)
            refused.add(path.stem)
    assert refused == {"line-prim", "points-prim", "issue-356-leading-spaces-newmtl"}


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("assimp-obj/concave_polygon.obj", 0.245),
        ("assimp-obj/box_UTF16BE.obj", 6),
        ("tinyobjloader/issue-295-trianguation-failure.obj", 14),
        ("trimesh-models/negative_indices.obj", 24),
    ],
)
def test_public_areas(data, name, expected):
    assert area(load_obj(data / name, LoadLog())) == pytest.approx(expected, abs=1e-3)


def test_public_mixed_faces_keep_their_uvs(data):
    (mesh,) = load_obj(data / "tinyobjloader/issue-161-inconsistent-f.obj", LoadLog()).meshes
    assert len(mesh.triangles) == 12
    assert mesh.uvs[0][mesh.triangles[4]].tolist() == [[1, 0], [0, 0], [1, 1]]


@given(
    rows=st.lists(st.lists(st.integers(0, 10**9), min_size=9, max_size=9), min_size=2, max_size=5),
    form=st.sampled_from([" {}", " {}/{}", " {}//{}", "  {}/{}/{}", " {}// "]),
    modulus=st.sampled_from([10, 10**4, 10**8, 10**10]),
)
def test_lines_laid_out_alike_read_as_they_do_one_by_one(rows, form, modulus):
    texts = [((form * 3).format(*(value % modulus for value in row)) + "\n").encode() for row in rows]
    together = read_corners(Lines(Path(), b"".join(texts), np.arange(len(rows))))
    alone = [read_corners(Lines(Path(), text, np.arange(1))) for text in texts]
    for whole, parts in zip(together, zip(*alone, strict=True), strict=True):
        assert np.array_equal(whole, np.concatenate(parts, axis=-1))


@given(
    st.lists(st.from_regex(r"-?[0-9]{0,9}\.[0-9]{1,9}|[0-9]{1,9}", fullmatch=True), min_size=1, max_size=4)
)
def test_decimals_agree_with_python(words):
    values, _ = read_floats(Lines(Path(), f" {' '.join(words)}\n".encode(), np.arange(1)))
    assert values.tolist() == pytest.approx([float(word) for word in words], rel=1e-15, abs=0)
