"""The filters beyond the classic ones, each against what its definition promises."""

import numpy as np
import pytest

import viewer
from tests import oracle
from tests.samples import TILTED, WRAPS, noise, quantity, save, square_on, write_plane

pytestmark = pytest.mark.driver

INSIDE = TILTED.inside()


def draw(folder, stored, spec, **options):
    return viewer.render(write_plane(folder, TILTED, stored), filter=spec, **TILTED.options() | options)


def supersampled(lookup, grid=12):
    steps = (np.arange(grid * grid) + 0.5) / grid**2
    return sum(lookup(TILTED.hit(t - 0.5, t * grid % 1 - 0.5)[0]) for t in steps) / grid**2


@pytest.mark.parametrize("lobes", [2, 3])
def test_lanczos(tmp_path, lobes):
    kernel = lambda d: np.sinc(d) * np.sinc(d / lobes)  # noqa: E731
    expected = oracle.convolve(oracle.texels(noise(37, 23)), TILTED.hit()[0], kernel, lobes, "mirror")
    assert (
        oracle.psnr(draw(tmp_path, noise(37, 23), f"lanczos:lobes={lobes}", wrap="mirror"), expected, INSIDE)
        > 55
    )


@pytest.mark.parametrize("wrap", WRAPS)
def test_minifiers_follow_the_truth_in_every_wrap_mode(tmp_path, wrap):
    stored = noise(9, 7).repeat(7, axis=0).repeat(9, axis=1)
    truth = draw(tmp_path, stored, "reference:samples=64", wrap=wrap)
    other = draw(tmp_path, stored, "reference:samples=64", wrap=WRAPS[WRAPS.index(wrap) - 1])
    for spec in ("aniso", "aniso:weights=gaussian", "line", "ewa", "sat", "rgss", "pixel-art", "stochastic"):
        picture = draw(tmp_path, stored, spec, wrap=wrap)
        assert oracle.psnr(picture, truth, INSIDE) > max(26, oracle.psnr(picture, other, INSIDE) + 8), spec


@pytest.mark.parametrize("wrap", WRAPS)
def test_sat_is_the_mean_of_the_bounding_box_across_repeats(tmp_path, wrap):
    view = oracle.PlaneView((0.4, 1.1, 2.3), (0.3, 0, 0.2), (0.45, 1, 0.1), size=(24, 18), scale=3)
    image = oracle.texels(noise(13, 7))
    centre, reach = (
        view.hit()[0] * (13, 7),
        np.maximum(np.abs(view.derivatives()).sum(axis=0) * (13, 7), 1) / 2,
    )
    actual = viewer.render(
        write_plane(tmp_path, view, noise(13, 7)), filter="sat:derivatives=ray", wrap=wrap, **view.options()
    )
    assert reach[view.inside(0)].max() > 20
    for y, x in np.argwhere(view.inside(0.1)):
        low, high = centre[y, x] - reach[y, x], centre[y, x] + reach[y, x]
        index = [np.arange(int(np.floor(a)), int(np.ceil(b))) for a, b in zip(low, high, strict=True)]
        shares = [
            (np.minimum(i + 1, b) - np.maximum(i, a)) / (b - a)
            for i, a, b in zip(index, low, high, strict=True)
        ]
        expected = np.einsum("yxc,x,y", oracle.fetch(image, *np.meshgrid(*index), wrap), *shares)
        assert actual[y, x] == pytest.approx(expected, abs=0.01)


def test_sat_loses_no_texel_at_the_far_corner_of_a_large_image(tmp_path):
    side, stored = 4096, noise(4096, 4096)
    centre = f"{1 - 32 / side},{32 / side - 1}"
    options = {
        "eye": f"{centre},1",
        "target": f"{centre},0",
        "ortho": 64 / side,
        "size": (32, 32),
        "view": "unlit",
    }
    pixels = viewer.render("quad", texture=save(tmp_path, stored, "large.bmp"), filter="sat", **options)
    assert np.abs(pixels - oracle.texels(stored[-32:, -32:])).max() < 1 / 255


