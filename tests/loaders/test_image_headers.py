"""Header fields that change what a texel means."""

import struct

import numpy as np
import PIL.Image
import pytest

from tests.loaders.test_images import NOISE, dds, decode, hdr, png, saved, warnings_of, written
from viewer.images.color import decode_srgb
from viewer.images.mips import Recipe, mip_chain
from viewer.loaders.images import load_image
from viewer.loaders.log import LoadLog


def dx10(dxgi, body, width=1, height=1, *, alpha=0, cube=False, levels=1):
    head = struct.pack("<5I", dxgi, 3, 4 * cube, 1, alpha)
    return dds(width, height, head + bytes(body), code=b"DX10", levels=levels)


def tga(kind, depth, body, size=(1, 1), descriptor=0x20, palette=(0, 0, 0), alpha=None, gamma=(0, 0)):
    data = struct.pack("<3B2HB4x2H2B", 0, bool(palette[1]), kind, *palette, *size, depth, descriptor)
    data += bytes(body)
    if alpha is None:
        return data
    return data + struct.pack("<H476x2H12xBI4x18s", 495, *gamma, alpha, len(data), b"TRUEVISION-XFILE.")


def bmp(bits, masks, body, space=b"BGRs", gamma=0):
    head = struct.pack("<2s8x2I2i2HI20x4I", b"BM", 122, 108, 1, 1, 1, bits, 3, *masks)
    return head + struct.pack("<4s36x3I", space, *[gamma] * 3) + bytes(body)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (dx10(67, struct.pack("<I", 256 | 32 << 9 | 16 << 18 | 18 << 27)), [4, 0.5, 0.25]),
        (dx10(26, struct.pack("<I", 17 << 6 | 14 << 17 | (13 << 5 | 16) << 22)), [4, 0.5, 0.375]),
        (dx10(65, [77]), [0, 77]),
        (dx10(51, [127, 128]), [1, -1, 0]),
        (dx10(81, [0x81, 0x81, *bytes(6)]), [-1]),
        (dx10(29, [1, 2, 3, 4], alpha=3), [1, 2, 3]),
        (tga(2, 15, [0, 0x7C]), [255, 0, 0]),
        (tga(2, 16, [0, 0xFC, 31, 0], (2, 1), 0x21), [255, 0, 0, 255, 0, 0, 255, 0]),
        (tga(2, 16, [0, 0xFC, 31, 0], (2, 1)), [255, 0, 0, 0, 0, 255]),
        (tga(2, 24, [9, 9, 9, 3, 2, 1], palette=(0, 1, 24)), [1, 2, 3]),
        (tga(1, 8, [0, 0x7C, 5], palette=(5, 1, 15)), [255, 0, 0]),
        (tga(11, 8, [0x82, 7, 0, 9], (2, 2)), [7, 7, 7, 9]),
        (tga(3, 8, [1, 2, 3, 4], (2, 2), 0x10), [4, 3, 2, 1]),
        (tga(2, 32, [3, 2, 1, 9], descriptor=0x28, alpha=1), [1, 2, 3]),
        (tga(2, 32, [3, 2, 1, 0], descriptor=0x28, alpha=3), [1, 2, 3, 0]),
        (bmp(16, (0xF00, 0xF0, 0xF, 0xF000), [0x23, 0x41, 0, 0]), [17, 34, 51, 68]),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else str(value),
)
def test_texels(content, expected):
    assert decode(content, "a.tga").pixels.ravel().tolist() == expected


def test_a_fourth_channel_of_data_is_kept_but_hides_nothing():
    for content in (dx10(29, [1, 2, 3, 4], alpha=4), tga(2, 32, [3, 2, 1, 4], alpha=2)):
        image = decode(content)
        assert (image.pixels.ravel().tolist(), image.has_alpha) == ([1, 2, 3, 4], False)


@pytest.mark.parametrize(
    ("pitch", "body"),
    [(4, [1, 2, 0, 0, 3, 4, 0, 0, 5, 0, 0, 0]), (3, [1, 2, 0, 3, 4, 0, 5]), (4, [1, 2, 3, 4, 5])],
)
def test_dds_rows_are_padded_only_if_the_size_agrees(pitch, body):
    content = bytearray(dx10(61, body, 2, 2, levels=2))
    content[8], content[20] = 0xF, pitch
    image = decode(bytes(content))
    assert (image.pixels.ravel().tolist(), image.stored_levels[0].item()) == ([1, 2, 3, 4], 5)


