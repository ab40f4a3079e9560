"""Measured weights make the rendered pixel, whatever the filter."""

import json

import numpy as np
import pytest
from PIL import Image

import viewer
from tests import oracle
from tests.samples import FILTERS, TILTED, WRAPS, noise, save, write_plane
from viewer.analysis.inspection.kernels import kernels
from viewer.analysis.inspection.probing import probe_pixel
from viewer.analysis.inspection.run import in_full
from viewer.loaders.log import LoadLog
from viewer.rendering.draws import Shot
from viewer.rendering.layouts import arrange
from viewer.rendering.pane_images import render_shot
from viewer.rendering.scenes import load_scene
from viewer.settings.cameras import camera_for
from viewer.settings.options import apply_options
from viewer.settings.records import Settings

pytestmark = pytest.mark.driver

QUICK = {"reference": "reference:samples=16", "stochastic": "stochastic:frames=8"}
LINEAR = [QUICK.get(name, name) for name in FILTERS if name != "exact"]


def shot_of(device, source, **options):
    settings = apply_options(Settings(), {"source": source, "view": "unlit", **options})
    scene = load_scene(settings, LoadLog())
    device.show(scene)
    camera = camera_for(scene, settings, settings.size[0] / settings.size[1])
    return Shot(scene, arrange(settings)[0].pane, camera, settings.size)


def plane(device, folder, spec, stored=None, **options):
    model = write_plane(folder, TILTED, noise(150, 91) if stored is None else stored)
    return shot_of(device, model, filter=spec, **TILTED.options() | options)


def check(device, shot, pixels):
    picture = render_shot(device, shot)
    for x, y in pixels:
        found = in_full(probe_pixel(device, shot, (x, y)))
        assert found.linear, (x, y, found.note)
        assert found.edge or found.note is None or "folded" in found.note or "clamped" in found.note
        assert sum(each.weight for each in found.weights) == pytest.approx(1, abs=0.002)
        blend = sum(each.weight * np.array(each.color) for each in found.weights)
        assert np.maximum(blend, 0) == pytest.approx(picture[y, x], abs=0.5 / 255)
        assert found.color == pytest.approx(picture[y, x], abs=1e-5)
    return found


@pytest.mark.parametrize(
    "spec", [*LINEAR, "bilinear:ssaa=3", "hw-aniso:derivatives=ray", "hw-trilinear:bias=1"]
)
def test_weights_sum_to_one_and_give_the_pixel(device, tmp_path, spec):
    check(device, plane(device, tmp_path, spec), [(80, 110), (33, 61), (101, 28), (140, 57)])


@pytest.mark.parametrize("wrap", WRAPS)
@pytest.mark.parametrize("spec", ["trilinear", "sat", "hw-trilinear", "hw-aniso", "footprint"])
def test_across_the_edge_of_the_texture(device, tmp_path, spec, wrap):
    uv, a = TILTED.hit()[0], TILTED.derivatives()[0]
    on_edge = (np.abs(uv[..., 0]) < 0.2 * np.abs(a[..., 0])) & (uv[..., 1] > 0.1) & (uv[..., 1] < 0.9)
    y, x = np.argwhere(on_edge & TILTED.inside())[0].tolist()
    shot = plane(device, tmp_path, spec, wrap=wrap)
    found = in_full(probe_pixel(device, shot, (x, y)))
    blend = sum(each.weight * np.array(each.color) for each in found.weights)
    assert blend == pytest.approx(render_shot(device, shot)[y, x], abs=0.5 / 255)
    assert any(each.x > 0.8 * (150 >> each.level) for each in found.weights) == (wrap == "repeat")


@pytest.mark.parametrize("spec", ["bicubic:level=2", "rgss:level=1.5", "hw-bilinear:level=2", "sat:level=1"])
def test_a_fixed_level(device, tmp_path, spec):
    assert check(device, plane(device, tmp_path, spec), [(80, 70)]).lod == pytest.approx(
        float(spec.split("=")[1])
    )


@pytest.mark.parametrize("spec", ["ewa", "hw-aniso", "sat", "footprint"])
def test_at_the_horizon(device, tmp_path, spec):
    shot = shot_of(device, "floor", filter=spec, texture=save(tmp_path, noise(64, 64)), size="160x90")
    top = int(np.argmax(render_shot(device, shot)[:, 80, 3] > 0))
    check(device, shot, [(80, top + 1), (80, top + 4)])


@pytest.mark.parametrize(
    ("spec", "pixel"), [("hw-aniso", (3, 13)), ("hw-aniso:max=2", (3, 14)), ("hw-aniso", (3, 25))]
)
def test_a_sampler_whose_reads_have_gaps(device, spec, pixel):
    """Mesa 25's probes are whole repeats apart at the horizon, and Mesa 22 skips rows of odd-sized levels."""
    shot = shot_of(device, "floor", filter=spec, texture="odd-grid", size="160x90")
    found = in_full(probe_pixel(device, shot, pixel))
    assert sum(each.weight for each in found.weights) == pytest.approx(1, abs=0.002)
    blend = sum(each.weight * np.array(each.color) for each in found.weights)
    assert blend == pytest.approx(found.color, abs=0.5 / 255)


@pytest.mark.parametrize("scene", ["tunnel", "globe", "crate"])
@pytest.mark.parametrize("spec", ["aniso", "hw-aniso"])
def test_on_other_models(device, scene, spec):
    check(device, shot_of(device, scene, filter=spec, size="120x90"), [(50, 35), (67, 56)])


