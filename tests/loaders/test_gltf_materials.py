"""glTF's material extensions, and the ends of their ranges."""

import io

import numpy as np
import PIL.Image
import pytest
from pytest import approx

import viewer
from tests.loaders.gltf_builder import Builder, png_bytes
from viewer.images.color import decode_srgb
from viewer.loaders.gltf import load_gltf
from viewer.loaders.log import LoadLog

NO_METAL = {"metallicFactor": 0}


@pytest.fixture
def file():
    return Builder()


@pytest.fixture
def log():
    return LoadLog()


@pytest.fixture
def read(file, log, tmp_path):
    """Keywords are KHR_materials_ extensions."""

    def read(fields=(), required=True, **extensions):
        named = {f"KHR_materials_{name}": value for name, value in extensions.items()}
        file.json["extensionsRequired"] = list(named) if required else []
        file.primitive()["material"] = file.add("materials", dict(fields, extensions=named))
        return load_gltf(file.write(tmp_path), log).meshes[-1].material

    return read


@pytest.fixture
def row(file):
    """A texture of one row of texels."""

    def row(*texels):
        content = io.BytesIO()
        PIL.Image.fromarray(np.uint8([texels])).save(content, "PNG")
        return file.texture({"bufferView": file.view(content.getvalue())})

    return row


def values(material, role):
    return material.slots[role].image.pixels[0] / 255


@pytest.mark.parametrize(("ior", "head_on"), [(1.5, 0.04), (1, 0), (0, 1), (3, 0.25), (-1, 1), (1e38, 1)])
def test_the_index_of_refraction_sets_the_reflectance(read, log, ior, head_on):
    assert read(ior={"ior": ior}).reflectance == approx([head_on] * 3)
    assert not log.warnings


def test_specular_tints_the_reflectance_up_to_one(read):
    material = read(ior={"ior": 3}, specular={"specularFactor": 0, "specularColorFactor": [0, 2, 9]})
    assert (material.specular, material.reflectance) == (0, (0, 0.5, 1))


def test_specular_maps_count_by_their_mean_and_are_named(read, row, log):
    use = row((255, 188, 0, 0), (255, 188, 0, 102))
    material = read(specular={"specularTexture": use, "specularColorTexture": use})
    assert (material.specular, *material.reflectance) == approx((0.2, 0.04, 0.02, 0), abs=2e-4)
    assert "specularTexture" in log.warnings[0]
    assert "specularColorTexture" in log.warnings[1]


@pytest.mark.parametrize(
    ("name", "fields"),
    [
        ("anisotropy", {"anisotropyStrength": 1}),
        ("clearcoat", {"clearcoatFactor": 1}),
        ("diffuse_transmission", {"diffuseTransmissionFactor": 1}),
        ("dispersion", {"dispersion": 1}),
        ("iridescence", {"iridescenceFactor": 1}),
        ("sheen", {"sheenColorFactor": [0, 0, 1]}),
        ("volume", {"thicknessFactor": 1}),
    ],
)
def test_a_layer_that_is_not_drawn_is_named_if_it_is_on(read, log, name, fields):
    read(required=False, **{name: {}})
    assert not log.warnings
    read(required=False, **{name: fields})
    assert f"KHR_materials_{name}" in log.warnings[0]


def test_unknown_extensions_are_named_wherever_a_texture_has_them(read, file, log):
    image = {"bufferView": file.view(png_bytes()), "extensions": {"ON_image": {}}}
    sampler = file.add("samplers", {"extensions": {"ON_sampler": {}}})
    use = file.texture(image, sampler=sampler, extensions={"ON_texture": {}}) | {"extensions": {"ON_use": {}}}
    read({"pbrMetallicRoughness": {"baseColorTexture": use, "extensions": {"ON_pbr": {}}}})
    named = {warning.split('"')[1] for warning in log.warnings}
    assert named == {"ON_image", "ON_sampler", "ON_texture", "ON_use", "ON_pbr"}


@pytest.mark.parametrize("name", ["KHR_texture_basisu", "EXT_texture_avif"])
@pytest.mark.parametrize(("content", "size"), [(png_bytes((4, 4)), (4, 4)), (b"damaged", (2, 1))])
def test_an_extension_s_image_comes_before_its_fallback(read, file, log, name, content, size):
    use = file.texture(extensions={name: {"source": file.add("images", {"bufferView": file.view(content)})}})
    assert read({"emissiveTexture": use}).slots["emission"].image.size == size
    assert bool(log.warnings) == (content == b"damaged")


def test_plain_specular_keeps_the_diffuse_texture_and_wins_over_the_fallback(read, row, log):
    older = {"diffuseTexture": row((200, 10, 0)), "specularFactor": [0.04] * 3, "glossinessFactor": 0.3}
    material = read({"pbrMetallicRoughness": {"roughnessFactor": 0.1}}, pbrSpecularGlossiness=older)
    assert (material.roughness, material.metalness, *material.color) == approx((0.7, 0, 1, 1, 1, 1))
    assert material.slots["base"].image.format == "PNG"
    assert "converted" in log.warnings[0]


def test_no_specular_is_matte(read):
    assert read(pbrSpecularGlossiness={"specularFactor": [0, 0, 0]}).specular == 0


@pytest.mark.parametrize("metal", [0.7, 1])
def test_conversion_finds_the_metal_that_the_factors_came_from(read, metal):
    color = np.array([0.9, 0.6, 0.2])
    specular = 0.04 + (color - 0.04) * metal
    diffuse = color * (1 - metal) * 0.96 / (1 - specular.max())
    older = {"diffuseFactor": [*diffuse, 0.5], "specularFactor": list(specular)}
    material = read(pbrSpecularGlossiness=older)
    assert (*material.color, material.metalness, material.roughness) == approx(
        (*color, 0.5, metal, 0), abs=1e-4
    )


