"""A pixel that straddles an edge says so, with shares that the geometry gives."""

import json

import numpy as np
import pytest

import viewer
from tests.analysis.test_inspect import shot_of
from tests.samples import noise, save
from viewer.analysis.inspection.probing import probe_pixel
from viewer.analysis.mask import scored_pixels
from viewer.rendering.readback.surfaces import read_surfaces

pytestmark = pytest.mark.driver

# Ten pixels a unit, so that pixel (20, 15) spans x from 0 to 0.1, and y from 0.4 to 0.5.
HEAD_ON = {"size": "40x40", "eye": "0,0,5", "target": "0,0,0", "ortho": 4, "filter": "bilinear"}
PIXEL = (20, 15)


def strips(folder, *parts):
    """Each part is (material, left, right, z at each end, u at each end), from y = -1 to 1."""
    save(folder, np.full((4, 4, 3), 255), "white.png")
    save(folder, np.repeat([[0] * 8 + [255] * 8], 3).reshape(1, 16, 3), "halves.png")
    save(folder, noise(1024, 64), "noise.png")
    names = ("white", "halves", "noise")
    (folder / "a.mtl").write_text("".join(f"newmtl {name}\nKd 1 1 1\nmap_Kd {name}.png\n" for name in names))
    lines = ["mtllib a.mtl"]
    for material, left, right, z, u in parts:
        for end, y in ((0, -1), (1, -1), (1, 1), (0, 1)):
            lines += [f"v {(left, right)[end]} {y} {z[end]}", f"vt {u[end]} {(y + 1) / 2}"]
        lines += [f"usemtl {material}", "f -4/-4 -3/-3 -2/-2 -1/-1"]
    (folder / "a.obj").write_text("\n".join(lines))
    return folder / "a.obj"


FLAT, DARK = (0, 0), (0.1, 0.25)
LEFT = ("halves", -1, 0.07, FLAT, DARK)


@pytest.mark.parametrize(
    ("kinds", "beyond", "other"),
    [
        (["silhouette"], [], None),
        (["change of mesh"], [("white", 0.07, 1, FLAT, (0.25, 0.4))], "white"),
        (["depth step"], [("halves", -1, 1, (-1, -1), (0.6, 0.9))], "halves"),
        (["UV seam"], [("halves", 0.07, 1, FLAT, (0.7, 0.9))], "halves"),
    ],
)
def test_each_kind_of_edge(tmp_path, kinds, beyond, other):
    found = viewer.inspect(strips(tmp_path, LEFT, *beyond), pixel=PIXEL, **HEAD_ON)
    assert found.edge.kinds == kinds
    assert [(side.material, side.share) for side in found.edge.sides] == [("halves", 0.7), (other, 0.3)]
    assert found.edge.reference == pytest.approx(found.color, abs=1e-4)
    assert found.reference != pytest.approx(found.color, abs=0.25)
    assert "straddles an edge" in found.note
    assert "70% of it is on this surface" in found.note
    assert "the filter is not the cause" in found.note


@pytest.mark.parametrize(
    "parts",
    [
        [LEFT, ("halves", 0.07, 1, FLAT, (0.25, 0.4))],
        [LEFT, ("halves", 0.07, 0.2, (0, -3), (0.25, 0.9))],
        [("halves", -1, 0.1, FLAT, DARK)],
    ],
    ids=["flat", "a steep fold", "on the pixel's border"],
)
def test_what_is_no_edge(tmp_path, parts):
    found = viewer.inspect(strips(tmp_path, *parts), pixel=PIXEL, **HEAD_ON)
    assert (found.edge, found.note) == (None, None)


@pytest.mark.parametrize(("scene", "size"), [("globe", "96x64"), ("terrain", "1280x720")])
def test_triangles_of_a_smooth_mesh_make_no_edge(device, scene, size):
    shot = shot_of(device, scene, filter="nearest", size=size)
    surfaces = read_surfaces(device, shot)
    between = (np.diff(surfaces.triangle) != 0) & scored_pixels(surfaces)[:, 1:]
    chosen = np.random.default_rng(0).permutation(np.argwhere(between))[:5].tolist()
    edges = [probe_pixel(device, shot, (x + step, y)).inspection.edge for y, x in chosen for step in (0, 1)]
    assert edges == [None] * 10


def test_the_centre_on_the_background(cli, tmp_path):
    model = strips(tmp_path, ("white", -1, 0.025, FLAT, DARK))
    words = ["inspect", str(model), "--pixel", "20,15", *(f"--{k}={v}" for k, v in HEAD_ON.items())]
    text, found = cli(*words)[1], json.loads(cli(*words, "--json")[1])
    assert "75% of it is on the background, 25% on white" in text
    assert "off by" not in text
    assert found["hit"] is False
    assert found["edge"]["sides"][1] == {"mesh": 0, "material": "white", "share": 0.25}
    assert found["reference"][3] == pytest.approx(0.25, abs=0.005)


def test_an_edge_does_not_excuse_the_filters_own_error(cli, tmp_path):
    model = strips(tmp_path, ("noise", -1, 0.09, FLAT, (0, 1)))
    options = (f"--{k}={v}" for k, v in (HEAD_ON | {"filter": "nearest"}).items())
    text = cli("inspect", str(model), "--pixel", "20,15", *options)[1]
    assert int(text.split("on this surface alone, by ")[1].split()[0]) > 30


def test_a_gaussian_pixel_reaches_an_edge_beside_it(tmp_path):
    model = strips(tmp_path, ("white", -1, 0.13, FLAT, DARK))
    assert viewer.inspect(model, pixel=PIXEL, **HEAD_ON).edge is None
    found = viewer.inspect(model, pixel=PIXEL, pixel_filter="gaussian", **HEAD_ON)
    assert found.edge.share == pytest.approx(0.945, abs=0.003)  # 1.6 standard deviations


def test_the_edge_of_a_cut_out(tmp_path):
    stored = np.full((8, 8, 4), 255)
    stored[:, 4:, 3] = 0
    options = HEAD_ON | {"eye": "-0.08,0,5", "target": "-0.08,0,0", "alpha_mode": "mask"}
    found = viewer.inspect("quad", texture=save(tmp_path, stored), pixel=PIXEL, **options)
    assert (found.edge.kinds, found.edge.share) == (["cut-out edge"], pytest.approx(0.8, abs=0.02))
    assert "not the filter's alone" in found.note


def test_an_edge_behind_glass(tmp_path):
    model = strips(tmp_path, ("white", -1, 1, (1, 1), DARK), LEFT)
    library = tmp_path / "a.mtl"
    assert viewer.inspect(model, pixel=PIXEL, **HEAD_ON).edge is None
    library.write_text(library.read_text().replace("newmtl white\n", "newmtl white\nd 0.25\n"))
    found = viewer.inspect(model, pixel=PIXEL, **HEAD_ON)
    assert "behind this surface (silhouette): 70% of it is on halves (mesh 1), 30% on the" in found.note


def test_the_middle_of_a_floor_is_no_silhouette_through_a_long_lens():
    view = {"eye": "0.5,0.5,0", "target": "3,0,-3", "fov": 12, "size": "248x540", "pixel_filter": "gaussian"}
    assert viewer.inspect("floor", pixel=(124, 270), filter="nearest", texture="tiny", **view).edge is None
