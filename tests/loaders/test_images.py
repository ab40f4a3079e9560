import io
import json
import struct
import subprocess
import sys
import zlib

import numpy as np
import PIL.Image
import PIL.ImageOps
import pytest

from viewer.errors import InputError
from viewer.loaders.images import decode_image, load_image, looks_like_image
from viewer.scene.data import LoadLog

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


def written(path, pixels, kind, names=None, **attributes):
    import OpenImageIO

    spec = OpenImageIO.ImageSpec(pixels.shape[1], pixels.shape[0], pixels.shape[2], kind)
    if names:
        spec.channelnames = names
    for name, value in attributes.items():
        spec.attribute(name, value)
    file = OpenImageIO.ImageOutput.create(str(path))
    assert file.open(str(path), spec) and file.write_image(pixels) and file.close()
    return path


@pytest.mark.parametrize("kind", ["PNG", "BMP", "WEBP", "TIFF", "DDS"])
def test_formats_are_recognised_by_content(tmp_path, kind):
    path = tmp_path / "misnamed.jpg"
    path.write_bytes(saved(NOISE, kind, lossless=True))
    log = LoadLog()
    assert looks_like_image(path.read_bytes()[:512], path)
    np.testing.assert_array_equal(load_image(path, log).pixels, NOISE)
    assert log.files == {path}


def test_only_tga_goes_by_its_suffix(tmp_path):
    tga = saved(NOISE, "TGA")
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


def test_exr_alpha_is_made_straight_and_values_finite(tmp_path):
    stored = np.array([[[1, 0.5, 0, 0.5], [np.nan, np.inf, -np.inf, 1], [3, 0, 0, 0]]], np.float32)
    log = LoadLog()
    image = load_image(written(tmp_path / "a.exr", stored, "float"), log)
    assert image.pixels.tolist() == [[[2, 1, 0, 0.5], [0, 3, 0, 1], [3, 0, 0, 0]]]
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
        (hdr(b"-Y 16000 +X 16000", bytes(8)), "truncated"),
        (hdr(b"-Y 1 +X 8", [2, 2, 0, 8, 255, 0]), "does not fit"),
        (struct.pack("<2xB9xHHBB", 2, 16000, 16000, 32, 8), "cannot hold"),
        (b"\xabKTX 20\xbb\r\n\x1a\n", "KTX2 images are not supported"),
        (b"8BPS\0\1", "Photoshop images are not supported"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_their_cause(content, cause):
    with pytest.raises(InputError, match=cause):
        decode(content, "bad.tga")


def test_common_images_do_not_import_openimageio(tmp_path):
    (tmp_path / "a").write_bytes(saved(NOISE, "PNG"))
    (tmp_path / "b").write_bytes(saved(NOISE, "JPEG"))
    script = (
        "import sys, pathlib; from viewer.loaders.images import LoadLog, load_image\n"
        "for path in pathlib.Path(sys.argv[1]).iterdir(): load_image(path, LoadLog())\n"
        "assert not {'OpenImageIO', 'moderngl'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script, tmp_path], check=True)


def test_pngsuite_values(data):
    paths = [path for path in (data / "pngsuite/png").glob("*.png") if path.name[0] != "x"]
    assert len(paths) == 161
    for path in paths:
        pixels = load(path).pixels
        opaque, channels = np.iinfo(pixels.dtype).max, pixels.shape[2]
        rgba = np.full((*pixels.shape[:2], 4), opaque)
        rgba[..., :3] = pixels[..., : 1 if channels < 3 else 3]
        if channels in (2, 4):
            rgba[..., 3] = pixels[..., -1]
        values = data / "pngsuite/json" / f"{path.stem}.json"
        if values.exists():
            assert rgba.ravel().tolist() == json.loads(values.read_text()), path.name
        elif path.stem.endswith("0g16"):
            np.testing.assert_array_equal(pixels[..., 0], PIL.Image.open(path), path.name)
        elif path.stem != "tbbn0g04":  # whose colour key Pillow misreads
            high_bytes = rgba >> 8 * (pixels.itemsize - 1)
            np.testing.assert_array_equal(high_bytes, PIL.Image.open(path).convert("RGBA"), path.name)
    assert len(np.unique(load(data / "pngsuite/png/basn0g16.png").pixels)) == 334
    assert load(data / "pngsuite/png/tbbn0g04.png").pixels[0, 0, 1] == 0


def test_pngsuite_invalid_files_are_refused(data):
    paths = list((data / "pngsuite/png").glob("x*.png"))
    assert len(paths) == 14
    for path in paths:
        with pytest.raises(InputError, match=f"{path.name}: cannot read this PNG"):
            load(path)


@pytest.mark.parametrize("folder", ["pillow-images", "pfim-dds", "image-rs", "openexr", "polyhaven"])
def test_public_images_open_in_the_promised_form(data, capfd, folder):
    for path in (data / folder).iterdir():
        if path.name.startswith(("LICENSE", "README")):
            continue
        image = load(path)
        for number, level in enumerate((image.pixels, *image.stored_levels)):
            assert level.shape[1::-1] == tuple(max(side >> number, 1) for side in image.size), path.name
            assert level.dtype in (np.uint8, np.uint16, np.float32) and level.flags.c_contiguous
            assert np.isfinite(level).all()
    assert capfd.readouterr() == ("", "")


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
    straight = load(folder / "tiff_16bit_RGBa.tiff").pixels / 257
    target = load(folder / "tiff_16bit_RGBa_target.png").pixels
    assert np.abs(straight - target)[target[..., 3] > 128].max() < 3


def test_public_photo_is_upright_only_when_opened_alone(data):
    folder = data / "exif-orientation"
    plain = load(folder / "Landscape_1.jpg")
    assert load(folder / "Landscape_6.jpg").size == plain.size[::-1]
    turned = load(folder / "Landscape_6.jpg", upright=True)
    assert np.abs(turned.pixels[::8, ::8].astype(int) - plain.pixels[::8, ::8]).mean() < 5
