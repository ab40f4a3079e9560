import PIL.Image
import pytest

from viewer import limits
from viewer.errors import InputError
from viewer.loaders.log import LoadLog
from viewer.loaders.lookup import placeholder
from viewer.loaders.obj import load_obj
from viewer.scene.relief import with_relief

FACE = "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n"
IMAGES = {
    "tex/my wood.png": (200, 120, 40),
    "leaf.png": (0, 200, 0, 128),
    "grey.png": (90, 90, 90),
    "two channels.png": (128, 128, 0),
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
        ("Kd 1\nd 0.25\nTr 0.5", "color", (1, 1, 1, 0.25)),
        ("Kd xyz 0.4124 0.2126 0.0193", "color", pytest.approx((1, 0, 0, 1), abs=1e-3)),
        ("Ks 0 0 0\nillum 2", "specular", 0),
        ("Ks 0.5\nillum 1", "specular", 0),
        ("illum 0", "specular", 0),
        ("Ks 0 0.1 0", "specular", 1),
        ("Ks 1\nillum 2", "specular", 1),
        ("Kd 1", "specular", 1),
        ("Ka 0.5\nillum 3", "metalness", 0),
        ("bump -bm -2 -mm 0 0.25 grey.png", "normal_scale", -0.5),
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
        ("norm blue.png\nbump grey.png", {"normal": 0}),
        ("bump tex/my wood.png", {"height": 0}),
        ("map_ORM leaf.png", {"occlusion": 0, "roughness": 1, "metalness": 2}),
        ("map_RMA leaf.png", {"roughness": 0, "metalness": 1, "occlusion": 2}),
        ("map_Bump two channels.png", {"normal": 0}),
        ("norm gone.png\nmap_ao grey.png", {"occlusion": 0}),
    ],
)
def test_roles(load, body, channels):
    assert {role: slot.channel for role, slot in load(body)[0].slots.items()} == channels


def value(material, role):
    slot = material.slots[role]
    return slot.image.pixels[0, 0, slot.channel] / slot.image.top


@pytest.mark.parametrize(
    ("body", "role", "expected"),
    [
        ("Ns 85\nmap_Ns grey.png", "roughness", 0.5),  # 90/255 of 85 is an exponent of 30
        ("map_Tr grey.png", "opacity", 165 / 255),
        ("map_Tr leaf.png", "opacity", 128 / 255),
        ("map_Kd -mm 0.2 2 grey.png", "base", 231 / 255),
        ("map_Pr -mm 1 -1 -imfchan g leaf.png", "roughness", 55 / 255),
        ("map_Pr -colorspace sRGB grey.png", "roughness", 0.102),
        ("map_Pr -imfchan l leaf.png", "roughness", 143 / 255),
        ("disp leaf.png", "height", 143 / 255),
    ],
)
def test_converted_texels(load, body, role, expected):
    material, warnings = load(body)
    assert value(material, role) == pytest.approx(expected, abs=0.003) and not warnings


def test_a_colour_map_may_be_linear(load):
    material, _ = load("map_Kd -colorspace linear grey.png\nmap_Ke -colorspace sRGB grey.png")
    assert material.slots["base"].image.is_linear and not material.slots["emission"].image.is_linear
    assert value(material, "base") == pytest.approx(90 / 255)


@pytest.mark.parametrize("title", ["# Blender 4.2.0 MTL File: 'None'", "#\xa0Blender MTL File: 'a.blend'"])
def test_blenders_dialect(load, title):
    head = f"{title}\nnewmtl m\n"
    material, warnings = load("Ns 250\nKa 0.3 0.3 0.3\nillum 3", head=head)
    assert (material.roughness, material.metalness, warnings) == (0.5, 0.3, [])
    material, warnings = load("Ns 250\nmap_Ns grey.png\nmap_refl grey.png", head=head)
    assert (material.roughness, material.metalness, warnings) == (1, 1, [])
    assert value(material, "roughness") == value(material, "metalness") == 90 / 255
    assert not load("refl -type sphere grey.png", head=head)[0].slots
    material, (warning,) = load("Tf 1 1 1", head=head)
    assert material.alpha_mode == "blend" and "nothing refracts" in warning


