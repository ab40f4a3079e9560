"""`bake` on images: what the levels hold, and that other readers agree."""

import json
import math
import shutil
import struct
import subprocess
import warnings

import numpy as np
import OpenImageIO
import PIL.Image
import pytest

from viewer.errors import InputError, TexelscopeWarning
from viewer.loaders.images import load_image
from viewer.loaders.log import LoadLog
from viewer.output.baking.formats import STORAGES
from viewer.output.baking.run import bake

Y, X = np.mgrid[:27, :45]
RAMP = np.dstack([X * 3 + 40, Y * 4 + 20, 200 - X - Y]).astype(np.uint8)
FADING = np.dstack([RAMP, 255 - Y * 2]).astype(np.uint8)
SIZES = [(45, 27), (22, 13), (11, 6), (5, 3), (2, 1), (1, 1)]


@pytest.fixture
def baked(tmp_path):
    def run(pixels, name="out.ktx2", source="in.png", **options):
        PIL.Image.fromarray(pixels).save(tmp_path / source)
        with warnings.catch_warnings(record=True) as said:
            warnings.simplefilter("always", TexelscopeWarning)
            result = bake(tmp_path / source, tmp_path / name, **options)
        run.warnings = " ".join(str(each.message) for each in said)
        return result

    return run


def levels(result):
    image = load_image(result.output, LoadLog())
    return [image.pixels, *image.stored_levels]


def error(a, b):
    return np.abs(a.astype(float) - b).max()


def descriptor(data):
    start, length = struct.unpack_from("<2I", data, 48)
    return data[start : start + length]


def test_colour_is_averaged_as_light_and_data_as_numbers(baked):
    checker = (np.indices((8, 8)).sum(axis=0) % 2 * 255).astype(np.uint8)
    assert (levels(baked(checker, role="color"))[1][..., :3] == 188).all()
    assert (levels(baked(checker, role="data"))[1][..., :3] == 128).all()
    guessed = baked(checker, source="wall_roughness.png")
    assert "linear" in guessed.summary
    assert "as data (guessed from its name" in guessed.summary


def test_odd_sizes_lose_no_texel(baked):
    edge = np.zeros((5, 5), np.uint8)
    edge[:, -1] = 255
    assert levels(baked(edge, role="data"))[-1][0, 0, 0] == 51


@pytest.mark.parametrize("name", ["out.ktx2", "out.dds", "out.png"])
def test_hidden_colour_reaches_no_level(baked, name):
    sprite = np.zeros((33, 31, 4), np.uint8)
    sprite[..., 1], sprite[9:20, 7:18] = 255, (200, 30, 90, 255)
    found = levels(baked(sprite, name))
    assert (found[0][..., 3] == sprite[..., 3]).all()
    assert all((level[..., :3] == (200, 30, 90)).all() for level in found)


@pytest.mark.parametrize(("cutoff", "storage"), [(0.5, "8bit"), (0.8, "8bit"), (0.8, "bc1")])
def test_coverage_is_kept(baked, cutoff, storage):
    leaves = np.full((64, 64, 4), 90, np.uint8)
    leaves[..., 3] = np.random.default_rng(1).random((64, 64)) ** 3 * 255
    share = (leaves[..., 3] >= cutoff * 255).mean()
    assert (levels(baked(leaves))[2][..., 3] >= cutoff * 255).mean() < share / 3
    result = baked(leaves, keep_coverage=True, alpha_cutoff=cutoff, storage=storage)
    for level in levels(result)[:4]:
        assert (level[..., 3] >= cutoff * 255).mean() == pytest.approx(share, abs=0.012)
    (change,) = (each for each in result.changes if each.check == "coverage")
    assert change.before == pytest.approx(100 * share, abs=0.1)
    assert change.after < 1.2


def test_normals_have_unit_length_and_keep_their_alpha(baked):
    ridges = np.where((X % 2)[..., None], (218, 128, 218, 10), (37, 128, 218, 110)).astype(np.uint8)[:24, :32]
    found = levels(baked(ridges, role="normal"))
    assert error(found[0], ridges) <= 1
    assert error(found[1], (128, 128, 255, 60)) <= 1


def test_green_is_flipped_on_request(baked):
    leaning = np.full((8, 8, 3), (128, 204, 230), np.uint8)
    flipped = baked(leaning, role="normal", normal_convention="directx")
    assert error(levels(flipped)[0][..., :3], (128, 51, 230)) <= 1


