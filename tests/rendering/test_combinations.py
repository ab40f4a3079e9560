"""Features that each work alone, used together."""

import itertools
from dataclasses import replace

import numpy as np
import pytest

import viewer
from tests.samples import noise, save, square_on
from viewer.images.mips import Recipe, mip_chain
from viewer.loaders.images import load_image
from viewer.loaders.log import LoadLog
from viewer.rendering import preload
from viewer.rendering.canvas import Canvas
from viewer.rendering.layouts import arrange
from viewer.rendering.readback.surfaces import read_surfaces
from viewer.rendering.scenes import load_scene
from viewer.scene.material import Slot
from viewer.scene.model import Model
from viewer.scene.relief import with_relief
from viewer.settings.options import apply_options
from viewer.settings.records import Settings
from viewer.window.gui.overlays.labels import _convention

WHITE = np.full((4, 4, 3), 255)
FACES = [(1, 2, 4, 3), (5, 7, 8, 6), (1, 5, 6, 2), (3, 4, 8, 7), (1, 3, 7, 5), (2, 6, 8, 4)]


def loaded(**options):
    settings = apply_options(Settings(), options)
    return load_scene(settings, LoadLog()), settings


def write_cube(folder, materials):
    """Each face is flat, and has the material of its number."""
    lines = [f"v {x} {y} {z}" for x, y, z in itertools.product((-1, 1), repeat=3)]
    lines += ["vt 0 0", "vt 1 0", "vt 1 1", "vt 0 1"]
    lines += [f"vn {normal}" for normal in ("-1 0 0", "1 0 0", "0 -1 0", "0 1 0", "0 0 -1", "0 0 1")]
    for side, (face, material) in enumerate(zip(FACES, materials, strict=True), 1):
        corners = (f"{corner}/{uv}/{side}" for uv, corner in enumerate(face, 1))
        lines += [f"usemtl m{material}", f"f {' '.join(corners)}"]
    (folder / "cube.mtl").write_text("".join(f"newmtl m{n}\nKd 1 1 0.{n}\n" for n in set(materials)))
    (folder / "cube.obj").write_text("\n".join(["mtllib cube.mtl", *lines]))
    return folder / "cube.obj"


def test_displacement_leaves_no_crack_between_materials(tmp_path):
    options = {"height_map": save(tmp_path, WHITE), "relief": 3, "view": "normals", "size": "64x64"}
    options |= {"eye": "5,4,6", "target": "0,0,0", "ortho": 5}
    one, six = (viewer.render(write_cube(tmp_path, each), **options) for each in ([0] * 6, range(6)))
    assert (np.abs(one - six).max(axis=-1) > 0.01).sum() < 5


def test_the_height_does_not_depend_on_the_order_of_meshes():
    (mesh,) = loaded(source="quad")[0].model.meshes
    slots = {"height": Slot(mesh.material.slots["base"].image)}
    large = replace(mesh, material=replace(mesh.material, slots=slots, height_scale=0))
    small = replace(large, positions=large.positions / 100)
    scales = [
        with_relief(Model(two)).meshes[0].material.bump_scale for two in ((large, small), (small, large))
    ]
    assert scales[0] == pytest.approx(scales[1])


@pytest.mark.parametrize("spec", ["ewa", "bicubic:kernel=mitchell"])
def test_a_ramp_has_no_border_along_its_sides(tmp_path, spec):
    ramp = save(tmp_path, np.full((1, 64, 3), 255))
    pixels = viewer.render("quad", ramp=ramp, filter=spec, wrap="border", view="unlit", size="16x16")
    assert pixels[8, 8] == pytest.approx(1, abs=1e-4)


def test_a_layers_border_shows_what_is_behind(tmp_path):
    white = save(tmp_path, WHITE)
    maps = {"solid": save(tmp_path, noise(8, 8), "s.png"), "layer_map": white, "mask_map": white}
    pixels = viewer.render("floor", environment=white, wrap="border", view="unlit", size="64x64", **maps)
    assert pixels[..., 3] == pytest.approx(1, abs=1e-4)


def test_keeping_coverage_with_nothing_cut_keeps_the_colour(tmp_path):
    stored = np.dstack([np.full((32, 32, 3), 255), noise(32, 32)[..., 0]])
    pixels = square_on(tmp_path, stored, 4, "trilinear:alpha-mode=mask,alpha-cutoff=0,keep-coverage=on")
    assert pixels == pytest.approx(1, abs=1e-4)


