"""The `storage` and `max-size` settings in pictures, scores and the count of memory."""

import json

import numpy as np
import pytest
from PIL import Image

import viewer
from viewer.images.blocks import BlockFormat
from viewer.images.color import encode_srgb
from viewer.images.encoders import encoder_for
from viewer.loaders.log import LoadLog
from viewer.loaders.sources import load_source
from viewer.rendering.memory import pane_memory
from viewer.rendering.panes import resolve_pane
from viewer.settings.options import parse_spec
from viewer.settings.records import Look

NOISE = np.random.default_rng(0).integers(0, 256, (32, 32, 4), np.uint8)
QUICK = ("--size", "128x128", "--samples", 16, "--no-shimmer")
CHAIN = (4**11 - 1) // 3  # texels, from 1024 x 1024 down
BLOCKS = (4**9 - 1) // 3 + 2  # of 4 x 4; the last two levels take a whole one each


@pytest.fixture
def noise(tmp_path):
    Image.fromarray(NOISE[..., :3]).save(tmp_path / "noise.png")
    return tmp_path / "noise.png"


def memory(source, spec, view="unlit"):
    return pane_memory(load_source(str(source), LoadLog()), resolve_pane(parse_spec(spec), Look(view=view)))


@pytest.mark.parametrize(
    ("spec", "expected"),
    [
        ("trilinear", 4 * CHAIN),
        ("hw-aniso:storage=8bit", 4 * CHAIN),
        ("aniso:storage=float", 16 * CHAIN),
        ("aniso:storage=bc1", 8 * BLOCKS),
        ("aniso:storage=etc2", 8 * BLOCKS),
        ("aniso:storage=bc7", 16 * BLOCKS),
        ("aniso:storage=astc-6x6", 16 * sum(n * n for n in (171, 86, 43, 22, 11, 6, 3, 2, 1, 1, 1))),
        ("aniso:max-size=5", 4 * (16 + 4 + 1)),
        ("bilinear", 4 << 20),
        ("hw-bilinear", 4 << 20),
        ("sat", 32 << 20),
        ("exact", 0),
    ],
)
def test_memory_of_a_1024_texture(spec, expected):
    assert memory("floor", spec) == expected


def test_memory_counts_what_the_view_reads():
    assert memory("armor", "aniso", "shaded") > memory("armor", "aniso") > 0
    assert memory("armor", "aniso", "untextured") == 0
    assert memory("carving", "aniso:storage=bc1") == memory("carving", "aniso") > 0


@pytest.mark.parametrize("name", ["nearest", "hw-nearest", "sat"])
def test_the_picture_shows_the_decoded_blocks(noise, name):
    blocks = BlockFormat("BC1 RGB")
    opaque = np.dstack([NOISE[..., :3], np.full((32, 32), 255, np.uint8)])
    expected = blocks.decode(encoder_for(blocks, True, False)(opaque), 32, 32)
    picture = viewer.render("quad", texture=noise, filter=f"{name}:storage=bc1", size="32x32", view="unlit")
    assert np.abs(255 * encode_srgb(picture[..., :3]) - expected).max() <= 1


def test_a_sky_of_floats_is_not_encoded():
    plain, stored = (
        viewer.render("chrome", filter="bilinear", storage=each, size="32x18") for each in ("auto", "bc5")
    )
    assert np.array_equal(plain, stored)


def test_a_spec_does_not_reach_the_truth(cli, noise):
    specs = ["bilinear", "bilinear:storage=bc1", "bilinear:max-size=8"]
    words = [word for spec in specs for word in ("-f", spec)]
    _, output, _ = cli("compare", "quad", "--texture", noise, *words, *QUICK, "--json")
    plain, blocks, small = json.loads(output)["filters"]
    assert plain["psnr_box"] - 10 > max(blocks["psnr_box"], small["psnr_box"])
    assert [each["memory"] for each in (plain, blocks, small)] == [4096, 512, 256]


@pytest.mark.parametrize("setting", ["storage=bc1", "max-size=8"])
def test_nor_the_inspectors_truth(noise, setting):
    plain, stored = (
        viewer.inspect("quad", texture=noise, pixel=(9, 9), filter=spec, size="32x32")
        for spec in ("bilinear", f"bilinear:{setting}")
    )
    assert stored.reference == plain.reference and stored.color != plain.color


@pytest.mark.parametrize(
    ("words", "warning"),
    [
        (["carving", "--storage", "bc1"], "3D texture"),
        (["floor", "--texture", "checker", "-f", "exact:max-size=8"], "exact reads no texels"),
        (["quad", "--texture", "tiny", "--storage", "bc5"], "blue reads as 0"),
    ],
)
def test_what_storage_leaves_or_loses_is_said(cli, words, warning):
    status, _, errors = cli("render", *words, "--size", "16x16", "-o", "a.png")
    assert status == 0 and warning in errors
