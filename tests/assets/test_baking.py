"""The asset script's ray casting and atlas packing, against answers known without them."""

import numpy as np
import pytest

from scripts.assets.mesh import join, rectangle
from scripts.assets.packing import GAP, under_texels
from scripts.assets.rays import blocked, openness, sphere_of_directions
from scripts.assets.shrine import _packed

X, Y, Z = np.eye(3)


def test_rays_agree_with_trying_every_triangle():
    random = np.random.default_rng(3)
    corners = random.uniform(-1, 1, (40, 1, 3)) + random.uniform(-0.5, 0.5, (40, 3, 3))
    origins, reach = random.uniform(-1, 1, (300, 3)), 0.9
    for direction in sphere_of_directions(7):
        edges = corners[:, 1:] - corners[:, :1]
        systems = np.stack([edges[:, 0], edges[:, 1], np.broadcast_to(-direction, (40, 3))], axis=-1)
        u, v, t = np.einsum("mij,nmj->inm", np.linalg.inv(systems), origins[:, None] - corners[:, 0])
        expected = ((u >= 0) & (v >= 0) & (u + v <= 1) & (t > 0) & (t < reach)).any(axis=1)
        assert 0 < expected.mean() < 1
        assert np.array_equal(blocked(origins, direction, corners, reach), expected)


def test_a_wall_hides_half_the_sky_from_its_foot():
    wall = rectangle(50 * Y, 50 * Z, 50 * Y)
    points, normals = np.array([0.01 * X, 200 * X]), np.array([Y, Y])
    found = openness(points, normals, wall.positions[wall.triangles], sphere_of_directions(200), 99)
    assert found == pytest.approx([0.5, 1], abs=0.02)


def test_the_shrines_charts_are_apart_and_inside_the_atlas():
    charts = _packed()
    low, high = (np.array([end(chart.uvs, axis=0) for chart in charts]) for end in (np.min, np.max))
    apart = np.maximum(low[:, None] - high, low - high[:, None]).max(axis=-1)
    assert apart[~np.eye(len(charts), dtype=bool)].min() > 0.99 * GAP
    assert low.min() > 0 and high.max() < 1
    assert under_texels(join(charts), 64)[0].mean() > 0.4
