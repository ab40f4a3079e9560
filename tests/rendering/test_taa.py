"""`taa` and `render-scale`, against rays cast in NumPy and against the truth."""

from dataclasses import replace

import numpy as np
import pytest

import viewer
from tests import oracle
from tests.rendering.test_faces import GREEN, RED, aimed, square, write
from tests.samples import noise, quantity, square_on, write_plane
from viewer.gpu.targets import Target
from viewer.jobs import filmed, staged
from viewer.rendering.draws import Shot
from viewer.rendering.layouts import arrange
from viewer.rendering.pane_images import render_move
from viewer.rendering.temporal.history import History
from viewer.rendering.temporal.reprojection import to_previous
from viewer.scene.camera import Camera
from viewer.settings.cameras import camera_for
from viewer.settings.options import apply_options
from viewer.settings.records import Settings

pytestmark = pytest.mark.driver

VIEW = oracle.PlaneView(eye=(0.4, 1.6, 1.3), target=(0.3, 0, 0.2), size=(64, 48), reach=16)
STORED = noise(24, 24)
SMALL = {"size": "128x72", "samples": 64}


def gaussian_truth(view):
    steps = np.linspace(-1.5, 1.5, 9)
    weights = np.exp(-2 * steps**2) / np.exp(-2 * steps**2).sum()
    rows = list(zip(steps, weights, strict=True))
    image = oracle.texels(STORED)
    return sum(a * b * oracle.bilinear(image, view.hit(x, y)[0]) for x, a in rows for y, b in rows)


def settings_of(source, **options):
    return apply_options(Settings(), {"source": source, "versus": "none", **options})


def along(source, cameras, **options):
    """The still, and the frames that follow it. `cameras` makes theirs from its own."""
    settings = settings_of(source, **options)
    with staged(settings, pytest.fail) as (device, scene):
        camera = camera_for(scene, settings, settings.size[0] / settings.size[1])
        shot = Shot(scene, arrange(settings)[0].pane, camera, settings.size)
        return render_move(device, shot, cameras(camera))


@pytest.mark.parametrize("ortho", [None, 3.0])
def test_reprojection_finds_where_the_last_camera_drew_a_point(ortho):
    now = Camera((1, 2, 5), (0, 0.5, 0), ortho=ortho)
    last = Camera((1.4, 1.8, 5.5), (0.2, 0.4, 0), fov=50, ortho=ortho and 3.3)

    def place(camera, point):
        x, y, _, w = camera.matrix(1.5, np.array([(-1, -1, -1), (1, 1, 1)])) @ (*point, 1)
        depth = (camera.eye - point) @ camera.axes()[2]
        return np.array([x / w, -y / w, -depth if ortho else 1 / depth, 1])

    for point in np.random.default_rng(0).uniform(-1, 1, (5, 3)):
        found = to_previous(now, last, 1.5) @ place(now, point)
        assert found / found[3] == pytest.approx(place(last, point))


@pytest.mark.parametrize(("scale", "least"), [(1, 36), (0.5, 28)])
def test_a_still_nears_the_gaussian_truth(tmp_path, scale, least):
    model, truth = write_plane(tmp_path, VIEW, STORED), gaussian_truth(VIEW)
    still, single = (
        oracle.psnr(
            viewer.render(model, filter=f"bilinear:{each},render-scale={scale}", **VIEW.options()), truth
        )
        for each in ("taa=on", "taa=on,taa-frames=1")
    )
    assert still > max(least, single + 4)


def test_the_history_keeps_up_with_a_quick_camera(tmp_path):
    step = np.array([0.05, 0.01, -0.04])  # about two pixels
    frames = along(
        write_plane(tmp_path, VIEW, STORED),
        lambda camera: [camera.moved(step * n) for n in range(1, 9)],
        filter="bilinear:taa=on",
        **VIEW.options(),
    )
    last = replace(VIEW, eye=VIEW.eye + 8 * step, target=VIEW.target + 8 * step)
    assert oracle.psnr(frames[-1], gaussian_truth(last)) > 33


def test_a_history_is_dropped_where_something_nearer_hid_the_surface(tmp_path):
    """Fine stripes span every colour, so that clamping alone would let the red stay."""
    stripes = [
        (np.concatenate([square(1.0) * (0.05, 9, 1) + (x, 0, -3) for x in np.arange(first, 4, 0.2)]), color)
        for first, color in ((-4, RED), (-3.9, GREEN))
    ]
    parts = [(*each, "OPAQUE", True) for each in (*stripes, (square(0.3, 1), RED))]
    _, moved = along(
        write(tmp_path, *parts),
        lambda camera: [camera.moved(np.array([0.3, 0, 0]))],
        taa=True,
        **aimed((0, 0, 3)),
    )
    assert moved[20:28, 27:29, 0].mean() == pytest.approx(0.5, abs=0.12)


def test_what_is_uncovered_holds_no_ghost(tmp_path):
    model = write(tmp_path, (square(9.0, -3), GREEN, "OPAQUE", True), (square(0.3, 1), RED, "OPAQUE", True))
    options = aimed((0, 0, 3))
    _, moved = along(model, lambda camera: [camera.moved(np.array([0.3, 0, 0]))], taa=True, **options)
    columns = viewer.render(model, **aimed((0.3, 0, 3), (0.3, 0, 0)))[24, :, 0].nonzero()[0]
    assert moved[24, columns[2:-2], 0].min() > 0.99
    assert moved[24, columns[-1] + 3 :, 0].max() < 0.01


