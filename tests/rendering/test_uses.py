"""Maps other than the base colour: each does what it should, through the filter, and can be switched off."""

import numpy as np
import pytest

import viewer
from tests import oracle
from tests.samples import FILTERS, noise, quantity, save, square_on
from viewer.images.environment import blurred_layers
from viewer.images.image import Image
from viewer.images.mips import Recipe, mip_chain
from viewer.images.normals import NormalEncoding
from viewer.loaders.images import load_image
from viewer.loaders.log import LoadLog

WHITE = np.full((2, 2, 3), 255)
TILT = np.round(127.5 + 127.5 * np.array([0.5, 0, 0.75**0.5]))


def normals(source="quad", **options):
    return 2 * viewer.render(source, view="normals", size="32x32", **options)[16, 16, :3] - 1


@pytest.mark.parametrize(
    ("option", "switch"),
    [
        ("texture", "color-map"),
        ("normal_map", "normal-mapping"),
        ("height_map", "displacement"),
        ("occlusion_map", "occlusion"),
        ("emission_map", "emission"),
        ("roughness_map", "reflectance-maps"),
        ("metalness_map", "reflectance-maps"),
        ("layer_map", "layers"),
        ("ramp", "color-map"),
        ("solid", "color-map"),
        ("environment", "reflections"),
    ],
)
def test_each_map_shows_follows_the_filter_and_switches_off(tmp_path, option, switch):
    def draw(spec, seed):
        image = save(tmp_path, noise(512, 512, seed), "map.png")
        more = {"layer_map": {"mask_map": "checker"}, "environment": {"roughness_map": "checker"}}.get(
            option, {}
        )
        more |= {"metalness_map": save(tmp_path, WHITE)} if option == "roughness_map" else {}
        options = {"texture": save(tmp_path, WHITE), **more, option: image}
        return viewer.render("crate", filter=spec, size="48x48", fov=25, **options)[12:36, 12:36]

    def change(first, second):
        return np.abs(first - second).max()

    assert change(draw("nearest", 0), draw("trilinear", 0)) > 0.03
    assert change(draw("nearest", 0), draw("nearest", 1)) > 0.03
    assert change(draw(f"nearest:{switch}=off", 0), draw(f"nearest:{switch}=off", 1)) < 0.01


@pytest.mark.parametrize(
    ("stored", "convention", "expected"),
    [
        (TILT, "opengl", (0.5, 0, 0.866)),
        (TILT[[1, 0, 2]], "opengl", (0, 0.5, 0.866)),
        (TILT[[1, 0, 2]], "directx", (0, -0.5, 0.866)),
        (TILT * (1, 1, 0), "opengl", (0.5, 0, 0.866)),
    ],
)
def test_a_normal_map_tilts_right_and_up(tmp_path, stored, convention, expected):
    image = save(tmp_path, np.full((2, 2, 3), stored))
    assert normals(normal_map=image, normal_convention=convention) == pytest.approx(expected, abs=0.01)


def test_mirrored_coordinates_mirror_the_normal(tmp_path):
    (tmp_path / "m.obj").write_text("v -1 -1 0\nv 1 -1 0\nv 0 2 0\nvt 1 0\nvt 0 0\nvt 0.5 1\nf 1/1 2/2 3/3\n")
    image = save(tmp_path, np.full((2, 2, 3), (191, 191, 218)))
    assert normals(tmp_path / "m.obj", normal_map=image) == pytest.approx((-0.5, 0.5, 0.707), abs=0.01)


def test_a_slope_of_heights_tilts_the_normal_downhill(tmp_path):
    image = save(tmp_path, np.tile(np.arange(256), (4, 1)))
    # The quad is 2 wide, and a height of 1 is 4% of that.
    assert normals(height_map=image, relief=25) == pytest.approx((-0.707, 0, 0.707), abs=0.02)


def test_both_conventions_give_one_picture(data):
    maps = str(data / "ambientcg-bricks102/Bricks102_1K-JPG_Normal{}.jpg").format
    gl, dx, wrong = (
        viewer.render("crate", size="96x96", normal_map=maps(name), normal_convention=convention)
        for name, convention in (("GL", "opengl"), ("DX", "directx"), ("DX", "opengl"))
    )
    assert oracle.psnr(gl, dx) > oracle.psnr(gl, wrong) + 12


