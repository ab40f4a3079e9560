import os
import struct
from unittest import mock

import numpy as np
import PIL.Image
import pytest
from hypothesis import given
from hypothesis import strategies as st

import viewer
from viewer import limits
from viewer.errors import InputError
from viewer.images.color import decode_srgb
from viewer.loaders import text as wavefront_text
from viewer.loaders.log import LoadLog
from viewer.loaders.lookup import placeholder
from viewer.loaders.ply import binary
from viewer.loaders.sources import load_model

FORMATS = ("ascii", "binary_little_endian", "binary_big_endian")
CODES = {"char": "b", "uchar": "B", "short": "h", "ushort": "H", "int": "i", "uint32": "I"}
CODES |= {"float": "f", "double": "d"}
XYZ = ["float x", "float y", "float z"]
RGB = ["uchar red", "uchar green", "uchar blue"]
INDICES = "list char int vertex_indices"
SQUARE = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]


def ply(form, *elements, comments=(), newline="\n"):
    """Each element is a name, its properties and its rows."""
    head, body = ["ply", f"format {form} 1.0", *comments], b""
    for name, properties, rows in elements:
        head += [f"element {name} {len(rows)}", *(f"property {each}" for each in properties)]
        for row in rows:
            codes, values = "", []
            for each, value in zip(properties, row, strict=True):
                kinds = [CODES[word] for word in each.split()[:-1] if word != "list"]
                codes += kinds[0] + (kinds[1] * len(value) if kinds[1:] else "")
                values += [len(value), *value] if kinds[1:] else [value]
            packed = struct.pack((">" if "big" in form else "<") + codes, *values)
            body += (" ".join(map(str, values)) + newline).encode() if form == "ascii" else packed
    return newline.join([*head, "end_header", ""]).encode() + body


def square(form, faces=((0, 1, 2), (0, 2, 3))):
    return ply(form, ("vertex", XYZ, SQUARE), ("face", [INDICES], [[face] for face in faces]))


@pytest.fixture
def load(tmp_path):
    def load(data, name="a.ply"):
        (tmp_path / name).write_bytes(data)
        log = LoadLog()
        return load_model(tmp_path / name, log).meshes, log.warnings

    return load


@given(
    seed=st.integers(0, 2**32),
    form=st.sampled_from(FORMATS),
    newline=st.sampled_from(["\n", "\r\n", "\r"]),
    uvs_on=st.sampled_from(["vertex", "face"]),
    colors_on=st.sampled_from(["vertex", "face"]),
    block=st.sampled_from([1, 3, 1000]),
)
def test_a_random_mesh_in_a_random_style_reads_back(
    tmp_path_factory, seed, form, newline, uvs_on, colors_on, block
):
    rng = np.random.default_rng(seed)
    angles = np.linspace(0, 2 * np.pi, 9, endpoint=False)
    # On a circle, so that every polygon is convex and becomes a fan.
    points = np.stack([np.cos(angles), np.sin(angles), 0 * angles], axis=1) @ rng.normal(size=(3, 3))
    faces = [np.sort(rng.permutation(9)[:size]) for size in rng.choice([3, 3, 3, 4, 7], rng.integers(1, 12))]
    normals = rng.normal(size=(9, 3))
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    uvs, corner_uvs = rng.normal(size=(9, 2)), [rng.normal(size=(len(face), 2)) for face in faces]
    colors = rng.integers(0, 256, (9 if colors_on == "vertex" else len(faces), 3))

    real, whole = rng.choice(["float", "double"]), rng.choice(list(CODES)[:6], 2)
    vertex = {
        f"{real} {n}": c
        for n, c in zip(["x", "y", "z", "nx", "ny", "nz"], [*points.T, *normals.T], strict=True)
    }
    vertex["list uchar short other"] = [[7] * count for count in rng.integers(0, 3, 9)]
    face = {f"list {whole[0]} {whole[1]} {rng.choice(['vertex_index', 'vertex_indices'])}": faces}
    face["int flags"] = range(len(faces))
    if uvs_on == "vertex":
        names = rng.choice(["s t", "u v", "texture_u texture_v"]).split()
        vertex |= {f"{real} {name}": column for name, column in zip(names, uvs.T, strict=True)}
    else:
        face[f"list uchar {real} texcoord"] = [each.ravel() for each in corner_uvs]
    (vertex if colors_on == "vertex" else face).update(zip(RGB, colors.T, strict=True))
    elements = []
    for name, columns in rng.permutation([("vertex", vertex), ("face", face), ("edge", {"int a": [1, 2]})]):
        order = rng.permutation(list(columns))
        elements.append((name, order, list(zip(*(columns[key] for key in order), strict=True))))
    path = tmp_path_factory.mktemp("ply") / "no suffix"
    path.write_bytes(ply(form, *elements, comments=["comment café end_header"], newline=newline))

    with (
        mock.patch.multiple(binary, _BLOCK_ROWS=block, _WALK_ROWS=block),
        mock.patch.object(wavefront_text, "CHUNK_BYTES", 40 * block),
    ):
        (mesh,) = load_model(path, LoadLog()).meshes
    fans = [(row, [0, k, k + 1]) for row, each in enumerate(faces) for k in range(1, len(each) - 1)]
    for triangle, (row, corners) in zip(mesh.triangles, fans, strict=True):
        v = faces[row][corners]
        uv = uvs[v] if uvs_on == "vertex" else corner_uvs[row][corners]
        color = colors[v if colors_on == "vertex" else [row] * 3]
        assert mesh.positions[triangle] == pytest.approx(points[v], abs=1e-6)
        assert mesh.normals[triangle] == pytest.approx(normals[v], abs=1e-6)
        assert mesh.uvs[0][triangle] == pytest.approx(uv * (1, -1) + (0, 1), abs=1e-6)
        assert mesh.colors[triangle, :3] == pytest.approx(decode_srgb(color / 255), abs=1e-6)


