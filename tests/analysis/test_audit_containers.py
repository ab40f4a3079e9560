"""The checks of samplers and containers, each on a faulty texture and on its clean twin."""

import io
import struct
from dataclasses import replace

import numpy as np
import PIL.Image
import pytest

from viewer.analysis.audit.checks import checks
from viewer.analysis.audit.records import Texture, Use
from viewer.images.color import decode_srgb, encode_srgb
from viewer.images.image import Image
from viewer.images.mips import level_sizes
from viewer.loaders.images import decode_image
from viewer.loaders.log import LoadLog
from viewer.scene.material import Material, Slot
from viewer.scene.model import Mesh

BOX, LANCZOS, NEAREST, BILINEAR, BICUBIC = (
    PIL.Image.Resampling[name] for name in ("BOX", "LANCZOS", "NEAREST", "BILINEAR", "BICUBIC")
)


def noise(size=(256, 256), slope=1.0, contrast=60, seed=0):
    """Tiles; a greater slope is smoother."""
    white = np.random.default_rng(seed).normal(size=(4, *size[::-1]))
    frequency = np.hypot(np.fft.fftfreq(size[1])[:, None], np.fft.fftfreq(size[0])).clip(1 / 64)
    field = np.fft.ifft2(np.fft.fft2(white) / frequency**slope).real
    field = np.moveaxis(field[:3] * 0.3 + field[3], 0, -1)
    return (128 + contrast * (field - field.mean()) / field.std()).clip(0, 255).astype(np.uint8)