def test_a_colour_that_is_no_longer_there_is_clamped_away(tmp_path):
    """The faint layer moves apart from the wall, whose depth the history follows."""
    veil = square(0.3, 1), (1, 0, 0, 0.4), "BLEND", True
    model = write(tmp_path, (square(9.0, -3), GREEN, "OPAQUE", True), veil)
    still, moved = along(
        model, lambda camera: [camera.moved(np.array([0.3, 0, 0]))], taa=True, **aimed((0, 0, 3))
    )
    assert still[24, 28, 0] == pytest.approx(0.4, abs=0.01)
    assert moved[24, 27:, 0].max() < 0.01


def test_the_history_is_held_to_the_spread_of_the_new_samples(device):
    shot, history = Shot(None, None, Camera((0, 0, 1), (0, 0, 0)), (9, 9)), History(device, (9, 9))
    colors, nearness = (Target(device.ctx, shot.size) for _ in range(2))
    nearness.color.write(np.ones((9, 9, 4), "f4"))
    dots = np.zeros((9, 9, 4), "f4")
    dots[::3, ::3] = 1
    for frame in [np.ones_like(dots)] * 12 + [dots]:
        colors.color.write(frame)
        history.add(shot, colors, nearness, (0.0, 0.0))
    limit = dots[:3, :3].mean() + 1.5 * dots[:3, :3].std()
    assert 0.8 * limit < history.picture.read()[4, 4, 0] < limit
    for each in (history, colors, nearness):
        each.release()


def test_a_cut_forgets_the_history(tmp_path):
    model, options = write_plane(tmp_path, VIEW, STORED), VIEW.options()

    def turned(camera):
        return [camera.turned(np.array([0.0, 1, 0]), 1.0)]

    long, short = (along(model, turned, taa=True, taa_frames=count, **options) for count in (8, 1))
    assert not np.allclose(long[0], short[0], atol=0.01)
    assert np.array_equal(long[1], short[1])


@pytest.fixture
def cameras(monkeypatch):
    """Of each frame that joins a history, and how many that history already held."""
    seen, add = [], History.add

    def spy(self, shot, *rest):
        seen.append((shot.camera, self.frames))
        add(self, shot, *rest)

    monkeypatch.setattr(History, "add", spy)
    return seen


def test_compare_scores_one_unbroken_move(cameras):
    viewer.compare("floor", filter="trilinear:taa=on,taa-frames=5", **SMALL)
    assert [held for _, held in cameras[:8]] == list(range(8))
    steps = np.linalg.norm(np.diff([camera.eye for camera, _ in cameras[:8]], axis=0), axis=1)
    assert steps.min() > 0.7 * steps.max() > 0


def test_a_film_goes_on_from_its_first_frame(cameras):
    settings = settings_of("floor", filter="trilinear:taa=on,taa-frames=3", size="32x18")
    with filmed(settings, 4, 0.2, pytest.fail, lambda _: None) as (_, canvases):
        list(canvases)
    assert [held for _, held in cameras] == list(range(6))


def test_taa_sharpens_trilinear_and_calms_stochastic():
    specs = ["hw-trilinear", "hw-trilinear:taa=on,bias=-1", "stochastic:frames=1", "stochastic:taa=on"]
    plain, biased, noisy, calmed = viewer.compare("floor", filter=specs, **SMALL).filters
    assert biased.psnr_gaussian > plain.psnr_gaussian + 2
    assert calmed.shimmer < noisy.shimmer / 2
    assert calmed.reads == noisy.reads


def test_a_render_scale_alone_enlarges_bilinearly(tmp_path):
    small = square_on(tmp_path, STORED, 12, "nearest")
    centres = (np.moveaxis(np.mgrid[:24, :24][::-1], 0, -1) + 0.5) / 24
    enlarged = square_on(tmp_path, STORED, 24, "nearest:render-scale=0.5")
    assert enlarged == pytest.approx(oracle.bilinear(small, centres, "clamp"), abs=1e-5)


@pytest.mark.parametrize(("options", "reads"), [("render-scale=0.5", 1), ("render-scale=0.25,ssaa=3", 2.25)])
def test_reads_are_for_a_pixel_of_the_output(device, options, reads):
    found, hit = quantity(device, "quad", filter=f"bilinear:taa=on,{options}", view="unlit", size="32x32")
    assert found[hit] == pytest.approx(reads)


@pytest.mark.parametrize("other", ["msaa=4", "ssaa=2", "msaa=2,ssaa=2,render-scale=0.7"])
def test_it_works_with_more_samples(tmp_path, other):
    model = write_plane(tmp_path, VIEW, STORED)
    picture = viewer.render(model, filter=f"bilinear:taa=on,taa-frames=12,{other}", **VIEW.options())
    assert oracle.psnr(picture, gaussian_truth(VIEW)) > 29


def test_a_view_of_quantities_is_not_blended():
    options = {"view": "mip-level", "size": "32x18"}
    assert np.array_equal(viewer.render("floor", taa=True, **options), viewer.render("floor", **options))


def test_the_truth_does_without():
    options = {"filter": "reference:samples=4", "size": "32x18"}
    asked = viewer.render("floor", taa=True, render_scale=0.5, **options)
    assert np.array_equal(asked, viewer.render("floor", **options))
