import PIL.Image
import pytest

from viewer import limits
from viewer.errors import InputError
from viewer.loaders.log import LoadLog
from viewer.loaders.lookup import placeholder
from viewer.loaders.obj import load_obj

FACE = "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n"
IMAGES = {
    "tex/my wood.png": (200, 120, 40),
    "leaf.png": (0, 200, 0, 128),
    "grey.png": (90, 90, 90),
    "blue.png": (128, 128, 255),
    "Map #1 - 2.png": (1, 2, 3),
    "дуб.png": (1, 2, 3),
    "木.png": (1, 2, 3),
    "é.png": (1, 2, 3),
}


@pytest.fixture
def load(tmp_path):
    (tmp_path / "tex").mkdir()
    for name, color in IMAGES.items():
        PIL.Image.new("RGBA"[: len(color)], (2, 2), color).save(tmp_path / name)

    def load(body, *, head="newmtl m\n", use="mtllib a.mtl\nusemtl m\n", encoding="utf-8"):
        (tmp_path / "a.mtl").write_bytes((head + body).encode(encoding))
        (tmp_path / "a.obj").write_bytes((use + FACE).encode())
        log = LoadLog()
        return load_obj(tmp_path / "a.obj", log).meshes[0].material, log.warnings

    return load


@pytest.mark.parametrize(
    ("body", "field", "value"),
    [
        ("Kd 0.1 .2 3e-1 # brown", "color", (0.1, 0.2, 0.3, 1)),
        ("\tKD\t0.5", "color", (0.5, 0.5, 0.5, 1)),
        ("Kd 0 0 0", "color", (0, 0, 0, 1)),
        ("Kd 0 0 0\nmap_Kd grey.png", "color", (1, 1, 1, 1)),
        ("map_Kd grey.png", "color", (1, 1, 1, 1)),
        ("Kd 1 0 0\nmap_Kd grey.png", "color", (1, 0, 0, 1)),
        ("Kd 1\nTr 0.25", "color", (1, 1, 1, 0.75)),
        ("Kd 1\nTr 1", "color", (1, 1, 1, 1)),
        ("Kd 1\nd -halo 0.25\nTr 0.5", "color", (1, 1, 1, 0.25)),
        ("Ns 30", "roughness", 0.5),
        ("Pr 0.2\nNs 30", "roughness", 0.2),
        ("Ns 30\nmap_Pr grey.png", "roughness", 1),
        ("Pm 0.3", "metalness", 0.3),
        ("Ke 2 1 0", "emission", (2, 1, 0)),
        ("Ke 0 0 0\nmap_Ke grey.png", "emission", (1, 1, 1)),
        ("map_Bump blue.png -bm 2 # strong", "normal_scale", 2),
        ("bump grey.png", "height_scale", 0),
        ("disp grey.png\nbump grey.png", "height_scale", None),
        ("disp -mm 0 0.1 grey.png", "height_scale", 0.1),
        ("map_Kd grey.png", "alpha_mode", "opaque"),
        ("map_Kd leaf.png", "alpha_mode", "blend"),
        ("map_d grey.png", "alpha_mode", "blend"),
        ("d 0.5", "alpha_mode", "blend"),
    ],
)
def test_factors(load, body, field, value):
    material, warnings = load(body)
    assert getattr(material, field) == value
    assert not warnings


@pytest.mark.parametrize(
    ("body", "channels"),
    [
        ("map_d leaf.png", {"opacity": 3}),
        ("map_d grey.png", {"opacity": 0}),
        ("map_Kd leaf.png\nmap_d LEAF.png", {"base": 0}),
        ("map_Kd grey.png\nmap_d grey.png", {"base": 0}),
        ("map_Kd grey.png\nmap_Ka ./grey.png", {"base": 0}),
        ("map_Kd leaf.png\nmap_Ka grey.png", {"base": 0, "occlusion": 0}),
        ("map_Pr -imfchan g leaf.png\nmap_Pm -imfchan b leaf.png", {"roughness": 1, "metalness": 2}),
        ("norm blue.png\nbump grey.png", {"normal": 0, "height": 0}),
        ("bump tex/my wood.png", {"height": 0}),
        ("norm gone.png\nmap_ao grey.png", {"occlusion": 0}),
    ],
)
def test_roles(load, body, channels):
    assert {role: slot.channel for role, slot in load(body)[0].slots.items()} == channels


