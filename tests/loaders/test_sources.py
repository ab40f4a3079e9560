"""Zips, UDIM sets, stand-ins for files, and the formats that are refused by name."""

import io
import random
import struct
import zipfile

import numpy as np
import PIL.Image
import pytest

from viewer import limits
from viewer.errors import InputError
from viewer.loaders.log import LoadLog
from viewer.loaders.lookup import placeholder
from viewer.loaders.sources import load_source, load_texture
from viewer.scene.retexturing import with_map
from viewer.scene.tiles import split_by_tile

RED, GREEN, BLUE = (255, 0, 0), (0, 255, 0), (0, 0, 255)
POINTER = b"version https://git-lfs.github.com/spec/v1\noid sha256:" + b"0" * 64 + b"\nsize 9\n"


def png(color, side=2):
    stream = io.BytesIO()
    PIL.Image.new("RGB", (side, side), color).save(stream, "PNG")
    return stream.getvalue()


def quad(texture="t.png", folder="", u=1, v=1, more=""):
    """Its positions are its UVs."""
    corners = "".join(f"v {x} {y} 0\nvt {x} {y}\n" for x, y in ((0, 0), (u, 0), (u, v), (0, v)))
    return {
        f"{folder}q.obj": f"mtllib q.mtl\n{corners}usemtl m\nf 1/1 2/2 3/3 4/4\n".encode(),
        f"{folder}q.mtl": f"newmtl m\nmap_Kd {texture}\n{more}".encode(),
    }


def zipped(files, method=zipfile.ZIP_DEFLATED):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", method) as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name), data, method)
    return stream.getvalue()


@pytest.fixture
def load(tmp_path):
    def run(files, source="a.zip"):
        for name, data in files.items():
            (tmp_path / name).write_bytes(data)
        log = LoadLog()
        return load_source(str(tmp_path / source), log), log

    return run


def base(scene):
    return scene.model.meshes[0].material.slots["base"].image


def color(image):
    return tuple(image.pixels[0, 0, :3])


@pytest.mark.parametrize(
    "files",
    [
        quad("../maps/T.PNG", "x/y/") | {"x/maps/t.png": png(RED), "t.png": png(BLUE)},
        quad("sub/t.png", "x\\") | {"x\\sub\\t.png": png(RED)},
        quad() | {"t.png": png(RED), "__MACOSX/._q.obj": b"junk", "._a.glb": b"junk"},
        {"source/m.zip": zipped(quad("C:\\art\\t.png")), "textures/t.png": png(RED)},
        {"normal.png": png(BLUE), "wall_Color.png": png(RED), "a.mtlx": b"<", "a.usdc": b"PXR-USDC"},
    ],
)
@pytest.mark.parametrize(
    "method", [zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA]
)
def test_a_zip_is_read_in_place_and_watched(load, tmp_path, files, method):
    scene, log = load({"a.zip": zipped(files, method)})
    assert color(base(scene)) == RED
    assert not log.warnings or "a.mtlx" in files
    assert tmp_path / "a.zip" in log.files
    assert [path.name for path in tmp_path.iterdir()] == ["a.zip"]


@pytest.mark.parametrize(
    ("name", "page"), [("表面", "cp932"), ("стена", "cp866"), ("é", "cp437"), ("é", "utf-8")]
)
def test_names_in_a_legacy_code_page(load, name, page):
    raw = name.encode(page)
    data = zipped(quad(f"{name}.png", "d/") | {f"d/{'Z' * len(raw)}.png": png(RED)})
    scene, _ = load({"a.zip": data.replace(b"Z" * len(raw) + b".png", raw + b".png")})
    assert color(base(scene)) == RED


def test_one_of_several_models_is_chosen_and_another_can_be_named(load):
    data = zipped(quad() | {"t.png": png(RED)} | quad(folder="old/") | {"old/t.png": png(BLUE)})
    scene, log = load({"a.zip": data})
    assert color(base(scene)) == RED
    assert "holds 2 models" in log.warnings[0]
    assert color(base(load({}, "a.zip/old/q.obj")[0])) == BLUE


@pytest.mark.parametrize("name", ["../t.png", "{}/t.png", "x/../../t.png", "../b.zip/t.png"])
def test_references_cannot_leave_a_zip(load, tmp_path, name):
    outside = {"t.png": png(RED), "b.zip": zipped({"t.png": png(RED)})}
    scene, _ = load({"a.zip": zipped(quad(name.format(tmp_path)))} | outside)
    assert base(scene) is placeholder()


def patched(data, offset, form, value):
    """With a field of the last entry's record in the list of files changed."""
    data = bytearray(data)
    struct.pack_into(form, data, data.rindex(b"PK\1\2") + offset, value)
    return bytes(data)