def test_pixel_art_pans_without_flicker(tmp_path):
    stored = np.zeros((16, 16, 3))
    stored[:, 8] = 255
    for tenth in range(10):
        x = tenth / 10 * 2 / 40
        row = square_on(tmp_path, stored, 40, "pixel-art", eye=(x, 0, 1), target=(x, 0, 0))[20, :, 0]
        assert row.sum() == pytest.approx(2.5, rel=0.01)
        assert ((row > 0.005) & (row < 0.995)).sum() <= 2


@pytest.mark.parametrize("spec", ["ewa", "line", "sat", "aniso:weights=gaussian"])
def test_a_magnified_ramp_only_rises(tmp_path, spec):
    ramp = np.tile(np.array([0, 80, 160, 240])[:, None], (4, 1, 3))
    row = square_on(tmp_path, ramp, 256, spec, wrap="clamp", color_space="raw")[100, :, 0]
    assert np.diff(row).min() > -1e-5
    assert np.diff(row)[40:-40].min() > 0.002


@pytest.mark.parametrize("name", ["aniso", "trilinear"])
def test_stochastic_converges_to_its_filter(tmp_path, name):
    goal = draw(tmp_path, noise(50, 30), name)
    scores = [
        oracle.psnr(draw(tmp_path, noise(50, 30), f"stochastic:weights={name},frames={n}"), goal, INSIDE)
        for n in (1, 16, 256)
    ]
    assert scores[0] + 20 < scores[1] + 10 < scores[2]
    assert scores[2] > 40


@pytest.mark.parametrize("wrap", WRAPS)
def test_exact_is_an_ideal_checkerboard(tmp_path, wrap):
    cells = np.where(np.indices((7, 5)).sum(axis=0)[..., None] % 2, (250, 240, 20), (10, 30, 90))
    expected = supersampled(lambda uv: oracle.nearest(oracle.texels(cells), uv, wrap))
    actual = draw(tmp_path, cells.repeat(3, axis=0).repeat(2, axis=1), "exact", wrap=wrap)
    assert oracle.psnr(actual, expected, INSIDE) > 45


def test_exact_holds_to_the_horizon(tmp_path):
    view = oracle.PlaneView((0.3, 1, 0.2), (1.5, 0, -2), size=(96, 54), reach=64)
    cells = np.indices((8, 8, 3))[:2].sum(axis=0) % 2 * 255
    offsets = (
        np.random.default_rng(0).random((1600, 2)) / 40 + np.indices((40, 40)).reshape(2, -1).T / 40 - 0.5
    )
    expected = sum(oracle.nearest(oracle.texels(cells), view.hit(*at)[0]) for at in offsets) / len(offsets)
    actual = viewer.render(write_plane(tmp_path, view, cells), filter="exact", **view.options())
    assert oracle.psnr(actual, expected, view.inside()) > 35


def test_exact_refuses_other_textures():
    with pytest.raises(viewer.InputError, match=r"checkerboard, and .*crate.* is not one"):
        viewer.render("crate", filter="exact", size="8x8")


def test_hw_file_takes_the_gltf_sampler(data):
    folder = data / "gltf-asset-generator/Texture_Sampler"

    def same(number, spec):
        model = folder / f"Texture_Sampler_{number:02}.gltf"
        return np.array_equal(*(viewer.render(model, filter=f, size="64x64") for f in ("hw-file", spec)))

    assert same(7, "hw-nearest") and same(8, "hw-bilinear") and not same(7, "hw-trilinear")