@pytest.mark.parametrize("form", FORMATS)
def test_a_concave_polygon_is_filled_exactly(load, form):
    dart = [(0, 0, 0), (2, 1, 0), (4, 0, 0), (2, 3, 0)]
    (mesh,), _ = load(ply(form, ("vertex", XYZ, dart), ("face", [INDICES], [[(0, 1, 2, 3)]])))
    a, b, c = mesh.positions[mesh.triangles].transpose(1, 0, 2)
    assert (np.cross(b - a, c - a)[:, 2] / 2).tolist() == [2, 2]


@pytest.mark.parametrize("form", FORMATS)
def test_strips_keep_their_winding(load, form):
    strips = [[(0, 1, 3, 2, -1, 0, 1, 2)], [(1, 1, 0, 2)]]
    (mesh,), warnings = load(ply(form, ("vertex", XYZ, SQUARE), ("tristrips", [INDICES], strips)))
    assert len(mesh.triangles) == 4 and (mesh.normals == (0, 0, 1)).all() and not warnings


@pytest.mark.parametrize(
    ("kind", "rgba", "alpha"),
    [
        ("uchar", (255, 128, 0, 255), 1),
        ("uchar", (255, 128, 0, 0), 1),
        ("uchar", (255, 128, 0, 51), 0.2),
        ("ushort", (65535, 32896, 0, 65535), 1),
        ("int", (255, 128, 0, 255), 1),
        ("float", (1, 0.50196, 0, 0.2), 0.2),
        ("float", (255, 128, 0, 1), 1),
    ],
)
def test_colours_of_every_scale(load, kind, rgba, alpha):
    properties = XYZ + [f"{kind} {name}" for name in ("red", "green", "blue", "alpha")]
    vertex = ("vertex", properties, [point + rgba for point in SQUARE])
    (mesh,), _ = load(ply(FORMATS[2], vertex, ("face", [INDICES], [[(0, 1, 2)]])))
    assert mesh.colors[0] == pytest.approx((1, 0.2159, 0, alpha), abs=1e-4)
    assert mesh.material.alpha_mode == ("opaque" if alpha == 1 else "blend")


def test_face_colours_win_over_an_exporters_grey(load):
    vertex = ("vertex", XYZ + RGB, [(*point, 192, 192, 192) for point in SQUARE])
    face = ("face", [INDICES, *RGB], [((0, 1, 2), 255, 0, 0), ((0, 2, 3), 0, 0, 255)])
    (mesh,), _ = load(ply("ascii", vertex, face))
    assert mesh.colors[mesh.triangles].tolist() == [[[1, 0, 0, 1]] * 3, [[0, 0, 1, 1]] * 3]


def test_face_colours_that_overrun_their_header_are_skipped(load):
    data = ply("ascii", ("vertex", XYZ, SQUARE), ("face", [INDICES, *RGB], [((0, 1, 2), 9, 1, 1)]))
    (mesh,), (warning,) = load(data.strip() + b" 1" * 7)
    assert mesh.colors is None and "skipped the faces' colours" in warning