GOOD = zipped(quad() | {"t.png": png(RED)})


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (GOOD[:-30], "truncated or damaged"),
        (patched(GOOD, 8, "<H", 1), "encrypted"),
        (patched(GOOD, 10, "<H", 9), "method 9"),
        (patched(GOOD, 16, "<I", 1), "checksum"),
        (patched(GOOD, 24, "<I", 10), "checksum"),
        (patched(GOOD, 24, "<I", 3 << 30), "unpacked, it is over"),
        (patched(GOOD, 24, "<I", 1 << 29), "packed so tightly"),
        (zipped({"a.zip": zipped({"a.zip": zipped({"a.zip": GOOD})})}), "deep"),
        (zipped({f"{n}.txt": b"" for n in range(21)}), "over 20 files"),
        (zipped({"a/" * 30 + "q.obj": b""}), "over 20 files"),
        (zipped({"source/a.fbx": b"x", "textures/t.png": png(RED)}), "FBX files are not supported"),
        (zipped({"readme.txt": b"x"}), "holds no model"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_zip_is_refused(load, monkeypatch, data, cause):
    monkeypatch.setattr(limits, "ARCHIVE_ENTRIES", 20)
    with pytest.raises(InputError, match=rf"a\.zip.*{cause}"):
        load({"a.zip": data})


def test_a_mangled_zip_opens_or_is_refused(load):
    chance, refused = random.Random(1), 0
    for _ in range(200):
        data = bytearray(GOOD)
        for _ in range(3):
            data[chance.randrange(len(data))] = chance.choice([0, 255, chance.randrange(256)])
        try:
            load({"a.zip": data})
        except InputError:
            refused += 1
    assert 50 < refused < 200


@pytest.mark.parametrize(
    ("name", "data", "kind"),
    [
        ("a.obj", b"Kaydara FBX Binary  \0", "FBX"),
        ("a.txt", b"#usda 1.0\n", "USD"),
        ("a.usdz", zipped({"t.png": png(RED)}), "USD"),
        ("a.xml", b'<?xml version="1.0"?>\n<COLLADA>', "DAE"),
        ("a.blend", b"\x28\xb5\x2f\xfd", "Blender"),
    ],
    ids=["fbx", "usda", "usdz", "dae", "blend"],
)
def test_other_formats_are_refused_by_name(load, name, data, kind):
    with pytest.raises(InputError, match=f": [^/]*{kind}.*not supported.*glTF"):
        load({name: data}, name)


@pytest.mark.parametrize("name", ["q.obj", "q.mtl", "t.png"])
def test_a_git_lfs_pointer_is_named(load, name):
    try:
        said = load(quad() | {"t.png": png(RED), name: POINTER}, "q.obj")[1].warnings[0]
        assert name != "q.obj"
    except InputError as error:
        said = str(error)
        assert name == "q.obj"
    assert f"{name}: is a Git LFS pointer" in said


@pytest.mark.parametrize("name", ["t.png", "T.KTX2", "t.avif"])
def test_another_suffix_is_the_last_resort(load, name):
    scene, log = load(quad("t.tga") | {name: png(RED)}, "q.obj")
    assert color(base(scene)) == RED
    assert f"{name} instead" in log.warnings[0]
    assert color(base(load({"T.tga": png(BLUE)}, "q.obj")[0])) == BLUE


def test_the_total_of_images_is_limited(load, monkeypatch):
    monkeypatch.setattr(limits, "MODEL_PIXELS", 7)
    with pytest.raises(InputError, match="7 pixels in all"):
        load(quad(more="map_Ke e.png") | {"t.png": png(RED), "e.png": png(RED)}, "q.obj")


def tiles_of(scene, role):
    """Each tile's colour and area, and the warnings. Every part must lie within its image."""
    warnings, found = [], {}
    for mesh in split_by_tile(scene.model, placeholder(), warnings.append).meshes:
        slot = mesh.material.slots.get(role)
        if slot and slot.image is not placeholder():
            corner = np.floor(mesh.positions.mean(axis=0)[:2])
            assert np.allclose(
                mesh.vertex_uvs(slot) * (1, -1) + (0, 1), mesh.positions[:, :2] - corner, atol=1e-5
            )
            assert np.abs(mesh.vertex_uvs(slot) - 0.5).max() < 0.5001
            a, b, c = mesh.positions[mesh.triangles].transpose(1, 0, 2)
            found[tuple(corner)] = color(slot.image), round(float(np.cross(b - a, c - a)[:, 2].sum()) / 2, 4)
    return found, warnings


@pytest.mark.parametrize(
    ("token", "names"),
    [
        ("<UDIM>", ("1001", "1002", "1011")),
        ("%(UDIM)d", ("1001", "1002", "1011")),
        ("<UVTILE>", ("u1_v1", "u2_v1", "u1_v2")),
        ("<uvtile>", ("u0_v0", "u1_v0", "u0_v1")),
    ],
)
@pytest.mark.parametrize("v", [2, 1.5])
def test_triangles_are_cut_at_the_edges_of_udim_tiles(load, tmp_path, token, names, v):
    images = png(RED), png(GREEN, 8), png(BLUE, 4)
    files = quad(f"t.{token}.png", u=2, v=v) | {f"t.{n}.png": i for n, i in zip(names, images, strict=True)}
    scene, _ = load(files, "q.obj")
    wanted = {(0, 0): (RED, 1), (1, 0): (GREEN, 1), (0, 1): (BLUE, v - 1)}
    found, (warning,) = tiles_of(scene, "base")
    assert found == wanted
    assert warning.endswith("missing: 1012")
    assert tiles_of(load({"a.zip": zipped(files)})[0], "base")[0] == wanted
    option = load_texture(str(tmp_path / f"t.{token}.png"), LoadLog())
    assert tiles_of(with_map(scene, "emission", option), "emission")[0] == wanted


def test_vertex_colours_are_compared_with_their_own_tile(load):
    files = quad("t.<UDIM>.png") | {"t.1001.png": png(RED), "t.1002.png": png(BLUE)}
    corners = "".join(f"v {u} {v} 0 0 0 1\nvt {u} {v}\n" for u, v in ((1, 0), (2, 0), (2, 1)))
    files["q.obj"] = f"mtllib q.mtl\n{corners}usemtl m\nf 1/1 2/2 3/3\n".encode()
    assert "a copy of the texture" in load(files, "q.obj")[1].warnings[0]
