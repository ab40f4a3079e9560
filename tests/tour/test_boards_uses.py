"""The arithmetic of the boards on long footprints and on the uses of textures."""

from dataclasses import replace

import numpy as np
import pytest

from viewer.analysis.inspection.probing import probe_pixel
from viewer.diagrams.footprint import derivatives
from viewer.jobs import rendered
from viewer.tour.boards import error_maps, flat_maps, lerp_cube, line_walk, table_arithmetic, table_boxes
from viewer.tour.boards._long_footprints import plan_probes, turned
from viewer.tour.course import read_course

LESSONS = {lesson.name: lesson for lesson in read_course()}


def small(name, view=0):
    return rendered(replace(LESSONS[name].views[view].settings, size=(128, 136)), pytest.fail)


def test_probes_tile_a_footprint_and_widen_when_too_few():
    steps = np.diag([2.0, 8.0])
    centres, width = plan_probes(steps)
    assert width == 2
    assert sorted(centres[:, 1]) == pytest.approx([-3, -1, 1, 3])
    assert plan_probes(steps, 2).width == 4


@pytest.mark.parametrize("view", [0, 1])
def test_the_drawn_reads_are_those_of_the_shaders(view):
    with small("shorter-edge-line", view) as canvas:
        for image, reader in zip(canvas.images, (line_walk.line_reads, line_walk.probe_reads), strict=True):
            probe = probe_pixel(canvas.device, image.shot, (30, 70))
            real = {(r.level, x, y) for r in probe.reads for x, y in zip(r.x, r.y, strict=True)}
            assert set(reader(np.array(probe.inspection.texel), derivatives(probe))) == real


def test_four_entries_sum_the_box_of_the_question():
    entries = [sign * table_arithmetic.TABLE[y, x] for sign, x, y in table_arithmetic.corners(1, 3, 5, 5)]
    assert entries == [110, -25, -65, 14]
    assert sum(entries) == 4 + 6 + 2 + 6 + 3 + 8 + 3 + 2
    assert LESSONS["question-table"].answer.text.endswith("= 34.")


def test_a_box_wraps_and_grows_on_the_diagonal():
    texels = np.tile(np.arange(16.0).reshape(4, 4, 1), (2, 2, 1))
    table = np.pad(texels.cumsum(axis=0).cumsum(axis=1), ((1, 0), (1, 0), (0, 0)))
    assert table_boxes.box_means(table, np.array([[0, 1.5]]), np.array([[2, 1]])) == (7 + 4) / 2
    assert table_boxes.box_sides(np.diag([2, 14]) @ turned(45)).prod() == pytest.approx(128)


def test_seven_lerps_reach_a_corner_and_the_mean():
    assert lerp_cube.reductions((1, 0, 1))[-1] == 90
    assert lerp_cube.reductions((0.5, 0.5, 0.5))[-1] == 450 / 8
    assert lerp_cube.reductions((0.4, 0.6, 0.5))[2] == pytest.approx([40.8, 76.8])


def test_errors_fall_and_the_taps_lie_within_the_footprint():
    with small("footprint-filter") as canvas:
        trilinear, probes, footprint = (score for _, score in error_maps.measured(canvas))
        probe = probe_pixel(canvas.device, canvas.images[0].shot, (32, 40))
        taps = error_maps.taps(canvas, canvas.images[2].shot, probe)
    assert trilinear + 3 < probes < footprint - 3
    assert 0.3 < np.abs(taps @ np.linalg.inv(derivatives(probe))).max() < 0.6


def test_the_ring_is_where_the_shader_reads():
    with small("the-maps", 2) as canvas:
        probe = probe_pixel(canvas.device, canvas.images[0].shot, (40, 70))
    colour, normal = flat_maps.places(probe).values()
    assert colour == pytest.approx(np.mod(probe.inspection.uv, 1), abs=1e-3)
    assert normal == pytest.approx(colour)
    assert flat_maps.direction_uv(np.array([1, 1, 0])) == pytest.approx([0.75, 0.25])
