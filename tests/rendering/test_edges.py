"""Multisampling, alpha to coverage and hashed alpha, against samples placed and areas worked out in NumPy."""

import numpy as np
import pytest

import viewer
from tests.loaders.gltf_builder import Builder
from tests.rendering.test_faces import BLUE, GREEN, RED, SIDE, aimed, colors, square, write
from tests.samples import noise, quantity, save, square_on
from viewer.errors import InputError, TexelscopeWarning
from viewer.gpu.multisample import balanced, most_samples
from viewer.images.rect import Rect
from viewer.rendering import draws
from viewer.rendering.multisampling import Multisampler

pytestmark = pytest.mark.driver

# The standard pattern of four, which llvmpipe has, and the opposite pair that stands for two.
PLACES = np.array([(6, 2), (14, 6), (2, 10), (10, 14)]) / 16
PATTERNS = {2: PLACES[[0, 3]], 4: PLACES}
FLAT = aimed((0, 0, 3), ortho=2)
# On the rasteriser's grid of 1/256 pixel, with no sample on an edge.
CORNERS = np.array([(3.21875, 5.03125), (11.15625, 44.28125), (45.09375, 20.46875)])


def placed(pixels, z=0.0):
    """One triangle, from the pixels of a FLAT picture."""
    return np.array([[(x * 2 / SIDE - 1, 1 - y * 2 / SIDE, z) for x, y in pixels]])


def samples_inside(corners, places):
    y, x = np.mgrid[:SIDE, :SIDE]
    points = np.stack([x, y], -1)[:, :, None] + places
    inside = np.ones(points.shape[:3], bool)
    for start, end in zip(corners, np.roll(corners, -1, 0), strict=True):
        inside &= (points - start) @ ((end - start)[::-1] * (1, -1)) > 0
    return inside


@pytest.mark.parametrize("count", PATTERNS)
@pytest.mark.parametrize(("mode", "alpha"), [("OPAQUE", 1), ("BLEND", 0.5)])
def test_a_pixel_is_the_linear_mean_of_its_samples(tmp_path, count, mode, alpha):
    model = write(tmp_path, (placed(CORNERS), (1, 0.25, 0, alpha), mode, True))
    share = samples_inside(CORNERS, PATTERNS[count]).mean(axis=2)
    assert len(np.unique(share)) == count + 1
    picture = viewer.render(model, msaa=count, **FLAT)
    assert picture == pytest.approx(alpha * share[..., None] * (1, 0.25, 0, 1), abs=1e-6)


def test_surplus_samples_are_dropped_evenly():
    assert balanced(PLACES, 2) == [0, 3]
    assert balanced(PLACES, 4) == [0, 1, 2, 3]


@pytest.mark.parametrize("eye", [(0, 0, 3), (0, 0, 0.7)], ids=["outside", "reversed-depth"])
def test_each_sample_has_its_own_depth(tmp_path, eye):
    def tilted(way):
        return square(2.0) + square(2.0) @ [[0, 0, 0.3 * way], [0, 0, 0.06 * way], [0, 0, 0]]

    model = write(tmp_path, (tilted(1), RED, "OPAQUE", True), (tilted(-1), GREEN, "OPAQUE", True))
    picture, truth = (viewer.render(model, **aimed(eye), **way) for way in ({"msaa": 4}, {"ssaa": 8}))
    assert np.abs(picture - truth).max() < 0.26


@pytest.mark.parametrize("has_clip_control", [True, False])
@pytest.mark.parametrize("eye", [(0.4, -2, 1.5), (0.01, -0.002, 0.0004)])
def test_a_decal_wins_every_sample(tmp_path, monkeypatch, eye, has_clip_control):
    if not has_clip_control:
        monkeypatch.setattr(draws, "CLIP_CONTROL", "absent")
    parts = (square(cuts=3), GREEN, "MASK", True), (square(), RED, "OPAQUE", True)
    model = write(tmp_path, *parts, (square(z=-1), BLUE, "OPAQUE", True))
    seen = colors(viewer.render(model, msaa=4, **aimed(eye, up="0,0,1")))
    assert GREEN in seen
    assert max(color[0] for color in seen) == 0


def test_textures_and_the_backdrop_are_shaded_once():
    options = {"size": "64x36", "filter": "nearest", "view": "unlit", "environment": "sunset"}
    changed = np.abs(viewer.render("crate", **options) - viewer.render("crate", msaa=4, **options)) > 1e-5
    assert 0.01 < changed.any(axis=2).mean() < 0.1