def camera_jpeg():
    exif = PIL.Image.Exif()
    exif[0x8769] = {0xA005: {1: "R03"}}
    return saved(NOISE, "JPEG", exif=exif)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (dx10(24, bytes(4)), "linear format"),
        (dx10(11, bytes(8)), "linear format"),
        (tga(2, 24, bytes(3), alpha=0, gamma=(1, 1)), "a gamma of 1,"),
        (tga(2, 24, bytes(3), alpha=0, gamma=(22, 10)), ""),
        (bmp(16, (0xF00, 0xF0, 0xF, 0), bytes(4), bytes(4), 65536), "a gamma of 1,"),
        (bmp(16, (0xF00, 0xF0, 0xF, 0), bytes(4), bytes(4)), ""),
        (png(1, 1, 8, 0, [b"\7"], cICP=b"\1\x0d\0\0"), "narrow range"),
        (png(1, 1, 8, 0, [b"\7"], cICP=b"\1\x0d\0\1"), ""),
        (hdr(b"-Y 1 +X 1", bytes(4)).replace(b"FORMAT", b"EXPOSURE=2\nFORMAT"), "EXPOSURE"),
        (hdr(b"-Y 1 +X 1", bytes(4)).replace(b"FORMAT", b"EXPOSURE=2\nEXPOSURE=.5\nFORMAT"), ""),
        (saved(NOISE, "TIFF", tiffinfo={319: (0.64, 0.33, 0.21, 0.71, 0.15, 0.06)}), "primaries"),
        (saved(NOISE, "TIFF"), ""),
        (camera_jpeg(), "Adobe RGB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_declared_colour(tmp_path, content, words):
    said = warnings_of(tmp_path, content)
    assert words in said if words else not said


@pytest.mark.parametrize("attribute", ["colorInteropID", "oiio:ColorSpace"])
@pytest.mark.parametrize(("space", "is_odd"), [("lin_ap1_scene", True), ("lin_rec709_scene", False)])
def test_exr_colour_space(tmp_path, attribute, space, is_odd):
    path = written(tmp_path / "a.exr", np.ones((1, 1, 3), "f4"), "half", **{attribute: space})
    assert ("declares" in warnings_of(tmp_path, path.read_bytes())) == is_odd


@pytest.mark.parametrize(
    ("parts", "taken"),
    [
        ({"a": ["View.AO.", "View.Combined."]}, 1),
        ({"a": ["Combined.", ""]}, 1),
        ({"diffuse": [""], "depth": [""], "beauty": [""]}, 2),
        ({"ao": [""], "b": ["View.Combined."]}, 1),
        ({"a": ["AO.", "Lamp."]}, 1),
    ],
)
def test_exr_main_layer_in_any_part(tmp_path, parts, taken):
    import OpenImageIO

    path, specs = str(tmp_path / "a.exr"), []
    for name, layers in parts.items():
        specs.append(OpenImageIO.ImageSpec(1, 1, 3 * len(layers), "half"))
        specs[-1].channelnames = [layer + channel for layer in layers for channel in "RGB"]
        specs[-1].attribute("name", name)
    file, number = OpenImageIO.ImageOutput.create(path), 0
    assert file.open(path, specs)
    for spec in specs:
        assert not number or file.open(path, spec, "AppendSubimage")
        assert file.write_image((number + np.arange(spec.nchannels) // 3).astype("f4").reshape(1, 1, -1))
        number += spec.nchannels // 3
    file.close()
    log = LoadLog()
    assert load_image(tmp_path / "a.exr", log).pixels.ravel().tolist() == [taken] * 3
    assert "is shown, and not" in "".join(log.warnings + log.notes)


def test_a_cube_map_is_refused_as_an_environment(tmp_path, cli):
    written(tmp_path / "a.exr", np.ones((24, 4, 3), "f4"), "half", textureformat="CubeFace Environment")
    (tmp_path / "a.dds").write_bytes(dx10(29, bytes(24), cube=True))
    for name in ("a.exr", "a.dds"):
        status, _, errors = cli("render", "quad", "--environment", name, "--size", "4x4", "-o", "a.png")
        assert status == 2 and "equirectangular" in errors


def test_premultiplied_integers_keep_their_light():
    def light(content, **recipe):
        return next(mip_chain(decode(content), Recipe(**recipe))).whole()[0, 0]

    half = 128 / 255
    assert light(tga(2, 32, [0, 0, 128, 128], alpha=4)) == pytest.approx([half, 0, 0, half])
    assert light(tga(2, 32, [0, 0, 128, 0], alpha=4)) == pytest.approx([float(decode_srgb(half)), 0, 0, 0])
    assert light(dx10(29, [188, 0, 0, 128], alpha=2)) == pytest.approx([0.5, 0, 0, half], abs=0.005)


@pytest.mark.parametrize("option", ["", "--alpha straight", "--alpha-mode opaque", "--level 1"])
def test_a_glow_reaches_the_picture(tmp_path, cli, option):
    for alpha in (0, 0.25):
        written(tmp_path / "a.exr", np.full((2, 2, 4), (1, 0.5, 0, alpha), "f4"), "half")
        options = f"--view unlit --ortho 1 --size 4x4 -o a.npy {option}"
        assert cli("render", "quad", "--texture", "a.exr", *options.split())[0] == 0
        expected = [1, 0.5, 0, 1 if "opaque" in option else alpha]
        assert np.load(tmp_path / "a.npy")[2, 2] == pytest.approx(expected, abs=1e-4)


def test_straight_filtering_does_not_dim_premultiplied_bytes(tmp_path, cli):
    (tmp_path / "a.tga").write_bytes(tga(2, 32, [0, 0, 128, 128], alpha=4))
    options = "--texture a.tga --view unlit --ortho 1 --size 4x4 --alpha straight -o a.npy"
    assert cli("render", "quad", *options.split())[0] == 0
    assert np.load(tmp_path / "a.npy")[2, 2] == pytest.approx([128 / 255, 0, 0, 128 / 255], abs=1e-4)
