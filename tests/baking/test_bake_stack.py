"""`bake -f`: the stack as an array texture, read by the containers' specifications and by other readers."""

import json
import shutil
import struct
import subprocess

import numpy as np
import OpenImageIO
import PIL.Image
import pytest

from viewer.errors import InputError, TexelscopeWarning
from viewer.images.blocks import BlockFormat
from viewer.images.color import decode_srgb
from viewer.images.encoding import BLOCK_STORAGES
from viewer.images.image import Image
from viewer.images.mips import Recipe, level_sizes
from viewer.images.stack import stack_strips
from viewer.output.baking.formats import STORAGES
from viewer.output.baking.run import bake

Y, X = np.mgrid[:20, :28]
GREY = 128 + 100 * np.sin(X / 1.5) * np.cos(Y / 3)
FADING = np.dstack([GREY, GREY, GREY, 250 - 4 * Y]).astype(np.uint8)
SIZES = level_sizes((28, 20))


@pytest.fixture
def baked(tmp_path):
    def run(name, pixels=FADING, **options):
        PIL.Image.fromarray(pixels).save(tmp_path / "in.png")
        return bake(tmp_path / "in.png", tmp_path / name, **{"filter": "stack", "role": "color", **options})

    return run


def wanted(pixels=FADING, wrap="repeat", **recipe):
    image = Image("", pixels)
    strips = stack_strips(image, Recipe(stack=(wrap, wrap), **recipe), image.size)
    return [strip.texels for strip in sorted(strips, key=lambda strip: strip.number)]


