"""Levels encoded as blocks and decoded again."""

import numpy as np
import pytest

from viewer.images.blocks import BlockFormat
from viewer.images.encoding import BLOCK_STORAGES, Codec, losses
from viewer.images.image import Image
from viewer.images.mips import Level, Recipe, mip_chain
from viewer.images.normals import NormalEncoding

COLOR = [name for name in BLOCK_STORAGES if name != "bc5"]


def chain(pixels, storage, image=None, **recipe):
    image = image or Image("a.png", pixels)
    recipe = Recipe(**{"alpha": "ignored", **recipe}, storage=storage)
    levels = map(Codec(image, recipe).round_trip, mip_chain(image, recipe))
    return [np.concatenate([texels for _, texels in strips]).astype(int) for strips in levels]


def ramp(width, height):
    y, x = np.mgrid[:height, :width]
    return np.dstack([120 + 2 * x + y, 60 + x + y, 20 + x]).astype(np.uint8)


def flat(*texel, side=8, dtype=np.uint8):
    return np.full((side, side, len(texel)), texel, dtype)


@pytest.mark.parametrize("storage", COLOR)
@pytest.mark.parametrize("size", [(37, 21), (1, 9), (1, 1)])
def test_every_level_of_an_odd_image_survives(storage, size):
    pixels = ramp(*size)
    levels = chain(pixels, storage)
    assert [each.shape for each in levels] == [
        (max(size[1] >> n, 1), max(size[0] >> n, 1), 4) for n in range(max(size).bit_length())
    ]
    assert np.abs(levels[0][..., :3] - pixels).max() <= 10
    assert np.abs(levels[-1][0, 0, :3] - pixels.mean(axis=(0, 1))).max() <= 10
    assert all((each[..., 3] == 255).all() for each in levels)


@pytest.mark.parametrize("storage", BLOCK_STORAGES)
def test_strips_join_into_the_blocks_of_the_whole_level(storage, monkeypatch):
    image = Image("a.png", np.random.default_rng(1).integers(0, 256, (29, 18, 3), np.uint8))
    recipe = Recipe(alpha="ignored", storage=storage)
    codec, level = Codec(image, recipe), next(mip_chain(image, recipe))
    whole = codec.encode_level(level)
    monkeypatch.setattr("viewer.images.encoding._STRIP_TEXELS", 100)
    assert codec.encode_level(level) == whole
    strips = [texels for _, texels in codec.round_trip(level)]
    assert len(strips) > 1 and np.array_equal(np.concatenate(strips), codec.decode(whole, level.size))


@pytest.mark.parametrize(("decode", "grey"), [(True, 188), (False, 128)])
def test_only_colour_is_averaged_as_light(decode, grey):
    pixels = (np.indices((8, 8)).sum(axis=0) % 2 * 255).astype(np.uint8)[..., None]
    assert np.abs(chain(pixels, "bc7", decode=decode)[1][..., :3] - grey).max() <= 1


@pytest.mark.parametrize("storage", ["bc3", "bc7", "etc2", "astc-4x4"])
def test_colour_ships_straight_and_is_sampled_premultiplied(storage):
    image, recipe = Image("a.png", flat(255, 0, 0, 64)), Recipe(storage=storage)
    codec = Codec(image, recipe)
    data = codec.encode_level(next(mip_chain(image, recipe)))
    assert codec.format.decode(data, 8, 8)[0, 0].tolist() == pytest.approx([255, 0, 0, 64], abs=4)
    assert codec.decode(data, (8, 8))[0, 0].tolist() == pytest.approx([137, 0, 0, 64], abs=4)


def test_a_premultiplied_file_keeps_its_glow():
    image = Image("a.ktx2", flat(200, 100, 0, 0), premultiplied="light")
    assert chain(None, "bc7", image, alpha="premultiplied")[0][0, 0] == pytest.approx([200, 100, 0, 0], abs=2)


@pytest.mark.parametrize("storage", ["bc1", "bc3", "bc7", "astc-4x4"])
@pytest.mark.parametrize("other", [(0, 255, 0), (0, 0, 255)])
def test_two_hues_of_one_brightness_stay_apart(storage, other):
    pixels = flat(255, 0, 0)
    pixels[::3] = other
    assert np.abs(chain(pixels, storage)[0][..., :3] - pixels).max() <= 4


def test_hidden_texels_take_no_bits_from_the_visible():
    pixels = flat(255, 0, 0, 255, side=4)
    pixels[1], pixels[2:] = (0, 255, 0, 255), 0
    assert np.abs(chain(pixels, "bc3", alpha="premultiplied")[0] - pixels).max() <= 4


