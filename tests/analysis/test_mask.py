"""The scored pixels, on surfaces whose edges are known."""

from dataclasses import replace

import numpy as np
import pytest

from viewer.analysis.mask import scored_pixels
from viewer.loaders.log import LoadLog
from viewer.rendering.draws import Shot
from viewer.rendering.layouts import arrange
from viewer.rendering.readback.surfaces import read_surfaces
from viewer.rendering.scenes import load_scene
from viewer.settings.cameras import camera_for
from viewer.settings.options import apply_options
from viewer.settings.records import Settings

SQUARE_ON = {"eye": (0, 0, 5), "target": (0, 0, 0), "ortho": 2, "size": (32, 32)}


def surfaces_of(device, source, **options):
    settings = apply_options(Settings(), {"source": source, "view": "unlit", **options})
    scene = load_scene(settings, LoadLog())
    device.show(scene)
    camera = camera_for(scene, settings, settings.size[0] / settings.size[1])
    return read_surfaces(device, Shot(scene, arrange(settings)[0].pane, camera, settings.size))


def halves(folder, near=0.0, far=0.0, shift=0.0, turned=False):
    """A wall in two halves. The second has its inner and outer sides at these depths, and shifted uv."""
    lines = []
    for x, z, du in ((-2, 0, 0), (0, 0, 0), (0, near, shift), (2, far, shift)):
        for y in (-2, 2):
            lines += [f"v {y} {x} {z}" if turned else f"v {x} {y} {z}", f"vt {x / 4 + du} {y / 4}"]
    (folder / "wall.obj").write_text("\n".join([*lines, "f 1/1 3/3 4/4 2/2", "f 5/5 7/7 8/8 6/6"]))
    return folder / "wall.obj"


@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize(
    ("shape", "is_edge"),
    [({}, False), ({"far": -6}, False), ({"near": -0.5, "far": -0.5}, True), ({"shift": 0.2}, True)],
    ids=["flat", "fold", "step", "seam"],
)
def test_steps_and_seams_lose_two_pixels_a_side(device, tmp_path, shape, is_edge, turned):
    wall = halves(tmp_path, turned=turned, **shape)
    expected = np.ones((32, 32), bool)
    expected[:, 14:18] = not is_edge
    scored = scored_pixels(surfaces_of(device, wall, texture="checker", **SQUARE_ON))
    np.testing.assert_array_equal(scored, expected.T if turned else expected)


def test_a_silhouette_loses_two_pixels(device, tmp_path):
    expected = np.zeros((32, 32), bool)
    expected[10:22, 10:22] = True
    surfaces = surfaces_of(device, halves(tmp_path), **SQUARE_ON | {"ortho": 8})
    np.testing.assert_array_equal(scored_pixels(surfaces), expected)


def test_a_large_footprint_on_one_side_excuses_no_seam(device, tmp_path):
    surfaces = surfaces_of(device, halves(tmp_path, shift=0.2), texture="checker", **SQUARE_ON)
    stretched = surfaces.duv_dy.copy()
    stretched[:, 16:] *= 100
    scored = scored_pixels(replace(surfaces, duv_dy=stretched))
    assert np.flatnonzero(~scored.all(axis=0)).tolist() == [14, 15, 16, 17]


def test_a_change_of_mesh_is_an_edge(device, tmp_path):
    surfaces = surfaces_of(device, halves(tmp_path), **SQUARE_ON)
    scored = scored_pixels(replace(surfaces, mesh=np.mgrid[:32, :32][1] // 20))
    assert np.flatnonzero(~scored.all(axis=0)).tolist() == [18, 19, 20, 21]


def test_the_horizon_is_no_step_even_if_every_pixel_is_another_triangle(device):
    surfaces = surfaces_of(device, "floor", eye=(0, 0.05, 0), target=(1, 0, -2), size=(96, 54))
    shattered = replace(surfaces, triangle=np.arange(96 * 54).reshape(54, 96))
    assert scored_pixels(surfaces).mean() > 0.4
    np.testing.assert_array_equal(scored_pixels(shattered), scored_pixels(surfaces))
