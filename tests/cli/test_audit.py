"""`audit` as a command. Each check has tests of its own."""

import io
import json
import subprocess
import sys
import zlib
from dataclasses import asdict
from types import SimpleNamespace

import numpy as np
import PIL.Image
import PIL.PngImagePlugin
import pytest

import viewer
from tests.loaders.gltf_builder import Builder
from tests.samples import noise
from viewer import limits
from viewer.analysis.audit import run
from viewer.analysis.audit.memory import memory_of
from viewer.analysis.audit.records import Finding, Proof
from viewer.analysis.audit.roles import guess_role
from viewer.images.image import Image
from viewer.loaders.log import LoadLog
from viewer.loaders.sources import load_source


@pytest.fixture
def graded(monkeypatch):
    """In place of the checks: one that finds the severity in a texture's name, and a quiet one."""

    def find(texture):
        for severity in ("info", "warning", "error"):
            if severity in texture.image.name:
                yield Finding(
                    "named",
                    severity,
                    texture.uses[0],
                    np.float32(0.31),
                    "Bad.",
                    "Mend.",
                    Proof("nearest", "ewa"),
                )

    table = {"named": SimpleNamespace(find=find), "quiet": SimpleNamespace(find=lambda _: ())}
    monkeypatch.setattr(run, "checks", lambda: table)


def write_model(folder, *names, size=(8, 4), material="Leaves", **sampler):
    folder.mkdir(exist_ok=True)
    file = Builder()
    for name in names:
        PIL.Image.fromarray(noise(*size)[..., :3]).save(folder / name)
        texture = file.texture({"uri": name}, sampler=file.add("samplers", sampler))
        record = {"name": material, "pbrMetallicRoughness": {"baseColorTexture": texture}}
        file.primitive()["material"] = file.add("materials", record)
    return file.write(folder)


def test_the_json_lists_textures_and_the_worst_finding_first(cli, tmp_path, graded):
    model = write_model(tmp_path, "info.png", "error.png", "warning.png", "fine.png", size=(512, 1024))
    status, output, errors = cli("audit", model, "--json")
    found = json.loads(output)
    assert (status, errors) == (0, "")
    texture = {"name": "info.png", "size": [512, 1024], "uses": ["base-color"], "levels": "generated"}
    assert found["textures"][0].items() >= (texture | {"memory": 2796204}).items()
    assert [each["texture"] for each in found["findings"]] == ["error.png", "warning.png", "info.png"]
    finding = {"check": "named", "severity": "error", "material": "Leaves", "figure": 0.31, "fix": "Mend."}
    assert found["findings"][0].items() >= finding.items()
    assert found["findings"][0]["show"].startswith("texelscope ")
    assert json.loads(json.dumps(asdict(viewer.audit(model)))) == found


@pytest.mark.parametrize(
    ("worst", "statuses"), [("info", [0, 0, 0, 0]), ("warning", [0, 1, 0, 0]), ("error", [0, 1, 1, 0])]
)
def test_only_the_gate_fails(cli, tmp_path, graded, worst, statuses):
    model = write_model(tmp_path, f"{worst}.png")
    gates = ["", "--fail-on warning", "--fail-on error", "--fail-on warning --ignore quiet --ignore named"]
    assert [cli("audit", model, *gate.split())[0] for gate in gates] == statuses


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("gone.glb --ignore nammed", "unknown check 'nammed'; did you mean 'named'?"),
        ("crate --fail-on info", "choose from warning, error"),
        ("crate --report crate.glb", "must be an .html file"),
        ("gone.glb", "gone.glb: no such file"),
        (".", "holds no model"),
    ],
)
def test_bad_input_gets_one_line(cli, graded, words, said):
    status, output, errors = cli("audit", *words.split())
    assert (status, output, errors.count("\n")) == (2, "", 1)
    assert said in errors


def test_names_cannot_steer_the_terminal(cli, tmp_path, graded):
    output = cli("audit", write_model(tmp_path, "error.png", material="[red]a\x1b]0;b\n"))[1]
    assert output.startswith("error named: error.png, material [red]a\\x1b]0;b\\n\n")


def test_a_folder_has_its_models_and_spare_images_audited_past_a_bad_file(cli, tmp_path, graded):
    write_model(tmp_path / "tree", "warning.png")
    write_model(tmp_path / ".cache", "error.png")
    (tmp_path / "broken.glb").write_bytes(b"glTF")
    PIL.Image.new("L", (4, 4)).save(tmp_path / "info_roughness.png")
    if sys.platform != "win32":
        (tmp_path / "loop").symlink_to(tmp_path)
    status, output, errors = cli("audit", ".", "--json")
    found = json.loads(output)
    assert [(each["name"], each["uses"], each["guessed_from"]) for each in found["textures"]] == [
        ("warning.png", ["base-color"], None),
        ("info_roughness.png", ["roughness"], "name"),
    ]
    assert [each["material"] for each in found["findings"]] == ["Leaves", None]
    assert (status, len(found["errors"])) == (2, 1)
    assert "broken.glb" in errors
    assert "info_roughness.png, taken as roughness by its name" in cli("audit", ".")[1]
    assert "Taken as roughness by its name" in cli("audit", "info_roughness.png")[1]