def test_each_face_takes_its_numbered_texture(load, tmp_path):
    (tmp_path / "tex").mkdir()
    PIL.Image.new("RGB", (2, 2), (9, 8, 7)).save(tmp_path / "tex/my wood é.png")
    rows = [((0, 1, 2), (0, 0, 1, 0, 1, 1), number) for number in (1, 0)] + [((0, 2, 3), (), -1)]
    face = ("face", [INDICES, "list uchar float texcoord", "int texnumber"], rows)
    comments = ["comment TextureFile  C:\\scans\\Tex\\My Wood É.PNG ", "comment TextureFile gone.png"]
    (plain, wood, gone), (warning,) = load(ply(FORMATS[1], ("vertex", XYZ, SQUARE), face, comments=comments))
    assert not plain.material.slots and plain.projected == 1
    assert wood.material.slots["base"].image.pixels[0, 0].tolist() == [9, 8, 7]
    assert gone.material.slots["base"].image is placeholder() and "gone.png" in warning


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_texture_that_is_a_pipe_is_not_opened(load, tmp_path):
    os.mkfifo(tmp_path / "pipe.png")
    (mesh,), _ = load(square(FORMATS[1]).replace(b"1.0\n", b"1.0\ncomment TextureFile pipe.png\n"))
    assert mesh.material.slots["base"].image is placeholder()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_text_as_an_editor_saves_it(load, encoding):
    text = square("ascii").decode().upper().replace(" ", " \t").replace("\n", " \r\n\r\n  ").strip()
    (mesh,), warnings = load(text.encode(encoding), "a.txt")
    assert mesh.positions[mesh.triangles[1]].tolist() == [[0, 0, 0], [1, 1, 0], [0, 1, 0]] and not warnings


@pytest.mark.parametrize("form", FORMATS)
def test_a_file_cut_anywhere_is_refused(load, form):
    data = square(form, [(0, 1, 2), (0, 1, 2, 3)])
    for size in range(len(data) - (form == "ascii")):
        with pytest.raises(InputError, match=r"a\.ply: "):
            load(data[:size])


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (b"face 2", b"face 0", "point cloud"),
        (b"face 2", b"face 1", "more .*than its header describes"),
        (b"face 2", b"face 3", "cut short"),
        (b"vertex 4", b"vertex 4000000", "cut short"),
        (b"vertex 4", b"vertex 99999999999999999999", "over the limit"),
        (b"vertex 4", b"vertex -4", "line 3"),
        (b"float y", b"real y", "line 5"),
        (b"float y", b"float x", "line 5"),
        (b"float y", b"float w", "no x, y and z"),
        (b"list char", b"list float", "line 8"),
        (b"vertex_indices", b"corners", "no list called"),
    ],
)
def test_a_header_at_odds_with_its_body(load, form, old, new, cause):
    with pytest.raises(InputError, match=cause):
        load(square(form).replace(old, new))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (b"1 1 0\n", b"1 1\n", "line 12: these 2 numbers"),
        (b"1 1 0\n", b"1 1 0 1\n", "line 12: these 4 numbers"),
        (b"1 1 0\n", b"1 0,5 0\n", "line 12: .*decimal comma"),
        (b"3 0 2 3", b"2000000000 0 2 3", "line 15"),
        (b"3 0 2 3", b"3 0 2.5 3", "vertex 2.5 is out of range"),
    ],
)
def test_faults_in_text(load, old, new, cause):
    with pytest.raises(InputError, match=cause):
        load(square("ascii").replace(old, new))


@pytest.mark.parametrize("form", FORMATS)
def test_indices_and_limits(load, monkeypatch, form):
    for index in (4, -1):
        with pytest.raises(InputError, match=f"vertex {index} is out of range"):
            load(square(form, [(0, 1, index)]))
    (mesh,), (warning,) = load(square(form, [(0, 1), (), (0, 1, 2)]))
    assert len(mesh.triangles) == 1 and "fewer than three" in warning
    monkeypatch.setattr(limits, "TRIANGLES", 3)
    with pytest.raises(InputError, match="limit of 3 triangles"):
        load(square(form, [(0, 1, 2, 3)] * 2))


@pytest.mark.parametrize("name", ["fuze.ply", "fuze_ascii.ply"])
def test_a_public_scan_looks_as_its_obj_does(data, name):
    ours, obj = (
        viewer.render(data / "trimesh-models" / each, view="unlit", size=(96, 96))
        for each in (name, "fuze.obj")
    )
    assert obj[obj[..., 3] == obj[..., 3].max(), :3].std() > 0.1 * obj.max()
    assert np.abs(ours.astype(float) - obj).max() <= 0.01 * obj.max()


@pytest.mark.parametrize(
    ("name", "triangles"),
    [("cube_blender_uv", 12), ("cube_blender_uv_meshlab", 12), ("plane", 2), ("plane_tri", 2)],
)
def test_public_forms_of_uvs(data, name, triangles):
    (mesh,) = load_model(data / f"trimesh-models/{name}.ply", LoadLog()).meshes
    assert len(mesh.triangles) == triangles and not mesh.projected
