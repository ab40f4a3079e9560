import io
import re
import struct
import subprocess
import sys
import zlib

import numpy as np
import PIL.Image
import PIL.ImageCms
import PIL.ImageOps
import pytest

from viewer.errors import InputError
from viewer.loaders.images import decode_image, load_image, looks_like_image
from viewer.loaders.log import LoadLog
from viewer.rendering.scenes import load_scene
from viewer.settings.records import Settings

NOISE = np.random.default_rng(0).integers(0, 256, (24, 40, 3), np.uint8)


def decode(data, name="sample"):
    return decode_image(data, name, LoadLog())


def load(path, **options):
    return load_image(path, LoadLog(), **options)


def saved(pixels, kind, **options):
    file = io.BytesIO()
    PIL.Image.fromarray(pixels).save(file, kind, **options)
    return file.getvalue()


def png(width, height, depth, color_type, rows, **extra):
    chunks = {"IHDR": struct.pack(">IIBBBBB", width, height, depth, color_type, 0, 0, 0), **extra}
    chunks |= {"IDAT": zlib.compress(b"".join(b"\0" + row for row in rows)), "IEND": b""}
    named = [name.encode() + body for name, body in chunks.items()]
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        (len(chunk) - 4).to_bytes(4) + chunk + zlib.crc32(chunk).to_bytes(4) for chunk in named
    )


def dds(width, height, body, *, levels=1, code=b"", bits=0, masks=(0, 0, 0, 0)):
    head = struct.pack("<4s7I44x", b"DDS ", 124, 0x21007, height, width, 0, 0, levels)
    return head + struct.pack("<2I4s5I20x", 32, 0x4 if code else 0x41, code, bits, *masks) + body


def hdr(size, body):
    return b"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n" + size + b"\n" + bytes(body)


def tiff(grey, photometric=1):
    sample_format = "uif".index(grey.dtype.kind) + 1
    tags = {256: grey.shape[1], 257: len(grey), 258: 8 * grey.itemsize, 262: photometric}
    tags |= {273: 8, 279: grey.nbytes, 339: sample_format}
    entries = b"".join(struct.pack("<HHII", tag, 3, 1, value) for tag, value in tags.items())
    return struct.pack("<4sI", b"II*", 8 + grey.nbytes) + grey.tobytes() + b"\7\0" + entries + bytes(4)


def written(path, pixels, kind, names=None, **attributes):
    import OpenImageIO

    spec = OpenImageIO.ImageSpec(pixels.shape[1], pixels.shape[0], pixels.shape[2], kind)
    if names:
        spec.channelnames = names
    for name, value in attributes.items():
        spec.attribute(name, *((f"float[{len(value)}]", value) if isinstance(value, tuple) else (value,)))
    file = OpenImageIO.ImageOutput.create(str(path))
    assert file.open(str(path), spec) and file.write_image(pixels) and file.close()
    return path


@pytest.mark.parametrize("kind", ["PNG", "BMP", "WEBP", "TIFF", "DDS", "TGA"])
@pytest.mark.parametrize("name", ["misnamed.jpg", "bare"])
def test_formats_are_recognised_by_content(tmp_path, kind, name):
    path = tmp_path / name
    path.write_bytes(saved(NOISE, kind, lossless=True))
    log = LoadLog()
    assert looks_like_image(path.read_bytes()[:512], path)
    np.testing.assert_array_equal(load_image(path, log).pixels, NOISE)
    assert log.files == {path}


def test_only_an_untidy_tga_goes_by_its_suffix(tmp_path):
    tga = b"\0\0\2\7" + saved(NOISE, "TGA")[4:]
    for text in ("#\n# by a tool\nv 0 0 0".encode("utf-16-le"), bytes(80) + b"\2\0\0\0"):
        assert not looks_like_image(text, tmp_path / "a")
    assert looks_like_image(tga[:512], tmp_path / "a.TGA")
    assert not looks_like_image(tga[:512], tmp_path / "a.obj")
    assert not looks_like_image(b"BMW model, exported by hand\nv 0 0 0", tmp_path / "a.png")
    np.testing.assert_array_equal(decode(tga, "a.tga").pixels, NOISE)


