"""Each measurement is shown the real sampler with a known fault put in front of it."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from viewer.analysis.driver.anisotropy import measure_anisotropy
from viewer.analysis.driver.levels import measure_blend, measure_level_errors
from viewer.analysis.driver.lookups import run_lookups
from viewer.analysis.driver.precision import Bits, measure_precision, measure_srgb


@pytest.fixture
def real(device):
    return partial(run_lookups, device)


def choosing_level(real, choose):
    """A sampler whose level is `choose(footprints)`."""

    def sample(lookups):
        if lookups.footprints is None:
            return real(lookups)
        return real(replace(lookups, footprints=None, level=choose(lookups.footprints)))

    return sample


def true_level(footprints):
    return np.log2(np.linalg.norm(footprints, axis=2).max(axis=1))


def probing(real, count, turned=False):
    """The textbook anisotropic sampler: `count` probes along the major axis, or wrongly along x."""

    def sample(lookups):
        _, lengths, axes = np.linalg.svd(lookups.footprints)
        major = lengths[:, :1] * (np.array([1, 0]) if turned else axes[:, 0])
        probe = replace(lookups, footprints=None, anisotropy=1, level=np.log2(lengths[:, 0] / count))
        offsets = (np.arange(count) + 0.5) / count - 0.5
        return np.mean([real(replace(probe, at=lookups.at + t * major)) for t in offsets], axis=0)

    return sample


@pytest.mark.parametrize(("subtexel", "level"), [(4, 6), (8, 5), (12, 0)])
def test_quantised_lookups_give_their_bits(real, subtexel, level):
    def coarse(lookups):
        at = np.floor(lookups.at * 2**subtexel) / 2**subtexel
        return real(replace(lookups, at=at, level=np.rint(lookups.level * 2**level) / 2**level))

    found = measure_precision(coarse, "rgba32f")
    assert (found.subtexel, found.level) == (Bits(subtexel, False), Bits(level, False))


def test_llvmpipe_is_finer_on_floats_than_on_bytes(real):
    assert measure_precision(real, "rgba32f").subtexel == Bits(16, True)
    assert measure_precision(real, "rgba8").subtexel == Bits(8, False)


@pytest.mark.parametrize(
    ("finish", "verdict"),
    [(lambda c: c, "never"), (lambda c: ((c + 0.055) / 1.055) ** 2.4, "after"), (np.zeros_like, "unclear")],
)
def test_srgb_faults_are_told_apart(real, finish, verdict):
    assert measure_srgb(lambda lookups: finish(real(replace(lookups, storage="rgba8")))).decoded == verdict
    assert measure_srgb(real).decoded == "before"


@pytest.mark.parametrize(
    ("choose", "error"),
    [
        (true_level, lambda cos, sin: 0),
        (lambda f: true_level(f) + 0.25, lambda cos, sin: 0.25),
        (lambda f: np.log2(np.abs(f).max(axis=(1, 2))), lambda cos, sin: np.log2(max(cos, sin))),
        (lambda f: np.log2(np.abs(f[:, 0]).sum(axis=1)), lambda cos, sin: np.log2(cos + sin)),
    ],
    ids=["exact", "biased", "largest component", "sum of components"],
)
def test_level_error_follows_the_formula_in_use(real, choose, error):
    rows = measure_level_errors(choosing_level(real, choose))
    expected = [error(np.cos(np.radians(row.angle)), np.sin(np.radians(row.angle))) for row in rows]
    assert [row.mean for row in rows] == pytest.approx(expected, abs=1e-3)
    assert [row.worst for row in rows] == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize(
    ("curve", "shape", "worst"),
    [
        (lambda t: t, "linear", 0),
        (lambda t: 2**t - 1, "curved", 0.086),
        (lambda t: np.clip(2 * t - 0.5, 0, 1), "narrowed", 0.25),
        (np.rint, "stepped", 0.5),
    ],
)
def test_blend_curves_are_recovered(real, curve, shape, worst):
    def choose(footprints):
        whole, fraction = np.divmod(true_level(footprints), 1)
        return whole + curve(fraction)

    blend = measure_blend(choosing_level(real, choose))
    assert (blend.by_footprint.shape, blend.by_level.shape) == (shape, "linear")
    assert blend.by_footprint.worst == pytest.approx(worst, abs=1e-3)
    assert blend.by_footprint.weights == pytest.approx(curve(np.array(blend.fractions)), abs=0.01)


@pytest.mark.parametrize(("limit", "count"), [(16, 1), (16, 4), (16, 16), (8, 8)])
def test_n_probes_deliver_n_to_one_at_every_angle(real, limit, count):
    found = measure_anisotropy(probing(real, count), limit)
    for kernel in (*found.on_screen, *found.in_texture):
        assert (kernel.ratio, kernel.length, kernel.width) == pytest.approx(
            (count, limit, limit / count), rel=0.05
        )


def test_a_sharper_level_alone_is_not_anisotropy(real):
    found = measure_anisotropy(choosing_level(real, lambda f: true_level(f) - 4), 16)
    assert (found.on_screen[0].ratio, found.on_screen[0].length) == pytest.approx((1, 1), rel=0.05)


def test_probes_in_the_wrong_direction_get_no_credit(real):
    ratios = {k.angle: k.ratio for k in measure_anisotropy(probing(real, 16, turned=True), 16).in_texture}
    assert ratios[0] > 15
    assert max(ratios[45], ratios[90]) < 1.1