def test_maps_of_two_sizes_are_converted_texel_by_texel(read, row):
    diffuse = row((200, 0, 0, 255), (0, 200, 0, 51), (0, 0, 0, 255), (0, 0, 0, 255))
    packed = row((56, 56, 56, 51), (255, 200, 80, 255))
    older = {"diffuseTexture": diffuse, "specularGlossinessTexture": packed, "glossinessFactor": 0.5}
    material = read(pbrSpecularGlossiness=older)
    expected = [(200, 0, 0, 255), (0, 200, 0, 51), (255, 200, 80, 255), (255, 200, 80, 255)]
    assert values(material, "base") * 255 == approx(np.array(expected), abs=1)
    assert material.metalness * values(material, "metalness")[:, 0] == approx([0, 0, 1, 1], abs=0.01)
    assert material.roughness * values(material, "roughness")[:, 0] == approx([0.9, 0.5], abs=0.01)


def test_a_specular_map_that_lies_elsewhere_counts_by_its_mean(read, row, log):
    packed = row((0, 0, 0), (150, 150, 150)) | {"extensions": {"KHR_texture_transform": {"scale": [2, 2]}}}
    older = {"diffuseTexture": row((9, 9, 9)), "specularGlossinessTexture": packed}
    assert read(pbrSpecularGlossiness=older).reflectance == approx([decode_srgb(150 / 255) / 2] * 3)
    assert "its mean" in log.warnings[1]


def test_every_tile_of_a_udim_set_is_converted(file, tmp_path):
    for number, color in ((1001, "red"), (1002, "blue")):
        PIL.Image.new("RGB", (2, 2), color).save(tmp_path / f"shine.{number}.png")
    older = {"specularGlossinessTexture": file.texture({"uri": "shine.<UDIM>.png"})}
    material = file.add("materials", {"extensions": {"KHR_materials_pbrSpecularGlossiness": older}})
    file.primitive()["material"] = material
    (mesh,) = load_gltf(file.write(tmp_path), LoadLog()).meshes
    tiles = mesh.material.slots["base"].image.tiles
    assert [tiles[u, 0].pixels[0, 0].tolist() for u in (0, 1)] == [[255, 0, 0], [0, 0, 255]]


def test_glass_shows_what_is_behind_it(file, tmp_path):
    red = {"pbrMetallicRoughness": NO_METAL | {"baseColorFactor": [1, 0, 0, 1]}}
    glass = {"KHR_materials_transmission": {"transmissionFactor": 1}}
    for z, material in enumerate([red, {"pbrMetallicRoughness": NO_METAL, "extensions": glass}]):
        file.primitive([[-9, -9, z], [9, -9, z], [0, 9, z]])["material"] = file.add("materials", material)
    with pytest.warns(viewer.TexelscopeWarning, match="nothing refracts"):
        picture = viewer.render(
            file.write(tmp_path), size=(4, 4), view="unlit", eye=(0, 0, 5), target=(0, 0, 0)
        )
    assert picture[2, 2] == approx([1, 0.08, 0.08, 1], abs=0.01)


def test_no_transmission_and_metal_stay_opaque(read):
    assert read({"pbrMetallicRoughness": NO_METAL}, transmission={}).alpha_mode == "opaque"
    assert read(transmission={"transmissionFactor": 1}).alpha_mode == "opaque"


def test_transmission_follows_its_map_and_stops_at_metal(read, row):
    pbr = {"metallicRoughnessTexture": row((0, 0, 0), (0, 0, 0), (0, 0, 255))}
    glass = {"transmissionFactor": 1, "transmissionTexture": row((0, 255, 0), (255, 0, 0), (255, 0, 0))}
    material = read({"pbrMetallicRoughness": pbr}, transmission=glass)
    assert values(material, "opacity")[:, 0] == approx([1, 0.08, 1], abs=0.01)


@pytest.mark.parametrize(("mode", "covered"), [("OPAQUE", [1, 1]), ("MASK", [0, 1]), ("BLEND", [0.16, 0.64])])
def test_glass_keeps_the_coverage_of_its_alpha_mode(read, row, mode, covered):
    pbr = NO_METAL | {
        "baseColorTexture": row((9, 9, 9, 51), (9, 9, 9, 204)),
        "baseColorFactor": [1, 1, 1, 0.8],
    }
    material = read({"pbrMetallicRoughness": pbr, "alphaMode": mode}, transmission={"transmissionFactor": 1})
    assert material.color[3] * values(material, "base")[:, 3] == approx(0.08 * np.array(covered))


@pytest.mark.parametrize(
    ("fields", "alpha", "shown"),
    [
        ({"alphaMode": "OPAQUE"}, 0, 1),
        ({"alphaMode": "MASK", "alphaCutoff": 0}, 0, 1),
        ({"alphaMode": "MASK", "alphaCutoff": 1}, 1, 1),
        ({"alphaMode": "MASK", "alphaCutoff": 1.1}, 1, 0),
        ({"alphaMode": "BLEND"}, 0, 0),
    ],
)
def test_the_ends_of_alpha(file, row, tmp_path, fields, alpha, shown):
    pbr = {"baseColorFactor": [1, 1, 1, alpha], "baseColorTexture": row((255, 0, 0, 255 * alpha))}
    material = file.add("materials", fields | {"pbrMetallicRoughness": pbr})
    file.primitive([[-9, -9, 0], [9, -9, 0], [0, 9, 0]])["material"] = material
    picture = viewer.render(file.write(tmp_path), size=(4, 4), view="unlit", eye=(0, 0, 5), target=(0, 0, 0))
    assert picture[2, 2] == approx([shown, 0, 0, shown], abs=1e-3)