def test_toksvig_widens_the_highlight_by_the_mean_normals_length(tmp_path):
    ridges = np.tile([TILT, TILT * (-1, 1, 1) + (255, 0, 0)], (256, 128, 1))
    recipe = Recipe(False, normals=NormalEncoding())
    level = list(mip_chain(Image("ridges", ridges.astype(np.uint8)), recipe))[1]
    assert np.linalg.norm(2 * level.whole()[0, 0, :3] - 1) == pytest.approx(0.866, abs=0.003)

    def draw(stored, roughness, **options):
        options |= {"texture": save(tmp_path, WHITE), "metalness_map": save(tmp_path, WHITE), "size": "48x48"}
        options["roughness_map"] = save(tmp_path, np.full((2, 2), round(255 * roughness)), "rough.png")
        return viewer.render(
            "globe", normal_map=save(tmp_path, stored, "n.png"), filter="trilinear", bias=3, **options
        )

    widened = draw(ridges, 0.2, toksvig=True)
    rough = (0.2**4 + 2 * (1 - 0.866) / 0.866) ** 0.25
    assert widened == pytest.approx(draw(np.full((2, 2, 3), (128, 128, 255)), rough), abs=0.03)
    assert draw(ridges, 0.2).max() > 5 * widened.max()


def test_displacement_moves_the_silhouette_by_the_height(tmp_path):
    def area(**options):
        return viewer.render("globe", ortho=4, size="200x200", **options)[..., 3].sum()

    # The globe is 2 across, and a height of 1 is 4% of that.
    assert (area(height_map=save(tmp_path, WHITE), relief=3) / area()) ** 0.5 == pytest.approx(1.24, abs=0.01)
    assert area(normal_map=save(tmp_path, noise(8, 8))) == area()


def test_displacement_leaves_hard_edges_shut(tmp_path):
    covered = viewer.render("crate", height_map=save(tmp_path, WHITE), view="normals", size="90x90")
    first, last = covered[..., 3].argmax(axis=1), 89 - covered[:, ::-1, 3].argmax(axis=1)
    rows = covered[..., 3].any(axis=1)
    assert (covered[..., 3].sum(axis=1)[rows] == (last - first + 1)[rows]).all()