def test_max_size_drops_levels_and_kernels_differ(baked):
    whole = levels(baked(RAMP))
    small = levels(baked(RAMP, max_size=16))
    assert all((a == b).all() for a, b in zip(whole[2:], small, strict=True))
    assert error(levels(baked(RAMP, mip_kernel="kaiser"))[1], whole[1]) > 3
    assert error(levels(baked(RAMP, mip_kernel="kaiser", wrap="clamp"))[1], whole[1]) <= 3


@pytest.mark.parametrize("name", ["out.ktx2", "out.dds", "out.png"])
def test_sixteen_bits_survive(baked, name):
    heights = (X * 1001 + Y * 7).astype(np.uint16)
    assert (levels(baked(heights, name, role="data"))[0][..., 0] == heights).all()


def test_bright_floats_survive_or_are_warned_of(tmp_path):
    sky = OpenImageIO.ImageBuf(np.full((4, 6, 3), 1e5, np.float32))
    sky.write(str(tmp_path / "sky.exr"), "float")
    assert levels(bake(tmp_path / "sky.exr", tmp_path / "sky.ktx2"))[-1][0, 0, 0] == pytest.approx(1e5)
    with pytest.warns(TexelscopeWarning, match="clipped"):
        bake(tmp_path / "sky.exr", tmp_path / "sky.png")


@pytest.mark.parametrize("role", ["color", "data"])
@pytest.mark.parametrize("storage", ["8bit", "bc1", "bc3", "bc5", "bc7"])
def test_others_read_our_dds(baked, storage, role):
    result = baked(RAMP, "out.dds", storage=storage, role=role)
    ours, count = levels(result), 2 if storage == "bc5" else 3
    assert error(ours[0][..., :count], RAMP[..., :count]) <= (0 if storage == "8bit" else 12)
    file = OpenImageIO.ImageInput.open(str(result.output))
    is_srgb = role == "color" and storage != "bc5"
    assert ("srgb" in file.spec().get_string_attribute("oiio:ColorSpace").lower()) == is_srgb
    for at, level in enumerate(ours):
        assert error(file.read_image(0, at, 0, count, "uint8"), level[..., :count]) <= 1
    file.close()
    assert [level.shape[1::-1] for level in ours] == SIZES
    if not (is_srgb and storage in ("bc1", "bc3")):  # Pillow lacks these two formats' numbers
        with PIL.Image.open(result.output) as picture:
            assert (np.array(picture)[..., :count] == ours[0][..., :count]).all()


# vkFormat, the colour model, a block's side and bytes, and each sample's channel; as sRGB with alpha.
KTX2 = {
    "8bit": (43, 1, 1, 4, [0, 1, 2, 0x1F]),
    "float": (97, 1, 1, 8, [0xC0, 0xC1, 0xC2, 0xCF]),
    "bc1": (134, 128, 4, 8, [1]),
    "bc3": (138, 130, 4, 16, [0x1F, 0]),
    "bc5": (141, 132, 4, 16, [0, 1]),
    "bc7": (146, 134, 4, 16, [0]),
    "etc2": (152, 161, 4, 16, [0x1F, 2]),
    "astc-4x4": (158, 162, 4, 16, [0]),
    "astc-6x6": (166, 162, 6, 16, [0]),
    "astc-8x8": (172, 162, 8, 16, [0]),
}


@pytest.mark.parametrize("storage", STORAGES["ktx2"][1:])
def test_ktx2_is_laid_out_as_specified(baked, storage):
    result = baked(FADING, storage=storage)
    data, (number, _, side, unit, _) = result.output.read_bytes(), KTX2[storage]
    header = struct.unpack_from("<13I2Q", data, 12)
    assert header[:9] == (number, 2 if storage == "float" else 1, 45, 27, 0, 0, 1, 6, 0)
    assert (header[9], header[11], header[13:]) == (80 + 24 * 6, header[9] + header[10], (0, 0))
    end = header[11] + header[12]
    for at, (width, height) in reversed(list(enumerate(SIZES))):
        length = math.ceil(width / side) * math.ceil(height / side) * unit
        start = end + -end % unit
        assert struct.unpack_from("<3Q", data, 80 + 24 * at) == (start, length, length)
        end = start + length
    assert end == len(data)
    if storage not in ("float", "bc1", "bc5"):
        assert error(levels(result)[0], FADING) <= 14


def test_the_descriptor_is_that_of_khronos_tools(baked, data):
    theirs = (data / "ktx2" / "rgba-reference-u.ktx2").read_bytes()
    assert descriptor(baked(FADING).output.read_bytes()) == descriptor(theirs)


