"""Texels at 8 bits: the quick mip levels, the rule for `auto`, `max-size`, and a level 0 that panes share."""

from dataclasses import replace

import numpy as np
import pytest

import viewer
from tests.samples import save
from viewer.gpu import storage, textures
from viewer.gpu.pieces import pieces_of
from viewer.gpu.storage import plan_for
from viewer.images.color import encode_srgb
from viewer.images.deferred import Deferred
from viewer.images.image import Image
from viewer.images.mips import Recipe, mip_chain
from viewer.images.normals import NormalEncoding
from viewer.jobs import preload
from viewer.loaders.log import LoadLog
from viewer.rendering import preload as preloading
from viewer.rendering.draws import Shot
from viewer.rendering.pane_images import render_shot
from viewer.rendering.panes import resolve_pane
from viewer.rendering.scenes import load_scene
from viewer.scene.material import Slot
from viewer.scene.retexturing import with_materials
from viewer.settings.cameras import camera_for
from viewer.settings.records import Settings, Spec

NORMALS = Recipe(False, "ignored", normals=NormalEncoding())
SETTINGS = Settings(source="floor")


def random_bytes(width, height, channels=3, seed=1):
    return np.random.default_rng(seed).integers(0, 256, (height, width, channels), np.uint8)


def codes(image, plan):
    """The whole numbers that are uploaded for each level."""
    strips = [[] for _ in plan.held]
    for _, piece in pieces_of(image, [plan]):
        assert piece.at == (0, sum(map(len, strips[piece.level])))
        strips[piece.level].append(piece.texels)
    levels = [np.concatenate(each) for each in strips]
    return [each >> np.uint32([0, 10, 20]) & 1023 for each in levels] if plan.storage == "rgb10" else levels


@pytest.fixture
def large(monkeypatch, device):
    monkeypatch.setattr(storage, "_LARGE_SCENE_TEXELS", 0)
    monkeypatch.setattr(preloading, "_WORTH_A_THREAD", 1)
    yield
    device.show(None)


def floor_with(**slots):
    scene = load_scene(SETTINGS, LoadLog())
    model = with_materials(
        scene.model, lambda old: replace(old, slots=slots, unlit=False, metalness=1.0, bump_scale=1.0)
    )
    return replace(scene, model=model)


def pane(name, **options):
    return resolve_pane(
        Spec(name, tuple((k.replace("_", "-"), v) for k, v in options.items())), SETTINGS.look
    )


def picture(device, scene, shown):
    device.show(scene)
    return render_shot(device, Shot(scene, shown, camera_for(scene, SETTINGS, 1), (48, 48)))


def held_bytes(device):
    return sum(pyramid.bytes for pyramid in device.textures.cache)


@pytest.mark.parametrize("size", [(128, 256), (77, 201), (1, 37), (70, 1), (1, 1)])
@pytest.mark.parametrize("kernel", ["box", "kaiser", "point"])
@pytest.mark.parametrize(
    ("channels", "recipe"),
    [
        (3, Recipe(alpha="ignored", repeats=(True, False))),
        (4, Recipe(alpha="ignored")),
        (1, Recipe(alpha="ignored")),
        (4, Recipe(repeats=(False, True))),
        (2, Recipe(alpha="straight")),
        (4, Recipe(coverage=(3, 0.6))),
        (3, NORMALS),
        (4, replace(NORMALS, normals=NormalEncoding(3, 1, False))),
        (3, Recipe(False, "ignored", channels=(1, 2))),
        (1, Recipe(False, "ignored", channels=(1,))),
        (4, Recipe(False, "straight", channels=(0, 3))),
        (3, Recipe(alpha="ignored", max_size=40)),
    ],
)
def test_each_level_is_the_float_chains_rounded_once(size, kernel, channels, recipe, monkeypatch):
    monkeypatch.setattr("viewer.images.planes._STRIP_TEXELS", 1500)
    image, recipe = Image("noise", random_bytes(*size, channels)), replace(recipe, kernel=kernel)
    plan = plan_for(image, recipe, True, 4096)
    chain = [level for level in mip_chain(image, recipe) if max(level.size) <= (recipe.max_size or 256)]
    for found, level in zip(codes(image, plan), chain, strict=True):
        wanted = level.whole().clip(0, 1)
        if recipe.decode:
            wanted[..., :3] = encode_srgb(wanted[..., :3])
        wanted = wanted[..., :3] * 1023 if recipe.normals else wanted[..., recipe.channels or slice(4)] * 255
        assert found.shape == wanted.shape
        assert np.abs(found - wanted).max() < 0.53


def test_a_scene_is_large_from_six_maps_of_2048():
    maps = [Image("map", Deferred((2048, 2048, 3), np.dtype(np.uint8), pytest.fail)) for _ in range(6)]
    assert (storage.is_large(maps[:5]), storage.is_large(maps)) == (False, True)


@pytest.mark.parametrize(
    ("dtype", "asked", "is_large", "kept"),
    [
        (np.uint8, "auto", False, "rgba32f"),
        (np.uint8, "auto", True, "srgb8"),
        (np.uint8, "float", True, "rgba32f"),
        (np.uint8, "8bit", False, "srgb8"),
        (np.uint16, "auto", True, "rgba32f"),
        (np.float32, "auto", True, "rgba32f"),
        (np.float32, "8bit", False, "srgb8"),
    ],
)
def test_the_format_for_each_storage(dtype, asked, is_large, kept):
    image = Image("plain", np.ones((4, 4, 3), dtype))
    assert plan_for(image, Recipe(storage=asked), is_large, 4096).storage == kept


