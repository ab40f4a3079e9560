"""`stack`: close to the truth for few reads, steady as the footprint changes, and made by its script."""

import re

import numpy as np
import pytest

import viewer
from scripts import fit_stack
from scripts.stack_fit.cells import Cell
from scripts.stack_fit.search import fit_cell
from scripts.stack_fit.table import packed
from tests import oracle
from tests.rendering.test_footprint import AIMS, score
from tests.samples import noise, save
from viewer.glsl.filters import load_filter
from viewer.images.stack_blurs import LAYERS


@pytest.mark.driver
@pytest.mark.parametrize("wrap", ["repeat", "mirror", "clamp", "border"])
@pytest.mark.parametrize(("aim", "rival"), [("box", "aniso"), ("gaussian", "ewa")])
def test_it_leads_under_a_rolled_camera_on_an_odd_texture(tmp_path, aim, rival, wrap):
    assert score(tmp_path, "stack", aim, wrap) > score(tmp_path, rival, aim, wrap) + 3


def test_it_beats_ewa_for_fewer_reads_and_less_shimmer():
    specs = ["stack:pixel-filter=gaussian", "ewa"]
    ours, theirs = viewer.compare("floor", filter=specs, size=(96, 54), samples=512).filters
    assert ours.psnr_gaussian > theirs.psnr_gaussian + 3
    assert ours.reads < 0.7 * theirs.reads
    assert ours.shimmer_gaussian < theirs.shimmer_gaussian


@AIMS
def test_quality_buys_accuracy_with_reads(aim):
    specs = [f"stack:pixel-filter={aim},quality={each}" for each in (0.25, 0.5, 1, 1.5)]
    found = viewer.compare("floor", filter=specs, size=(96, 54), samples=256, shimmer=False).filters
    assert (np.diff([each.reads for each in found]) > 0).all()
    assert (np.diff([getattr(each, f"psnr_{aim}") for each in found]) > 0).all()


def with_footprints(folder, body, stored, aim, size):
    """The filter's linear results, for lookups that `body` makes up from the pixel's place `at`."""
    own = load_filter("stack").path.read_text().replace("filter_texture", "inner")
    hook = "vec4 filter_texture(Texture tex, vec2 uv, vec2 dx, vec2 dy) { vec2 at = vec2(pixel_position());"
    (folder / "made-up.glsl").write_text(f"{own}\n{hook}\n{body}\n}}\n")
    options = {"view": "unlit", "pixel_filter": aim, "ortho": size[1] / size[0], "size": size}
    return viewer.render("quad", texture=save(folder, stored), filter=str(folder / "made-up.glsl"), **options)


SWEEPS = {
    "width": "float wide = exp2(5.0 * t - 2.0), ratio = 1.0 + at.y, turn = at.y;",
    "ratio": "float wide = 0.5 + 0.4 * at.y, ratio = exp2(5.5 * t - 0.5), turn = at.y;",
    "angle": "float wide = 0.5 + 0.4 * at.y, ratio = 2.0, turn = 1.6 * t;",
}


@pytest.mark.driver
@AIMS
@pytest.mark.parametrize("sweep", SWEEPS)
def test_it_does_not_pop_between_cells_levels_or_mirror_images(tmp_path, aim, sweep):
    body = f"""float t = at.x / 16384.0; {SWEEPS[sweep]}
        vec2 a = vec2(cos(turn), sin(turn)) * wide / 64.0;
        return inner(tex, fract(at.y * vec2(0.618, 0.755)), a * ratio, vec2(-a.y, a.x));"""
    pixels = with_footprints(tmp_path, body, noise(64, 64), aim, (16384, 8))
    assert np.ptp(pixels[..., 0], axis=1).max() > 0.02
    assert np.abs(np.diff(pixels, axis=1)).max() < 0.004


@pytest.mark.driver
@AIMS
def test_with_no_footprint_it_is_bilinear(tmp_path, aim):
    stored = noise(7, 5)
    pixels = with_footprints(
        tmp_path, "return inner(tex, at / 37.0, vec2(0), vec2(0));", stored, aim, (64, 64)
    )
    expected = oracle.bilinear(oracle.texels(stored), np.mgrid[:64, :64][::-1].transpose(1, 2, 0) / 37)
    assert min(np.abs(pixels - each).max() for each in (expected, expected[::-1])) < 1e-3


@pytest.mark.driver
@AIMS
def test_any_footprint_keeps_one_colour(tmp_path, aim):
    body = """vec2 sides = exp2(2.0 * at - 64.0);
        return inner(tex, vec2(0.3), vec2(0.8, 0.6) * sides.x, vec2(0.1, -1.0) * sides.y);"""
    pixels = with_footprints(tmp_path, body, np.full((9, 33, 3), 188, np.uint8), aim, (60, 60))
    np.testing.assert_allclose(pixels[..., :3], oracle.to_linear(188 / 255), atol=1e-3)


def stored_cell(cell):
    """Its level, and its words, as the shader finds them."""
    cells, pairs = fit_stack.table_path(cell.aim).read_text().split("const ")[1:]
    cells = [int(each) for each in re.findall(r"\d+", cells.partition("(")[2])]
    assert len(cells) == len(fit_stack.cells_of(cell.aim))
    found = cells[fit_stack.cells_of(cell.aim).index(cell)]
    words = [int(each, 16) for each in re.findall(r"0x(\w{8})u", pairs)]
    return found >> 5 & 7, words[4 * (found >> 8) :][: 2 * (found & 31)]


# The whole fit takes minutes, but each cell is fitted alone.
@pytest.mark.parametrize(
    "cell",
    [Cell("gaussian", *each) for each in [(0, 0), (2, 3), (5, 6), (8, 9)]]
    + [Cell("box", 3, 1), Cell("box", 11, 3)],
    ids=str,
)
def test_the_table_is_the_fits_output(cell):
    pattern = fit_cell(cell)
    level, words = stored_cell(cell)
    assert (level, len(words)) == (pattern.slices[0] // LAYERS, 2 * len(pattern.slices))
    fitted, stored = (
        np.array(each[: len(words)])[:, None] >> [0, 10, 20, 30] & 1023 for each in (packed(pattern), words)
    )
    assert (fitted[:, 3] == stored[:, 3]).all()
    # Processors round differently.
    assert np.abs(fitted - stored).max() <= 3