def ktx2_slices(data):
    """Each level holds its layers in turn."""
    layers, faces, levels = struct.unpack_from("<3I", data, 32)
    assert (layers, faces) == (3, 1)
    places = (struct.unpack_from("<2Q", data, 80 + 24 * level) for level in range(levels))
    return [data[at + n * size // 3 : at + (n + 1) * size // 3] for at, size in places for n in range(3)]


def dds_slices(data, lengths):
    """Each layer holds its levels in turn."""
    assert struct.unpack_from("<I", data, 28) + struct.unpack_from("<I", data, 140) == (len(lengths), 3)
    assert len(data) == 148 + 3 * sum(lengths)
    starts = (
        (148 + layer * sum(lengths) + sum(lengths[:level]), length)
        for level, length in enumerate(lengths)
        for layer in range(3)
    )
    return [data[at : at + length] for at, length in starts]


def light(data, size, blocks: BlockFormat | None = None):
    stored = blocks.decode(data, *size) if blocks else np.frombuffer(data, np.uint8).reshape(*size[::-1], 4)
    return np.dstack([decode_srgb(stored[..., :3] / 255), stored[..., 3:] / 255])


@pytest.mark.parametrize("wrap", ["repeat", "mirror", "clamp", "border"])
def test_the_file_holds_the_viewers_premultiplied_slices(baked, wrap):
    result = baked("out.ktx2", wrap=wrap)
    assert f"3 layers for wrap={wrap}" in result.summary and "premultiplied" in result.summary
    slices = ktx2_slices(result.output.read_bytes())
    for number, (data, texels) in enumerate(zip(slices, wanted(wrap=wrap), strict=True)):
        assert np.abs(light(data, SIZES[number // 3]) - texels).max() < 0.005
    assert slices == ktx2_slices(baked("spec.ktx2", filter=f"stack:wrap={wrap}").output.read_bytes())


@pytest.mark.filterwarnings("ignore::viewer.errors.TexelscopeWarning")
@pytest.mark.parametrize("storage", STORAGES["ktx2"])
def test_every_storage_holds_every_slice_in_both_containers(baked, storage):
    is_opaque = storage in ("bc1", "bc5")
    pixels = FADING[..., :3] if is_opaque else FADING
    slices = ktx2_slices(baked("out.ktx2", pixels, storage=storage).output.read_bytes())
    blocks = BLOCK_STORAGES[storage][not is_opaque] if storage in BLOCK_STORAGES else None
    truths = wanted(pixels, decode=storage != "bc5")
    for number, (data, texels) in enumerate(zip(slices, truths, strict=True)):
        size = SIZES[number // 3]
        if storage == "float":
            found = np.frombuffer(data, "<f2").reshape(texels.shape)
        else:
            found = blocks.decode(data, *size) / 255 if storage == "bc5" else light(data, size, blocks)
        assert np.abs(found[..., 0] - texels[..., 0]).mean() < (0.04 if blocks else 0.003), number
    if storage in STORAGES["dds"]:
        data = baked("out.dds", pixels, storage=storage).output.read_bytes()
        assert dds_slices(data, [len(each) for each in slices[::3]]) == slices
        assert struct.unpack_from("<I", data, 144) == (3 if is_opaque else 2,)  # opaque, or premultiplied


def test_role_and_max_size_hold(baked):
    slices = ktx2_slices(baked("out.ktx2", role="data", max_size=14).output.read_bytes())
    halved = (FADING.reshape(10, 2, 14, 2, 4).mean(axis=(1, 3)) / 255).astype(np.float32)
    for data, texels in zip(slices, wanted(halved, alpha="straight"), strict=True):
        assert np.abs(np.frombuffer(data, np.uint8) - 255 * texels.ravel()).max() < 0.51


def test_normals_keep_their_means_length_and_their_alpha(baked):
    ridges = np.where(X[..., None] % 2, (218, 128, 218, 0), (37, 128, 218, 200)).astype(np.uint8)
    last = ktx2_slices(baked("out.ktx2", ridges, role="normal").output.read_bytes())[-1]
    assert list(last) == pytest.approx([128, 128, 218, 100], abs=1)


def test_openimageio_reads_the_first_layers_chain(baked):
    file = OpenImageIO.ImageInput.open(str(baked("out.dds", FADING[..., :3]).output))
    for level, texels in enumerate(wanted(FADING[..., :3])[::3]):
        stored = file.read_image(0, level, 0, 4, "uint8")
        assert np.abs(light(stored.tobytes(), SIZES[level]) - texels).max() < 0.005


def test_an_independent_parser_reads_the_array(baked):
    node = shutil.which("node")
    if not node or subprocess.run([node, "-e", "require.resolve('ktx-parse')"], check=False).returncode:
        pytest.skip("needs node and ktx-parse, which scripts/test installs where there is npm")
    script = """
        import(require('url').pathToFileURL(require.resolve('ktx-parse'))).then(({read}) => {
            const file = read(new Uint8Array(require('fs').readFileSync(process.argv[1])));
            console.log(JSON.stringify({...file, levels: file.levels.map(each => [...each.levelData])}));
        });
    """
    command = [node, "-e", script, str(baked("out.ktx2").output)]
    file = json.loads(subprocess.run(command, capture_output=True, check=True, timeout=60).stdout)
    assert (file["vkFormat"], file["layerCount"], file["dataFormatDescriptor"][0]["flags"]) == (43, 3, 1)
    assert [len(level) for level in file["levels"]] == [3 * 4 * width * height for width, height in SIZES]
    assert np.abs(light(bytes(file["levels"][1][-560:]), SIZES[1]) - wanted()[5]).max() < 0.005


def test_another_filter_gets_the_chain_that_it_asks_for(baked):
    def data(**options):
        return baked("out.ktx2", **options).output.read_bytes()

    assert data(filter="footprint") == data(filter=None, mip_kernel="kaiser") != data(filter=None)
    assert data(filter="ewa") == data(filter="footprint", mip_kernel="box") == data(filter=None)


@pytest.mark.parametrize(
    ("name", "spec", "words"),
    [
        ("out.png", "stack", "which a PNG cannot hold"),
        ("out.ktx2", "sat", "summed-area table"),
        ("out.ktx2", "stak", "stack"),
        ("out.dds", "stack:storage=etc2", "cannot hold etc2"),
    ],
)
def test_what_cannot_be_written_is_refused(baked, tmp_path, name, spec, words):
    with pytest.raises(InputError, match=words):
        baked(name, filter=spec)
    assert not (tmp_path / name).exists()


def test_a_model_is_refused_and_an_idle_setting_is_named(baked, tmp_path):
    with pytest.raises(InputError, match="nor hold an array texture"):
        bake("floor", tmp_path / "out.glb", filter="stack")
    with pytest.warns(TexelscopeWarning, match="--mip-kernel does nothing"):
        baked("out.ktx2", mip_kernel="kaiser")
    with pytest.warns(TexelscopeWarning, match="color-space does not change"):
        baked("out.ktx2", filter="stack:color-space=raw")