def test_a_tga_whose_alpha_is_all_zero_is_opaque():
    assert not decode(saved(np.pad(NOISE, ((0, 0), (0, 0), (0, 1))), "TGA"), "a.tga").has_alpha


@pytest.mark.parametrize(("color_type", "channels"), [(0, 1), (4, 2), (2, 3), (6, 4)])
def test_sixteen_bit_png_keeps_both_bytes(color_type, channels):
    values = (np.arange(6 * channels) * 2579).astype(">u2").reshape(2, 3, channels)
    pixels = decode(png(3, 2, 16, color_type, [row.tobytes() for row in values])).pixels
    assert pixels.dtype == np.uint16
    np.testing.assert_array_equal(pixels, values)


def test_a_colour_key_is_matched_at_the_files_depth():
    assert decode(png(2, 1, 4, 0, [b"\x5f"], tRNS=b"\0\5")).pixels.tolist() == [[[85, 0], [255, 255]]]
    pixels = decode(png(2, 1, 16, 0, [b"\1\2\1\3"], tRNS=b"\1\2")).pixels
    assert pixels.tolist() == [[[258, 0], [259, 65535]]]


def test_long_metadata_is_no_fault():
    text = b"history\0\0" + zlib.compress(b" " * (4 << 20))
    assert decode(png(1, 1, 8, 0, [b"\7"], zTXt=text)).pixels.tolist() == [[[7]]]


@pytest.mark.parametrize("orientation", range(1, 9))
@pytest.mark.parametrize("kind", ["PNG", "JPEG", "WEBP", "TIFF"])
def test_orientation_is_applied_only_when_asked(tmp_path, kind, orientation):
    exif = PIL.Image.Exif()
    exif[0x0112] = orientation
    path = tmp_path / "photo"
    path.write_bytes(saved(NOISE, kind, exif=exif))
    stored = load(path).pixels
    assert stored.shape == NOISE.shape
    expected = PIL.Image.fromarray(stored)
    expected.getexif()[0x0112] = orientation
    np.testing.assert_array_equal(load(path, upright=True).pixels, PIL.ImageOps.exif_transpose(expected))


def test_radiance_encodings():
    red, blue = [128, 0, 0, 129], [0, 0, 64, 131]
    assert decode(hdr(b"+Y 2 +X 1", red + blue)).pixels.tolist() == [[[0, 0, 2]], [[1, 0, 0]]]
    old = decode(hdr(b"-Y 1 +X 260", [*red, 1, 1, 1, 2, 1, 1, 1, 1, *blue]))
    assert old.pixels.tolist() == [[[1, 0, 0]] * 259 + [[0, 0, 2]]]
    modern = decode(hdr(b"-Y 1 +X 8", [2, 2, 0, 8, 8, *range(8), 136, 0, 136, 9, 136, 136]))
    assert modern.pixels.tolist() == [[[x, 0, 9] for x in range(8)]]


def test_dds_levels_bit_fields_and_floats():
    masks = (0xF00, 0xF0, 0xF, 0xF000)
    image = decode(dds(2, 1, struct.pack("<3H", 0xFF00, 0x500F, 0x1234), levels=2, bits=16, masks=masks))
    assert image.pixels.tolist() == [[[255, 0, 0, 255], [0, 0, 255, 85]]]
    assert [level.tolist() for level in image.stored_levels] == [[[[34, 51, 68, 17]]]]
    assert decode(dds(1, 1, struct.pack("<e", 300.5), code=b"o")).pixels.tolist() == [[[300.5]]]


