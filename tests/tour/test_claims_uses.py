"""What the lessons on mipmaps, anisotropy, uses and pitfalls say, measured on their own settings."""

from dataclasses import replace

import numpy as np
import pytest

from viewer.jobs import staged
from viewer.rendering.canvas import Canvas
from viewer.rendering.layouts import arrange
from viewer.rendering.pane_images import render_shot
from viewer.settings.options import apply_options
from viewer.tour.course import read_course

LESSONS = {lesson.name: lesson for lesson in read_course()}
CLEAR = {"background": "transparent"}


def takes(name, shrink, *changes, numeric=False):
    """For each set of changed options, every pane's whole view: linear, premultiplied RGBA."""
    width, height = LESSONS[name].settings.size
    settings = replace(LESSONS[name].settings, size=(width // shrink, height // shrink))
    found = []
    with staged(settings, pytest.fail) as (device, scene):
        canvas = Canvas(device)
        for options in changes:
            canvas.show(scene, apply_options(settings, options))
            shots = [replace(image.shot, numeric=numeric) for image in canvas.images]
            found.append(np.array([render_shot(device, shot) for shot in shots]))
        canvas.release()
    return found


def views(name, shrink=4, **options):
    return takes(name, shrink, options)[0]


def gap(first, second):
    return float(np.abs(first - second)[..., :3].mean())


def detail(picture):
    return gap(picture[..., 1:, :], picture[..., :-1, :])


def test_each_fixed_level_is_smoother_than_the_last():
    fine, middle, coarse = (detail(pane[-100:]) for pane in views("fixed-levels", 2))
    assert fine > 1.1 * middle > 1.5 * coarse


def test_the_closest_level_pops_during_the_film_and_trilinear_does_not():
    lesson = LESSONS["popping"]
    times = lesson.settings.time + np.linspace(0, lesson.animate.duration, 8)
    frames = takes("popping", 2, *({"time": time, "view": "mip-level"} for time in times), numeric=True)
    closest, blended = np.abs(np.diff(np.median(np.array(frames)[..., 0], axis=(2, 3)), axis=0)).max(axis=0)
    assert closest == pytest.approx(1, abs=0.01)
    assert 0 < blended < 0.25


@pytest.mark.parametrize("name", ["anisotropic-probes", "ewa", "footprint-filter"])
def test_each_anisotropic_filter_is_closer_to_the_truth_than_trilinear(name):
    own = arrange(LESSONS[name].settings)[2 if name == "footprint-filter" else 0].pane.label
    panes = views(name, 3, filter=[own, "trilinear", "reference:samples=64"], layout="grid")
    # Below the horizon, whose edge only the truth smooths.
    taught, trilinear, truth = panes[:, panes.shape[1] // 6 :]
    assert gap(taught, truth) < 0.8 * gap(trilinear, truth)


def test_the_line_is_sharp_while_level_and_blurs_when_rolled():
    options = {"filter": ["line", "aniso", "reference:samples=64"], "layout": "grid"}
    rolled, level = takes("shorter-edge-line", 3, options, options | {"up": "0,1,0"})
    assert gap(rolled[0], rolled[2]) > 2 * gap(rolled[1], rolled[2])
    assert gap(level[0], level[2]) < 0.5 * gap(rolled[0], rolled[2])


def test_footprint_is_closer_still_than_probes():
    _, probes, footprint, truth = views("footprint-filter", 3)[:, 10:]
    assert gap(footprint, truth) < 0.7 * gap(probes, truth)


def test_the_stack_is_closer_than_ewa_for_fewer_reads():
    # A strip of each pane at its full height, so that the footprints are the lesson's.
    strips = [
        {"filter": cell.pane.label, "size": "24x540"} for cell in arrange(LESSONS["stack-filter"].settings)
    ]
    stack, ewa, truth = (pane[0] for pane in takes("stack-filter", 1, *strips))
    assert gap(stack, truth) < 0.85 * gap(ewa, truth)
    counts = takes("stack-filter", 1, *(strip | {"view": "reads"} for strip in strips[:2]), numeric=True)
    assert counts[0][..., 0].mean() < 0.9 * counts[1][..., 0].mean()


def test_the_line_reads_fewer_texels_than_probes():
    options = {"up": "0,1,0", "view": "reads"}
    ((line, probes),) = takes("shorter-edge-line", 3, options, numeric=True)
    assert line[..., 0].mean() < probes[..., 0].mean()


@pytest.mark.parametrize("name", ["ramp-filters", "solid-filters"])
def test_shader_and_sampler_draw_the_same_picture(name):
    shader, sampler = takes(name, 3, {}, {"filter": ["hw-nearest", "hw-bilinear", "hw-trilinear"]})
    assert max(map(gap, shader, sampler)) < 0.02
    assert min(map(detail, shader)) > 0.005


def test_only_mips_calm_a_volume_far_off():
    nearest, linear, mips = (detail(pane[78:92]) for pane in views("solid-filters", 1))
    assert min(nearest, linear) > 4 * mips


@pytest.mark.parametrize(
    "name", ["reflectance", "layers", "normal-mapping", "normal-conventions", "vertex-colors", "solid"]
)
def test_every_pane_of_a_use_differs_from_the_one_before(name):
    panes = views(name, 6)
    changed = np.abs(np.diff(panes, axis=0)).max(axis=3) > 0.03
    assert changed.mean(axis=(1, 2)).min() > 0.05


def test_emission_adds_the_same_light_at_any_exposure():
    (dark, lit), (day, day_lit) = takes("emission", 4, {}, {"exposure": 0})
    assert (lit - dark).max() > 0.5
    assert day_lit - day == pytest.approx(lit - dark, abs=0.02)


def test_displacement_changes_the_silhouette_and_a_normal_map_does_not():
    plain, mapped, displaced = views("displacement", 3, **CLEAR)
    assert gap(plain, mapped) > 0.003
    assert np.array_equal(plain[..., 3], mapped[..., 3])
    assert (plain[..., 3] != displaced[..., 3]).mean() > 0.02


def test_toksvig_is_far_closer_to_the_truth_than_the_false_mirror():
    panes = views("toksvig").clip(0, 1)
    plain, widened, truth = panes[:, panes.shape[1] // 4 :]
    assert gap(widened, truth) < 0.5 * gap(plain, truth)


def test_lean_is_closer_to_the_truth_than_toksvig_or_averaged_normals():
    plain, widened, lean, truth = views("lean").clip(0, 1)
    assert gap(lean, truth) < 0.8 * min(gap(widened, truth), gap(plain, truth))


def test_lighting_each_tap_is_closer_to_the_truth_than_lighting_their_mean():
    once, each, truth = views("per-tap").clip(0, 1)
    assert gap(each, truth) < 0.7 * gap(once, truth)


def test_occlusion_only_darkens():
    bare, baked = views("ambient-occlusion")[:2, ..., :3]
    assert (baked <= bare + 1e-3).all()
    assert (baked < 0.6 * bare).mean() > 0.05


def test_the_sun_stays_white_when_the_sky_is_nearly_black():
    bright, _, dark = views("exposure")[..., :3]
    assert dark.min(axis=2).max() > 1
    assert np.median(dark) < 0.02 < np.median(bright)


def test_a_cut_out_is_all_or_nothing_and_a_blend_is_not():
    _, cut, blended = views("alpha", 2, **CLEAR)[..., 3]
    assert set(np.unique(cut)) == {0, 1}
    assert ((blended > 0.1) & (blended < 0.9)).mean() > 0.02


def test_filtering_stored_numbers_darkens_the_distance():
    stored, light = views("gamma-space")[:, 2:12, :, 0].mean(axis=(1, 2))
    # A raw pane holds the stored numbers, which the screen shows as sRGB.
    assert ((stored + 0.055) / 1.055) ** 2.4 == pytest.approx(0.22, abs=0.02)
    assert light == pytest.approx(0.5, abs=0.02)


def test_straight_alpha_has_dark_halos_which_nearest_does_not():
    unfiltered = {"filter": "nearest:alpha=straight", "versus": "nearest"}
    filtered, nearest = takes("dark-halos", 2, CLEAR, CLEAR | unfiltered)

    def darkened(straight, premultiplied):
        return (straight[..., 1] < 0.6 * premultiplied[..., 1])[premultiplied[..., 3] > 0].mean()

    assert darkened(*filtered) > 0.15
    assert darkened(*nearest) < 0.01


def test_plain_mips_thin_the_foliage_and_kept_coverage_does_not():
    (plain, kept), (full, _) = takes("thinning-foliage", 2, {"view": "unlit"}, {"view": "unlit", "level": 0})

    def leaves(picture):
        red, green, blue = np.moveaxis(picture[: len(picture) // 2, :, :3], 2, 0)
        return int(((green > red) & (green > blue)).sum())

    assert leaves(plain) < 0.7 * leaves(full)
    assert leaves(kept) == pytest.approx(leaves(full), rel=0.15)


def test_the_atlas_bleeds_lines_that_differ_in_brightness_and_not_only_in_hue():
    bled, clean = views("atlas-bleeding", 3)[..., :3] @ (0.2126, 0.7152, 0.0722)
    assert (bled > clean + 0.1).mean() > 0.05 > 5 * (clean > bled + 0.1).mean()


def test_clamping_to_the_tile_leaves_no_snow_on_the_ground():
    panes = views("clamp-tile")
    bled, clean = panes[:, panes.shape[1] * 2 // 3 :, :, 0]
    assert clean.max() < 0.15 < np.quantile(bled, 0.9)


def test_only_repeat_hides_the_seam():
    clamp, border, repeat = views("seams", 2)
    middle = clamp.shape[1] // 2
    seam = np.s_[:, middle - 1 : middle + 1]
    assert detail(clamp[seam]) > 3 * detail(repeat[seam])
    assert border[seam][..., :3].mean() < 0.8 * repeat[seam][..., :3].mean()


def test_the_pixel_art_filter_is_closest_to_true_square_texels():
    panes, (truth, *_) = takes("crawling-pixel-art", 2, {}, {"ssaa": 4})
    nearest, bilinear, crisp = (gap(pane, truth) for pane in panes)
    assert crisp < 0.5 * min(nearest, bilinear)
