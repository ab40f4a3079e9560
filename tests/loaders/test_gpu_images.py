"""KTX2, KTX1, .basis, .astc and AVIF."""

import ctypes
import os
import struct
import sys
import time

import numpy as np
import pytest

from tests.loaders.ktx_builder import astc, astc_block, avif, basis, ktx1, ktx2, uastc_block
from viewer.errors import InputError
from viewer.images.blocks import BlockFormat
from viewer.loaders.images import isolated, load_image
from viewer.loaders.images.ktx_formats import OPENGL_BLOCKS
from viewer.loaders.images.texels import Unreadable
from viewer.loaders.log import LoadLog

RGB = np.arange(18, dtype=np.uint8).reshape(2, 3, 3)
GL_RGB = (0x1401, 0x1907, 0x8C41)


@pytest.fixture
def load(tmp_path):
    def run(data):
        (path := tmp_path / "image").write_bytes(data)
        return load_image(path, log := LoadLog()), " ".join(log.warnings)

    return run


@pytest.mark.parametrize(
    ("number", "stored", "texel"),
    [
        (2, b"\x34\x12", [17, 34, 51, 68]),
        (4, b"\0\xf8", [255, 0, 0]),
        (5, b"\0\xf8", [0, 0, 255]),
        (8, b"\x1f\x80", [0, 0, 255, 255]),
        (15, b"\7", [7]),
        (16, b"\1\2", [1, 2, 0]),
        (17, b"\x80\x7f", [-1, 1, 0]),
        (36, b"\1\2\3", [3, 2, 1]),
        (50, b"\1\2\3\4", [3, 2, 1, 4]),
        (57, b"\1\2\3\4", [1, 2, 3, 4]),
        (58, struct.pack("<I", 1023 | 1 << 30), [0, 0, 65535, 21845]),
        (64, struct.pack("<I", 1023), [65535, 0, 0, 0]),
        (84, struct.pack("<3H", 1, 2, 60000), [1, 2, 60000]),
        (97, struct.pack("<4e", 8, -2, 0.5, 1), [8, -2, 0.5, 1]),
        (106, struct.pack("<3f", 1e6, 2, 3), [1e6, 2, 3]),
        (122, struct.pack("<I", 17 << 6 | 14 << 17 | 13 << 27), [4, 0.5, 0.25]),
        (123, struct.pack("<I", 256 | 32 << 9 | 16 << 18 | 18 << 27), [4, 0.5, 0.25]),
        (131, b"\0\0\0\0\xff\xff\xff\xff", [0, 0, 0]),
        (133, b"\0\0\0\0\xff\xff\xff\xff", [0, 0, 0, 0]),
        (140, b"\x81" + bytes(7), [-1]),
        (184, astc_block(10, 20, 30, 40), [10, 20, 30, 40]),
    ],
)
def test_vulkan_formats(load, number, stored, texel):
    image, _ = load(ktx2(number, (1, 1), [stored]))
    assert image.pixels.ravel().tolist() == texel
    assert image.signed == (number in (17, 140))


@pytest.mark.parametrize("scheme", [0, 2, 3])
@pytest.mark.parametrize(("shape", "images"), [((0, 0, 1), 1), ((0, 0, 6), 6), ((0, 2, 1), 2)])
def test_ktx2_gives_the_first_image_of_each_level(load, scheme, shape, images):
    levels = [each + bytes(len(each) * (images - 1)) for each in (RGB.tobytes(), b"abc")]
    image, warned = load(ktx2(29, (3, 2), levels, scheme=scheme, shape=shape))
    assert np.array_equal(image.pixels, RGB) and [each.tobytes() for each in image.stored_levels] == [b"abc"]
    assert ("only the first" in warned) == (images > 1) and image.is_cube == (images == 6)


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize(("shape", "images"), [((0, 0, 1), 1), ((0, 0, 6), 6), ((0, 2, 1), 2)])
def test_ktx1_pads_rows_in_either_byte_order(load, order, shape, images):
    rows = np.pad(RGB.reshape(2, 9), ((0, 0), (0, 1))).astype(f"{order}u2").tobytes()
    levels = [
        each + bytes(len(each) * (images - 1)) for each in (rows, struct.pack(f"{order}4H", 7, 8, 9, 0))
    ]
    image, _ = load(ktx1((0x1403, 0x1907, 0x8054), (3, 2), levels, order=order, shape=shape))
    assert np.array_equal(image.pixels, RGB) and image.stored_levels[0].ravel().tolist() == [7, 8, 9]