def test_an_opacity_map_keeps_its_coverage(tmp_path):
    stored = noise(256, 256)[..., 0]
    options = {"opacity_map": save(tmp_path, stored, "o.png"), "alpha_mode": "mask", "alpha_cutoff": 0.75}
    kept, plain = (square_on(tmp_path, WHITE, 32, "trilinear", keep_coverage=on, **options) for on in (1, 0))
    assert kept[..., 3].mean() == pytest.approx(0.25, abs=0.02)
    assert plain[..., 3].mean() < 0.01


def test_ewa_at_its_widest_finishes_every_map(tmp_path):
    """Mesa's software rasteriser ends all of a shader's loops after 65,535 rounds in total."""
    grey = save(tmp_path, np.full((512, 512, 3), 200))
    uses = ("occlusion", "roughness", "emission", "opacity", "layer", "mask", "normal")
    options = {"texture": grey, "environment": grey, "size": "12x8", **{f"{use}_map": grey for use in uses}}
    wide, plain = (viewer.render("floor", filter=f, **options) for f in ("ewa:max=64,level=0.5", "bilinear"))
    assert wide == pytest.approx(plain, abs=1e-3)


@pytest.mark.parametrize("name", ["polyhaven/sunrise.hdr", "openexr/BrightRingsNanInf.exr"])
@pytest.mark.parametrize("kernel", ["box", "kaiser"])
def test_every_level_of_a_blinding_image_is_finite(data, name, kernel):
    levels = mip_chain(load_image(data / name, LoadLog()), Recipe(kernel=kernel))
    assert all(np.isfinite(level.whole()).all() for level in levels)


def test_a_refused_scene_lets_the_old_picture_finish(device):
    options = {"source": "quad", "filter": "reference:samples=4", "size": "16x16"}
    canvas = Canvas(device)
    canvas.show(*loaded(**options))
    canvas.advance(0)
    with pytest.raises(viewer.InputError, match="checkerboard"):
        canvas.show(*loaded(source="crate", filter="exact", size="16x16"))
    canvas.advance()
    pixels = canvas.linear()
    canvas.release()
    assert np.array_equal(pixels, viewer.render(**options))


@pytest.mark.parametrize("view", ["shaded", "unlit"])
def test_a_preload_leaves_no_pyramid_to_be_built(device, tmp_path, monkeypatch, view):
    monkeypatch.setattr(preload, "_WORTH_A_THREAD", 1)
    maps = {
        use: save(tmp_path, noise(8, 8), f"{use}.png") for use in ("environment", "height_map", "normal_map")
    }
    scene, settings = loaded(source="quad", filter="bilinear", view=view, size="8x8", **maps)
    load = preload.Preload(device.textures, scene, [cell.pane for cell in arrange(settings)])
    while not load.is_done:
        load.advance(1)
    built, canvas = device.textures.cache.misses, Canvas(device)
    canvas.show(scene, settings)
    canvas.release()
    assert device.textures.cache.misses == built


@pytest.mark.parametrize(
    ("spec", "shown"),
    [
        ("", " · OpenGL normals"),
        (":normal-convention=directx", " · DirectX normals"),
        (":normal-mapping=off", ""),
    ],
)
def test_the_label_names_the_normal_convention(device, spec, shown):
    canvas = Canvas(device)
    canvas.show(*loaded(source="quad", normal_map="checker", filter=f"nearest{spec}", size="4x4"))
    label = _convention(canvas.images[0])
    canvas.release()
    assert label == shown


@pytest.mark.parametrize("view", ["unlit", "untextured"])
def test_facts_are_of_the_shape_that_the_pane_draws(device, tmp_path, view):
    heights = save(tmp_path, noise(1024, 1024))
    options = {"filter": "trilinear", "view": view, "relief": 8, "ortho": 4, "size": "48x48"}
    canvas = Canvas(device)
    canvas.show(*loaded(source="globe", height_map=heights, **options))
    canvas.advance()
    covered, hit = canvas.linear()[..., 3] > 0, read_surfaces(device, canvas.images[0].shot).hit
    canvas.release()
    assert np.array_equal(covered, hit)


def test_a_grey_normal_map_is_warned_of(tmp_path):
    with pytest.warns(viewer.TexelscopeWarning, match=r"texture\.png: is grey.*--height-map"):
        viewer.render("quad", normal_map=save(tmp_path, noise(4, 4)[..., 0]), filter="nearest", size="4x4")
