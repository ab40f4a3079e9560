"""`@needs stack`: what a tap returns, how the stack is stored and counted, and what the inspector shows."""

import numpy as np
import pytest

import viewer
from tests import oracle
from tests.samples import TILTED, WRAPS, noise, quantity, save, write_plane
from viewer.analysis.inspection.kernels import kernels
from viewer.analysis.inspection.run import inspected
from viewer.gpu import storage
from viewer.images.stack_blurs import blur_of
from viewer.settings.options import apply_options
from viewer.settings.records import Settings

ONE_TAP = """// @needs stack
// @float slice 0 0..64 Which.
// @float blur 0 0..999 Its sigma.
#include "lib/stack.glsl"
vec4 filter_texture(Texture tex, vec2 uv, vec2 duv_dx, vec2 duv_dy) {
    return stack_tap(tex, uv, floor((param_slice + 0.5) / 3.0), mod(param_slice, 3.0), param_blur);
}
"""
PADS = {"repeat": "wrap", "mirror": "symmetric", "clamp": "edge", "border": "constant"}
Y, X = np.mgrid[:44, :52]
WAVES = np.dstack([128 + 100 * np.sin(X / 3 + Y / 7), 128 + 100 * np.cos(Y / 4), 40 + 3 * X]).astype(np.uint8)
VIEW = oracle.PlaneView(eye=(0.9, 3.6, 1.5), target=(1, 0, 1), size=(48, 48))
BELL = {"pixel_filter": "gaussian", "size": (48, 36)}


@pytest.fixture
def one_tap(tmp_path):
    (tmp_path / "one.glsl").write_text(ONE_TAP)
    return lambda number: f"{tmp_path / 'one.glsl'}:slice={number},blur={blur_of(number)}"


def under_gaussian(texels, uv, sigma, wrap):
    """The bilinear image of level 0, convolved directly."""
    size, pad = np.array(texels.shape[1::-1]), 64
    steps = np.linspace(-4, 4, 65)
    bell = np.exp(-0.5 * steps**2) / np.exp(-0.5 * steps**2).sum()

    def weights(axis):
        offsets = uv[..., axis, None] * size[axis] - (np.arange(-pad, size[axis] + pad) + 0.5)
        return (1 - np.abs(offsets[..., None] + sigma * steps)).clip(0) @ bell

    padded = np.pad(texels, ((pad, pad), (pad, pad), (0, 0)), PADS[wrap])
    return np.einsum("ny,nyc->nc", weights(1), np.tensordot(weights(0), padded, (1, 1)))


@pytest.mark.driver
@pytest.mark.parametrize("wrap", WRAPS)
def test_a_tap_is_the_image_under_its_slices_gaussian(tmp_path, one_tap, wrap):
    model, uv = write_plane(tmp_path, VIEW, WAVES), VIEW.hit()[0][::3, ::3].reshape(-1, 2)
    assert uv.min() < -0.1 and uv.max() > 1.1
    # Past an edge that does not repeat, a slice has only its edge's colour.
    is_inside = ((uv > 0.1) & (uv < 0.9)).all(axis=1) | (wrap in ("repeat", "mirror"))
    for number in (0, 1, 2, 4, 6):
        found = viewer.render(
            model, filter=one_tap(number), wrap=wrap, background="transparent", **VIEW.options()
        )
        error = np.abs(
            found[::3, ::3].reshape(-1, 4) - under_gaussian(oracle.texels(WAVES), uv, blur_of(number), wrap)
        )
        assert error[is_inside].max() < (0.06 if number else 0.002), number
        assert error[is_inside].mean() < 0.008 and error[:, 3].max() < 0.01, number


def test_each_axis_has_its_own_wrap(tmp_path, one_tap):
    """A sky repeats across and is clamped down, so its zenith takes nothing from its nadir."""
    sky = np.zeros((32, 64, 3), np.uint8)
    sky[24:, :, 0], sky[:, :4, 1] = 255, 255
    options = {"environment": save(tmp_path, sky), "size": "33x33", "fov": 100, "eye": "0,0,5"}
    top = viewer.render("quad", filter=one_tap(6), target="0,9,5.1", **options)
    seam = viewer.render("quad", filter=one_tap(6), target="0,0,9", **options)
    assert top[..., 0].max() < 0.01
    assert seam[16, 15, 1] > 0.1 and seam[16, 17, 1] > 0.1


@pytest.mark.parametrize("setting", ["storage=auto", "storage=float", "storage=bc1", "max-size=16"])
def test_memory_is_three_mip_chains(tmp_path, setting):
    specs = [f"{name}:{setting}" for name in ("stack", "trilinear")]
    options = {"texture": save(tmp_path, WAVES), "size": "8x8", "samples": 1, "shimmer": False}
    stacked, chained = viewer.compare("quad", filters=specs, **options).filters
    assert stacked.memory == 3 * chained.memory > 0


def test_no_mip_chain_is_built_beside_it(tmp_path, device):
    viewer.render("quad", texture=save(tmp_path, WAVES), filter="stack", size="8x8")
    assert [pyramid.plan.recipe.layers for pyramid in device.textures.cache] == [3]


