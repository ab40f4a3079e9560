from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from viewer.loaders import polygons
from viewer.loaders.log import LoadLog

DART = [(0, 0), (2, 1), (4, 0), (2, 3)]
ELL = [(0, 0), (2, 0), (2, 1), (1, 1), (1, 2), (0, 2)]
COLLINEAR = [(0, 0), (1, 0), (2, 0), (2, 1), (2, 2), (0, 2)]
FRAME = [(0, 0), (3, 0), (3, 3), (0, 3), (0, 0), (1, 1), (1, 2), (2, 2), (2, 1), (1, 1)]


def signed_areas(*outlines, log=None, axes=(0, 1, 2)):
    flat = np.concatenate(outlines).astype(float)
    positions = np.pad(flat, ((0, 0), (0, 1)))[:, axes]
    sizes = np.array([len(outline) for outline in outlines], np.int32)
    triangles = polygons.triangulate(Path("a.obj"), log or LoadLog(), positions, np.arange(len(flat)), sizes)
    a, b, c = flat[triangles.T]
    return ((b - a)[:, 0] * (c - a)[:, 1] - (b - a)[:, 1] * (c - a)[:, 0]) / 2


@pytest.mark.parametrize(("outline", "area"), [(DART, 4), (ELL, 3), (COLLINEAR, 4), (FRAME, 8)])
@pytest.mark.parametrize("winding", [1, -1])
def test_any_start_and_plane_gives_the_area_with_no_flipped_or_empty_triangle(outline, area, winding):
    for start in range(len(outline)):
        for axes in ((0, 1, 2), (2, 0, 1), (0, 2, 1)):
            areas = winding * signed_areas(np.roll(outline[::winding], start, axis=0), axes=axes)
            assert areas.min() > 0 and areas.sum() == area


def test_polygons_keep_their_order():
    areas = signed_areas(ELL, DART[1:], DART, COLLINEAR)
    assert np.add.reduceat(areas, [0, 4, 5, 7]).tolist() == [3, 2, 4, 4]


@given(st.lists(st.integers(1, 9), min_size=4, max_size=40))
def test_stars(radii):
    angles = np.arange(len(radii)) * 2 * np.pi / len(radii)
    star = np.array([radii * np.cos(angles), radii * np.sin(angles)]).T
    area = np.dot(radii, np.roll(radii, 1)) * np.sin(angles[1]) / 2
    assert np.abs(signed_areas(star)).sum() == pytest.approx(area)


def test_a_tangle_ends():
    assert len(signed_areas(np.random.default_rng(1).random((40, 2)))) == 38


def test_work_is_bounded_and_the_user_is_told(monkeypatch):
    monkeypatch.setattr(polygons, "_ALLOWANCE", 0)
    log = LoadLog()
    assert len(signed_areas(ELL, log=log)) == 4
    assert "too intricate" in log.warnings[0]
