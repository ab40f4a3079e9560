import math

import pytest

from benchmarks.contenders import CONTENDERS
from benchmarks.curves import MEAN, best_within, curve, on_scene, point_tables
from benchmarks.plot import plot
from benchmarks.rows import Point
from benchmarks.shots import load_shot, through


def made_up(scene, gain=0.0):
    """`footprint` has 40 dB at 32 reads; `ewa` has 30 at 16 reads and 54 at 64, so 42 at 32."""
    points = []
    for truth in ("box", "gaussian"):
        for contender in CONTENDERS:
            for index, spec in enumerate(contender.specs(truth)):
                known = {
                    "footprint": (40, 32),
                    "ewa": (54, 64) if index else (30, 16),
                    "hw-aniso": (35, None),
                }
                psnr, reads = known.get(contender.name, (20, 8))
                points.append(Point(scene, truth, spec, psnr + gain, reads))
    return points


def test_a_curve_keeps_the_settings_that_no_cheaper_one_beats():
    tried = [("a", 30, 8), ("a:x=1", 29, 9), ("a:x=2", 31, 8.1), ("a:x=3", 35, 20), ("ab", 50, 1)]
    assert curve([Point("s", "box", *each) for each in tried], "a") == [(8, 31), (20, 35)]


@pytest.mark.parametrize(("reads", "psnr"), [(7, -math.inf), (8, 30), (16, 35), (500, 40)])
def test_a_curve_is_interpolated_but_never_extended(reads, psnr):
    assert best_within([(8, 30), (32, 40)], reads) == pytest.approx(psnr)


def test_the_mean_is_over_scenes_and_not_over_truths():
    points = [
        Point("a", "box", "f", 30, 8),
        Point("b", "box", "f", 40, 16),
        Point("a", "gaussian", "f", 9, 9),
    ]
    assert on_scene(points, MEAN, "box") == {"f": Point(MEAN, "box", "f", 35, 12)}


def test_a_loss_at_equal_reads_and_the_drivers_gap_are_reported():
    text = "\n".join(point_tables({"old": made_up("floor"), "new": made_up("floor", 0.25)}))
    assert "| gaussian | floor | 40.0 dB, 32 reads | -2.0 on `ewa` |" in text
    assert "On new, shader filters differ by at most 0.250 dB" in text


def test_the_plot_follows_the_second_drivers_scores():
    same, other = (plot({"old": made_up("floor"), "new": made_up("floor", gain)}) for gain in (0, 0.5))
    assert same.size == other.size
    assert same.tobytes() != other.tobytes()


def test_tuned_rivals_get_footprints_mip_kernel_and_derivatives():
    shot = load_shot({"source": "quad"})
    ours = through(shot, "footprint").pane.look
    for contender in (each for each in CONTENDERS if not each.is_ours):
        for truth in contender.grids:
            for spec in contender.specs(truth)[1:]:
                look = through(shot, spec).pane.look
                assert (look.mip_kernel, look.derivatives) == (ours.mip_kernel, ours.derivatives), spec
