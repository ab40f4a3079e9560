import struct
from unittest import mock

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from viewer import limits
from viewer.errors import InputError
from viewer.loaders import text as wavefront_text
from viewer.loaders.log import LoadLog
from viewer.loaders.sources import load_model

TWO = [[[0, 0, 0], [1, 0, 0], [0, 1, 0]], [[0, 0, 0], [0, 1, 0], [0, 1, 2]]]


def binary(triangles=TWO, title=b"solid all the same", words=None, count=None):
    rows = zip(triangles, words or [0] * len(triangles), strict=True)
    facets = b"".join(struct.pack("<12fH", 0, 0, 0, *np.ravel(corners), word) for corners, word in rows)
    return struct.pack("<80sI", title, len(triangles) if count is None else count) + facets


def text(triangles=TWO, name="vertex normal é", number="%g"):
    lines = [f"solid {name}"]
    for corners in triangles:
        vertices = ["  vertex " + " ".join(number % value for value in corner) for corner in corners]
        lines += ["facet normal -1.#IND 0 0", " outer loop", *vertices, " endloop", "endfacet"]
    return "\n".join([*lines, f"endsolid {name}\n"])


@pytest.fixture
def load(tmp_path):
    def load(data):
        (tmp_path / "a.STL").write_bytes(data.encode() if isinstance(data, str) else data)
        log = LoadLog()
        return load_model(tmp_path / "a.STL", log).meshes[0], log.warnings

    return load


@given(
    seed=st.integers(0, 2**32),
    encoding=st.sampled_from([None, "utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    newline=st.sampled_from(["\n", "\r\n", "\r", " \n\n"]),
    style=st.sampled_from([str, str.upper, lambda text: text.replace(" ", "\t ")]),
    chunk=st.sampled_from([1, 200, 1 << 20]),
)
def test_a_random_mesh_in_a_random_style_reads_back(tmp_path_factory, seed, encoding, newline, style, chunk):
    rng = np.random.default_rng(seed)
    triangles = rng.normal(size=(rng.integers(2, 9), 3, 3)).astype(np.float32)
    solids = style(text(triangles[:1], number="%+.8e") + text(triangles[1:], "", "%.8f")).replace(
        "\n", newline
    )
    path = tmp_path_factory.mktemp("stl") / "no suffix"
    path.write_bytes(solids.encode(encoding) if encoding else binary(triangles, rng.bytes(80)))
    with mock.patch.object(wavefront_text, "CHUNK_BYTES", chunk):
        (mesh,) = load_model(path, LoadLog()).meshes
    assert mesh.positions[mesh.triangles] == pytest.approx(triangles, abs=1e-7)


@pytest.mark.parametrize("data", [text(), binary(), binary(count=0), binary() + b"\r\n"], ids=range(4))
def test_shading_is_flat(load, data):
    mesh, warnings = load(data)
    assert mesh.normals[mesh.triangles].tolist() == [[[0, 0, 1]] * 3, [[1, 0, 0]] * 3]
    assert mesh.colors is None and not warnings


def test_what_follows_the_count_is_reported(load):
    mesh, (warning,) = load(binary(count=1))
    assert len(mesh.triangles) == 1 and "skipped what follows" in warning


@pytest.mark.parametrize(
    ("title", "words", "colors"),
    [
        (b"", [0x8000 | 31, 0], [(0, 0, 1), (1, 1, 1)]),
        (b"COLOR=\0\xff\0\xff", [31, 0x8000], [(1, 0, 0), (0, 1, 0)]),
        (b"COLOR=\0\xff\0\xff", [0, 0], [(0, 1, 0), (0, 1, 0)]),
    ],
)
def test_both_conventions_of_colour(load, title, words, colors):
    mesh, _ = load(binary(title=title, words=words))
    assert mesh.colors[mesh.triangles[:, 0], :3] == pytest.approx(np.array(colors))


@pytest.mark.parametrize("data", [text(name="").strip().encode(), binary()], ids=["text", "binary"])
def test_a_file_cut_anywhere_is_refused(load, data):
    for size in range(len(data)):
        with pytest.raises(InputError, match=r"a\.STL: "):
            load(data[:size])


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (binary(count=2**32 - 1), "promises 4,294,967,295 triangles, but the file holds 2"),
        (binary([]), "has no triangles"),
        (text([]), "has no triangles"),
        (text() + text()[:45], "cut short"),
        (text([TWO[0] * 2]), "line 11: a facet needs three vertices"),
        (text().replace("0 1 2", "0 1"), "line 13: a vertex needs x y z"),
        (text().replace("0 1 2", "0 1 2,5"), "line 13: .*decimal comma"),
        (text().replace("vertex 0 1 2", "vortex 0 1 2"), "line 13: .*not an STL statement"),
        ("<html>" * 40, "not an STL file"),
    ],
    ids=range(9),
)
def test_faults(load, data, cause):
    with pytest.raises(InputError, match=cause):
        load(data)


@pytest.mark.parametrize("data", [text(), binary()], ids=["text", "binary"])
def test_the_limit(load, monkeypatch, data):
    monkeypatch.setattr(limits, "VERTICES", 5)
    with pytest.raises(InputError, match="limit of 1 triangles"):
        load(data)
