"""A score says what it leaves out, and when its truth is a poor judge."""

import json
import warnings
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

import viewer
from tests import oracle
from viewer.analysis.doubts import doubts
from viewer.analysis.pane_scores import judged_panes
from viewer.analysis.request import read_request
from viewer.jobs import rendered
from viewer.settings.options import apply_options
from viewer.settings.records import Settings

# The wall is 2 units, or 32 pixels, a side.
VIEW = {"eye": "0.02,0.02,5", "target": "0.02,0.02,0", "ortho": 3, "size": "48x48"}
WORDS = [word for key, value in VIEW.items() for word in (f"--{key}", value)]


def compared(source, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", viewer.TexelscopeWarning)
        return viewer.compare(source, **{"filter": "trilinear", "samples": 32, "shimmer": False, **options})


def wall(folder, texels, columns=((0, 1),)):
    """A square of upright strips, each showing this range of u."""
    Image.fromarray(texels).save(folder / "wall.png")
    (folder / "wall.mtl").write_text("newmtl wall\nmap_Kd wall.png\n")
    lines, sides = ["mtllib wall.mtl", "usemtl wall"], np.linspace(-1, 1, len(columns) + 1)
    for left, right, (first, last) in zip(sides, sides[1:], columns, strict=False):
        for x, y, u in ((left, -1, first), (right, -1, last), (right, 1, last), (left, 1, first)):
            lines += [f"v {x} {y} 0", f"vt {u} {(y + 1) / 2}"]
        lines.append("f -4/-4 -3/-3 -2/-2 -1/-1")
    (folder / "wall.obj").write_text("\n".join(lines))
    return folder / "wall.obj"


@pytest.fixture
def atlas(tmp_path):
    """Two strips of one grey tile, whose mips take in the white beside it."""
    texels = np.full((256, 256), 255, np.uint8)
    texels[:, 66:190] = 60
    return wall(tmp_path, texels, [(67 / 256, 189 / 256)] * 2)


def test_a_perfect_score_beside_a_seam_is_warned_of(cli, atlas, tmp_path):
    words = "compare", atlas, "-f", "trilinear", "--samples", 32, "--no-shimmer", *WORDS
    status, table, _ = cli(*words, "--report", tmp_path / "a.html")
    # 28 x 28 pixels are clear of the silhouette, and the seam takes 4 columns of them.
    left_out = 1 - 28 * 24 / 32**2
    for text in (" ".join(table.split()), (tmp_path / "a.html").read_text(encoding="utf-8")):
        assert f"{left_out:.1%} of the model was left out" in text
        assert "Warning: the error at the seams" in text and "--pixels covered" in text
    _, output, errors = cli(*words, "--json", "--min-psnr", 90)
    found = json.loads(output)
    assert (status, found["left_out_fraction"], found["filters"][0]["psnr_box"]) == (0, left_out, 100)
    assert found["warnings"][0] in errors
    assert cli(*words, "--min-psnr", 90, "--pixels", "covered")[0] == 1
    with pytest.warns(viewer.TexelscopeWarning, match="seams"):
        viewer.compare(atlas, filter="trilinear", samples=2, shimmer=False, **VIEW)


def test_each_set_of_pixels_scores_what_numpy_finds_there(atlas):
    drawn, truth = (
        oracle.to_srgb(viewer.render(atlas, filter=spec, view="unlit", **VIEW)[..., :3])
        for spec in ("trilinear", "reference:samples=32")
    )

    def psnr(rim):
        return -10 * np.log10(np.square(drawn - truth)[rim : 48 - rim, rim : 48 - rim].mean())

    interior, covered, whole = (
        compared(atlas, pixels=pixels, shimmer=True, **VIEW) for pixels in ("interior", "covered", "all")
    )
    assert [each.scored_fraction * 48**2 for each in (covered, whole)] == pytest.approx([28**2, 48**2])
    assert (covered.left_out_fraction, whole.left_out_fraction) == (1 - 28**2 / 32**2, 0)
    first, second, third = (each.filters[0] for each in (interior, covered, whole))
    assert (second.psnr_box, third.psnr_box) == pytest.approx((psnr(10), psnr(0)), abs=0.01)
    assert (first.psnr_covered, first.psnr_model) == pytest.approx((psnr(10), psnr(6)), abs=0.01)
    assert third.psnr_left_out is None
    assert max(first.flip, first.shimmer) < 1e-4 < 1e-3 < min(second.flip, second.shimmer, third.shimmer)


@pytest.mark.parametrize(
    ("options", "expected"),
    [({}, "silhouettes"), ({"pixels": "all", "ortho": 12}, "background flatters")],
)
def test_a_plain_wall_does_not_pass_for_perfect(tmp_path, options, expected):
    white = wall(tmp_path, np.full((256, 256), 255, np.uint8))
    assert expected in compared(white, **VIEW | options).warnings[0]


def test_ordinary_silhouettes_draw_no_warning():
    found = compared("globe", size="96x54", samples=64)
    assert (
        found.left_out_fraction > 0.1 and found.filters[0].psnr_left_out < found.filters[0].psnr_gaussian - 6
    )
    assert found.warnings == []


def test_shimmer_is_watched_where_the_model_is(atlas, monkeypatch):
    monkeypatch.setattr("viewer.analysis.camera_move._MOST_WATCHED", 400)
    aside = {"eye": "3,0,5", "target": "3,0,0", "size": "144x48"}
    assert compared(atlas, pixels="all", shimmer=True, **VIEW | aside).filters[0].shimmer > 1e-3


def test_a_model_that_is_all_seams_is_sent_to_a_wider_set(tmp_path):
    strips = wall(tmp_path, np.full((64, 64), 99, np.uint8), [(0, 0.1), (0.5, 0.6)] * 6)
    with pytest.raises(viewer.InputError, match="--pixels covered"):
        compared(strips, **VIEW)
    with pytest.raises(viewer.InputError, match="--pixels all"):
        compared(strips, pixels="covered", **VIEW | {"ortho": 30})
    with pytest.raises(viewer.InputError, match="interior"):
        compared(strips, pixels="inner")


def test_the_command_keeps_the_pixels():
    asked = read_request({"filter": "nearest", "pixels": "all"})
    assert "--pixels all" in asked.command(list(asked.panes))


@pytest.mark.parametrize(
    ("size", "options", "expected"),
    [((16, 16), {}, 1), ((16, 40), {}, 0), ((32, 32), {}, 0), ((64, 64), {"max_size": 16}, 1)],
)
def test_magnification_is_told_from_the_texels_size(tmp_path, size, options, expected):
    found = compared(wall(tmp_path, np.full(size, 99, np.uint8)), samples=4, **VIEW, **options)
    assert found.magnified_fraction == expected
    assert any("bilinear by definition" in each for each in found.warnings) == expected


def test_only_the_maps_that_the_view_reads_decide_what_is_magnified(tmp_path):
    source = wall(tmp_path, np.full((8, 8), 99, np.uint8))
    Image.new("RGB", (64, 64), (128, 128, 255)).save(tmp_path / "normal.png")
    (tmp_path / "wall.mtl").write_text("newmtl wall\nmap_Kd wall.png\nnorm normal.png\n")
    found = [compared(source, view=view, samples=2, **VIEW) for view in ("unlit", "shaded")]
    assert [each.magnified_fraction for each in found] == [1, 0]


def test_a_noisy_truth_is_warned_of_only_near_a_score():
    options = {"filter": "footprint", "size": "64x36"}
    found, panes = compared("floor", samples=16, **options), read_request(options).panes
    best = max(found.filters[0].psnr_box, found.filters[0].psnr_gaussian)

    def warned(noise, samples=16):
        return doubts(replace(found, truth_noise={"box": noise, "gaussian": noise}), panes, samples)

    assert "own noise" in warned(best + 5)[0] and warned(best + 7) == []
    assert "too few samples" in warned(None, samples=1)[0]


def test_panes_scores_say_what_they_hide(atlas):
    def figures(**options):
        options = {"source": atlas, "view": "unlit", "filter": "trilinear", **VIEW, **options}
        settings = apply_options(Settings(), options | {"versus": "reference:samples=16", "layout": "wipe"})
        with rendered(settings, lambda _: None, lambda _: None) as canvas:
            return judged_panes(canvas)[0].figures

    perfect, fair = figures()
    assert perfect == "100.0 dB" and fair.endswith("dB with seams") and float(fair.split()[0]) < 45
    assert figures(ortho=16)[0].endswith("dB with edges")
    assert "bilinear" in figures(ortho=0.1)[-1]