@pytest.mark.parametrize(
    ("gl", "stored", "texel"),
    [
        ((0x8363, 0x1907, 0x8D62), b"\0\xf8\0\0", [255, 0, 0]),
        ((0x8367, 0x80E1, 0x8058), b"\1\2\3\4", [3, 2, 1, 4]),
        ((0x1401, 0x190A, 0x8045), b"\1\2\0\0", [1, 2]),
        ((0x8C3E, 0x1907, 0x8C3D), struct.pack("<I", 256 | 32 << 9 | 18 << 27), [4, 0.5, 0]),
    ],
)
def test_opengl_formats(load, gl, stored, texel):
    assert load(ktx1(gl, (1, 1), [stored]))[0].pixels.ravel().tolist() == texel


@pytest.mark.parametrize(
    ("data", "pixels"),
    [
        (ktx2(29, (3, 2), [RGB.tobytes()], orientation="ru"), RGB[::-1]),
        (ktx2(29, (3, 2), [RGB.tobytes()], orientation="ld"), RGB[:, ::-1]),
        (ktx1(GL_RGB, (3, 2), [RGB.tobytes()], orientation="S=r,T=u"), RGB[::-1]),
        (ktx2(29, (3, 2), [RGB.tobytes()], swizzle="bgra"), RGB[..., ::-1]),
        (ktx2(22, (1, 1), [b"\5\6"], swizzle="rrrg"), [[[5, 6]]]),
        (ktx2(15, (1, 1), [b"\5"], swizzle="1g0r"), [[[255, 0, 0, 5]]]),
        (
            astc((6, 1), (5, 4), astc_block(1, 2, 3, 4) + astc_block(9, 9, 9, 9)),
            [[[1, 2, 3, 4]] * 5 + [[9] * 4]],
        ),
        (
            basis((1, 5), uastc_block(1, 2, 3, 4) + uastc_block(9, 9, 9, 9), 18),
            [[[9] * 3]] + [[[1, 2, 3]]] * 4,
        ),
    ],
    ids=range(8),
)
def test_orientation_and_swizzle(load, data, pixels):
    image, warned = load(data)
    assert np.array_equal(image.pixels, pixels) and not warned


@pytest.mark.parametrize(
    ("channel", "keys", "texel"),
    [
        (0, {}, [10, 20, 30]),
        (3, {}, [10, 20, 30, 40]),
        (4, {}, [10]),
        (5, {}, [10, 40, 0]),
        (6, {}, [10, 20, 0]),
        (5, {"swizzle": "rrrg"}, [10, 40]),
        (5, {"swizzle": "ra01"}, [10, 40, 0]),
    ],
)
def test_basis_channel_layouts(load, channel, keys, texel):
    data = ktx2(0, (1, 1), [uastc_block(10, 20, 30, 40)], scheme=2, model=166, channel=channel, **keys)
    assert load(data)[0].pixels.ravel().tolist() == texel


def test_the_premultiplied_flag(load):
    found = [load(ktx2(43, (1, 1), [b"abcd"], color=(1, 2, flag)))[0].premultiplied for flag in (0, 1)]
    assert found == [None, "light"]


def tagged(data, primaries, transfer):
    at = data.index(b"nclx") + 4
    return data[:at] + struct.pack(">2H", primaries, transfer) + data[at + 4 :]


@pytest.mark.parametrize(
    ("data", "warning"),
    [
        (ktx2(37, (1, 1), [b"abcd"], color=(1, 1, 0)), "linear format"),
        (ktx2(43, (1, 1), [b"abcd"], color=(10, 2, 0)), "Display P3"),
        (ktx2(37, (1, 1), [b"abcd"], color=(1, 13, 0)), "transfer function"),
        (ktx2(43, (1, 1), [b"abcd"], swizzle="xyzw"), "swizzle 'xyzw'"),
        (ktx2(41, (1, 1), [b"abcd"]), "integers"),
        (ktx1((0x1401, 0x1908, 0x8058), (1, 1), [b"abcd"]), "linear format"),
        (basis((1, 1), uastc_block(1, 2, 3, 4), 0), "linear format"),
        (astc((1, 1), (4, 4), b"\xfc" + b"\xff" * 7 + struct.pack("<4e", 9, 9, 9, 1)), "HDR blocks"),
        (tagged(avif(RGB), 9, 16), "PQ transfer function and Rec. 2020"),
    ],
    ids=range(9),
)
def test_what_is_not_applied_is_named(load, data, warning):
    assert warning in load(data)[1]


@pytest.mark.parametrize(("orientation", "turn"), [(6, lambda each: np.rot90(each, -1)), (2, np.fliplr)])
def test_avif_keeps_alpha_and_is_turned(load, orientation, turn):
    pixels = np.dstack([RGB * 12, RGB[..., 0] * 9 + 50])
    image, warned = load(avif(pixels, orientation))
    np.testing.assert_allclose(image.pixels.astype(int), turn(pixels), atol=3)
    assert not warned


def test_avif_warns_of_its_depth(load):
    data = bytearray(avif(RGB))
    data[data.index(b"av1C") + 6] |= 0x40
    at = data.index(b"pixi") + 9
    data[at : at + 3] = 10, 10, 10
    assert "10 bits a channel are rounded" in load(data)[1]