def checker(size=(256, 256), side=3):
    y, x = np.indices(size[::-1])
    return np.array([(10, 10, 10), (250, 250, 250)], np.uint8)[(x // side + y // side) % 2]


def resized(pixels, size, kernel, light=False):
    values = decode_srgb(pixels / 255) if light else pixels / 255
    planes = [
        PIL.Image.fromarray(plane.astype("f4")).resize(size, kernel) for plane in np.moveaxis(values, -1, 0)
    ]
    values = np.dstack(planes).clip(0, 1)
    return np.rint(255 * (encode_srgb(values) if light else values)).astype(np.uint8)


def chain(pixels, kernel=BOX, light=True):
    return tuple(resized(pixels, size, kernel, light) for size in level_sizes(pixels.shape[1::-1])[1:])


def bc1(pixels):
    file = io.BytesIO()
    PIL.Image.fromarray(pixels).save(file, "DDS", pixel_format="DXT1")
    return np.array(PIL.Image.open(file).convert("RGB"))


def quads(material, *spans):
    """Side by side, each with its u from and to."""
    square = np.array([(0, 0), (1, 0), (1, 1), (0, 1)], "f4")
    positions = np.concatenate(
        [np.pad(square, ((0, 0), (0, 1))) + np.array([n, 0, 0]) for n in range(len(spans))]
    )
    uv = np.concatenate([square * (b - a, 1) + np.array([a, 0]) for a, b in spans]).astype("f4")
    triangles = np.concatenate([np.array([(0, 1, 2), (0, 2, 3)]) + 4 * n for n in range(len(spans))])
    normals = np.tile(np.array([0, 0, 1], "f4"), (len(uv), 1))
    return Mesh(positions.astype("f4"), normals, (uv,), triangles.astype("u4"), material)


def textured(image, role="base", spans=((0, 1),), alpha_mode="opaque", **sampler):
    image = image if isinstance(image, Image) else Image("map", image, format="PNG")
    material = Material(slots={role: Slot(image, **sampler)}, alpha_mode=alpha_mode)
    return Texture(image, (Use(material, role, (quads(material, *spans),)),), None)


def dds(pixels, levels=(), declared=None):
    return Image("map", pixels, tuple(levels), "DDS, BC1", declared=declared)


def found(check, texture):
    return list(checks()[check].find(texture))


def repaired(check, texture):
    (finding,) = found(check, texture)
    return checks()[check].repair(texture, finding)


def test_a_sampler_or_container_without_mips_is_found_and_repaired():
    pixels = noise((300, 257))
    assert not found("no-mips", textured(pixels))
    assert not found("no-mips", textured(dds(pixels, chain(pixels))))
    repair = repaired("no-mips", textured(pixels, min_filter="linear"))
    assert repair.mipmapped and repair.image is None
    image = repaired("no-mips", textured(dds(pixels))).image
    assert image.pixels is pixels and len(image.stored_levels) == 8
    assert not found("no-mips", textured(image)) and not found("bad-mips", textured(image))
    assert found("no-mips", textured(dds(pixels, chain(pixels)[:1])))[0].severity == "info"


def test_small_textures_pixel_art_and_palettes_need_no_mips():
    square = {"min_filter": "nearest", "mag_filter": "nearest"}
    assert found("no-mips", textured(noise(), **square))
    assert found("no-mips", textured(checker(), min_filter="linear"))
    assert not found("no-mips", textured(noise() & 0xC0, **square))
    assert not found("no-mips", textured(noise((64, 64)), min_filter="linear"))
    assert not found("no-mips", textured(noise(), spans=[(0.3, 0.3)], min_filter="linear"))


PICTURES = {
    "grain": lambda: noise((128, 128), 0.3),
    "odd": lambda: noise((150, 91), 0.8, 70),
    "checker": lambda: checker((128, 128)),
}


@pytest.mark.parametrize("store", [np.asarray, bc1])
@pytest.mark.parametrize("picture", PICTURES)
def test_bad_levels_are_told_apart_and_good_ones_pass(picture, store):
    pixels = PICTURES[picture]()

    def texture(levels, **more):
        return textured(dds(store(pixels), map(store, levels)), **more)

    for kernel in (BOX, LANCZOS, BILINEAR):
        assert not found("bad-mips", texture(chain(pixels, kernel)))
    assert not found("bad-mips", texture(chain(pixels, light=False), role="occlusion"))
    for word, levels in {
        "point-sampled": chain(pixels, NEAREST),
        "gamma": chain(pixels, light=False),
        "stale": chain(noise(pixels.shape[1::-1], seed=1)),
    }.items():
        assert word in found("bad-mips", texture(levels))[0].message
        assert not found("bad-mips", textured(repaired("bad-mips", texture(levels)).image))


def test_a_small_edit_is_stale_only_where_the_mesh_reads_it():
    old = noise(contrast=20)
    new = old.copy()
    new[100:130, 200:230] = (255, 0, 0)
    (finding,) = found("bad-mips", textured(dds(new, chain(old))))
    assert "stale from level 1" in finding.message
    assert finding.proof.uv == pytest.approx((0.84, 0.45), abs=0.07)
    assert not found("bad-mips", textured(dds(new, chain(old)), spans=[(0, 0.4)]))


def test_levels_weighted_by_alpha_are_sound():
    pixels = np.dstack([noise(), 255 * (noise(slope=2, seed=2)[..., 0] > 128)]).astype(np.uint8)
    pixels[pixels[..., 3] == 0] = 0
    image = repaired("no-mips", textured(dds(pixels), alpha_mode="mask")).image
    level = image.stored_levels[2]
    assert level[(level[..., 3] > 0) & (level[..., 3] < 128), :3].mean() > 110
    assert not found("bad-mips", textured(image, alpha_mode="mask"))


@pytest.mark.parametrize(
    ("size", "kernel"), [((512, 512), BILINEAR), ((512, 256), BICUBIC), ((515, 301), BICUBIC)]
)
def test_empty_top_levels_go_and_the_picture_stays(size, kernel):
    pixels = resized(noise((size[0] // 8, size[1] // 8), 1, 35), size, kernel)
    assert found("oversized", textured(pixels))[0].severity == "warning"
    image = repaired("oversized", textured(pixels)).image
    assert image.size[0] <= size[0] // 4 and not found("oversized", textured(image))
    assert np.std(resized(image.pixels, size, BILINEAR, light=True) - pixels.astype(float)) < 2
    pixels[201:204, 77:80] = 255
    assert not found("oversized", textured(pixels))


def test_grain_and_crisp_edges_are_detail_but_doubled_square_texels_are_not():
    assert not found("oversized", textured(noise()))
    assert not found("oversized", textured(noise(slope=0, contrast=2)))
    assert not found("oversized", textured(checker(side=32)))
    assert not found("oversized", textured(np.full((256, 256, 3), 90, np.uint8)))
    art = noise((64, 64))
    large = textured(art.repeat(4, 0).repeat(4, 1), mag_filter="nearest")
    assert np.array_equal(repaired("oversized", large).image.pixels, art)


def test_what_would_show_if_shrunk_is_reported_and_left():
    for pixels, severity in (
        (resized(checker((64, 64), 5), (256, 256), BILINEAR), "warning"),
        (noise((64, 64)).repeat(4, 0).repeat(4, 1), "info"),
    ):
        (finding,) = found("oversized", textured(pixels))
        assert (finding.figure, finding.severity) == (2, severity)
        assert repaired("oversized", textured(pixels)) is None


def test_a_solid_texture_becomes_a_linear_factor():
    pixels = np.full((99, 130, 3), (188, 0, 255), np.uint8)
    assert repaired("solid-color", textured(pixels)).solid == pytest.approx((0.503, 0, 1, 1), abs=1e-3)
    assert repaired("solid-color", textured(pixels, "roughness")).solid[0] == pytest.approx(188 / 255)
    assert found("solid-color", textured(pixels[:4, :4]))[0].severity == "info"
    assert not found("solid-color", textured(dds(pixels, chain(pixels // 2))))
    pixels[50, 120, 1] = 40
    assert not found("solid-color", textured(pixels[50:51, 119:121], spans=[(0.1, 0.4)]))
    assert not found("solid-color", textured(pixels))
    assert found("solid-color", textured(pixels, "occlusion", channel=0))
    assert found("solid-color", textured(pixels, spans=[(0.1, 0.6)]))
    assert not found("solid-color", textured(pixels, spans=[(0.1, 0.15)]))


def test_precise_images_keep_their_small_differences_and_wide_kernels():
    heights = 30000 + noise().astype(np.uint16)
    assert not found("solid-color", textured(heights, "height"))
    assert not found("oversized", textured(heights, "height"))
    light = np.zeros((64, 64, 3), "f4")
    light[20:24] = 500
    levels = [
        np.dstack([PIL.Image.fromarray(light[..., 0]).resize(size, BILINEAR)] * 3)
        for size in level_sizes((64, 64))[1:]
    ]
    assert not found("bad-mips", textured(dds(light, levels)))


def test_alpha_is_detail_only_where_it_is_read():
    pixels = np.dstack([np.full((64, 64, 3), 200, np.uint8), noise((64, 64))[..., 0]])
    assert found("solid-color", textured(pixels))
    assert not found("solid-color", textured(pixels, alpha_mode="blend"))


@pytest.mark.parametrize(("slope", "contrast"), [(1.2, 50), (2, 15)])
def test_a_seam_counts_only_where_the_mesh_runs_across_it(slope, contrast):
    whole = noise((256, 201), slope, contrast)
    cut = whole[:, :170]
    assert "left and right" in found("tiling-seam", textured(cut, spans=[(0, 3)]))[0].message
    assert found("tiling-seam", textured(cut, spans=[(0, 1), (0, 1)]))
    assert not found("tiling-seam", textured(whole, spans=[(0, 3)]))
    assert not found("tiling-seam", textured(whole[:120], spans=[(0, 3)]))
    assert not found("tiling-seam", textured(cut, spans=[(0, 3)], wrap=("mirror", "repeat")))
    for spans in ([(0, 1)], [(2, 3)], [(-0.01, 1.01)], [(0, 1), (1, 0)]):
        assert not found("tiling-seam", textured(cut, spans=spans))


def test_a_pattern_with_a_line_on_its_edge_has_no_seam():
    assert not found("tiling-seam", textured(checker(side=128), spans=[(0, 4)]))


@pytest.mark.parametrize(("dxgi", "declared"), [(28, "linear"), (29, "srgb"), (27, None)])
def test_a_flag_must_suit_the_use(dxgi, declared):
    header = struct.pack("<4s7I44x", b"DDS ", 124, 0x1007, 16, 16, 0, 0, 1)
    header += struct.pack("<2I4s20xI16x5I", 32, 4, b"DX10", 0x1000, dxgi, 3, 0, 1, 0)
    image = decode_image(header + bytes([128]) * 1024, "map.dds", LoadLog())
    assert image.declared == declared
    assert not found("color-space", textured(image, "roughness", channel=3))
    for role, wrong, figure in (("base", "linear", 60), ("roughness", "srgb", 73)):
        findings = found("color-space", textured(image, role))
        assert [round(each.figure) for each in findings] == [figure] * (declared == wrong)
        if findings:
            fixed = repaired("color-space", textured(image, role)).image
            assert fixed.pixels is image.pixels and not found("color-space", textured(fixed, role))
    # Decoding leaves black and white as they are.
    assert not found("color-space", textured(replace(image, pixels=checker() // 128 * 255), "metalness"))
