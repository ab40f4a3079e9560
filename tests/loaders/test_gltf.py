import contextlib
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from tests.loaders.gltf_builder import CODES, CORNERS, TYPES, Builder, data_uri, png_bytes
from viewer.errors import InputError
from viewer.loaders.gltf import load_gltf
from viewer.loaders.log import LoadLog
from viewer.loaders.lookup import placeholder
from viewer.scene.camera import rotate

HALF = math.sqrt(0.5)
UP = [[0, 0, 1]] * 3


@pytest.fixture
def file():
    return Builder()


@pytest.fixture
def log():
    return LoadLog()


@pytest.fixture
def meshes(file, log, tmp_path):
    return lambda: load_gltf(file.write(tmp_path), log).meshes


def corners(mesh):
    return mesh.positions[mesh.triangles]


def facing(mesh):
    a, b, c = corners(mesh).swapaxes(0, 1)
    return np.cross(b - a, c - a)


@given(
    seed=st.integers(0, 1 << 32),
    container=st.sampled_from(["glb", "embedded", "separate"]),
    index_type=st.sampled_from([None, "uint8", "uint16", "uint32"]),
    position_type=st.sampled_from(["float32", "int8", "int16"]),
    uv_type=st.sampled_from(["float32", "uint8", "uint16", "int8", "int16"]),
    pieces=st.integers(1, 3),
)
def test_a_random_mesh_in_a_random_layout_reads_back(
    tmp_path_factory, seed, container, index_type, position_type, uv_type, pieces
):
    random, file = np.random.default_rng(seed), Builder()

    def stored(values, dtype, **fields):
        sparse = np.flatnonzero(random.random(len(values)) < random.choice([0, 0.4]))
        gap, offset = (4 * random.integers(0, 3, 2)).tolist()
        return file.accessor(values, dtype, gap=gap, offset=offset, sparse=sparse, **fields)

    # No three points of a parabola are in line, so no triangle is dropped.
    x = random.permutation(21)[: random.integers(3, 22)] - 10
    points = np.column_stack([x, x * x, random.integers(-100, 100, len(x))])
    uvs = random.integers(0, 128, (len(x), 2))
    triangles = np.array([random.permutation(len(x))[:3] for _ in range(random.integers(3, 12))])
    whole = uv_type != "float32"
    shared = stored(points, position_type), stored(uvs, uv_type, normalized=whole)
    for piece in np.array_split(triangles, pieces):
        order = piece.ravel()
        if index_type:
            file.primitive(shared[0], TEXCOORD_0=shared[1])["indices"] = file.accessor(order, index_type)
        else:
            own_uvs = stored(uvs[order], uv_type, normalized=whole)
            file.primitive(stored(points[order], position_type), TEXCOORD_0=own_uvs)
    scale, shift = random.uniform(0.5, 2, 3), random.uniform(-9, 9, 3)
    file.json["nodes"][0] |= {"scale": scale.tolist(), "translation": shift.tolist()}

    log = LoadLog()
    (mesh,) = load_gltf(file.write(tmp_path_factory.mktemp("gltf"), container), log).meshes
    assert_allclose(corners(mesh), points[triangles] * scale + shift, atol=1e-4)
    assert_allclose(
        mesh.uvs[0][mesh.triangles], uvs[triangles] / (np.iinfo(uv_type).max if whole else 1), 1e-6
    )
    assert not log.warnings and log.fraction == 1