SOUND = {
    "ktx2": ktx2(146, (8, 8), [bytes(64), bytes(16)]),
    "zstd": ktx2(29, (3, 2), [RGB.tobytes()], scheme=2),
    "ktx1": ktx1((0, 0, 0x9274), (8, 8), [bytes(32), bytes(8)]),
    "basis": basis((4, 4), uastc_block(1, 2, 3, 4)),
    "astc": astc((4, 4), (4, 4), astc_block(1, 2, 3, 4)),
    "avif": avif(RGB),
}


@pytest.mark.parametrize("kind", SOUND)
def test_every_truncation_is_refused(load, kind):
    load(SOUND[kind])
    for length in range(12, len(SOUND[kind]) - 3, 3):
        with pytest.raises(InputError, match="image: cannot read this"):
            load(SOUND[kind][:length])


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (ktx2(146, (4096, 4096), [bytes(16)]), "need 16,777,216"),
        (ktx2(43, (70000, 1), [b""]), "over the limit"),
        (ktx2(43, (1, 1), [b"abcd" * 2], shape=(2, 0, 1)), "volume"),
        (ktx2(43, (1, 1), [b"abcd"] * 2), "2 mip levels"),
        (ktx2(1000054000, (1, 1), [b"abcd"]), "vkFormat 1000054000"),
        (astc((1, 1), (0, 4), bytes(16)), "block sizes"),
        (SOUND["basis"][:-1] + b"x", "checksum"),
        *(
            (bomb[:96] + struct.pack("<Q", 4) + bomb[104:], "does not unpack")
            for bomb in (ktx2(43, (1, 1), [bytes(1 << 20)], scheme=scheme) for scheme in (2, 3))
        ),
    ],
    ids=range(9),
)
def test_refusals(load, data, cause):
    with pytest.raises(InputError, match=cause):
        load(data)


def test_short_blocks_never_reach_a_decoder():
    with pytest.raises(ValueError, match="8 bytes are not 8 x 4"):
        BlockFormat("ETC2").decode(bytes(8), 8, 4)


def test_a_decoder_that_dies_or_hangs_costs_only_its_image(monkeypatch):
    with pytest.raises(Unreadable, match="gave up"):
        isolated.call(os.abort, texels=0)
    assert isolated.call(os.getpid, texels=0) == isolated.call(os.getpid, texels=0) != os.getpid()
    monkeypatch.setattr(isolated, "_SECONDS", 0.05)
    with pytest.raises(Unreadable, match="gave up"):
        isolated.call(time.sleep, 30, texels=0)


@pytest.mark.skipif(sys.platform != "linux", reason="calls libGL directly")
@pytest.mark.parametrize(
    "number", [*range(0x83F0, 0x83F4), *range(0x8DBB, 0x8DBF), *range(0x8E8C, 0x8E90), *range(0x9270, 0x927A)]
)
def test_random_blocks_decode_as_the_driver_decodes_them(device, number):
    format_, gl = OPENGL_BLOCKS[number], ctypes.CDLL("libGL.so.1")
    blocks = np.random.default_rng(number).integers(1, 256, format_.layout.size(30, 18), np.uint8).tobytes()
    texture = device.ctx.texture((30, 18), 4)
    texture.use()
    gl.glCompressedTexImage2D(0xDE1, 0, number, 30, 18, 0, len(blocks), blocks)
    theirs = np.zeros((18, 30, 4), np.float32)
    gl.glGetTexImage(0xDE1, 0, 0x1908, 0x1406, ctypes.c_void_p(theirs.ctypes.data))
    texture.release()
    (ours,) = format_.decode([blocks], [(30, 18)])
    ours = ours / (1 if ours.dtype.kind == "f" else np.iinfo(ours.dtype).max)
    # Drivers may round the steps between BC1's to BC5's end points coarsely.
    exact = format_.layout.codec not in ("BC1 RGB", "BC1", "BC2", "BC3", "BC4", "BC5")
    np.testing.assert_allclose(ours, theirs[..., : ours.shape[2]], atol=1e-4 if exact else 4 / 255)


def test_real_files_look_like_their_twins(data):
    def pixels(path):
        return load_image(path, LoadLog()).pixels[..., :3].astype(float)

    pairs = [(path, path.with_name("bricks.png")) for path in data.parent.glob("engine/bricks-*")]
    for names in (
        ("orient-up-metadata-u", "orient-down-metadata-u"),
        ("color_grid_basis", "color_grid_zstd"),
    ):
        pairs.append(tuple(data / f"ktx2/{name}.ktx2" for name in names))
    assert len(pairs) == 7
    for path, twin in pairs:
        assert np.abs(pixels(path) - pixels(twin)).mean() < 5, path