def test_exr_stays_premultiplied_and_values_become_finite(tmp_path):
    stored = np.array([[[1, 0.5, 0, 0.5], [np.nan, np.inf, -np.inf, 1], [3, 0, 0, 0]]], np.float32)
    log = LoadLog()
    image = load_image(written(tmp_path / "a.exr", stored, "float"), log)
    assert image.straight_pixels().tolist() == [[[2, 1, 0, 0.5], [0, 3, 0, 1], [3, 0, 0, 0]]]
    assert "replaced 3 non-finite" in log.warnings[0]


def test_exr_colour_is_found_among_other_layers(tmp_path):
    names = ("Z", "beauty.B", "beauty.G", "beauty.R")
    path = written(tmp_path / "a.exr", np.array([[[9, 3, 2, 1]]], np.float32), "half", names)
    assert load(path).pixels.tolist() == [[[1, 2, 3]]]


@pytest.mark.parametrize("mode", ["1", "L", "LA", "P", "RGBA", "CMYK"])
@pytest.mark.parametrize("compression", [None, "tiff_lzw"])
def test_eight_bit_tiff_modes(mode, compression):
    picture = PIL.Image.fromarray(NOISE).convert(mode)
    if "A" in mode:
        picture.putalpha(100)
    file = io.BytesIO()
    picture.save(file, "TIFF", compression=compression)
    found = PIL.Image.fromarray(decode(file.getvalue()).pixels.squeeze())
    np.testing.assert_allclose(found.convert("RGBA"), np.asarray(picture.convert("RGBA"), int), atol=1)


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "BMP", "TGA", "WEBP", "GIF", "TIFF", "DDS", "exr", "hdr"])
def test_a_truncated_file_gives_one_line_and_prints_nothing(tmp_path, capfd, kind):
    if kind.islower():
        whole = written(tmp_path / f"a.{kind}", NOISE.astype(np.float32), "float").read_bytes()
    else:
        whole = saved(NOISE, kind)
    for length in (20, 100, len(whole) // 2, len(whole) - 40):
        with pytest.raises(InputError, match=r"^cut\.tga: .*truncated[^\n]*$"):
            decode(whole[:length], "cut.tga")
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (png(70000, 1, 8, 0, []), "pixels a side"),
        (png(20000, 20000, 8, 0, []), "over the limit"),
        (png(16000, 16000, 16, 6, []), "cannot hold"),
        (png(0, 1, 8, 0, []), "0 x 1"),
        (png(1, 3, 8, 0, [b"\7"]), "data ends|truncated"),
        (dds(16000, 16000, bytes(8), code=b"DXT1"), "truncated"),
        (dds(4, 4, bytes(32), code=b"UYVY"), "UYVY is not supported"),
        (hdr(b"-Y 16000 +X 16000", bytes(8)), "cannot hold"),
        (tiff(np.ones((1, 1), "<u4")), "uint are not supported"),
        (tiff(np.ones((1, 1), "<f8")), "double are not supported"),
        (hdr(b"-Y 1 +X 8", [2, 2, 0, 8, 255, 0]), "does not fit"),
        (struct.pack("<2xB9xHHBB", 2, 16000, 16000, 32, 8), "cannot hold"),
        (b"PVR\x03", "PVR images are not supported"),
        (b"8BPS\0\1", "Photoshop images are not supported"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_their_cause(content, cause):
    with pytest.raises(InputError, match=cause):
        decode(content, "bad.tga")


@pytest.mark.parametrize(
    ("stored", "photometric", "expected"),
    [
        (np.array([[-3000, 0, 9000]], "<i2"), 1, [29768, 32768, 41768]),
        (np.array([[-128, 127]], "i1"), 1, [0, 255]),
        (np.array([[0, 200]], "u1"), 0, [255, 55]),
        (np.array([[0, 2000]], "<u2"), 0, [65535, 63535]),
        (np.array([[-1, 0.5, 9]], "<f4"), 1, [-1, 0.5, 9]),
    ],
)
def test_tiff_sample_types(stored, photometric, expected):
    assert decode(tiff(stored, photometric)).pixels.ravel().tolist() == expected


@pytest.mark.parametrize("options", [{}, {"progressive": True}, {"restart_marker_rows": 1}], ids=str)
@pytest.mark.parametrize("channels", [0, slice(3)], ids=["grey", "colour"])
def test_a_jpeg_that_claims_more_rows_is_refused_but_a_grey_one_is_not(capfd, options, channels):
    whole = saved(NOISE[..., channels], "JPEG", **options)
    with pytest.raises(InputError, match="ends before 40 x 200"):
        decode(whole.replace(struct.pack(">BHH", 8, 24, 40), struct.pack(">BHH", 8, 200, 40)))
    assert (decode(saved(np.full_like(NOISE, 128)[..., channels], "JPEG", **options)).pixels == 128).all()
    assert capfd.readouterr() == ("", "")


def profile(*, swapped):
    """sRGB, or the same with its red and green primaries exchanged."""
    srgb = PIL.ImageCms.ImageCmsProfile(PIL.ImageCms.createProfile("sRGB")).tobytes()
    swap = {b"rXYZ": b"gXYZ", b"gXYZ": b"rXYZ"}
    return re.sub(b"[rg]XYZ", lambda tag: swap[tag[0]], srgb) if swapped else srgb


def warnings_of(folder, content, **options):
    (folder / "a").write_bytes(content)
    log = LoadLog()
    load_image(folder / "a", log, **options)
    return " ".join(log.warnings)


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "WEBP", "TIFF"])
def test_only_a_profile_that_changes_colour_is_warned_of(tmp_path, kind):
    odd = saved(NOISE, kind, icc_profile=profile(swapped=True))
    assert "declares the colour profile" in warnings_of(tmp_path, odd)
    assert not warnings_of(tmp_path, odd, color=False)
    for harmless in (profile(swapped=False), b"not a profile"):
        assert not warnings_of(tmp_path, saved(NOISE, kind, icc_profile=harmless))