def test_an_independent_parser_reads_our_ktx2(baked):
    node = shutil.which("node")
    if not node or subprocess.run([node, "-e", "require.resolve('ktx-parse')"], check=False).returncode:
        pytest.skip("needs node and ktx-parse, which scripts/test installs where there is npm")
    files = [str(baked(FADING, f"{storage}.ktx2", storage=storage).output) for storage in KTX2]
    script = """
        import(require('url').pathToFileURL(require.resolve('ktx-parse'))).then(({read}) => {
            console.log(JSON.stringify(process.argv.slice(1).map(name => {
                const file = read(new Uint8Array(require('fs').readFileSync(name)));
                return {...file, levels: file.levels.map(level => Array.from(level.levelData))};
            })));
        });
    """
    printed = subprocess.run([node, "-e", script, *files], capture_output=True, check=True, timeout=60).stdout
    parsed = dict(zip(KTX2, json.loads(printed), strict=True))
    for storage, (number, model, side, unit, channels) in KTX2.items():
        file = parsed[storage]
        (block,) = file["dataFormatDescriptor"]
        assert (file["vkFormat"], len(file["levels"]), block["colorModel"]) == (number, 6, model)
        assert block["transferFunction"] == (1 if storage in ("float", "bc5") else 2)
        assert (block["texelBlockDimension"], block["bytesPlane"][0]) == ([side - 1, side - 1, 0, 0], unit)
        assert [sample["channelType"] for sample in block["samples"]] == channels
        assert sum(sample["bitLength"] + 1 for sample in block["samples"]) == 8 * unit
        assert file["keyValue"]["KTXorientation"] == "rd"
    assert parsed["8bit"]["levels"][0] == FADING.ravel().tolist()


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("out.dds", {"storage": "etc2"}, "cannot hold etc2"),
        ("out.png", {"storage": "bc7"}, "cannot hold bc7"),
        ("out.jpg", {}, "cannot write this kind"),
        ("out.glb", {}, "is an image"),
        ("in.png", {}, "write to another name"),
        ("out.dds", {"role": "normals"}, "did you mean 'normal'"),
        ("out.dds", {"max_size": 0}, "max-size"),
        ("out.dds", {"gain": 2}, "unknown option"),
    ],
)
def test_refusals_write_nothing(baked, tmp_path, name, options, words):
    with pytest.raises(InputError, match=words):
        baked(RAMP, name, **options)
    assert [each.name for each in tmp_path.iterdir()] == ["in.png"]


def test_losses_are_warned_of(baked):
    baked(FADING, "out.dds", storage="bc1", role="data")
    assert "that channel is dropped" in baked.warnings
    assert "multiples of 4" in baked.warnings
    baked(RAMP, keep_coverage=True)
    assert "has no cut-out" in baked.warnings


def test_coverage_that_cannot_be_kept_is_said(baked):
    bars = np.full((64, 64, 4), 90, np.uint8)
    bars[..., 3] = 255 * (np.arange(64) % 4 == 0)
    assert "coverage" in [each.check for each in baked(bars, keep_coverage=True).unfixed]


def test_the_command_prints_what_changed_and_what_did_not(cli):
    y, x = np.mgrid[:128, :128] * (np.pi / 16)
    normals = np.dstack([0.5 * np.cos(x) * np.sin(y), 0.5 * np.sin(x) * np.cos(y), np.ones_like(x)])
    normals /= np.linalg.norm(normals, axis=-1, keepdims=True)
    PIL.Image.fromarray((128 + 127 * normals).astype(np.uint8)).save("dx_normal.png")
    status, printed, _ = cli("bake", "dx_normal.png", "-o", "out.dds")
    changed, left = printed.split("Not fixed:")
    assert (status, "(1 -> 8)" in changed, "normal-convention" in left) == (0, True, True)
    result = json.loads(cli("bake", "dx_normal.png", "-o", "out.png", "--json")[1])
    (change,) = (each for each in result["changes"] if each["check"] == "normal-convention")
    assert (change["before"] < 0, change["after"], result["output"]) == (True, None, "out.png")


def test_a_smooth_image_keeps_its_size(baked):
    result = baked(RAMP.repeat(8, axis=0).repeat(8, axis=1), "out.png")
    assert levels(result)[0].shape == (216, 360, 3)
    assert "oversized" in [each.check for each in result.unfixed]