def test_a_layer_is_blended_by_its_mask(tmp_path):
    maps = {
        "layer_map": save(tmp_path, WHITE * (0, 1, 0), "l.png"),
        "mask_map": save(tmp_path, WHITE // 5, "m.png"),
    }
    assert square_on(tmp_path, WHITE * (1, 0, 0), 4, "bilinear", **maps)[2, 2] == pytest.approx(
        (0.8, 0.2, 0, 1)
    )


def test_a_mirror_shows_what_is_behind_the_camera(tmp_path):
    sky = np.zeros((8, 16, 3))
    sky[:, 4:12], sky[:, :4], sky[:, 12:] = (255, 0, 0), (0, 255, 0), (0, 255, 0)
    maps = {"texture": save(tmp_path, WHITE), "metalness_map": save(tmp_path, WHITE)}
    maps |= {
        "roughness_map": save(tmp_path, 0 * WHITE, "r.png"),
        "environment": save(tmp_path, sky, "sky.png"),
    }
    pixels = viewer.render("globe", eye="0,0,9", size="41x41", exposure=1, **maps)
    assert pixels[20, 20] == pytest.approx((0, 2, 0, 1), abs=0.01)
    assert pixels[0, 0] == pytest.approx((2, 0, 0, 1), abs=0.01)


@pytest.mark.parametrize(
    "name", [name for name in FILTERS if name not in ("exact", "reference", "stochastic")]
)
def test_the_environment_has_no_seam(device, tmp_path, name):
    options = {"eye": "0.01,0,5", "target": "0,0,9", "view": "mip-level", "size": "41x16", "fov": 11}
    level, _ = quantity(device, "quad", environment=save(tmp_path, noise(2048, 1024)), filter=name, **options)
    assert np.abs(np.diff(level, axis=1)).max() <= 0.5
    assert level.max() < 3


def test_blurring_keeps_a_sun_that_overflows_float16(data):
    image = load_image(data / "polyhaven/sunrise.hdr", LoadLog())

    def mean(pixels):
        area = np.sin((np.arange(len(pixels)) + 0.5) * np.pi / len(pixels))
        return np.average(pixels[..., 1].mean(axis=1), weights=area)

    assert [mean(layer) for layer in blurred_layers(image)] == pytest.approx(
        [mean(image.pixels)] * 6, rel=0.02
    )
    assert np.isfinite(viewer.render("globe", environment=data / "polyhaven/sunrise.hdr", size="32x32")).all()


def test_a_ramp_runs_from_bottom_to_top(tmp_path):
    stored = noise(8, 1)
    pixels = viewer.render("quad", ramp=save(tmp_path, stored), filter="nearest", view="unlit", size="8x8")
    assert pixels[::-1, 3] == pytest.approx(oracle.texels(stored)[0], abs=1e-5)


def test_a_solid_is_cut_through_its_middle(tmp_path):
    stored = noise(3, 9)
    pixels = viewer.render("quad", solid=save(tmp_path, stored), filter="bilinear", view="unlit", size="3x3")
    assert pixels[::-1] == pytest.approx(oracle.texels(stored)[3:6], abs=1e-5)


@pytest.mark.parametrize("name", ["nearest", "bilinear", "bilinear-mip", "trilinear"])
def test_a_solid_by_hand_matches_the_sampler(tmp_path, name):
    options = {"solid": save(tmp_path, noise(216, 216)), "view": "unlit", "size": "48x48"}
    ours, theirs = (viewer.render("crate", filter=each, **options) for each in (name, f"hw-{name}"))
    assert np.percentile(np.abs(ours - theirs)[ours[..., 3] > 0], 90) < 0.01
    assert ours[ours[..., 3] > 0].std(axis=0)[0] > 0.02


def test_an_image_that_is_no_solid_is_refused(tmp_path):
    with pytest.raises(viewer.InputError, match=r"texture\.png: 10 x 7 is no 3D texture"):
        viewer.render("quad", solid=save(tmp_path, noise(10, 7)))


def test_leaves_keep_their_coverage(data):
    leaves = load_image(
        next((data / "godot-truck-town/tree").rglob("Leav_material_baseColor.png")), LoadLog()
    )

    def coverage(recipe):
        return [(level.whole()[..., 3] >= 0.75).mean() for level in mip_chain(leaves, recipe)][:7]

    assert coverage(Recipe(coverage=(3, 0.75))) == pytest.approx([0.28] * 7, abs=0.02)
    assert coverage(Recipe())[6] == pytest.approx(0.12, abs=0.02)


@pytest.mark.parametrize(("mode", "alphas"), [("opaque", [1, 1]), ("mask", [0, 1]), ("blend", [0.2, 0.8])])
def test_alpha_modes(tmp_path, mode, alphas):
    stored = np.array([[(255, 0, 0, 51), (255, 0, 0, 204)]])
    assert square_on(tmp_path, stored, 2, "nearest", alpha_mode=mode)[0, :, 3] == pytest.approx(alphas)


@pytest.mark.parametrize("name", ["NormalTangentTest", "NormalTangentMirrorTest"])
def test_mapped_domes_match_the_modelled_ones(data, name):
    """Whichever way its coordinates turn, every bump must lean away from its own centre."""
    model = next(path for path in (data / "khronos" / name).rglob("*.gl[tb]*") if path.is_file())
    options = {"view": "normals", "eye": "0,0,5", "target": "0,0,0", "ortho": 3, "size": "600x600"}
    mapped, flat = (2 * viewer.render(model, normal_mapping=on, **options) - 1 for on in (True, False))
    on_bumps = (np.abs(flat[..., 2]) > 0.999) & (mapped[..., 2] > 0.7) & (mapped[..., 2] < 0.95)
    # Not the rim, where the lean falls back to nothing.
    on_bumps &= np.all([np.roll(on_bumps, step, axis) for step in (-2, 2) for axis in (0, 1)], axis=0)
    assert on_bumps.sum() > 3000
    assert (np.gradient(mapped[..., 0], axis=1)[on_bumps] > 0).mean() > 0.97
    assert (np.gradient(mapped[..., 1], axis=0)[on_bumps] < 0).mean() > 0.97