def test_other_declared_encodings_are_warned_of(tmp_path):
    def of_png(**chunks):
        return warnings_of(tmp_path, png(1, 1, 8, 0, [b"\7"], **chunks))

    def of_dds(dxgi):
        return warnings_of(tmp_path, dds(1, 1, struct.pack("<6I", dxgi, 3, 0, 1, 0, 0), code=b"DX10"))

    linear, usual = (100000).to_bytes(4), (45455).to_bytes(4)
    srgb, wide = (
        struct.pack(">8I", 31270, 32900, 64000, 33000, x, 60000, 15000, 6000) for x in (30000, 21000)
    )
    assert "a gamma of 1," in of_png(gAMA=linear)
    assert "primaries" in of_png(cHRM=wide)
    assert "cICP" in of_png(cICP=b"\x09\x10\0\1")
    assert "linear format" in of_dds(28)
    assert not any([of_png(gAMA=usual, cHRM=srgb), of_png(gAMA=linear, sRGB=b"\0"), of_dds(29)])
    aces = (0.713, 0.293, 0.165, 0.83, 0.128, 0.044, 0.32168, 0.33767)
    exr = written(tmp_path / "a.exr", np.ones((1, 1, 3), np.float32), "half", chromaticities=aces)
    assert "taken as linear Rec. 709" in warnings_of(tmp_path, exr.read_bytes())


@pytest.mark.skipif(sys.platform != "linux", reason="the cap is Linux's")
@pytest.mark.parametrize("side", [None, 16000])
def test_under_a_memory_cap_the_command_prints_only_its_own_line(tmp_path, side):
    path = written(
        tmp_path / "a.exr", np.random.default_rng(0).random((99, 99, 3), "f4"), "half", compression="piz"
    )
    if side:
        windows = (struct.pack("<4i", 0, 0, last, last) for last in (98, side - 1))
        path.write_bytes(path.read_bytes().replace(*windows))
    command = [sys.executable, "-m", "viewer", "render", path, "--size", "8x8", "-o", tmp_path / "a.png"]
    done = subprocess.run(["sh", "-c", 'ulimit -v 2097152; exec "$@"', "sh", *command], capture_output=True)
    assert (done.returncode, done.stderr.count(b"\n"), b"truncated" in done.stderr) == (
        (2, 1, True) if side else (0, 0, False)
    )