@pytest.mark.parametrize("alpha", ["premultiplied", "straight"])
def test_bc1_punches_holes_under_half_alpha(alpha):
    opacity = np.random.default_rng(2).choice([0, 127, 128, 255], (24, 24)).astype(np.uint8)
    opacity[:4], opacity[4:8] = 255, 0
    pixels = np.dstack([ramp(24, 24), opacity])
    level, holes = chain(pixels, "bc1", alpha=alpha)[0], opacity < 128
    assert not level[holes].any() and (level[~holes, 3] == 255).all()
    assert np.abs(level[~holes, :3] - pixels[~holes, :3]).max() <= 8


def test_no_flat_opaque_bc1_block_has_a_hole():
    colors = np.random.default_rng(3).integers(0, 256, (16, 16, 3), np.uint8)
    level = chain(colors.repeat(4, 0).repeat(4, 1), "bc1", alpha="straight")[0]
    assert (level[..., 3] == 255).all() and np.abs(level[::4, ::4, :3] - colors).max() <= 5


@pytest.mark.parametrize(("alpha", "size"), [("ignored", 32), ("straight", 64)])
def test_etc2_pays_for_alpha_only_where_it_is_read(alpha, size):
    codec = Codec(Image("a.png", flat(1, 2, 3, 4)), Recipe(alpha=alpha, storage="etc2"))
    assert len(codec.encode_level(Level.of(np.zeros((8, 8, 4), "f4")))) == size


def test_bc5_rebuilds_z_of_unit_normals_on_every_level():
    normals = np.tile([[0.8, 0, 0.6], [0, -0.8, 0.6]], (8, 4, 1))
    pixels = np.rint(127.5 + 127.5 * normals).astype(np.uint8)
    first, second, *_ = chain(pixels, "bc5", decode=False, normals=NormalEncoding())
    assert np.abs(first[..., :3] - pixels).max() <= 1
    mean = normals.mean(axis=(0, 1))
    assert second[0, 0, :3] / 127.5 - 1 == pytest.approx(mean / np.linalg.norm(mean), abs=0.015)


@pytest.mark.parametrize(
    ("texel", "sampled"),
    [((200, 100, 50, 9), [200, 100, 0, 255]), ((90,), [90, 90, 90, 255]), ((90, 40), [90, 90, 90, 40])],
)
def test_bc5_holds_two_channels(texel, sampled):
    assert chain(flat(*texel), "bc5", alpha="straight")[0][0, 0].tolist() == sampled


def test_deep_images_are_cut_to_8_bits_of_srgb():
    assert chain(flat(9, 0.5, -1, dtype="f4"), "astc-4x4")[0][0, 0].tolist() == [255, 188, 0, 255]
    assert chain(flat(0x8080, dtype="u2"), "astc-4x4")[0][0, 0].tolist() == [128, 128, 128, 255]


@pytest.mark.parametrize(
    ("pixels", "storage", "alpha", "words"),
    [
        (flat(1, 2, 3), "bc1", "ignored", None),
        (flat(1), "bc5", "ignored", None),
        (flat(1, dtype="f4"), "auto", "ignored", None),
        (flat(1, dtype="f4"), "bc7", "ignored", "clipped"),
        (flat(1, dtype="u2"), "etc2", "ignored", "16 bits"),
        (flat(1, 2, 3), "bc5", "ignored", "blue"),
        (flat(1, 2), "bc1", "straight", "one bit of alpha"),
    ],
)
def test_what_is_dropped_is_said(pixels, storage, alpha, words):
    said = losses(Image("a.png", pixels), Recipe(alpha=alpha, storage=storage))
    assert [words in text and text.startswith("a.png: ") for text in said] == ([True] if words else [])


def test_the_files_own_levels_are_the_ones_encoded():
    image = Image("a.ktx2", flat(255, 0, 0), (flat(0, 255, 0, side=4),))
    levels = chain(None, "bc1", image, kernel="stored")
    assert [each[0, 0].tolist() for each in levels] == [[255, 0, 0, 255], [0, 255, 0, 255]]


@pytest.mark.parametrize("decode", [True, False])
def test_astc_decodes_as_arms_own_decoder_does(decode):
    import astc_encoder as arm

    image, recipe = Image("a.png", ramp(24, 18)), Recipe(decode, "ignored", storage="astc-6x6")
    data = Codec(image, recipe).encode_level(next(mip_chain(image, recipe)))
    context = arm.ASTCContext(
        arm.ASTCConfig(arm.ASTCProfile.LDR_SRGB if decode else arm.ASTCProfile.LDR, 6, 6)
    )
    theirs = context.decompress(data, arm.ASTCImage(arm.ASTCType.U8, 24, 18), arm.ASTCSwizzle()).data
    ours = BlockFormat("ASTC", (6, 6)).decode(data, 24, 18).ravel().astype(int)
    assert np.abs(ours - np.frombuffer(theirs, np.uint8)).max() <= 1