def test_slivers_keep_their_colours_in_range(tmp_path):
    builder = Builder()
    sliver = placed([(4, 4), (40.3, 44), (40, 44)])[0]
    builder.primitive(sliver, COLOR_0=np.eye(3))
    picture = viewer.render(builder.write(tmp_path), msaa=4, faces="both", **FLAT)
    assert picture[..., 3].max() > 0
    assert picture.min() >= 0
    assert (picture[..., :3] <= picture[..., 3:] + 1e-6).all()


def test_a_region_is_that_of_the_whole_and_spares_the_rest(device):
    from viewer.loaders.log import LoadLog
    from viewer.rendering.pane_images import PaneImage
    from viewer.rendering.panes import resolve_pane
    from viewer.rendering.scenes import load_scene
    from viewer.settings.cameras import camera_for
    from viewer.settings.records import Look, Settings, Spec

    settings = Settings(source="crate")
    scene, size = load_scene(settings, LoadLog()), (40, 40)
    image, pictures = PaneImage(device, size), []
    for count, region in ((4, None), (1, None), (4, Rect(0, 0, 20, 40))):
        pane = resolve_pane(Spec("nearest"), Look(view="unlit", msaa=count))
        image.start(draws.Shot(scene, pane, camera_for(scene, settings, 1), size), region)
        image.finish()
        pictures.append(image.target.read())
    image.release()
    smooth, plain, half = pictures
    assert (smooth != plain).any()
    assert (half == np.hstack([smooth[:, :20], plain[:, 20:]])).all()


def test_more_than_the_driver_has_is_refused(device, cli):
    assert most_samples(device.ctx) == 4
    status, _, errors = cli("render", "crate", "--msaa", 8, "-o", "a.png")
    assert status == 2
    assert f"msaa=8 is unavailable: {device.name} has at most 4 samples" in errors
    with pytest.raises(InputError, match="msaa=4 at 8192x8192 is over the limit"):
        Multisampler(device, 4, (8192, 8192), adds_reads=False)


@pytest.mark.parametrize("view", ["mip-level", "mip-level-finest"])
def test_quantities_are_not_averaged(device, view):
    options = {"size": "48x48", "filter": "trilinear", "view": view}
    plain, sampled = (quantity(device, "crate", msaa=count, **options)[0] for count in (1, 4))
    assert (plain == sampled).all()


def test_each_triangle_in_a_pixel_pays_its_reads(device):
    options = {"filter": "bilinear", "view": "unlit", "ortho": 2, "size": "16x16"}
    reads, _ = quantity(device, "quad", msaa=4, **options)
    # The quad's two triangles meet along a diagonal.
    assert sorted(reads.ravel().tolist()) == [4] * 240 + [8] * 16


def white(alpha):
    """Black where it is clear, as many files are."""
    alpha = np.round(255 * np.asarray(alpha))
    return np.stack([255 * (alpha > 0)] * 3 + [alpha], -1)


def disc(side=32):
    """Alpha falls evenly from the middle, so a cutoff of c leaves a disc whose radius is (1 - c) / 2."""
    y, x = (np.mgrid[:side, :side] + 0.5) / side - 0.5
    return white(np.clip(1 - 2 * np.hypot(x, y), 0, 1))


@pytest.mark.parametrize("count", PATTERNS)
@pytest.mark.parametrize("cutoff", [0.3, 0.6])
def test_coverage_is_the_area_inside_the_cutoff(tmp_path, count, cutoff):
    y, x = (np.mgrid[:768, :768] + 0.5) / 768 - 0.5
    area = (np.hypot(x, y) < (1 - cutoff) / 2).reshape(96, 8, 96, 8).mean(axis=(1, 3))
    masked, covered = (
        square_on(tmp_path, disc(), 96, f"bilinear:msaa={count}", alpha_mode=mode, alpha_cutoff=cutoff)
        for mode in ("mask", "coverage")
    )
    rim = (area > 0) & (area < 1)
    error = (covered[..., 3] - area)[rim]
    assert abs(error.mean()) < 0.04
    assert error.std() < {2: 0.75, 4: 0.55}[count] * (masked[..., 3] - area)[rim].std()
    assert np.abs(covered[..., 3] - area)[~rim].max() <= 1 / count
    assert covered[..., 0] == pytest.approx(covered[..., 3], abs=1e-4)


