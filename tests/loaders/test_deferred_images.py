"""A model's large images: decoded on first use, and as if they had been decoded at once."""

import io
import threading
import warnings
import zlib
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import PIL.Image
import pytest

from viewer import limits
from viewer.errors import FatalInputError, InputError
from viewer.images.image import Image
from viewer.images.normals import normal_encoding
from viewer.loaders import images
from viewer.loaders.images import load_image, load_model_image, pillow
from viewer.loaders.log import LoadLog
from viewer.loaders.lookup import placeholder
from viewer.loaders.sources import load_model

WIDTH, HEIGHT = 150, 131


@pytest.fixture(autouse=True)
def all_are_large(monkeypatch):
    monkeypatch.setattr(images, "_SMALL_IMAGE", 100)


@pytest.fixture
def decodings(monkeypatch):
    """The height of all that was decoded whole."""
    heights, decode = [], images.decode

    def counted(*arguments):
        decoded = decode(*arguments)
        heights.extend(len(level) for level in decoded.levels if len(level) == HEIGHT)
        return decoded

    monkeypatch.setattr(images, "decode", counted)
    return heights


def waves(channels=3):
    y, x = np.indices((HEIGHT, WIDTH))
    return np.dstack([128 + 100 * np.sin(x / (5 + each) + y // 4) for each in range(channels)]).astype(
        np.uint8
    )


def write(path, pixels=None, mode=None, **options):
    picture = PIL.Image.fromarray(waves() if pixels is None else pixels)
    (picture.convert(mode) if mode else picture).save(path, **options)
    return path


def with_hole(path):
    """Whole at both ends, and with sound checksums, but its data stops halfway."""
    data = path.read_bytes()
    if path.suffix == ".jpg":
        path.write_bytes(data[: len(data) // 2] + b"\xff\xd9")
        return path
    start = data.index(b"IDAT")
    body = data[start : start + int.from_bytes(data[start - 4 : start]) // 2]
    chunk = (len(body) - 4).to_bytes(4) + body + zlib.crc32(body).to_bytes(4)
    path.write_bytes(data[: start - 4] + chunk + data[-12:])
    return path


def deferred(path, log=None):
    return load_model_image(path, log or LoadLog(), color=True)


@pytest.mark.parametrize(
    ("name", "mode", "options"),
    [
        *(("a.jpg", mode, {}) for mode in ("RGB", "L", "CMYK")),
        ("a.jpg", "RGB", {"progressive": True}),
        ("a.jpg", "RGB", {"restart_marker_rows": 1, "subsampling": 0}),
        *(("a.png", mode, {}) for mode in ("RGB", "RGBA", "L", "LA", "P", "1")),
        ("a.png", "RGB", {"transparency": (128, 128, 128)}),
        ("a.png", "P", {"transparency": 3}),
    ],
)
def test_texels_wait_for_their_first_use_and_outlive_the_file(tmp_path, decodings, name, mode, options):
    path = write(tmp_path / name, mode=mode, **options)
    shown = (
        "L" if mode == "1" else "RGBA" if "transparency" in options else {"P": "RGB", "CMYK": "RGB"}.get(mode)
    )
    with PIL.Image.open(io.BytesIO(path.read_bytes())) as picture:
        wanted = np.atleast_3d(picture.convert(shown or mode))
    log = LoadLog()
    image = deferred(path, log)
    path.unlink()
    assert (image.size, image.channels, image.dtype) == ((WIDTH, HEIGHT), wanted.shape[2], np.uint8)
    assert not image.is_decoded and not decodings
    for _ in range(2):
        assert np.array_equal(image.pixels, wanted) and image.is_decoded
        image.forget()
        assert not image.is_decoded
    assert (log.warnings, log.texels, len(decodings)) == ([], WIDTH * HEIGHT, 2)


def test_sixteen_bits_wait_too(tmp_path):
    pixels = waves(1)[..., 0] * np.uint16(251)
    image = deferred(write(tmp_path / "a.png", pixels))
    assert image.top == 65535 and not image.is_decoded
    assert np.array_equal(image.pixels[..., 0], pixels)


@pytest.mark.parametrize("name", ["a.jpg", "a.png"])
def test_rgb_is_decoded_straight_into_opaque_rgba(tmp_path, name):
    image = deferred(write(tmp_path / name))
    assert np.shares_memory(image.padded, image.pixels) and image.padded[..., 3].min() == 255


def test_another_format_is_decoded_at_once_but_can_be_freed(tmp_path):
    image = deferred(write(tmp_path / "a.webp", lossless=True))
    assert image.is_decoded
    image.forget()
    assert not image.is_decoded and np.array_equal(image.pixels, waves())


def test_bytes_as_large_as_the_texels_are_not_kept(tmp_path):
    image = deferred(write(tmp_path / "a.png", compress_level=0))
    image.forget()
    assert image.is_decoded


def test_threads_share_one_decoding(tmp_path, decodings):
    image = deferred(write(tmp_path / "a.png"))
    with ThreadPoolExecutor(8) as pool:
        assert all(np.array_equal(each, waves()) for each in pool.map(lambda _: image.pixels, range(8)))
    assert len(decodings) == 1


def test_overlapping_decoders_leave_the_warning_filters_as_they_were(tmp_path):
    from PIL.PngImagePlugin import PngImageFile

    data, before = write(tmp_path / "a.png").read_bytes(), list(warnings.filters)
    entered, left = threading.Event(), threading.Event()

    def second():
        with pillow.opened(PngImageFile, data):
            entered.set()
            left.wait(10)

    thread = threading.Thread(target=second)
    with pillow.opened(PngImageFile, data):
        thread.start()
        entered.wait(10)
    left.set()
    thread.join()
    assert warnings.filters == before


@pytest.mark.parametrize("name", ["a.jpg", "a.png"])
def test_a_file_cut_short_is_refused_at_once(tmp_path, name):
    path = write(tmp_path / name)
    path.write_bytes(path.read_bytes()[:-400])
    with pytest.raises(InputError, match=f"{name}.*truncated"):
        deferred(path)


@pytest.mark.parametrize("name", ["a.jpg", "a.png"])
def test_damage_found_late_gives_stand_ins_and_one_warning(tmp_path, name):
    for stem in ("base", "normal"):
        with_hole(write(tmp_path / f"{stem}-{name}"))
    (tmp_path / "a.mtl").write_text(f"newmtl a\nmap_Kd base-{name}\nmap_Pr normal-{name}\n")
    faces = "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 0 1\nusemtl a\nf 1/1 2/2 3/3\n"
    (tmp_path / "a.obj").write_text(f"mtllib a.mtl\n{faces}")
    log = LoadLog()
    slots = load_model(tmp_path / "a.obj", log).meshes[0].material.slots
    assert not log.warnings
    for _ in range(2):
        base = slots["base"].image
        assert base.pixels.shape == (HEIGHT, WIDTH, 3)
        assert np.array_equal(base.pixels[0, [0, -1]], placeholder().pixels[0, [0, -1]])
        base.forget()
    with pytest.raises(InputError) as at_once:
        load_image(tmp_path / f"base-{name}", LoadLog())
    assert log.warnings == [str(at_once.value)]
    assert slots["roughness"].image.pixels.min() == 255


def test_a_reload_decodes_only_what_changed(tmp_path):
    first, path = LoadLog(), write(tmp_path / "a.jpg")
    deferred(path, first)
    deferred(with_hole(write(tmp_path / "b.jpg")), first)  # the same damage elsewhere vouches for nothing
    assert not deferred(path, LoadLog(trusted=first.deferred)).is_decoded
    with pytest.raises(InputError, match="ends before"):
        deferred(with_hole(path), LoadLog(trusted=first.deferred))


def test_the_limit_on_all_images_is_met_before_any_is_decoded(tmp_path, monkeypatch, decodings):
    monkeypatch.setattr(limits, "MODEL_PIXELS", 2 * WIDTH * HEIGHT)
    log = LoadLog()
    for name in ("a.jpg", "b.png"):
        deferred(write(tmp_path / name), log)
    with pytest.raises(FatalInputError, match=r"c\.png.*in all"):
        deferred(write(tmp_path / "c.png"), log)
    assert not decodings


@pytest.mark.parametrize("name", ["a.jpg", "a.png"])
@pytest.mark.parametrize("blue", [None, 0, 128, 255])
def test_only_an_unusual_normal_map_is_decoded_to_find_its_encoding(tmp_path, name, blue):
    slopes = (waves(2) - 128.0) / 200
    z = np.sqrt(1 - np.square(slopes).sum(axis=2))
    pixels = np.rint(127.5 + 127.5 * np.dstack([slopes, z])).astype(np.uint8)
    if blue is not None:
        pixels[..., 2] = blue
    image = deferred(write(tmp_path / name, pixels, quality=95))
    encoding = normal_encoding(image)
    assert image.is_decoded == (blue is not None)
    assert encoding == normal_encoding(Image("at once", image.pixels))


def test_a_large_model_keeps_no_texels_that_it_only_glanced_at(tmp_path, monkeypatch, decodings):
    monkeypatch.setattr(images, "_LINGERING_TEXELS", 0)
    pixels = waves(4)
    pixels[:-1, :, 3] = 255
    image = deferred(write(tmp_path / "a.png", pixels))
    assert [image.has_alpha, image.has_alpha, image.is_decoded, len(decodings)] == [True, True, False, 1]


@pytest.mark.parametrize("progressive", [False, True])
def test_the_first_rows_of_a_long_jpeg_are_its_own(tmp_path, progressive):
    pixels = np.random.default_rng(0).integers(100, 150, (4000, WIDTH, 3), np.uint8)
    image = deferred(write(tmp_path / "a.jpg", pixels, quality=85, subsampling=0, progressive=progressive))
    assert not image.is_decoded
    assert np.array_equal(image.top_rows, image.pixels[: len(image.top_rows)])
