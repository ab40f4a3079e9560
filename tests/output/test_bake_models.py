import base64
import io
import json
import shutil
import struct
import subprocess
import zipfile

import numpy as np
import PIL.Image
import pytest

from tests.loaders.gltf_builder import Builder
from viewer.analysis.audit.run import audit_scene
from viewer.errors import InputError
from viewer.images.color import decode_srgb
from viewer.images.image import Image
from viewer.loaders.images import decode_image
from viewer.loaders.log import LoadLog
from viewer.loaders.sources import load_source
from viewer.output.baking.gltf.png import png_bytes
from viewer.output.baking.models import bake_model

NOISE = np.random.default_rng(0).integers(0, 256, (256, 256, 3), np.uint8)
SQUARE = np.array([(0, 0), (1, 0), (1, 1), (0, 0), (1, 1), (0, 1)], np.float32)
VALIDATE = """
const data = new Uint8Array(require('fs').readFileSync(process.argv[1]));
require('gltf-validator').validateBytes(data).then(report => console.log(JSON.stringify(report.issues)));
"""


def encoded(pixels, kind="PNG"):
    file = io.BytesIO()
    PIL.Image.fromarray(pixels).save(file, kind)
    return file.getvalue()


def leaf():
    """Green, on transparent black."""
    y, x = np.mgrid[:256, :256]
    inside = (x // 16 + y // 16) % 2 == 0
    return (
        np.dstack([NOISE // 8 + np.array([60, 200, 40], np.uint8), np.full_like(x, 255, np.uint8)])
        * inside[..., None]
    )


class Model(Builder):
    def map(self, pixels, **fields):
        return self.texture({"bufferView": self.view(encoded(pixels)), "mimeType": "image/png"}, **fields)

    def quad(self, material, uv=SQUARE, mesh=0):
        positions = self.accessor(np.pad(SQUARE, ((0, 0), (0, 1))), min=[0, 0, 0], max=[1, 1, 0])
        attributes = {"POSITION": positions, "TEXCOORD_0": self.accessor(uv)}
        index = material if isinstance(material, int) else self.add("materials", material)
        meshes = self.json.setdefault("meshes", [])
        meshes += [{"primitives": []}] * (mesh == len(meshes))
        meshes[mesh]["primitives"].append({"attributes": attributes, "material": index})


def colored(info, **fields):
    return {"pbrMetallicRoughness": {"baseColorTexture": dict(info)}, **fields}


class Result:
    def __init__(self, source, name="out.glb"):
        self.path, self.warnings = source.with_name(name), []
        self.baked = bake_model(str(source), self.path, self.warnings.append)
        data = self.path.read_bytes()
        if name.endswith(".glb"):
            (length,) = struct.unpack_from("<I", data, 12)
            self.json, self.binary = json.loads(data[20 : 20 + length]), data[28 + length :]
        else:
            self.json = json.loads(data)
            self.binary = base64.b64decode(self.json["buffers"][0]["uri"].partition(",")[2])
        self.scene = load_source(str(self.path), LoadLog())
        self.fixed = {change.check for change in self.baked.changes}
        self.found = {each.check for _, findings in audit_scene(self.scene) for each in findings}

    def view(self, index):
        view = self.json["bufferViews"][index]
        return self.binary[view["byteOffset"] :][: view["byteLength"]]

    def image(self, info):
        return self.view(self.json["images"][self.json["textures"][info["index"]]["source"]]["bufferView"])

    def base(self, material=0):
        return self.image(self.json["materials"][material]["pbrMetallicRoughness"]["baseColorTexture"])


def pixels_of(data):
    return np.asarray(PIL.Image.open(io.BytesIO(data)))


def crowded_model():
    """A faulty leaf, whose texture and sampler have other users, among things that are never drawn."""
    model = Model()
    info = model.map(leaf(), sampler=model.add("samplers", {"minFilter": 9729, "wrapS": 33071}))
    model.quad(colored(info, alphaMode="BLEND", name="leaf", extras={"index": 0}))
    coat = {"KHR_materials_clearcoat": {"clearcoatTexture": dict(info)}}
    model.quad({"extensions": coat, "emissiveTexture": model.map(np.full((64, 64, 3), 9, np.uint8))})
    model.json["extensions"] = {"ACME_notes": {"data": model.view(b"precious"), "texture": 0}}
    model.json["extensionsUsed"] = ["ACME_notes", "KHR_materials_clearcoat"]
    sampler = {
        "input": model.accessor([0, 1], min=[0], max=[1]),
        "output": model.accessor([(0, 0, 0), (1, 2, 3)]),
    }
    channel = {"sampler": 0, "target": {"node": 0, "path": "translation"}}
    model.json["animations"] = [{"name": "slide", "samplers": [sampler], "channels": [channel]}]
    return model


@pytest.mark.parametrize("name", ["out.glb", "out.gltf"])
def test_repairs_leave_all_else_as_it_was(tmp_path, name):
    model = crowded_model()
    result = Result(model.write(tmp_path), name)
    assert {"halo", "no-mips", "solid-color"} <= result.fixed - result.found
    for key in ("animations", "accessors", "nodes", "meshes", "extensions", "extensionsUsed"):
        assert result.json[key] == model.json[key]
    for index, view in enumerate(model.json["bufferViews"]):
        assert result.view(index) == model.binary[view["byteOffset"] :][: view["byteLength"]]
    for table in ("samplers", "textures"):
        assert result.json[table][0] == model.json[table][0]
    assert result.json["materials"][0]["extras"] == {"index": 0}
    coat = result.json["materials"][1]["extensions"]["KHR_materials_clearcoat"]
    assert result.image(coat["clearcoatTexture"]) == encoded(leaf())
    assert result.scene.model.meshes[0].material.slots["base"].wrap == ("clamp", "repeat")
    new, seen = pixels_of(result.base()), leaf()[..., 3] > 0
    assert np.array_equal(new[seen], leaf()[seen])
    assert new[~seen, 1].min() > 150


def test_an_opaque_use_keeps_the_colour_under_transparent_texels(tmp_path):
    model = Model()
    info = model.map(leaf())
    model.quad(colored(info, alphaMode="BLEND"))
    model.quad(colored(info), mesh=1)
    result = Result(model.write(tmp_path))
    assert result.base(0) != encoded(leaf())
    assert result.base(1) == encoded(leaf())


def islands():
    pixels = np.zeros((256, 256, 3), np.uint8)
    pixels[19:83, 19:83] = 200 + NOISE[:64, :64] // 5
    pixels[147:211, 147:211] = NOISE[:64, :64] // 5 + np.array([0, 0, 200], np.uint8)
    model = Model()
    model.quad(colored(model.map(pixels)), (SQUARE * 64 + 19) / 256)
    return model, pixels


def test_texels_of_a_mesh_that_is_not_drawn_are_not_painted_over(tmp_path):
    model, pixels = islands()
    model.quad(0, (SQUARE * 64 + 147) / 256, mesh=1)
    result = Result(model.write(tmp_path))
    assert "bleeding" in result.fixed
    assert np.array_equal(pixels_of(result.base())[147:211, 147:211], pixels[147:211, 147:211])


def test_nothing_is_spread_where_an_animation_moves_the_texture(tmp_path):
    model, pixels = islands()
    pointer = "/materials/0/pbrMetallicRoughness/baseColorTexture/extensions/KHR_texture_transform/offset"
    target = {"path": "pointer", "extensions": {"KHR_animation_pointer": {"pointer": pointer}}}
    model.json["animations"] = [{"channels": [{"target": target}]}]
    result = Result(model.write(tmp_path))
    assert result.base() == encoded(pixels)
    assert "animation" in next(each.why for each in result.baked.unfixed if each.check == "bleeding")


def test_a_solid_texture_is_folded_as_colour_and_as_data(tmp_path):
    model = Model()
    info = model.map(np.tile(np.array([200, 100, 50], np.uint8), (64, 64, 1)))
    pbr = {"baseColorTexture": info, "metallicRoughnessTexture": info, "roughnessFactor": 0.5}
    model.quad({"pbrMetallicRoughness": pbr, "occlusionTexture": info})
    model.quad(colored(model.map(NOISE)))
    result = Result(model.write(tmp_path))
    material = result.scene.model.meshes[0].material
    assert material.color == pytest.approx([*decode_srgb(np.array([200, 100, 50]) / 255), 1], abs=1e-5)
    assert (material.roughness, material.metalness) == pytest.approx((50 / 255, 50 / 255), abs=1e-5)
    assert list(material.slots) == ["occlusion"]
    assert material.slots["occlusion"].image.pixels[..., 0].tolist() == [[200] * 4] * 4
    assert result.base(1) == encoded(NOISE)


def test_a_folded_image_leaves_the_file(tmp_path):
    model = Model()
    model.quad(colored(model.map(np.full((64, 64, 3), 9, np.uint8))))
    model.quad(colored(model.map(NOISE)))
    result = Result(model.write(tmp_path))
    assert len(result.json["images"]) == result.binary.count(b"\x89PNG") == 1
    assert result.base(1) == encoded(NOISE)


def test_green_is_flipped_only_where_the_image_is_a_normal_map(tmp_path):
    y, x = np.mgrid[:128, :128] * (2 * np.pi / 32)
    down, right = np.gradient(2 * np.sin(x) * np.sin(y))
    vectors = np.dstack([-right, -down, np.ones_like(x)])  # green runs down, as in DirectX
    pixels = np.rint(127.5 + 127.5 * vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)).astype(
        np.uint8
    )
    model = Model()
    info = model.map(pixels)
    model.quad(colored(info, normalTexture=info))
    result = Result(model.write(tmp_path))
    assert "normal-convention" in result.fixed - result.found
    flipped = pixels_of(result.image(result.json["materials"][0]["normalTexture"]))
    assert np.array_equal(flipped, pixels ^ np.array([0, 255, 0], np.uint8))
    assert result.base() == encoded(pixels)


def test_converted_maps_are_not_written_back(tmp_path):
    model = Model()
    sampler = model.add("samplers", {"minFilter": 9728})
    older = {
        "diffuseTexture": model.map(leaf(), sampler=sampler),
        "specularGlossinessTexture": model.map(NOISE),
    }
    model.quad({"alphaMode": "BLEND", "extensions": {"KHR_materials_pbrSpecularGlossiness": older}})
    result = Result(model.write(tmp_path))
    assert result.image(older["diffuseTexture"]) == encoded(leaf())
    assert result.json["samplers"] == [{"minFilter": 9986}]


def obj_model(folder):
    (folder / "wood.jpg").write_bytes(encoded(NOISE, "JPEG"))
    (folder / "grey.png").write_bytes(encoded(NOISE[..., 0]))
    (folder / "tilt.png").write_bytes(encoded(NOISE // 8 + np.array([112, 112, 224], np.uint8)))
    maps = "map_Kd -s 2 3 -o 0.25 0 wood.jpg\nmap_Pr grey.png\ndisp grey.png\nnorm tilt.png\n"
    (folder / "a.mtl").write_text(f"newmtl wood\n{maps}newmtl net\nmap_Kd wood.jpg\nmap_d grey.png\n")
    corners = "v 5000000 0 0\nv 5000001 0 0\nv 5000000 1 0\nvt 0 0\nvt 1 0\nvt 0 1\n"
    faces = "".join(f"usemtl {name}\nf 1/1 2/2 3/3\n" for name in ("wood", "net"))
    (folder / "a.obj").write_text(f"mtllib a.mtl\n{corners}{faces}")
    return folder / "a.obj"


def test_an_obj_keeps_its_place_and_its_maps(tmp_path):
    source = obj_model(tmp_path)
    before, result = load_source(str(source), LoadLog()).model, Result(source)
    wood, net = (mesh.material for mesh in result.scene.model.meshes)
    assert result.json["nodes"][0]["translation"] == before.origin.tolist() != [0, 0, 0]
    assert result.base() == (tmp_path / "wood.jpg").read_bytes()
    assert wood.slots["base"].transform == pytest.approx(before.meshes[0].material.slots["base"].transform)
    assert np.array_equal(wood.slots["roughness"].image.pixels[..., 1], NOISE[..., 0])
    assert np.array_equal(net.slots["base"].image.pixels[..., 3], NOISE[..., 0])
    assert any("height map" in warning for warning in result.warnings)


def test_a_gltf_in_a_zip_is_edited_too(tmp_path):
    model = crowded_model()
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.write(model.write(tmp_path), "in/a.glb")
    assert Result(tmp_path / "a.zip").json["animations"] == model.json["animations"]


@pytest.mark.parametrize("needed", ["source", "image"])
def test_what_the_source_needs_is_never_overwritten(tmp_path, needed):
    model = Model()
    (tmp_path / "odd.glb").write_bytes(encoded(NOISE))
    model.texture({"uri": "odd.glb"})
    model.quad({})
    source = model.write(tmp_path)
    output = source if needed == "source" else tmp_path / "odd.glb"
    before = output.read_bytes()
    with pytest.raises(InputError, match="made from this file"):
        bake_model(str(source), output)
    assert output.read_bytes() == before


def test_a_damaged_view_that_is_never_drawn_is_refused(tmp_path):
    model = crowded_model()
    model.add("bufferViews", {"buffer": 0, "byteOffset": 1 << 30, "byteLength": 4})
    with pytest.raises(InputError, match="ends at byte"):
        Result(model.write(tmp_path))
    assert not (tmp_path / "out.glb").exists()


@pytest.mark.parametrize("channels", [1, 2, 3, 4])
def test_sixteen_bits_are_kept(channels):
    pixels = np.random.default_rng(0).integers(0, 65536, (5, 7, channels), np.uint16)
    assert np.array_equal(decode_image(png_bytes(Image("a", pixels)), "a", LoadLog()).pixels, pixels)


def test_the_khronos_validator_finds_no_fault(tmp_path):
    probe = ["node", "-e", "require.resolve('gltf-validator')"]
    if not shutil.which("node") or subprocess.run(probe, capture_output=True, check=False).returncode:
        pytest.skip("needs node and its package gltf-validator")
    for source, name in ((crowded_model().write(tmp_path), "out.gltf"), (obj_model(tmp_path), "out.glb")):
        output = subprocess.check_output(["node", "-e", VALIDATE, Result(source, name).path])
        assert [each for each in json.loads(output)["messages"] if each["severity"] < 2] == []
