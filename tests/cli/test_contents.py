"""`info SOURCE`."""

import json
import subprocess
import sys

import PIL.Image
import pytest

from tests.loaders.gltf_builder import Builder, png_bytes


@pytest.fixture
def model(tmp_path):
    file = Builder()
    wall = file.texture({"bufferView": file.view(png_bytes((8, 2))), "name": "wall"})
    PIL.Image.new("RGBA", (4, 4), (255, 120, 0, 140)).save(tmp_path / "bumps.png")
    maps = {"emissiveTexture": wall, "normalTexture": file.texture({"uri": "bumps.png"})}
    maps |= {"pbrMetallicRoughness": {"baseColorTexture": wall}, "name": "[red]brick\x1b[2J"}
    file.primitive()["material"] = file.add("materials", maps)
    lost = {"pbrMetallicRoughness": {"baseColorTexture": file.texture({"uri": "gone.png"})}}
    file.primitive()["material"] = file.add("materials", lost)
    file.json["nodes"][0]["translation"] = [500_000.25, 4_000_000, 0]
    file.json["cameras"] = [{}, {}]
    return str(file.write(tmp_path))


def test_the_json_says_what_the_file_holds_and_what_was_left_out(cli, model):
    found = json.loads(cli("info", model, "--json")[1])
    assert (found["triangles"], len(found["meshes"])) == (2, 2)
    assert found["bounds"] == [[500_000.25, 4_000_000, 0], [500_001.25, 4_000_001, 0]]
    wall, bumps = found["textures"]
    assert (wall["name"], wall["size"], wall["format"]) == ("wall", [8, 2], "PNG")
    assert (wall["uses"], wall["levels"], wall["level_count"]) == (["base-color", "emission"], "generated", 4)
    assert wall["normals"] is None and bumps["normals"].startswith("x in alpha")
    assert found["materials"][1]["textures"] == {"base-color": None}
    assert "gone.png" in found["warnings"][0]
    assert any("2 cameras" in note for note in found["notes"])


def test_names_stay_text(cli, model):
    status, output, _ = cli("info", model)
    assert status == 0
    assert "[red]brick\\x1b[2J" in output and "\x1b" not in output
    assert "x 500000.25 to 500001.25" in output and "gone.png" in output


def test_an_image_is_described_without_the_floor_that_shows_it(cli, model):
    found = json.loads(cli("info", "bumps.png", "--json")[1])
    assert (found["meshes"], found["bounds"], found["textures"][0]["channels"]) == ([], None, "RGBA")
    assert json.loads(cli("info", "floor", "--json")[1])["meshes"]


def test_a_far_corner_does_not_round_the_near_ones_away(cli, tmp_path):
    (tmp_path / "a.obj").write_text("v -1e6 0 0\nv 1 -1 0\nv 1 1 0\nf 1 2 3\n")
    assert "x -1000000 to 1, y -1 to 1, z 0 to 0" in cli("info", "a.obj")[1]


def test_udim_tiles_are_listed_and_a_missing_one_is_named(cli, tmp_path):
    file = Builder()
    for number in (1001, 1002):
        PIL.Image.new("RGB", (2, 2)).save(tmp_path / f"t.{number}.png")
    pbr = {"baseColorTexture": file.texture({"uri": "t.<UDIM>.png"})}
    file.primitive([[0, 0, 0], [3, 0, 0], [0, 1, 0]])["material"] = 0
    file.add("materials", {"pbrMetallicRoughness": pbr})
    found = json.loads(cli("info", str(file.write(tmp_path)), "--json")[1])
    assert [texture["name"] for texture in found["textures"]] == ["t.1001.png", "t.1002.png"]
    assert "1003" in found["warnings"][0]


def test_a_missing_file_gets_one_line(cli):
    status, output, errors = cli("info", "nothing.glb", "--json")
    assert (status, output, errors.count("\n")) == (2, "", 1)


def test_it_needs_no_opengl():
    script = (
        "import sys; sys.modules['moderngl'] = None; from viewer.cli.main import run; run(['info', 'quad'])"
    )
    assert "2 triangles" in subprocess.check_output([sys.executable, "-c", script], text=True)
