"""A file's own mip levels: who reads them, and who says so."""

import json
import struct

import PIL.Image
import pytest

import viewer
from viewer.jobs import rendered
from viewer.output.labels import pane_labels
from viewer.settings.options import apply_options
from viewer.settings.records import Settings


@pytest.fixture
def textures(tmp_path):
    """Both are red; the DDS has blue levels below that."""
    header = struct.pack("<4s7I44x8I5I", b"DDS ", 124, 0x2100F, 64, 64, 256, 0, 7, *_RGBA, 0x401008, *[0] * 4)
    below = sum(4**level for level in range(6))
    (tmp_path / "a.dds").write_bytes(header + b"\xff\0\0\xff" * 64**2 + b"\0\0\xff\xff" * below)
    PIL.Image.new("RGB", (64, 64), "red").save(tmp_path / "a.png")
    return {kind: str(tmp_path / f"a.{kind}") for kind in ("dds", "png")}


_RGBA = (32, 0x41, 0, 32, 0xFF, 0xFF00, 0xFF0000, 0xFF000000)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("kind", "options", "levels"),
    [
        ("dds", {"filter": "hw-file"}, "stored"),
        ("dds", {"filter": "hw-file:mip-kernel=box"}, "generated"),
        ("dds", {"filter": "hw-file", "mip_kernel": "box"}, "generated"),
        ("dds", {"filter": "trilinear"}, "generated"),
        ("png", {"filter": "hw-file"}, "generated"),
    ],
)
def test_the_inspector_names_the_levels_that_were_read(textures, kind, options, levels):
    found = viewer.inspect("quad", texture=textures[kind], pixel=(4, 4), size=(8, 8), **options)
    assert found.levels == levels
    assert found.color == pytest.approx((0, 0, 1, 1) if levels == "stored" else (1, 0, 0, 1), abs=0.01)
    assert found.reference == pytest.approx((1, 0, 0, 1), abs=0.01)


def test_the_commands_say_stored(cli, textures):
    words = "--pixel", "4,7", "--size", "8x8", "-f", "hw-file"
    assert "levels are stored" in cli("inspect", textures["dds"], *words)[1]
    (texture,) = json.loads(cli("info", textures["dds"], "--json")[1])["textures"]
    assert (texture["levels"], texture["level_count"]) == ("stored", 7)


@pytest.mark.parametrize(
    ("kind", "ends"),
    [("dds", ["stored mips", "generated mips", "", ""]), ("png", ["generated mips", "", "", ""])],
)
def test_labels_say_whose_levels_they_are_where_it_matters(textures, kind, ends):
    filters = ["hw-file", "trilinear", "bilinear", "hw-nearest"]
    options = {"source": "quad", "texture": textures[kind], "filter": filters, "size": "16x16"}
    with rendered(apply_options(Settings(), options), pytest.fail) as canvas:
        assert [label.partition(" \u00b7 ")[2] for label in pane_labels(canvas)] == ends
