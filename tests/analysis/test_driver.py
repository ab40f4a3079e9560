"""Each measurement is shown the real sampler with a known fault put in front of it."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from viewer.analysis.driver.anisotropy import measure_anisotropy
from viewer.analysis.driver.levels import measure_blend, measure_level_errors
from viewer.analysis.driver.lookups import run_lookups
from viewer.analysis.driver.precision import Bits, measure_precision, measure_srgb
from viewer.analysis.driver.survey import survey_anisotropy
from viewer.analysis.driver.text import describe_anisotropy

pytestmark = pytest.mark.driver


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


def probing(real, count, turned=False, falloff=0):
    """The textbook anisotropic sampler: `count` probes along the major axis, or wrongly along x."""

    def sample(lookups):
        _, lengths, axes = np.linalg.svd(lookups.footprints)
        major = lengths[:, :1] * (np.array([1, 0]) if turned else axes[:, 0])
        probe = replace(lookups, footprints=None, anisotropy=1, level=np.log2(lengths[:, 0] / count))
        offsets = (np.arange(count) + 0.5) / count - 0.5
        probes = [real(replace(probe, at=lookups.at + t * major)) for t in offsets]
        return np.average(probes, axis=0, weights=np.exp(-falloff * offsets**2))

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


@pytest.mark.parametrize(
    ("count", "falloff", "profile"),
    [(16, 0, "even"), (4, 0, "even"), (16, 8, "bell"), (8, 8, "bell"), (2, 0, "unclear"), (1, 0, "round")],
)
def test_the_weights_along_a_footprint_are_told_apart(real, count, falloff, profile):
    assert measure_anisotropy(probing(real, count, falloff=falloff), 16).profile == profile


def test_each_mesa_is_described_as_what_it_is(device):
    known = {"Mesa 22.3.": ("bell", "as EWA does", 17.7), "Mesa 25.0.": ("even", "row of probes", 16)}
    version = device.ctx.info["GL_VERSION"]
    expected = next((facts for name, facts in known.items() if name in version), None)
    if expected is None:
        pytest.skip(f"the sampler of {version} has not been studied")
    found = survey_anisotropy(device)
    assert found.profile == expected[0]
    assert expected[1] in describe_anisotropy(found)[0]
    # Rounding must not send some lookups to another level.
    for kernel in (found.on_screen[0], found.on_screen[-1], *found.in_texture):
        assert kernel.ratio == pytest.approx(expected[2], rel=0.07)


def test_compare_says_what_info_measures(cli):
    quick = ("--size", "32x18", "--samples", 2, "--no-shimmer")
    measured = " ".join(cli("info")[1].split()).partition("This driver's hw-aniso")[2]
    assert "delivers" in measured
    assert measured in " ".join(cli("compare", "-f", "hw-aniso", *quick)[1].split())
    assert "hw-aniso" not in cli("compare", "-f", "nearest", *quick)[1]