@pytest.mark.parametrize("shape", [(1, 1), (1, 37), (37, 1), (2050, 2050)], ids=str)
@pytest.mark.parametrize("dtype", [np.uint16, np.float32])
def test_precision_reaches_the_picture(tmp_path, cli, shape, dtype):
    # Too fine a step for 8 bits or for half floats.
    stored = np.full(shape, 40001, dtype)
    (tmp_path / "a").write_bytes(saved(stored, "PNG" if dtype == np.uint16 else "TIFF"))
    options = "--view unlit --color-space raw --filter nearest --ortho 1 --size 4x4 -o a.npy"
    assert cli("render", "quad", "--texture", "./a", *options.split())[::2] == (0, "")
    expected = 40001 / (65535 if dtype == np.uint16 else 1)
    np.testing.assert_allclose(np.load(tmp_path / "a.npy")[..., :3], expected, rtol=1e-6)


def test_common_images_do_not_import_openimageio(tmp_path):
    (tmp_path / "a").write_bytes(saved(NOISE, "PNG"))
    (tmp_path / "b").write_bytes(saved(NOISE, "JPEG"))
    script = (
        "import sys, pathlib; from viewer.loaders.images import LoadLog, load_image\n"
        "for path in pathlib.Path(sys.argv[1]).iterdir(): load_image(path, LoadLog())\n"
        "assert not {'OpenImageIO', 'moderngl'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script, tmp_path], check=True)


def test_public_stored_levels(data):
    assert len(load(data / "pfim-dds/dxt1-alpha.dds").stored_levels) == 7
    assert load(data / "pillow-images/bc6h.dds").is_linear
    levels = load(data / "openexr/ColorCodedLevels.exr").stored_levels
    hues = [level[..., :3].mean(axis=(0, 1)) / level[..., :3].mean() for level in levels]
    assert len(hues) == 9
    assert (np.abs(np.diff(hues, axis=0)).max(axis=1)[:5] > 0.2).all()


def test_public_floats(data):
    assert load(data / "polyhaven/sunrise.hdr").pixels.max() == 222208
    log = LoadLog()
    load_image(data / "openexr/BrightRingsNanInf.exr", log)
    assert "replaced 18 non-finite" in log.warnings[0]
    radiance = load(data / "image-rs/overexposed gradient.hdr").pixels
    exr = load(data / "image-rs/overexposed gradient - data window equals display window.exr").pixels
    np.testing.assert_allclose(radiance, exr[..., :3], atol=0.02)


def test_public_targets(data):
    folder = data / "pillow-images"
    for path in folder.glob("200x32_rgba_*.tga"):
        np.testing.assert_array_equal(load(path).pixels, load(folder / "200x32_rgba.png").pixels)
    straight = load(folder / "tiff_16bit_RGBa.tiff").straight_pixels() / 257
    target = load(folder / "tiff_16bit_RGBa_target.png").pixels
    assert np.abs(straight - target)[target[..., 3] > 128].max() < 3


def test_public_photo_is_upright_only_when_opened_alone(data):
    folder = data / "exif-orientation"
    plain = load(folder / "Landscape_1.jpg")
    assert load(folder / "Landscape_6.jpg").size == plain.size[::-1]
    turned = load(folder / "Landscape_6.jpg", upright=True)
    assert np.abs(turned.pixels[::8, ::8].astype(int) - plain.pixels[::8, ::8]).mean() < 5


def test_a_declared_gamma_means_nothing_in_a_map_of_data(tmp_path):
    (tmp_path / "linear.png").write_bytes(png(1, 1, 8, 0, [b"\7"], gAMA=struct.pack(">I", 100000)))
    for option, count in (("texture", 1), ("height_map", 0)):
        log = LoadLog()
        load_scene(Settings("quad", **{option: str(tmp_path / "linear.png")}), log)
        assert len(log.warnings) == count