@pytest.mark.parametrize("cutoff", [0.1, 0.9])
def test_clear_and_solid_texels_stay_so_under_coverage(tmp_path, cutoff):
    alpha = noise(16, 16)[..., 0] > 127
    spec = f"nearest:msaa=4,alpha-mode=coverage,alpha-cutoff={cutoff}"
    assert (square_on(tmp_path, white(alpha), 16, spec)[..., 3] == alpha).all()


def test_coverage_of_one_sample_is_a_mask(tmp_path):
    with pytest.warns(TexelscopeWarning, match="draws as mask; add msaa=4"):
        covered = square_on(tmp_path, disc(), 48, "bilinear", alpha_mode="coverage")
    assert (covered == square_on(tmp_path, disc(), 48, "bilinear", alpha_mode="mask")).all()


@pytest.mark.parametrize(("mode", "limit"), [("coverage", "mask"), ("hashed", "blend")])
def test_the_truth_is_what_the_technique_converges_to(tmp_path, mode, limit):
    given, converged = (
        square_on(tmp_path, disc(), 24, "reference:samples=4", alpha_mode=each, msaa=4)
        for each in (mode, limit)
    )
    assert (given == converged).all()


def veil(folder, alpha, layers=(0.0,), shift=0.0, **camera):
    parts = [(square(4.0, z) + shift, (1, 1, 1, alpha), "BLEND", True) for z in layers]
    options = {**aimed(np.add((0, 0, 3), shift), np.zeros(3) + shift), "size": "128x128", **camera}
    return viewer.render(write(folder, *parts), alpha_mode="hashed", **options)[..., 3]


# A pixel of 1/64 is one of the two scales of noise, and the others fall between them.
@pytest.mark.parametrize("ortho", [2, 2.4, 2.83])
@pytest.mark.parametrize("alpha", [0, 0.1, 0.35, 0.8, 1])
def test_hashing_covers_as_much_as_alpha(tmp_path, alpha, ortho):
    kept = veil(tmp_path, alpha, ortho=ortho, alpha_cutoff=0)
    assert set(np.unique(kept)) <= {0, 1}
    assert kept.mean() == pytest.approx(alpha, abs=0.02 if 0 < alpha < 1 else 0)


@pytest.mark.parametrize("shift", [0, 3000, 1e6])
def test_the_noise_moves_with_the_surface(tmp_path, shift):
    here = veil(tmp_path, 0.5, shift=shift, ortho=2.5)
    right = shift + 7 * 2.5 / 128
    there = veil(
        tmp_path, 0.5, shift=shift, ortho=2.5, eye=(right, shift, shift + 3), target=(right, shift, shift)
    )
    assert here.mean() == pytest.approx(0.5, abs=0.02)
    assert (here[:, 7:] == there[:, :-7]).mean() > 0.99
    # It is as fine as the pixels.
    assert (here[:, 2:] == here[:, :-2]).mean() == pytest.approx(0.5, abs=0.03)


def test_the_noise_does_not_jump_between_scales(tmp_path):
    nearer, further = (veil(tmp_path, 0.5, ortho=ortho) for ortho in (1.9995, 2.0005))
    assert (nearer == further).mean() > 0.97


def test_hashed_layers_hide_each_other_independently(tmp_path):
    assert veil(tmp_path, 0.5, layers=(0, 1e-4, -1), ortho=2.5).mean() == pytest.approx(0.875, abs=0.02)


def test_hashing_leaves_the_mips_their_mean_alpha(tmp_path):
    sparse = white(noise(256, 256)[..., 0] > 191)
    spec = "trilinear:alpha-mode=hashed,keep-coverage=on,alpha-cutoff=0.9"
    assert square_on(tmp_path, sparse, 64, spec)[..., 3].mean() == pytest.approx(0.25, abs=0.03)


def test_the_inspector_finds_what_hashing_kept(tmp_path):
    options = {"texture": save(tmp_path, white(np.full((4, 4), 0.5))), "filter": "nearest:alpha-mode=hashed"}
    options |= {"view": "unlit", "ortho": 2, "size": "16x16"}
    kept = viewer.render("quad", **options)[..., 3]
    (y, x), (hole_y, hole_x) = np.argwhere(kept == 1)[0], np.argwhere(kept == 0)[0]
    assert viewer.inspect("quad", pixel=(int(x), int(y)), **options).hit
    assert not viewer.inspect("quad", pixel=(int(hole_x), int(hole_y)), **options).hit