def test_options_case_spaces_and_backslashes(load):
    material, warnings = load("map_kd -s 2 2 1 -o 0.5 0.25 -clamp on Tex\\My Wood.PNG")
    slot = material.slots["base"]
    assert slot.image.pixels[0, 0, :3].tolist() == [200, 120, 40]
    # The file's origin, our (0, 1), lands on its (0.5, 0.25), our (0.5, 0.75).
    assert slot.transform == (2, 0, 0.5, 0, 2, -1.25)
    assert slot.wrap == ("clamp", "clamp")
    assert not warnings


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Map #1 - 2.png", "utf-8"),
        ("grey.png # the wall", "utf-8"),
        ('"tex/my wood.png"', "utf-8"),
        ("C:\\Users\\me\\grey.png", "utf-8"),
        ("é.png", "cp1252"),
        ("дуб.png", "cp1251"),
        ("木.png", "cp932"),
        ("木.png", "utf-16"),
    ],
)
def test_file_names(load, name, encoding):
    material, warnings = load(f"map_Kd {name}\r\n", encoding=encoding)
    assert material.slots["base"].image is not placeholder()
    assert not warnings


@pytest.mark.parametrize(
    "use",
    [
        "mtllib a.mtl\nusemtl Material #25\n",
        "MTLLIB A.MTL # colours\nUSEMTL  material  #25\n",
        "mtllib gone.mtl a.mtl\nusemtl rosé # pink\n",
        "usemtl rosé\nmtllib gone.mtl\nmtllib a.mtl\n",
        "usemtl rosé\n",
    ],
)
def test_material_names_and_libraries(load, use):
    text = "newmtl Material #24\nKd 0\nnewmtl Material #25\nKd 1 0 0\nnewmtl rosé\nKd 1 0 0\n"
    assert load(text, use=use, encoding="cp1252")[0].color == (1, 0, 0, 1)


@pytest.mark.parametrize(
    ("body", "use", "name"),
    [
        ("map_Kd gone.png", "mtllib a.mtl\nusemtl m\n", "gone.png"),
        ("", "mtllib long gone.mtl\nusemtl m\n", "long gone.mtl"),
    ],
)
def test_an_absent_file_gives_the_placeholder(load, tmp_path, body, use, name):
    material, (warning,) = load(body, use=use)
    assert material.slots["base"].image is placeholder()
    assert name in warning and f"looked in {tmp_path}" in warning


def test_materials_come_from_several_libraries_and_the_first_wins(tmp_path):
    (tmp_path / "one lib.mtl").write_text("newmtl a\nKd 1 0 0\n")
    (tmp_path / "two.mtl").write_bytes(b"\xef\xbb\xbfnewmtl a\rKd 0\rnewmtl b\rKd 0 \\\r1 0")
    (tmp_path / "a.obj").write_text(f"mtllib one lib.mtl D:\\old\\TWO.MTL\nusemtl a\n{FACE}usemtl b\n{FACE}")
    log = LoadLog()
    meshes = load_obj(tmp_path / "a.obj", log).meshes
    assert [mesh.material.color for mesh in meshes] == [(1, 0, 0, 1), (0, 1, 0, 1)] and not log.warnings


def test_an_oversize_library_is_skipped_with_a_warning(load, monkeypatch):
    monkeypatch.setattr(limits, "LIBRARY_BYTES", 8)
    material, (warning,) = load("Kd 1 0 0")
    assert material.slots["base"].image is placeholder() and "over the limit" in warning


def test_a_models_photograph_keeps_its_stored_order(load, data):
    photograph = data / "exif-orientation/Landscape_6.jpg"
    with PIL.Image.open(photograph) as stored:
        assert load(f"map_Kd {photograph}")[0].slots["base"].image.size == stored.size


def test_an_undefined_material_is_grey_and_reported(load):
    material, (warning,) = load("", use="mtllib a.mtl\nusemtl other\n")
    assert material.color == (0.8, 0.8, 0.8, 1) and "'other'" in warning


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("Kd 0,5 0,5 0,5", "decimal comma"),
        ("map_Kd -s 2 2,5 grey.png", "decimal comma"),
        ("Kd 1 1", "needs r g b"),
        ("d nan", "not a number"),
        ("\1\2", "binary"),
    ],
)
def test_a_fault_names_its_line(load, body, cause):
    with pytest.raises(InputError, match=rf"a\.mtl: line 2: .*{cause}"):
        load(body)


def test_the_spider_has_four_textures(data):
    model = load_obj(data / "assimp-obj/spider.obj", LoadLog())
    assert len({mesh.material.slots["base"].image for mesh in model.meshes} - {placeholder()}) == 4


def test_a_public_library_with_escaped_spaces(data):
    model = load_obj(data / "tinyobjloader/mtl filename with whitespace issue46.obj", LoadLog())
    assert model.meshes[0].material.color == (0, 1, 0, 1)
