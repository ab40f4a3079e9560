"""Colours that must be told apart, as seen with and without red-green vision."""

import itertools
import shlex

import numpy as np
import pytest

import viewer
from viewer.cli.view import DEFAULTS
from viewer.diagrams import palette
from viewer.images.color import decode_srgb, encode_srgb
from viewer.rendering.legends import LEGENDS, legend_of
from viewer.settings.options import apply_options, render_command, window_command
from viewer.settings.records import Look

# Normal vision, then protanopia and deuteranopia in linear light: Machado, Oliveira and Fernandes, 2009.
VISIONS = np.array(
    [
        np.eye(3),
        [[0.152286, 1.052583, -0.204868], [0.114503, 0.786281, 0.099216], [-0.003882, -0.048116, 1.051998]],
        [[0.367322, 0.860646, -0.227968], [0.280085, 0.672501, 0.047413], [-0.011820, 0.042940, 0.968881]],
    ]
)
TO_XYZ = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])
APART = 25  # in CIELAB, where about 2 is just noticeable


def least_distance(colors):
    light = decode_srgb(np.array(colors, np.float32)[:, :3])
    xyz = np.einsum("vij,cj->cvi", VISIONS, light).clip(0, 1) @ TO_XYZ.T / TO_XYZ.sum(axis=1)
    x, y, z = np.moveaxis(np.where(xyz > 0.008856, np.cbrt(xyz), 7.787 * xyz + 16 / 116), -1, 0)
    lab = np.stack([116 * y, 500 * (x - y), 200 * (y - z)], axis=-1)
    return min(np.linalg.norm(a - b, axis=-1).min() for a, b in itertools.combinations(lab, 2))


def flat(source, view, **options):
    return encode_srgb(viewer.render(source, view=view, size="64x64", background="transparent", **options))


@pytest.mark.parametrize("view", LEGENDS)
def test_every_two_colours_of_a_safe_legend_are_apart(view):
    safe, classic = legend_of(Look(view=view, palette="safe")), legend_of(Look(view=view))
    assert len(safe.colors) == len(safe.labels)
    assert least_distance(safe.as_uniform()) > APART > least_distance(classic.as_uniform())


def test_the_diagrams_colours_are_apart():
    names = "FOOTPRINT", "WEIGHT", "NEGATIVE", "ALONG_X", "ALONG_Y", "TRIANGLE"
    assert least_distance([getattr(palette, name) for name in names]) > APART
    assert least_distance(palette.SERIES) > APART


def test_the_safe_uv_view_tells_u_from_v_by_hue():
    pixels = flat("quad", "uv", palette="safe", ortho=2)
    corners = pixels[[1, 1, -2, -2], [1, -2, 1, -2]]
    assert least_distance(corners) > 2 * APART


def test_the_safe_barycentric_view_has_no_red_or_green_corner():
    pixels = flat("triangle", "barycentric", palette="safe")
    weights = flat("triangle", "barycentric")[..., :3].reshape(-1, 3)
    assert least_distance(pixels.reshape(-1, 4)[weights.argmax(axis=0)]) > 2 * APART


@pytest.mark.parametrize(("options", "color"), [({}, "2f9e4f"), ({"palette": "safe"}, "fbf3b0")])
def test_a_picture_is_classic_unless_it_asks(options, color):
    pixels = flat("quad", "mip-level-nearest", filter="trilinear", level=3, **options)
    assert pixels[32, 32, :3] * 255 == pytest.approx(list(bytes.fromhex(color)), abs=1)


def test_commands_name_the_palette_where_it_shows():
    assert "palette" not in window_command(DEFAULTS)
    levels = apply_options(DEFAULTS, {"versus": "trilinear:view=mip-level"})
    assert "--palette safe" in render_command(levels, "a.png")
    assert "palette" not in window_command(levels)
    classic = apply_options(levels, {"palette": "classic"})
    assert shlex.split(window_command(classic))[-2:] == ["--palette", "classic"]