@given(seed=st.integers(0, 1 << 32), mode=st.sampled_from([4, 5, 6]), depth=st.integers(1, 4))
def test_random_interleaved_vertices_under_random_nodes_read_back(tmp_path_factory, seed, mode, depth):
    random, file, count = np.random.default_rng(seed), Builder(), 9
    widths = {"POSITION": 3, "NORMAL": 3, "TEXCOORD_0": 2, "TEXCOORD_1": 2, "COLOR_0": 4}
    types = {name: str(random.choice(["float32", "int16", "uint16", "uint8"])) for name in widths}
    types["POSITION"] = str(random.choice(["float32", "int16"]))
    rows = np.zeros(count, [(name, types[name], 4) for name in random.permutation(list(widths)).tolist()])
    values = {}
    for name, width in widths.items():
        largest = 1 if types[name] == "float32" else np.iinfo(types[name]).max
        rows[name] = random.uniform(0.1, 1, (count, 4)) * largest
        values[name] = rows[name][:, :width] / largest
        shape = {"componentType": CODES[types[name]], "type": TYPES[width], "normalized": largest > 1}
        file.add(
            "accessors", {"bufferView": 0, "byteOffset": rows.dtype.fields[name][1], "count": count} | shape
        )
    file.view(rows.tobytes(), byteStride=rows.itemsize)
    order = random.permutation(count)
    record = file.primitive(0, **{name: at for at, name in enumerate(widths) if at})
    record |= {"mode": mode, "indices": file.accessor(order, "uint8")}

    world, file.json["nodes"] = np.eye(4), []
    for level in range(depth):
        axis, angle = random.normal(size=3), random.uniform(-3, 3)
        axis /= np.linalg.norm(axis)
        scale, local = random.uniform(0.5, 2, 3) * random.choice([-1, 1], 3), np.eye(4)
        local[:3, :3] = np.transpose([rotate(each, axis, angle) for each in np.diag(scale)])
        local[:3, 3] = random.normal(size=3)
        turn = [*axis * math.sin(angle / 2), math.cos(angle / 2)]
        parts = {"translation": local[:3, 3].tolist(), "rotation": turn, "scale": scale.tolist()}
        node = parts if random.random() < 0.5 else {"matrix": local.T.ravel().tolist()}
        file.add("nodes", node | ({"children": [level + 1]} if level + 1 < depth else {"mesh": 0}))
        world = world @ local

    # The specification's three formulas.
    formulas = {
        4: [(3 * i, 3 * i + 1, 3 * i + 2) for i in range(count // 3)],
        5: [(i, i + 1 + i % 2, i + 2 - i % 2) for i in range(count - 2)],
        6: [(i + 1, i + 2, 0) for i in range(count - 2)],
    }
    triangles = order[formulas[mode]][:, [0, 2, 1] if np.linalg.det(world) < 0 else [0, 1, 2]]
    normals = values["NORMAL"] @ np.linalg.inv(world[:3, :3])
    (mesh,) = load_gltf(file.write(tmp_path_factory.mktemp("gltf")), LoadLog()).meshes
    for read, written in [
        (mesh.positions, values["POSITION"] @ world[:3, :3].T + world[:3, 3]),
        (mesh.normals, normals / np.linalg.norm(normals, axis=1, keepdims=True)),
        (mesh.uvs[0], values["TEXCOORD_0"]),
        (mesh.uvs[1], values["TEXCOORD_1"]),
        (mesh.colors, values["COLOR_0"]),
    ]:
        assert_allclose(read[mesh.triangles], written[triangles], atol=1e-4)


def test_quantised_values_reach_minus_one_and_no_further(file, meshes, log):
    file.json["extensionsRequired"] = ["KHR_mesh_quantization"]
    points = file.accessor([[-128, 0, 0], [127, -127, 0], [0, 127, 0]], "int8", gap=1, normalized=True)
    file.primitive(points, TEXCOORD_0=file.accessor([[300, 2]] * 3, "uint16"))
    (mesh,) = meshes()
    assert corners(mesh).tolist() == [[[-1, 0, 0], [1, -1, 0], [0, 1, 0]]]
    assert mesh.uvs[0][0].tolist() == [300, 2] and not log.warnings


def test_a_sparse_accessor_with_no_view_starts_from_zeros(file, meshes):
    file.primitive(file.accessor(CORNERS, sparse=[1, 2]), TEXCOORD_0=[[0, 0]] * 3)
    del file.json["accessors"][0]["bufferView"]
    assert corners(meshes()[0]).tolist() == [CORNERS]


def test_without_normals_faces_are_flat_and_tangents_are_ignored(file, meshes):
    record = file.primitive([*CORNERS, [0, 0, 1]], TANGENT=[[1, 0, 0, 1]] * 4)
    record["indices"] = file.accessor([0, 1, 2, 0, 2, 3], "uint8")
    (mesh,) = meshes()
    assert mesh.normals[mesh.triangles].tolist() == [UP, [[1, 0, 0]] * 3] and mesh.tangents is None


def test_vertex_colours_are_clamped_after_morphing(file, meshes):
    file.primitive(COLOR_0=[[0.5] * 3] * 3)["targets"] = [{"COLOR_0": file.accessor([[1, -1, 0.25]] * 3)}]
    file.json["meshes"][0]["weights"] = [1]
    assert meshes()[0].colors[0].tolist() == [1, 0, 0.75, 1]


def test_triangles_that_are_not_finite_are_dropped_with_a_warning(file, meshes, log):
    file.primitive([*CORNERS, [0, 0, math.nan], *CORNERS[1:]])
    assert corners(meshes()[0]).tolist() == [CORNERS]
    assert "dropped" in log.warnings[0]


@pytest.mark.parametrize(("content", "size"), [(png_bytes((3, 3), "WEBP"), (3, 3)), (b"junk", (2, 1))])
def test_webp_comes_before_its_fallback(file, meshes, content, size):
    file.json["extensionsRequired"] = ["EXT_texture_webp"]
    webp = {"source": file.add("images", {"bufferView": file.view(content)})}
    use = file.texture(extensions={"EXT_texture_webp": webp})
    file.primitive()["material"] = file.add("materials", {"normalTexture": use})
    assert meshes()[0].material.slots["normal"].image.size == size


def test_emission_stays_finite_in_float32(file, meshes):
    boost = {"KHR_materials_emissive_strength": {"emissiveStrength": 3e38}}
    file.primitive()["material"] = file.add("materials", {"emissiveFactor": [2, 1, 0], "extensions": boost})
    assert 1e6 < max(meshes()[0].material.emission) < float(np.finfo("f4").max)


def test_required_lights_are_passed_over_by_name(file, meshes, log):
    file.primitive()
    file.json["extensionsRequired"] = ["KHR_lights_punctual"]
    assert corners(meshes()[0]).tolist() == [CORNERS]
    assert "ignored KHR_lights_punctual" in log.warnings[0]
    file.json["extensionsRequired"].append("ACME_holograms")
    with pytest.raises(InputError, match='requires "ACME_holograms", which'):
        meshes()


@pytest.mark.parametrize(
    ("mode", "points"),
    [(5, [[0, 1], [0, 0], [1, 1], [1, 0], [2, 1]]), (6, [[0, 0], [1, 0], [1, 1], [0, 1], [-1, 1]])],
)
def test_strips_and_fans_face_one_way(file, meshes, mode, points):
    file.primitive(np.pad(points, ((0, 0), (0, 1))))["mode"] = mode
    assert facing(meshes()[0]).tolist() == UP


def test_parents_apply_after_children(file, meshes):
    file.primitive()
    shift = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 1, 0, 0, 1]
    parent = {"children": [1], "translation": [0, 0, 5], "rotation": [0, 0, HALF, HALF], "scale": [2, 3, 1]}
    file.json["nodes"] = [parent, {"mesh": 0, "matrix": shift}]
    assert_allclose(corners(meshes()[0])[0], [[0, 2, 5], [0, 4, 5], [-3, 2, 5]], atol=1e-6)


def test_a_mirrored_instance_keeps_its_front_and_flips_its_tangents(file, meshes):
    file.primitive(NORMAL=[[HALF, 0, HALF]] * 3, TANGENT=[[HALF, 0, -HALF, 1]] * 3)
    file.json["nodes"] = [{"mesh": 0, "children": [1]}, {"mesh": 0, "scale": [-2, 1, 1]}]
    (mesh,) = meshes()
    assert facing(mesh).tolist() == [[0, 0, 1], [0, 0, 2]]
    assert_allclose(mesh.normals[3], np.array([-1, 0, 2]) / math.sqrt(5), atol=1e-6)
    assert_allclose(mesh.tangents[3], [-2 / math.sqrt(5), 0, -1 / math.sqrt(5), -1], atol=1e-6)
    assert mesh.tangents[0, 3] == 1


@pytest.mark.parametrize("total", [1, 0.5], ids=["weights sum to 1", "weights fall short"])
def test_joints_place_a_skinned_mesh_and_its_node_does_not(file, meshes, total):
    joints = file.accessor([[0, 1, 0, 0]] * 3, "uint8")
    weights = total * np.array([[1, 0, 0, 0], [0.5, 0.5, 0, 0], [0, 1, 0, 0]])
    file.primitive(JOINTS_0=joints, WEIGHTS_0=weights, NORMAL=UP)
    inverses = np.tile(np.eye(4).ravel(), (2, 1))
    inverses[1, 14] = -1
    file.add("skins", {"joints": [1, 2], "inverseBindMatrices": file.accessor(inverses)})
    file.json["nodes"] = [{"mesh": 0, "skin": 0, "scale": [9, 9, 9]}, {}, {"translation": [0, 0, 5]}]
    file.json["scenes"][0]["nodes"] = [0, 1, 2]
    assert corners(meshes()[0]).tolist() == [[[0, 0, 0], [1, 0, 2], [0, 1, 4]]]


def test_an_empty_material_has_the_specifications_defaults(file, meshes):
    file.primitive()["material"] = file.add("materials", {})
    found = meshes()[0].material
    assert (found.color, found.roughness, found.metalness, found.emission) == ((1, 1, 1, 1), 1, 1, (0, 0, 0))
    assert (found.alpha_mode, found.alpha_cutoff, found.double_sided) == ("opaque", 0.5, False)
    assert (found.normal_scale, found.occlusion_strength) == (1, 1)


@pytest.mark.parametrize(
    ("code", "name"),
    [
        (0x2600, "nearest"),
        (0x2601, "linear"),
        (0x2700, "nearest-mipmap-nearest"),
        (0x2701, "linear-mipmap-nearest"),
        (0x2702, "nearest-mipmap-linear"),
        (0x2703, "linear-mipmap-linear"),
    ],
)
def test_a_samplers_filters_are_opengls_constants(file, meshes, code, name):
    texture = file.texture(sampler=file.add("samplers", {"minFilter": code, "magFilter": 0x2600}))
    file.primitive()["material"] = file.add("materials", {"emissiveTexture": texture})
    slot = meshes()[0].material.slots["emission"]
    assert (slot.min_filter, slot.mag_filter) == (name, "nearest")


def test_morphs_take_the_nodes_weights_or_else_the_meshs(file, meshes):
    file.primitive()["targets"] = [{"POSITION": file.accessor(UP)}]
    file.json["meshes"][0]["weights"] = [0.25]
    file.json["nodes"] = [{"mesh": 0, "children": [1]}, {"mesh": 0, "weights": [1]}]
    assert corners(meshes()[0])[..., 2].tolist() == [[0.25] * 3, [1] * 3]


def test_primitives_merge_by_material_and_attributes(file, meshes):
    file.add("materials", {})
    file.primitive()
    file.primitive()
    file.primitive()["material"] = 0
    file.primitive(COLOR_0=file.accessor([[255, 0, 51]] * 3, "uint8", normalized=True))
    file.primitive(COLOR_0=[[0, 1, 0, 0.5]] * 3)
    plain, other, colored = meshes()
    assert [len(mesh.triangles) for mesh in (plain, other, colored)] == [2, 1, 2]
    assert_allclose(colored.colors[[0, 3]], [[1, 0, 0.2, 1], [0, 1, 0, 0.5]], 1e-6)


def test_only_the_default_scene_is_shown_and_without_scenes_everything(file, meshes):
    file.primitive()
    file.json["nodes"].append({"mesh": 0, "translation": [0, 0, 7]})
    file.json["scene"] = file.add("scenes", {"nodes": [1]})
    assert corners(meshes()[0])[:, 0, 2].tolist() == [7]
    del file.json["scene"], file.json["scenes"]
    assert corners(meshes()[0])[:, 0, 2].tolist() == [0, 7]


def test_every_slot_and_factor(file, meshes):
    sampler = file.add("samplers", {"wrapS": 33071, "wrapT": 33648, "minFilter": 9986, "magFilter": 9728})
    use = file.texture(sampler=sampler)
    mapping = {"offset": [5, 6], "rotation": math.pi / 2, "scale": [2, 3], "texCoord": 1}
    pbr = {"baseColorTexture": use | {"extensions": {"KHR_texture_transform": mapping}}}
    pbr |= {"metallicRoughnessTexture": use, "baseColorFactor": [1, 0.5, 0, 0.25], "roughnessFactor": 0.5}
    record = {"pbrMetallicRoughness": pbr, "alphaMode": "MASK", "alphaCutoff": 0.75}
    record |= {"normalTexture": use | {"scale": 2}, "occlusionTexture": use | {"strength": 0.5}}
    record |= {"emissiveTexture": use, "emissiveFactor": [1, 0.5, 0]}
    record["extensions"] = {
        "KHR_materials_unlit": {},
        "KHR_materials_emissive_strength": {"emissiveStrength": 4},
    }
    file.primitive(TEXCOORD_1=[[7, 8]] * 3)["material"] = file.add("materials", record)
    (mesh,) = meshes()
    material, base = mesh.material, mesh.material.slots["base"]
    channels = {role: slot.channel for role, slot in material.slots.items()}
    assert channels == {"base": 0, "emission": 0, "normal": 0, "roughness": 1, "metalness": 2, "occlusion": 0}
    assert len({slot.image for slot in material.slots.values()}) == 1
    assert (base.wrap, base.min_filter) == (("clamp", "mirror"), "nearest-mipmap-linear")
    assert base.mag_filter == "nearest"
    assert_allclose(base.transform, (0, 3, 5, -2, 0, 6), atol=1e-9)
    assert mesh.uvs[base.uv_set][0].tolist() == [7, 8]
    assert (material.color, material.roughness, material.metalness) == ((1, 0.5, 0, 0.25), 0.5, 1)
    assert (material.emission, material.normal_scale, material.occlusion_strength) == ((4, 2, 0), 2, 0.5)
    assert (material.alpha_mode, material.alpha_cutoff, material.unlit) == ("mask", 0.75, True)


@pytest.mark.parametrize(("wanted", "uv", "warns"), [(3, [7, 8], False), (1, [0, 0], True)])
def test_a_slots_uv_set_always_exists(file, meshes, log, wanted, uv, warns):
    material = file.add("materials", {"normalTexture": file.texture() | {"texCoord": wanted}})
    file.primitive(TEXCOORD_3=[[7, 8]] * 3)["material"] = material
    (mesh,) = meshes()
    assert mesh.uvs[mesh.material.slots["normal"].uv_set][0].tolist() == uv
    assert bool(log.warnings) == warns


@pytest.mark.parametrize(
    "uri", ["art%2Fcaf%C3%A9%201.png", "art/café 1.png", "5%20.png", data_uri(png_bytes())]
)
def test_image_uris(file, meshes, tmp_path, uri):
    (tmp_path / "art").mkdir()
    for name in ("art/café 1.png", "5%20.png"):
        (tmp_path / name).write_bytes(png_bytes())
    file.primitive()["material"] = file.add("materials", {"normalTexture": file.texture({"uri": uri})})
    assert meshes()[0].material.slots["normal"].image.size == (2, 1)


def test_missing_images_leave_a_placeholder_in_the_base_slot_only(file, meshes, log):
    record = {"pbrMetallicRoughness": {"baseColorTexture": file.texture({"uri": "gone.png"})}}
    record |= {"emissiveTexture": file.texture({"uri": data_uri(b"junk")}), "emissiveFactor": [1, 1, 1]}
    file.primitive()["material"] = file.add("materials", record)
    material = meshes()[0].material
    assert {role: slot.image for role, slot in material.slots.items()} == {"base": placeholder()}
    assert material.emission == (0, 0, 0)
    assert "images[1]" in log.warnings[0] and "gone.png" in log.warnings[1]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_text_encodings(file, log, tmp_path, encoding):
    file.primitive()["material"] = file.add("materials", {"name": "NAME"})
    path = file.write(tmp_path, "embedded")
    path.write_text(path.read_text().replace("NAME", "café"), encoding)
    assert load_gltf(path, log).meshes[0].material.name == "café"
    assert any("not UTF-8" in warning for warning in log.warnings) == (encoding == "cp1252")


def chain(length, width):
    return [{"children": [index + 1] * width} for index in range(length)] + [{"mesh": 0}]


@pytest.mark.parametrize(
    ("place", "value", "cause"),
    [
        (["extensionsRequired"], ["ACME_holograms"], "requires .ACME_holograms"),
        (["asset", "version"], "1.0", 'version "1.0" is not supported'),
        (["nodes", 0, "children"], [0], "cycle"),
        (["nodes"], chain(5000, 1), "deeper than the limit"),
        (["nodes"], chain(60, 2), "node instances"),
        (["nodes", 0, "mesh"], 4, r"nodes\[0\].mesh refers to meshes\[4\]"),
        (["nodes", 0, "mesh"], -1, "whole number"),
        (["nodes", 0, "scale"], [1, math.nan, 1], "finite"),
        (["nodes"], {"a": 1}, "nodes should be a list"),
        (["accessors", 0, "count"], 10**12, r"accessors\[0\] needs"),
        (["accessors", 0], {"count": 10**7, "type": "VEC3", "componentType": 5126}, "values for"),
        (["accessors", 2], {"count": 10**7, "type": "SCALAR", "componentType": 5125}, "no buffer view"),
        (["accessors", 1, "count"], 2, "2 values for 3 vertices"),
        (["accessors", 2, "bufferView"], 1, "holds the index"),
        (["bufferViews", 0, "byteLength"], 10**9, "ends at byte"),
        (["bufferViews", 0, "byteStride"], 4, "byteStride"),
        (["buffers"], [{"byteLength": 10**12}], "truncated"),
        (["buffers"], [{"byteLength": 9, "uri": "gone.bin"}], "cannot find 'gone.bin'"),
        (["buffers"], [{"byteLength": 9, "uri": "https://example.invalid/a.bin"}], "not a local file"),
        (["buffers"], [{"byteLength": 9, "uri": "data:;base64,*"}], "base64"),
        (["meshes", 0, "primitives", 0, "mode"], 1, "no triangles"),
    ],
)
def test_faults_get_one_line(file, meshes, place, value, cause):
    record = file.primitive()
    record["indices"] = file.accessor([0, 1, 2], "uint32")
    owner = file.json
    for key in place[:-1]:
        owner = owner[key]
    owner[place[-1]] = value
    with pytest.raises(InputError, match=rf"model\.gltf: .*{cause}[^\n]*$"):
        meshes()


def test_instanced_triangles_count_against_the_limit(file, meshes):
    file.primitive(CORNERS * 3000)
    file.json["nodes"] = chain(13, 2)
    with pytest.raises(InputError, match="limit of 20,000,000 triangles"):
        meshes()


def test_truncated_and_deeply_nested_files(file, log, tmp_path):
    file.primitive()
    for container in ("glb", "embedded"):
        path = file.write(tmp_path, container)
        whole = path.read_bytes()
        for length in (10, 100, len(whole) - 5):
            path.write_bytes(whole[:length])
            with pytest.raises(InputError, match="truncated"):
                load_gltf(path, log)
    path.write_text("[" * 1_000_000)
    with pytest.raises(InputError, match="nested too deeply"):
        load_gltf(path, log)


@pytest.mark.filterwarnings("error")
def test_no_wrong_value_anywhere_gives_a_traceback(file, meshes):
    use = file.texture(sampler=file.add("samplers", {"wrapS": 33071})) | {"texCoord": 0}
    record = file.primitive(NORMAL=file.accessor(UP, gap=4, sparse=[1]))
    record |= {"indices": file.accessor([0, 1, 2], "uint8"), "mode": 5, "targets": [{"POSITION": 0}]}
    record["material"] = file.add("materials", {"name": "a", "normalTexture": use, "alphaMode": "MASK"})
    file.json["nodes"][0] |= {"scale": [1, 2, 3], "weights": [1], "children": []}

    def spoil(owner):
        for key, value in list(owner.items() if isinstance(owner, dict) else enumerate(owner)):
            for wrong in (None, 0, 10**15, 1e38, "x", [[]], {}):
                owner[key] = wrong
                with contextlib.suppress(InputError):
                    meshes()
            owner[key] = value
            if isinstance(value, dict | list):
                spoil(value)

    spoil(file.json)


def test_public_models_open_with_all_their_textures(data):
    paths = [*data.rglob("*.gltf"), *data.rglob("*.glb")]
    assert len(paths) > 40
    for path in paths:
        log = LoadLog()
        for mesh in load_gltf(path, log).meshes:
            assert all(slot.uv_set < len(mesh.uvs) for slot in mesh.material.slots.values()), path
        assert all("box-projected" in warning or "dropped" in warning for warning in log.warnings), path


def test_public_town_has_both_webp_textures(data, log):
    model = load_gltf(data / "godot-truck-town/model/town_model.gltf", log)
    names = {slot.image.name for mesh in model.meshes for slot in mesh.material.slots.values()}
    assert names == {"grass_lossy.webp", "cement_lossy.webp"}
    assert len(model.meshes) == 9


def test_public_normalised_uvs_match_the_floats(data, log):
    paths = sorted((data / "gltf-asset-generator/Mesh_PrimitiveAttribute").glob("*.gltf"))
    floats, *integers = (load_gltf(path, log).meshes[0].uvs[0] for path in paths)
    assert_allclose(integers, [floats, floats], atol=1 / 255)


def test_public_rotated_arrow_points_at_the_green_mark(data, log):
    model = load_gltf(data / "khronos/TextureTransformTest/TextureTransformTest.gltf", log)
    named = {mesh.material.name: mesh for mesh in model.meshes}
    quad, mark = named["Rotation"], named["Correct"].positions[:6].mean(axis=0)
    uv = (mark[0] - quad.positions[:, 0].min(), quad.positions[:, 1].max() - mark[1], 1)
    u, v = np.reshape(quad.material.slots["base"].transform, (2, 3)) @ uv
    assert u == pytest.approx(v, abs=0.03)  # the arrow runs along the image's diagonal
