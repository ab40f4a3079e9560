"""A finding's picture looks at its place, at its level."""

from dataclasses import replace
from typing import get_args

import numpy as np
import pytest
from PIL import Image

from viewer.analysis.audit.records import Finding, Proof
from viewer.analysis.audit.run import lone_texture
from viewer.analysis.audit.showing import at_size, settings_for
from viewer.analysis.audit.textures import textures_of
from viewer.jobs import rendered
from viewer.loaders.log import LoadLog
from viewer.loaders.sources import load_source, load_texture
from viewer.scene.material import Role

SPOT = (0.7, 0.2)


def write_model(folder, offset=0, scale=1, lid=None, first=0):
    """A sloping square with one red spot; perhaps under a wide lid, this far above it."""
    pixels = np.full((256, 256, 3), (0, 0, 255), np.uint8)
    pixels[40:62, 168:190] = 255, 0, 0
    Image.fromarray(pixels).save(folder / "spot.png")
    (folder / "a.mtl").write_text("newmtl spot\nKd 1 1 1\nmap_Kd spot.png\nnewmtl lid\nKd 0 1 0\n")
    square = np.array([(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)], float)
    points = np.concatenate([square, square * 500 + (0, 0, lid or 0)][: 2 if lid else 1])
    points = points @ [(0.8, 0, 0.6), (0, 1, 0), (-0.6, 0, 0.8)] * scale + offset
    lines = ["mtllib a.mtl", *(f"v {x} {y} {z}" for x, y, z in points)]
    lines += [f"vt {first + u} {v}" for u, v in ((0, 0), (1, 0), (1, 1), (0, 1))]
    lines += ["usemtl spot", "f 1/1 2/2 3/3 4/4", *(["usemtl lid", "f 5 6 7 8"] if lid else [])]
    (folder / "a.obj").write_text("\n".join(lines))
    return str(folder / "a.obj")


def shown(source, level, texture=None, check="halo"):
    texture = texture or textures_of(load_source(source, LoadLog()))[0]
    proof = Proof("trilinear", "trilinear:mip-kernel=point", {"view": "unlit"}, SPOT, level)
    return settings_for(source, texture, Finding(check, "info", texture.uses[0], 1, "", "", proof))


def picture(settings, **look):
    small = replace(at_size(settings, (33, 33)), layout="single", look=replace(settings.look, **look))
    with rendered(small, lambda _: None) as canvas:
        return canvas.linear()


def assert_on_the_spot(settings, level):
    assert picture(settings, level=0)[16, 16] == pytest.approx((1, 0, 0, 1), abs=0.01)
    forced = picture(settings, level=level)
    assert np.abs(picture(settings) - forced).max() < 0.02
    assert np.abs(picture(settings, level=level + 0.5) - forced).max() > 0.04


@pytest.mark.parametrize(
    "model", [{}, {"offset": 3e6}, {"scale": 0.001}, {"first": -3}, {"lid": 0.3}, {"lid": 6}], ids=str
)
def test_the_camera_sees_the_place_at_the_level(tmp_path, model):
    assert_on_the_spot(shown(write_model(tmp_path, **model), 2), 2)


def test_a_lone_image_is_shown_likewise(tmp_path):
    write_model(tmp_path)
    source = str(tmp_path / "spot.png")
    assert_on_the_spot(shown(source, 2, lone_texture(load_texture(source, LoadLog()))), 2)
    as_normals = shown(source, 2, lone_texture(load_texture(source, LoadLog()), "normal"))
    assert (as_normals.source, as_normals.normal_map) == ("floor", source)


def test_a_bias_keeps_a_far_thing_large_unless_the_fault_is_aliasing(tmp_path):
    source = write_model(tmp_path)
    assert shown(source, 5).look.bias == pytest.approx(5 - np.log2(256 / 200), abs=0.01)
    assert shown(source, 5, check="no-mips").look.bias == 0


@pytest.mark.parametrize("role", [role for role in get_args(Role) if role != "moments"])
def test_a_lone_image_has_a_camera_in_any_role(role):
    assert shown("tiny", 1, lone_texture(load_texture("tiny", LoadLog()), role)).eye