@pytest.mark.parametrize("limit", ["FOLDER_ENTRIES", "FOLDER_ASSETS"])
def test_a_folder_over_a_limit_is_refused(tmp_path, monkeypatch, limit):
    write_model(tmp_path, "a.png", "b.png")
    monkeypatch.setattr(limits, limit, 2)
    with pytest.raises(viewer.InputError, match="over the limit of 2 "):
        viewer.audit(tmp_path)


def test_large_textures_are_freed_and_a_damaged_one_is_not_judged_by_its_stand_in(tmp_path, graded):
    model = write_model(tmp_path, "error.png")
    content = io.BytesIO()
    PIL.Image.linear_gradient("L").resize((1100, 1100)).save(content, "PNG")
    (tmp_path / "error.png").write_bytes(whole := content.getvalue())
    [(texture, findings)] = run.audit_scene(load_source(str(model), LoadLog()))
    assert (len(findings), texture.image.is_decoded) == (1, False)
    # Under a true checksum, so that only decoding finds it.
    start = whole.index(b"IDAT")
    chunk = whole[start:-216] + b"\xff" * 200
    (tmp_path / "error.png").write_bytes(
        whole[:start] + chunk + zlib.crc32(chunk).to_bytes(4, "big") + whole[-12:]
    )
    with pytest.warns(viewer.TexelscopeWarning, match="error.png: cannot read"):
        assert viewer.audit(model).findings == []


def test_a_real_fault_is_found_with_no_opengl(tmp_path):
    model = write_model(tmp_path, "wall.png", size=(512, 512), minFilter=9729)
    script = (
        "import sys; from viewer.cli.main import run; status = run(sys.argv[1:]);"
        "assert not {'moderngl', 'OpenGL', 'glfw'} & set(sys.modules); sys.exit(10 + status)"
    )
    words = [sys.executable, "-c", script, "audit", model, "--json", "--fail-on", "warning"]
    done = subprocess.run(words, capture_output=True, text=True)
    assert done.returncode == 11, done.stderr
    found = json.loads(done.stdout)
    assert "no-mips" in [each["check"] for each in found["findings"]]
    assert found["textures"][0]["memory"] == 512 * 512 * 4


def bumps():
    slopes = np.random.default_rng(0).normal(0, 0.3, (32, 32, 2))
    vectors = np.dstack([slopes, np.ones((32, 32))])
    return np.rint(127.5 + 127.5 * vectors / np.linalg.norm(vectors, axis=2, keepdims=True)).astype(np.uint8)


COLOR, GREY, SKY = (
    noise(32, 32)[..., :3],
    noise(32, 32)[..., :1],
    np.full((8, 8, 3), (110, 160, 235), np.uint8),
)


@pytest.mark.parametrize(
    ("name", "pixels", "role"),
    [
        ("a.png", bumps(), "normal"),
        ("a.png", COLOR, "base"),
        ("sky.png", SKY, "base"),
        ("sky.hdr", np.float32(SKY[:4]), "environment"),
        ("Wall_NormalDX_2K.png", GREY, "normal"),
        ("wall_nor_gl_1k.jpg", COLOR, "normal"),
        ("rough_wood.png", COLOR, "base"),
        ("rough_wood_diff_4k.png", GREY, "base"),
        ("normal_day.png", COLOR, "base"),
        ("abnormal.png", COLOR, "base"),
        ("glyph_n.png", GREY, "base"),
        ("wall_bump.png", bumps(), "normal"),
        ("wall_bump.png", GREY, "height"),
        ("rusty_metal.png", COLOR, "base"),
        ("leaf_alpha.png", COLOR, "base"),
        ("CarAO.1001.png", GREY, "occlusion"),
        ("car_occlusionRoughnessMetallic.png", COLOR, "metalness"),
    ],
)
def test_a_lone_image_has_its_role_guessed(name, pixels, role):
    assert guess_role(Image(name, pixels)).role == role


@pytest.mark.parametrize(
    ("alpha", "mode"), [((0, 255), "mask"), ((90, 160), "blend"), ((255, 255), "opaque")]
)
def test_a_lone_image_has_its_alpha_mode_guessed(alpha, mode):
    pixels = np.dstack([COLOR, np.resize(np.uint8(alpha), (32, 32))])
    assert run.lone_texture(Image("leaf.png", pixels)).uses[0].material.alpha_mode == mode


@pytest.mark.parametrize(("name", "warnings"), [("wall_color.png", 1), ("wall_rough.png", 0)])
def test_a_declared_gamma_matters_only_in_colour(cli, tmp_path, name, warnings):
    chunks = PIL.PngImagePlugin.PngInfo()
    chunks.add(b"gAMA", (100_000).to_bytes(4, "big"))
    PIL.Image.fromarray(COLOR).save(tmp_path / name, pnginfo=chunks)
    assert cli("audit", name)[2].count("declares a gamma of 1") == warnings


def test_a_format_for_data_is_not_taken_for_colour():
    assert guess_role(Image("a.dds", GREY, format="DDS, BC4")).role == "mask"


@pytest.mark.parametrize(
    ("kind", "memory"),
    [("DDS, BC1", 512), ("KTX2, Basis UASTC", 1024), ("KTX2, ASTC 8x8, zstd", 256), ("PNG", 4 * 1365)],
)
def test_memory_follows_the_container(kind, memory):
    assert memory_of(run.lone_texture(Image("a", COLOR, format=kind))) == memory