@pytest.mark.driver
@pytest.mark.parametrize(("kept", "least"), [("8bit", 50), ("bc7", 36), ("astc-6x6", 28), ("large", 50)])
def test_every_map_survives_a_smaller_storage(monkeypatch, kept, least):
    options = {"size": "40x40", "max_size": 64, "reflections": False, "filter": "stack"}
    exact = viewer.render("armor", storage="float", **options)
    if kept == "large":
        monkeypatch.setattr(storage, "_LARGE_SCENE_TEXELS", 0)
    found = viewer.render("armor", storage="auto" if kept == "large" else kept, **options)
    assert least < oracle.psnr(found, exact) < 100


def test_the_views_give_the_slice_and_its_reads(tmp_path, device, one_tap):
    options = {"texture": save(tmp_path, WAVES), "size": "8x8"}
    for spec, view, wanted in [
        (one_tap(7), "mip-level", 7 / 3),
        (one_tap(7), "reads", 4),
        ("stack:level=2", "mip-level", 2),
    ]:
        value, covered = quantity(device, "quad", filter=spec, view=view, **options)
        assert value[covered] == pytest.approx(wanted, abs=0.01)


def test_hidden_colour_does_not_bleed(tmp_path, one_tap):
    stored = np.where(X[..., None] // 2 % 2, (0, 255, 0, 255), (255, 0, 0, 0))
    options = {"texture": save(tmp_path, stored), "size": "8x8", "view": "unlit", "alpha_mode": "blend"}
    premultiplied, straight = (
        viewer.render("quad", filter=one_tap(8), alpha=alpha, background="transparent", **options)[4, 4]
        for alpha in ("premultiplied", "straight")
    )
    assert premultiplied == pytest.approx([0, 0.5, 0, 0.5], abs=0.01)
    assert straight == pytest.approx([0.25, 0.25, 0, 0.5], abs=0.01)


def test_what_cannot_work_says_why(tmp_path):
    (tmp_path / "both.glsl").write_text(ONE_TAP.replace("return", "return tap(tex, uv, 0.0) +"))
    for spec, words in [
        ("stack:clamp-tile=16", "blurs reach across"),
        ("stack:shading=per-tap", "cannot do shading=per-tap"),
        (str(tmp_path / "both.glsl"), "use stack_tap"),
    ]:
        with pytest.raises(viewer.InputError, match=words):
            viewer.render("quad", filter=spec, size="4x4")
    with pytest.warns(viewer.TexelscopeWarning, match="its own blurs, in place of mip-kernel=kaiser"):
        viewer.render("quad", filter="stack:mip-kernel=kaiser", texture="tiny", size="4x4")


@pytest.mark.driver
@pytest.mark.parametrize("wrap", ["repeat", "border"])
def test_the_inspector_gives_the_real_layer_taps_and_weights(tmp_path, one_tap, wrap):
    model, uv = write_plane(tmp_path, VIEW, WAVES), VIEW.hit()[0]
    y, x = np.unravel_index(np.abs(uv - (0.04, 0.5)).sum(axis=-1).argmin(), uv.shape[:2])
    found = viewer.inspect(model, pixel=(x, y), filter=one_tap(5), wrap=wrap, **VIEW.options())
    (tap,) = found.taps
    assert {(each.level, each.layer) for each in (tap, *found.weights)} == {(1, 2)}
    assert tap.texel == pytest.approx(uv[y, x] * (52, 44), abs=0.01) and found.lod == pytest.approx(5 / 3)
    assert sum(each.weight for each in found.weights) == pytest.approx(tap.weight, abs=1e-3)
    assert (tap.weight < 0.95) == (wrap == "border")
    total = sum(each.weight * np.array(each.color) for each in found.weights)
    assert total == pytest.approx(found.color, abs=1e-3)


def test_the_inspected_kernel_of_stack_is_the_pixels_gaussian(tmp_path):
    model = write_plane(tmp_path, TILTED, noise(128, 128))
    settings = apply_options(Settings(), {"source": model, "filter": "stack", **TILTED.options(), **BELL})
    with inspected(settings, (24, 16), print) as (_, probe):
        found = kernels(probe)
    assert sum(len(reads.taps) for reads in probe.reads) > 1 and probe.inspection.lod > 0.5
    assert np.minimum(found.actual, found.ideal).sum() > 0.88


@pytest.mark.driver
def test_neighbouring_pixels_may_read_different_slices(tmp_path, device):
    """A driver that took one level for each 2 x 2 quad would pair it with the wrong layer."""
    (tmp_path / "own.glsl").write_text(
        ONE_TAP.replace("param_slice", "float(pixel_position().x % 8 + pixel_position().y % 2 * 5)")
    )
    options = {"texture": save(tmp_path, WAVES), "size": "8x8", "view": "mip-level"}
    value, covered = quantity(device, "quad", filter=str(tmp_path / "own.glsl"), **options)
    assert value[covered] * 3 == pytest.approx((X % 8 + Y % 2 * 5)[:8, :8][covered], abs=0.02)