def test_8bit_clips_floats_and_encodes_them():
    image = Image("sky", np.float32([[[0.2159, 7.0, -1.0]]]))
    (level,) = codes(image, plan_for(image, Recipe(alpha="ignored", storage="8bit"), False, 4096))
    assert level.tolist() == [[[128, 255, 0, 255]]]


@pytest.mark.parametrize(("stored", "values"), [(3, [2, 3]), (1, [1])])
def test_max_size_keeps_the_files_own_levels(stored, values):
    first, *rest = (np.full((16 >> n, 16 >> n, 3), n, np.uint8) for n in range(stored + 1))
    image, recipe = Image("levels", first, tuple(rest)), Recipe(kernel="stored", storage="8bit", max_size=5)
    levels = codes(image, plan_for(image, recipe, False, 4096))
    assert (levels[0].shape[:2], [level[0, 0, 0] for level in levels]) == ((4, 4), values)


def test_a_large_scene_looks_as_in_floats_in_a_fifth_of_the_room(device, large):
    bumps = np.dstack([random_bytes(64, 64, 2, seed=2) // 4 + 96, np.full((64, 64), 250, np.uint8)])
    numbers = Image("numbers", random_bytes(64, 64, seed=3) // np.uint8([1, 2, 4]) + np.uint8([0, 120, 0]))
    scene = floor_with(
        base=Slot(Image("color", random_bytes(64, 64))),
        normal=Slot(Image("normal", bumps)),
        roughness=Slot(numbers, channel=1),
        metalness=Slot(numbers, channel=2),
        occlusion=Slot(Image("occlusion", random_bytes(64, 64, seed=4)), channel=0),
    )
    compact, room = picture(device, scene, pane("trilinear")), held_bytes(device)
    exact = picture(device, scene, pane("trilinear", storage="float"))
    assert 0 < np.abs(compact - exact).max() < 0.01
    assert room < (held_bytes(device) - room) / 5


@pytest.mark.parametrize("name", ["footprint", "trilinear"])
def test_panes_with_different_kernels_share_level_0(device, large, name):
    scene = floor_with(base=Slot(Image("color", random_bytes(64, 64))))
    own = pane(name, mip_kernel="kaiser")
    alone, one_chain = picture(device, scene, own), held_bytes(device)
    device.textures.cache.release()
    preload(device, scene, [own, pane("hw-trilinear")])
    built = device.textures.cache.misses
    picture(device, scene, pane("hw-trilinear"))
    assert np.abs(picture(device, scene, own) - alone).max() < 0.005
    assert (held_bytes(device), device.textures.cache.misses) == (2 * one_chain - 64 * 64 * 4, built)


def test_a_filter_that_reads_the_sampler_itself_gets_a_whole_chain(device, large, tmp_path):
    body = "vec4 filter_texture(Texture t, vec2 uv, vec2 x, vec2 y) { return textureLod(t.image, uv, 0.0); }"
    (tmp_path / "own.glsl").write_text(body)
    scene = floor_with(base=Slot(Image("color", random_bytes(64, 64))))
    sharp = picture(device, scene, pane("hw-bilinear"))
    own = picture(device, scene, pane(str(tmp_path / "own.glsl"), mip_kernel="kaiser"))
    assert np.abs(own - sharp).max() < 0.005


def test_an_image_is_decoded_once_for_all_panes_and_then_freed(device, large):
    decoded = []

    def deferred(name):
        def decode(_uses):
            decoded.append(name)
            return random_bytes(32, 32)

        return Image(name, Deferred((32, 32, 3), np.dtype(np.uint8), decode))

    scene = floor_with(base=Slot(deferred("color")), roughness=Slot(deferred("unread")))
    panes = [pane(name, view="unlit") for name in ("footprint", "hw-trilinear")]
    device.show(scene)
    preload(device, scene, panes)
    for each in panes:
        picture(device, scene, each)
    assert decoded == ["color"]
    assert not any(image.is_decoded for image in scene.images)


def test_going_back_to_a_filter_builds_nothing(device, large, monkeypatch):
    monkeypatch.setattr(textures, "_BUDGET_BYTES", 0)
    scene = floor_with(base=Slot(Image("color", random_bytes(64, 64))))
    built = []
    for shown in 2 * [pane("trilinear", mip_kernel="kaiser"), pane("hw-trilinear")]:
        picture(device, scene, shown)
        device.trim()
        built.append(device.textures.cache.misses)
    assert built[1] == built[3]


@pytest.mark.parametrize("kept", ["8bit", "bc1", "8bit,color-space=raw"])
@pytest.mark.parametrize("name", ["trilinear", "hw-trilinear", "footprint"])
def test_the_inspectors_weights_rebuild_the_pixel(tmp_path, name, kept):
    texture = save(tmp_path, random_bytes(64, 64))
    found = viewer.inspect(
        "floor", texture=texture, filter=f"{name}:storage={kept}", pixel=(20, 30), size="48x48"
    )
    rebuilt = sum(each.weight * np.array(each.color) for each in found.weights)
    assert rebuilt == pytest.approx(found.color, abs=2e-5)


def test_magnified_heights_keep_their_slopes(device, large):
    ramp = np.tile(16 * np.arange(16, dtype=np.uint8), (16, 1))[..., None]
    scene = floor_with(height=Slot(Image("ramp", ramp), transform=(0.02, 0, 0.3, 0, 0.02, 0.3), channel=0))
    compact, exact = (
        picture(device, scene, pane("hw-bilinear", view="normals", storage=kept))
        for kept in ("auto", "float")
    )
    assert np.abs(compact - exact).max() < 1e-5