@pytest.mark.parametrize(
    ("spec", "reads"),
    [
        ("nearest", 1),
        ("bilinear", 4),
        ("trilinear", 8),
        ("bicubic", 16),
        ("bilinear:ssaa=3", 36),
        ("reference", 2048),
    ],
)
def test_reads_are_counted(device, spec, reads):
    count, covered = quantity(device, "crate", filter=spec, view="reads", size="16x16")
    assert count[7:9, 7:9] == pytest.approx(reads)
    assert not covered.all()


def test_reads_grow_with_anisotropy(device):
    count = quantity(device, "floor", filter="aniso", view="reads", size="64x64")[0]
    assert count[-1].max() <= 24 < count[16].min() <= count.max() == 128


def test_ray_differentials_are_exact(tmp_path, device):
    view = oracle.PlaneView((0.4, 1.1, 2.3), (0.3, 0, 0.2), (0.45, 1, 0.1), size=(32, 24))
    plane = write_plane(tmp_path, view, noise(512, 512))
    expected = oracle.isotropic_level(np.empty((512, 512, 1)), view)

    def error(derivatives):
        options = view.options() | {"view": "mip-level", "derivatives": derivatives}
        return np.abs(quantity(device, plane, filter="trilinear", **options)[0] - expected)[
            view.inside()
        ].max()

    assert error("ray") < 0.005 < 0.05 < error("screen")


def test_ray_differentials_of_computed_coordinates(device):
    screen, ray = (
        quantity(device, "tunnel", view="mip-level", derivatives=d, size="128x96")[0]
        for d in ("screen", "ray")
    )
    assert 0 < np.median(np.abs(screen - ray)) < 0.05


@pytest.mark.parametrize("ssaa", [2, 3, 32])
def test_ssaa_is_a_larger_picture_averaged(ssaa):
    large = viewer.render("crate", filter="trilinear", size=(21 * ssaa, 18 * ssaa))
    small = viewer.render("crate", filter="trilinear", size=(21, 18), ssaa=ssaa)
    assert np.abs(small - large.reshape(18, ssaa, 21, ssaa, 4).mean(axis=(1, 3))).mean() < 1e-3
    assert ((small[..., 3] > 0.1) & (small[..., 3] < 0.9)).any()


def test_error_maps():
    options = {"filter": "nearest", "versus": "aniso", "layout": "difference", "gain": 1, "size": "400x260"}
    absolute, signed, flip = (viewer.render(error=kind, **options) for kind in ("absolute", "signed", "flip"))
    assert signed.min() < 0
    assert np.array_equal(np.abs(signed), absolute)
    # The sky is the same in both panes; the map's strips must not show.
    from viewer.images.flip import flip_errors

    pictures = [viewer.render(filter=name, size="400x260") for name in ("aniso", "nearest")]
    whole = flip_errors(*(oracle.to_srgb(picture[..., :3]) for picture in pictures))
    assert flip[:10, :, 0].max() == 0
    assert flip[80:, :, 0] == pytest.approx(whole[80:], abs=1e-3)


def test_the_standard_floor(data):
    options = {"eye": "0.3,1,0.2", "target": "1.5,0,-2", "size": "640x360", "view": "unlit"}
    inside = oracle.PlaneView((0.3, 1, 0.2), (1.5, 0, -2), size=(640, 360), reach=64).inside()
    textures = ["floor/checker.png", "floor/gravel.png", "ambientcg-bricks102/Bricks102_1K-JPG_Color.jpg"]
    targets = {"box": {"aniso": 40, "footprint": 50}, "gaussian": {"ewa": 40, "footprint": 48}}
    for pixel_filter, goals in targets.items():
        scores = []
        for texture in textures:
            shared = options | {"texture": data / texture, "pixel_filter": pixel_filter}
            truth, *pictures = (
                viewer.render(data / "floor/floor.obj", filter=f, **shared) for f in ["reference", *goals]
            )
            scores.append([oracle.psnr(picture, truth, inside) for picture in pictures])
        assert (np.mean(scores, axis=0) >= list(goals.values())).all(), (pixel_filter, scores)