@pytest.mark.parametrize(
    ("body", "named"),
    [
        *(
            (f"{key} grey.png", f"{key} 'grey.png'")
            for key in ["map_Ks", "refl", "map_refl", "decal", "map_Ps", "map_Px"]
        ),
        *(
            (f"map_Kd {option} grey.png", option.split()[0])
            for option in [
                "-blendu off",
                "-blendv off",
                "-boost 2",
                "-cc on",
                "-t 0 1",
                "-texres 8",
                "-type sphere",
            ]
        ),
        ("map_Kd -imfchan g grey.png", "-imfchan"),
        ("map_d -imfchan z grey.png", "-imfchan"),
        ("map_Kd -colorspace ACEScg grey.png", "-colorspace"),
        ("norm -mm 0 2 blue.png", "-mm"),
        ("disp -mm -1 2 grey.png", "-mm"),
        ("map_Kd leaf.png\nmap_Kd grey.png", "leaf.png"),
        ("map_Pr leaf.png\nmap_Ns grey.png", "map_Ns"),
        ("map_d leaf.png\nmap_Tr grey.png", "map_Tr"),
        ("norm blue.png\nbump grey.png", "bump"),
        ("detail grey.png", "detail"),
        ("Kd spectral gold.rfl", "spectral"),
        ("d -halo 0.5", "-halo"),
        ("Tf 1 0 0", "Tf"),
        ("d 0.5\nillum 7\nNi 1.5", "refraction"),
        ("Pc 1", "Pc"),
        ("Ps 0.5", "Ps"),
        ("aniso 0.5", "aniso"),
        ("Ks 1,0 1,0 1,0", "line 2"),
    ],
)
def test_what_is_left_out_is_named(load, body, named):
    (warning,) = load(body)[1]
    assert "left out" in warning and named in warning.partition("a.mtl")[2]


def test_defaults_and_unused_materials_get_no_warning(load):
    numbers = "Ka 1 1 1\nTf 1 1 1\nNi 1.45\nillum 4\nPc 0\nPcr 0.03\nPs 0\naniso 0\nanisor 0\nsharpness 60\n"
    options = "-blendu on -blendv on -boost 0 -cc off -t 0 0 0 -texres 2 -mm 0 1 -bm 1 -imfchan l"
    assert not load(f"{numbers}map_aat on\nmap_Kd {options} grey.png\nnewmtl other\nPc 1\ndecal a.png")[1]


def test_a_library_cannot_ask_for_endless_warnings_or_copies(load, monkeypatch):
    assert len(load("".join(f"map_{i} a.png\n" for i in range(1000)))[1]) == 201
    monkeypatch.setattr(limits, "MODEL_PIXELS", 10)
    with pytest.raises(InputError, match="over the limit"):
        load("map_Kd -mm 0 2 grey.png\nmap_Ke -mm 0 3 grey.png\nmap_Tr grey.png\nmap_Ns grey.png")


def test_an_ambient_map_alone_is_the_colour(load):
    material, (warning,) = load("Kd 0 0 0\nmap_Ka tex/my wood.png")
    assert list(material.slots) == ["base"] and material.color == (1, 1, 1, 1) and "map_Ka" in warning


def test_with_no_usemtl_only_a_lone_material_is_taken(load):
    material, (warning,) = load("Kd 1 0 0", use="mtllib a.mtl\n")
    assert material.color == (1, 0, 0, 1) and "'m'" in warning
    material, (warning,) = load("Kd 1 0 0\nnewmtl n", use="mtllib a.mtl\n")
    assert material.color == (0.8, 0.8, 0.8, 1) and "none was chosen" in warning


def test_bm_multiplies_a_bump_maps_slope(load, tmp_path):
    def slope(option):
        load(f"bump {option} grey.png")
        return with_relief(load_obj(tmp_path / "a.obj", LoadLog())).meshes[0].material.bump_scale

    assert [slope(f"-bm {bm}") / slope("") for bm in (1, 2, 0, -0.5)] == [1, 2, 0, -0.5]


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