@pytest.mark.parametrize(
    ("spec", "count"),
    [("nearest", 1), ("bilinear", 4), ("trilinear", 8), ("bicubic", 16), ("hw-trilinear", 8)],
)
def test_the_number_of_weights(device, tmp_path, spec, count):
    assert len(check(device, plane(device, tmp_path, spec), [(101, 28)]).weights) == count


def test_the_numbers_agree_with_a_ray_cast(tmp_path):
    stored = noise(150, 91)
    options = TILTED.options() | {"filter": "bilinear", "versus": "nearest", "derivatives": "ray"}
    model = write_plane(tmp_path, TILTED, stored)
    found = viewer.inspect(model, pixel=(33, 61), **options)
    a, b = (each[61, 33] * (150, 91) for each in TILTED.derivatives())
    assert found.texture_size == (150, 91)
    assert found.texel == pytest.approx(TILTED.hit()[0][61, 33] * (150, 91), abs=1e-2)
    assert [*found.d_dx, *found.d_dy] == pytest.approx([*a, *b], abs=1e-2)
    assert found.anisotropy == pytest.approx(np.linalg.cond([a, b]), rel=1e-2)
    assert min(found.barycentric) >= 0
    for each in found.weights:
        assert each.color == pytest.approx(oracle.texels(stored)[each.y, each.x], abs=1e-5)
    for name, color in (("reference", found.reference), ("nearest", found.versus_color)):
        whole = viewer.render(model, **options | {"filter": name, "versus": None})
        assert color == pytest.approx(whole[61, 33], abs=1e-4)


def own_filter(folder, body):
    path = folder / "mine.glsl"
    path.write_text(f"vec4 filter_texture(Texture tex, vec2 uv, vec2 dx, vec2 dy) {{ {body} }}")
    return str(path)


def test_a_users_filter_that_reads_far_away(device, tmp_path):
    spec = own_filter(
        tmp_path, "return 1.25 * texel(tex, ivec2(7, 3), 1) - 0.25 * texel(tex, ivec2(-1, 95), 0);"
    )
    found = check(device, plane(device, tmp_path, spec), [(80, 70)])
    assert [(w.level, w.x, w.y, w.weight) for w in found.weights] == [(1, 7, 3, 1.25), (0, 149, 4, -0.25)]


@pytest.mark.parametrize(
    "result", ["max(a, b)", "sqrt(0.5 * (a * a + b * b))", "a * b", "0.5 * a + 0.1", "a.gbra"]
)
def test_a_filter_that_is_not_linear_gets_no_weights(device, tmp_path, result):
    spec = own_filter(tmp_path, f"vec4 a = tap(tex, uv, 0.0), b = tap(tex, uv + dx, 0.0); return {result};")
    # On a flat texture, most of these look linear.
    found = in_full(probe_pixel(device, plane(device, tmp_path, spec, np.full((8, 8, 3), 255)), (80, 70)))
    assert (found.linear, found.weights) == (False, [])
    assert "not linear" in found.note


def test_exact_has_no_texels():
    found = viewer.inspect("quad", pixel="20,20", size="40x40", filter="exact", texture="checker")
    assert (found.hit, found.weights, found.note) == (True, [], "exact reads no texels here.")


@pytest.mark.parametrize("alpha", ["premultiplied", "straight"])
def test_translucent_texels(device, tmp_path, alpha):
    texture = save(tmp_path, np.dstack([noise(9, 9), noise(9, 9, 1)[..., 0]]))
    shot = shot_of(device, "quad", texture=texture, filter="bilinear", alpha=alpha, size="40x40")
    assert 0 < check(device, shot, [(17, 22)]).color[3] < 1


@pytest.mark.parametrize(
    ("spec", "low", "high"), [("reference", 0, 0.06), ("footprint:quality=8", 0, 0.5), ("trilinear", 0.6, 2)]
)
def test_the_whole_kernel_beside_the_ideal(device, tmp_path, spec, low, high):
    actual, ideal, *_ = kernels(
        probe_pixel(device, plane(device, tmp_path, spec, noise(600, 363)), (101, 28))
    )
    assert [actual.sum(), ideal.sum()] == pytest.approx([1, 1], abs=0.03)
    assert low < np.abs(actual - ideal).sum() < high


def test_the_command(cli, tmp_path):
    status, output, _ = cli(
        "inspect", "crate", "--size", "80x60", "--pixel", "40,30", "--json", "-o", "a.png"
    )
    found = json.loads(output)
    assert (status, found["hit"], found["filter"]) == (0, True, "aniso")
    assert set(found["weights"][0]) == {"level", "x", "y", "weight", "color", "layer"}
    assert Image.open(tmp_path / "a.png").size == (1920, 1080)
    assert "the weights sum to 1.000" in cli("inspect", "crate", "--size", "80x60", "--pixel", "40,30")[1]
    assert json.loads(cli("inspect", "crate", "--pixel", "0,0", "--json")[1])["hit"] is False


@pytest.mark.parametrize(
    ("pixel", "cause"), [("80,0", "outside the 80x60"), ("-1,3", "outside"), ("1.5,2", "whole"), ("7", "X,Y")]
)
def test_a_bad_pixel(cli, pixel, cause):
    status, _, errors = cli("inspect", "--size", "80x60", "--pixel", pixel)
    assert (status, errors.count("\n")) == (2, 1)
    assert cause in errors
